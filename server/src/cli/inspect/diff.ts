/** `cmake-lens diff`: what definitions, a preset or a platform change. */
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { differenceOf } from '../../features/diff';
import type { Difference } from '../../features/diff/compare';
import { differenceRows, differenceSummary } from '../../features/diff/rows';
import { Refusal } from '../../features/refusal';
import { PLATFORMS } from '../../platforms';
import { parseDefinition, UsageError } from '../../project/command-line/options';
import type { Row } from '../../protocol';
import type { Outcome } from '.';
import {
  COMMON_HELP,
  existing,
  isFolder,
  oneOf,
  readArguments,
  requireConfiguration,
  shownPath,
  startEngine,
  wantsJson,
} from './options';
import { jsonText, printable } from './text';

const HELP = `Usage: cmake-lens diff [options] [<path>]

Prints the targets, sources, flags, libraries, options, packages, messages and errors that a change makes differ, without
running anything of the project's. The change is the -D definitions. Without any, it is --preset, --platform or both.

${COMMON_HELP}  --from-preset <name>         The preset before the change.
  --from-platform <name>       The platform before the change.
  --exit-code                  Exit with 1 if anything differs.
`;

const OPTIONS = {
  'from-preset': { type: 'string' },
  'from-platform': { type: 'string' },
  'exit-code': { type: 'boolean' },
} as const;

const MARKS: Partial<Record<Row['kind'], string>> = { added: '+ ', removed: '- ', changed: '~ ' };

function linesOf({ kind, label, description, children = [] }: Row, indent: string): string[] {
  const remark = description && kind !== 'group' ? ` (${description})` : '';
  return [
    `${indent}${MARKS[kind] ?? ''}${printable(label + remark)}`,
    ...children.flatMap((child) => linesOf(child, `${indent}  `)),
  ];
}

function asText(difference: Difference): string {
  const sections = differenceRows(difference).map((row) => `${linesOf(row, '').join('\n')}\n`);
  return [...sections, `${differenceSummary(difference)}\n`].join('\n');
}

/** Places are given as `check` gives them. */
function asJson(difference: Difference): string {
  const withPlace = (key: string, value: Row['location']): unknown =>
    key === 'location' && value ? { file: shownPath(value.uri), line: value.range.start.line + 1 } : value;
  return jsonText(JSON.parse(JSON.stringify(difference, withPlace)));
}

export function diff(args: string[]): Outcome {
  const { values, positionals } = readArguments(args, OPTIONS);
  if (values.help) return { output: HELP, exitCode: 0 };
  const isJson = wantsJson(values);
  if (positionals.length > 1) throw new UsageError('Give one path at most.');
  const { define = [], preset } = values;
  if (define.length === 0 && preset === undefined && values.platform === undefined)
    throw new UsageError('Give a change: -D <name>=<value>, --preset <name> or --platform <name>.');
  const platform = values.platform === undefined ? undefined : oneOf('--platform', values.platform, PLATFORMS);
  const fromPlatform = values['from-platform'] && oneOf('--from-platform', values['from-platform'], PLATFORMS);
  const shared = define.length > 0 ? { preset, platform } : {};
  const before = {
    ...values,
    define: [],
    preset: values['from-preset'] ?? shared.preset,
    platform: fromPlatform ?? shared.platform,
  };
  const definitions = define.map(parseDefinition).map(({ name, type, value }) => [`${name}:${type}`, value]);

  const given = existing(positionals[0] ?? '.');
  const file = isFolder(given) ? existing(path.join(given, 'CMakeLists.txt')) : given;
  const context = startEngine([given], before).contextFor(pathToFileURL(file).href);
  if (context?.evaluation) requireConfiguration(context.evaluation, before);
  try {
    const difference =
      context && differenceOf(context, { definitions: Object.fromEntries(definitions), preset, platform });
    if (!difference) throw new UsageError(`${file} belongs to no project.`);
    const differs = differenceRows({ ...difference, unknown: [] }).length > 0;
    return { output: (isJson ? asJson : asText)(difference), exitCode: values['exit-code'] && differs ? 1 : 0 };
  } catch (error) {
    throw error instanceof Refusal ? new UsageError(error.message) : error;
  }
}
