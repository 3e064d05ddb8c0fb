/** CMake's own documentation, for what is under the cursor. */
import type { Entry, UsageEntry } from '../../analysis/reference';
import type { Sample } from '../../analysis/samples';
import { arrivingWrites } from '../../analysis/writes';
import type { Role } from '../../interpreter/signature';
import type { Namespace } from '../../syntax/references';
import type { CommandNode } from '../../syntax/tree';
import { propertyScopeOf } from '../call-site';
import type { FeatureContext } from '../context';
import { code, codeBlock, link, plain } from '../markdown';

const SHOWN_USAGES = 8;

export function documentation({ reference }: FeatureContext, entry: Entry | UsageEntry, kind: string): string {
  const usage = 'usage' in entry && entry.usage.some((line) => line !== entry.name) ? entry.usage : [];
  const shown =
    usage.length > SHOWN_USAGES
      ? [...usage.slice(0, SHOWN_USAGES), `# and ${usage.length - SHOWN_USAGES} more`]
      : usage;
  const from = entry.modules?.length
    ? `From ${entry.modules
        .slice(0, 3)
        .map((module) => code(module))
        .join(', ')} · `
    : '';
  return [
    usage.length > 0 ? codeBlock(shown.join('\n'), 'cmake') : `**${code(entry.name)}** (${plain(kind)})`,
    // Some descriptions repeat the usage.
    shown.reduce((text, line) => text.replace(`${codeBlock(line, 'cmake')}\n\n`, ''), reference.markdown(entry)),
    from + link('CMake documentation', entry.url),
  ]
    .filter(Boolean)
    .join('\n\n');
}

/** `sample` tells whether it is one of the variables that `project()` names after the project. */
export function variableEntry(
  { reference }: FeatureContext,
  namespace: Namespace,
  name: string,
  sample?: Sample,
): Entry | undefined {
  if (namespace === 'environment') return reference.environmentVariable(name);
  const writers = sample
    ? arrivingWrites(sample.moment, namespace, sample.name).flatMap(({ origin }) => origin?.call.node ?? [])
    : [];
  const projects = writers
    .filter(({ lowerName }) => lowerName === 'project')
    .flatMap(({ args }) => args[0]?.text ?? []);
  return reference.variable(name, { projects, packages: [] });
}

/** The form that the arguments select, else the whole command. */
export function commandEntry({ reference }: FeatureContext, { lowerName, args }: CommandNode): UsageEntry | undefined {
  return (
    reference.signature(
      lowerName,
      args.map(({ text }) => text),
    ) ?? reference.command(lowerName)
  );
}

/** For a word that is known to be one of the command's keywords. */
export function keywordEntry(context: FeatureContext, node: CommandNode, word: string): UsageEntry | undefined {
  const form = commandEntry(context, node);
  if (form?.name.split(/[( )]/).includes(word)) return form;
  return (
    context.reference.keyword(
      node.lowerName,
      node.args.map(({ text }) => text),
      word,
    ) ?? form
  );
}

export function entryForRole(
  { reference }: FeatureContext,
  node: CommandNode,
  role: Role | undefined,
  word: string,
): Entry | undefined {
  if (role === 'property') return reference.property(word, propertyScopeOf(node));
  if (word.startsWith('CMD_')) return reference.keyword('cmake_diagnostic', [], word);
  if (role === 'module') return reference.module(word);
  return role === 'package' ? reference.package(word) : reference.policy(word);
}

/** The generator expression whose name is at `at` in the text, with the name's start and end. */
export function expressionAt(
  { reference }: FeatureContext,
  text: string,
  at: number,
): [UsageEntry, number, number] | undefined {
  const start = text.lastIndexOf('$<', at);
  const [, name, parameter] =
    (start >= 0 && /^\$<([A-Z\d_-]+)(?::([A-Z_]+))?/.exec(text.slice(start, start + 200))) || [];
  const entry = name && at <= start + 2 + name.length ? reference.generatorExpression(name, parameter) : undefined;
  return entry && [entry, start + 2, start + 2 + name.length];
}
