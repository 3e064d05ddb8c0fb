/** `cmake-lens check`: the diagnostics of the editor, for a terminal or CI. */
import { pathToFileURL } from 'node:url';
import { DiagnosticSeverity } from 'vscode-languageserver-types';
import { RULES } from '../../analysis/lint';
import { unreachedMention } from '../../analysis/reachability';
import { isExcluded } from '../../engine/project-file';
import { SEVERITIES } from '../../features/diagnostics';
import { directoryOf, fileNameOf, isInside } from '../../interpreter/paths';
import type { Engine } from '../../engine';
import { diagnose } from '../../engine/diagnostics';
import { UsageError } from '../../project/command-line/options';
import type { Outcome, Terminal } from '.';
import { type PresetRun, presetRuns, runName } from './all-presets';
import { asJson, asText, type Entry } from './check-output';
import { asGitHub, asSarif } from './check-reports';
import {
  COMMON_HELP,
  type CommonValues,
  existing,
  isFolder,
  oneOf,
  platformIn,
  readArguments,
  requireConfiguration,
  startEngine,
} from './options';

const HELP = `Usage: cmake-lens check [options] [<path>...]

Reports the problems in list files, and runs nothing of theirs without --run. A folder stands for the list files that
its projects use, and the default is the current one.

${COMMON_HELP}  --format <sarif|github>      Write SARIF 2.1.0, or annotations for GitHub Actions.
  --severity <code>=<level>    error, warning, information, hint or off.
  --fail-on <level>            The least severity that fails the check: error (the default), warning or never.
  --all                        Check the list files that no project uses too.
  --all-presets                Check with each configure preset, as on another platform where it needs one.
  --color <auto|always|never>

The exit code is 0 if the check passes, 1 if it fails, 2 for bad usage and 3 if analysis itself fails.
`;

const OPTIONS = {
  severity: { type: 'string', multiple: true },
  'fail-on': { type: 'string' },
  all: { type: 'boolean' },
  'all-presets': { type: 'boolean' },
  color: { type: 'string' },
} as const;

const CODES = [...Object.keys(RULES), 'syntax', 'unmatched-block', 'generate', 'limit', 'newer-cmake', 'unread-code'];
const REPORTS = { json: asJson, sarif: asSarif, github: asGitHub };
const FAILING = { error: DiagnosticSeverity.Error, warning: DiagnosticSeverity.Warning, never: 0 };

function severities(given: readonly string[]): Record<string, string> {
  const pairs = given.map((each) => {
    const [code, level = ''] = each.split('=');
    const levels = [...Object.keys(SEVERITIES), 'off'];
    return [oneOf('The code of --severity', code, CODES), oneOf('The level of --severity', level, levels)];
  });
  return Object.fromEntries(pairs) as Record<string, string>;
}

/** The outermost folders that have a CMakeLists.txt. */
function topFolders(listFiles: readonly string[]): string[] {
  const folders = listFiles.filter((file) => fileNameOf(file) === 'CMakeLists.txt').map(directoryOf);
  const tops: string[] = [];
  for (const folder of folders.sort()) if (!tops.some((top) => isInside(folder, top))) tops.push(folder);
  return tops;
}

/** A file in a project's folder that the project does not use may need variables that only its caller has. */
function usedFiles(engine: Engine, listFiles: readonly string[]): string[] {
  const tops = topFolders(listFiles);
  const projects = tops.map((top) => engine.workspace.evaluationFor(`${top}/CMakeLists.txt`)!);
  return listFiles.filter(
    (file) =>
      !tops.some((top) => isInside(file, top)) ||
      tops.some((top) => file === `${top}/CMakeLists.txt`) ||
      projects.some((project) => project.listFile(file) || unreachedMention(project, file)),
  );
}

function listFilesIn(engine: Engine, given: string): string[] {
  const own = engine.pathOf(pathToFileURL(given).href);
  const inside = isFolder(given) ? engine.files.listFiles().filter((file) => isInside(file, own)) : [own];
  if (inside.length === 0) throw new UsageError(`There is no CMakeLists.txt or .cmake file in ${given}.`);
  return inside;
}

function allPresets(engine: Engine, given: readonly string[], values: CommonValues): PresetRun[] {
  if (values.preset !== undefined || values['build-dir'] !== undefined)
    throw new UsageError('--all-presets does not go with --preset or -B.');
  const projects = given
    .flatMap((each) =>
      isFolder(each)
        ? topFolders(listFilesIn(engine, each)).map((top) => `${top}/CMakeLists.txt`)
        : listFilesIn(engine, each),
    )
    .flatMap((file) => engine.workspace.evaluationFor(file)?.configuration ?? [])
    .flatMap(({ kind, root }) => (kind === 'project' ? root : []));
  return presetRuns(engine, [...new Set(projects)], values.platform === undefined ? undefined : platformIn(values));
}

export function check(args: string[], terminal: Terminal): Outcome {
  const { values, positionals } = readArguments(args, OPTIONS);
  if (values.help) return { output: HELP, exitCode: 0 };
  const format = values.json ? 'json' : oneOf('--format', values.format ?? 'text', ['text', 'json', 'sarif', 'github']);
  const failing = FAILING[oneOf('--fail-on', values['fail-on'] ?? 'error', ['error', 'warning', 'never'])];
  const colour = oneOf('--color', values.color ?? 'auto', ['auto', 'always', 'never']);
  const given = (positionals.length > 0 ? positionals : ['.']).map(existing);
  const engine = startEngine(given, values, severities(values.severity ?? []));

  const present = new Set<string>();
  const chosen = new Set<string>();
  const found = new Map<string, Entry>();
  const checkOnce = (run?: PresetRun): void => {
    const uris = new Set<string>();
    for (const each of given) {
      const inside = listFilesIn(engine, each);
      const isChecked = (file: string): boolean => !isExcluded(engine.projectFileFor(file), file);
      for (const file of inside.filter(isChecked)) present.add(file);
      for (const file of (values.all || !isFolder(each) ? inside : usedFiles(engine, inside)).filter(isChecked)) {
        chosen.add(file);
        uris.add(engine.files.uriOf(file));
      }
    }
    const { diagnostics, evaluations } = diagnose(engine, [...uris]);
    const [first] = [...evaluations].filter(({ configuration }) => configuration.kind === 'project');
    if (first && !values.all) requireConfiguration(first, values);
    for (const [uri, all] of diagnostics) {
      for (const diagnostic of all) {
        const { range, severity, message } = diagnostic;
        const key = run ? JSON.stringify([uri, range, severity, message]) : String(found.size);
        const presets = run && [...new Set([...(found.get(key)?.presets ?? []), run.preset])];
        found.set(key, { uri, diagnostic, presets });
      }
    }
  };
  const runs = values['all-presets'] ? allPresets(engine, given, values) : [];
  if (runs.length === 0) checkOnce();
  for (const run of runs) {
    engine.workspace.choose(run.project, { preset: run.preset, platform: run.platform });
    checkOnce(run);
    engine.workspace.choose(run.project, { preset: undefined, platform: undefined });
  }

  const entries = [...found.values()].sort((a, b) =>
    a.uri === b.uri ? a.diagnostic.range.start.line - b.diagnostic.range.start.line : a.uri < b.uri ? -1 : 1,
  );
  const hasColours = colour === 'auto' ? terminal.hasColours : colour === 'always';
  const counts = { checked: chosen.size, unused: present.size - chosen.size, presets: runs.map(runName) };
  return {
    output: format === 'text' ? asText(engine, entries, counts, hasColours) : REPORTS[format](entries),
    exitCode: entries.some(({ diagnostic }) => diagnostic.severity! <= failing) ? 1 : 0,
  };
}
