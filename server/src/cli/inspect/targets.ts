/** `cmake-lens targets` and `compile-commands`: what CMake would generate for a project. */
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Evaluation } from '../../analysis/evaluation';
import { compilationDatabase } from '../../features/compile-commands';
import { Refusal } from '../../features/refusal';
import { descriptionsFor, targetData } from '../../features/target-data';
import type { TargetDescription } from '../../generate/description';
import type { TargetDescriptions } from '../../generate/target-descriptions';
import { fromBytes, toBytes } from '../../interpreter/bytes';
import { UsageError } from '../../project/command-line/options';
import { Alias } from '../../project/model';
import type { Outcome } from '.';
import {
  type CommonValues,
  COMMON_HELP,
  existing,
  isFolder,
  oneOf,
  readArguments,
  requireConfiguration,
  startEngine,
} from './options';
import { asDot, asText } from './targets-output';
import { jsonText } from './text';

/** These two have formats of their own. */
const CONFIGURATION_HELP = COMMON_HELP.replace(/^ {2}--format .*\n/, '');
const CONFIG_HELP = `  --config <name>              One configuration of a multi-config generator. The default is the first.
`;

const TARGETS_HELP = `Usage: cmake-lens targets [options] [<path>]

Shows the targets of a project: their files, definitions, include folders, flags and libraries, and the commands that
each of those comes from. Nothing of the project's is run. The default path is the current folder.

  --format <text|json|dot>     The default is text. --json is short for --format json, and dot is the link graph.
  --target <name>              Only this target, which may be an alias or imported. It may be given several times.
  --imported                   Show the imported targets too.
${CONFIG_HELP}${CONFIGURATION_HELP}`;

const COMMANDS_HELP = `Usage: cmake-lens compile-commands [options] [<path>]

Prints the compile_commands.json of a project without configuring it. Arguments that are not certain are left out, and
named on standard error. The default path is the current folder.

${CONFIG_HELP}${CONFIGURATION_HELP}`;

interface Project {
  readonly evaluation: Evaluation;
  readonly descriptions: TargetDescriptions;
  /** What the reader should know about the whole answer. */
  readonly notes: string[];
}

function evaluateProject(positionals: readonly string[], values: CommonValues & { config?: string }): Project {
  if (positionals.length > 1) throw new UsageError('Give the path of one project.');
  const given = existing(positionals[0] ?? '.');
  const file = isFolder(given) ? path.join(given, 'CMakeLists.txt') : given;
  const evaluation = startEngine([given], values).contextFor(pathToFileURL(file).href)?.evaluation;
  if (evaluation?.configuration.kind !== 'project') {
    throw new UsageError(
      `"${positionals[0] ?? given}" is neither a folder with a CMakeLists.txt nor a list file of a project.`,
    );
  }
  requireConfiguration(evaluation, values);
  try {
    const descriptions = descriptionsFor(evaluation, values.config);
    const { stoppedAt } = evaluation;
    const place = stoppedAt && `${fromBytes(stoppedAt.call.file.path)}:${stoppedAt.call.line}`;
    const notes = [
      ...(place ? [`CMake would generate nothing, because of the error at ${place}. See "cmake-lens check".`] : []),
      ...(descriptions.incomplete ? [`Targets may be missing, because ${fromBytes(descriptions.incomplete)}.`] : []),
    ];
    return { evaluation, descriptions, notes };
  } catch (error) {
    throw error instanceof Refusal ? new UsageError(error.message) : error;
  }
}

function named({ evaluation, descriptions }: Project, name: string): TargetDescription[] {
  const found = evaluation.final.targetsByName().get(toBytes(name));
  if (!found) throw new UsageError(`The project has no target "${name}".`);
  return found.map((each) => descriptions.describe(each instanceof Alias ? each.target : each));
}

export function targets(args: string[]): Outcome {
  const { values, positionals } = readArguments(args, {
    config: { type: 'string' },
    target: { type: 'string', multiple: true },
    imported: { type: 'boolean' },
  });
  if (values.help) return { output: TARGETS_HELP, exitCode: 0 };
  const format = oneOf('--format', values.format ?? (values.json ? 'json' : 'text'), ['text', 'json', 'dot']);
  const project = evaluateProject(positionals, values);
  const { descriptions, notes } = project;
  const chosen = values.target
    ? [...new Set(values.target.flatMap((name) => named(project, name)))]
    : [...descriptions.all(), ...(values.imported ? descriptions.imported() : [])];
  if (format === 'dot') return { output: asDot(descriptions, chosen), notes, exitCode: 0 };
  const data = chosen.map(targetData);
  return { output: format === 'json' ? jsonText(data) : asText(data), notes, exitCode: 0 };
}

export function compileCommands(args: string[]): Outcome {
  const { values, positionals } = readArguments(args, { config: { type: 'string' } });
  if (values.help) return { output: COMMANDS_HELP, exitCode: 0 };
  oneOf('--format', values.format ?? 'json', ['json']);
  const { descriptions, notes } = evaluateProject(positionals, values);
  const { commands, leftOut } = compilationDatabase(descriptions);
  return { output: jsonText(commands), notes: [...notes, ...leftOut], exitCode: 0 };
}
