/** `cmake-lens explain`: what a variable holds on a line, and how it came to. */
import { pathToFileURL } from 'node:url';
import { namedSubject } from '../../features/named-subject';
import { trace } from '../../features/trace';
import { answerFor } from '../../features/value-at';
import type { Row } from '../../protocol';
import { UsageError } from '../../project/command-line/options';
import type { Outcome } from '.';
import {
  COMMON_HELP,
  existing,
  readArguments,
  requireConfiguration,
  shownPath,
  startEngine,
  wantsJson,
} from './options';
import { jsonText, printable } from './text';

const HELP = `Usage: cmake-lens explain [options] <name> --at <file>:<line>

Shows what a variable holds on a line, and the writes that led there. <name> may also be ENV{name} or CACHE{name},
and need not appear on the line. Where the line assigns the variable, the value is the one that it assigns.

${COMMON_HELP}`;

const LONGEST_IN_ROW = 198;

function treeLines(rows: readonly Row[], indent: string | undefined): string[] {
  return rows.flatMap(({ label, description, children = [] }, index) => {
    const isLast = index === rows.length - 1;
    const [branch, below] =
      indent === undefined ? ['', ''] : isLast ? [`${indent}└─ `, `${indent}   `] : [`${indent}├─ `, `${indent}│  `];
    return [branch + printable(description ? `${label}  (${description})` : label), ...treeLines(children, below)];
  });
}

function jsonRow({ kind, label, description, location, children = [] }: Row): object {
  const place = location && { file: shownPath(location.uri), line: location.range.start.line + 1 };
  return { kind, label, description, ...place, children: children.map(jsonRow) };
}

export function explain(args: string[]): Outcome {
  const { values, positionals } = readArguments(args, { at: { type: 'string' } });
  if (values.help) return { output: HELP, exitCode: 0 };
  const isJson = wantsJson(values);
  if (positionals.length !== 1 || positionals[0] === '') throw new UsageError('Give the name of one variable.');
  const [, given, number] = /^(.+?):([1-9]\d*)(?::\d+)?$/.exec(values.at ?? '') ?? [];
  if (!given) throw new UsageError('Give the place as --at <file>:<line>.');
  const file = existing(given);
  const context = startEngine([file], values).contextFor(pathToFileURL(file).href);
  if (!context?.evaluation) throw new UsageError(`"${given}" is not a list file that can be evaluated.`);
  requireConfiguration(context.evaluation, values);
  const { document } = context;
  const lines = document.positionAt(document.tree.text.length).line + 1;
  if (Number(number) > lines) throw new UsageError(`"${given}" has no line ${number}.`);

  const subject = namedSubject(context, positionals[0], Number(number) - 1);
  if (!subject) throw new UsageError(`"${given}" has no commands.`);
  const answer = answerFor(subject);
  const { rows } = trace(context, subject);
  if (isJson) return { output: jsonText({ ...answer, trace: rows.map(jsonRow) }), exitCode: 0 };
  // The rows cut a long value short, and a terminal has no hover to show the rest.
  const long = answer.values.flatMap((each) =>
    each.state === 'known' && each.value.length > LONGEST_IN_ROW
      ? ['', 'In full:', ...each.value.split('\n').map(printable)]
      : [],
  );
  const incomplete = answer.incomplete
    ? ['', `The values are incomplete because ${printable(answer.incomplete)}.`]
    : [];
  return { output: [...treeLines(rows, undefined), ...long, ...incomplete, ''].join('\n'), exitCode: 0 };
}
