/** Hovers in a template, on `@NAME@`, `${NAME}` and `#cmakedefine`, and on the command that fills one in. */
import type { Hover, Position } from 'vscode-languageserver-types';
import type { CommandInFile, Sample } from '../../analysis/samples';
import { definedName } from '../../commands/data/configure-text';
import { toBytes } from '../../interpreter/bytes';
import { fileNameOf } from '../../interpreter/paths';
import type { Namespace } from '../../syntax/references';
import type { FeatureContext } from '../context';
import { asCode, eitherOf, fileLink } from '../hover/lists';
import { origins } from '../hover/origins';
import { code, codeBlock, oneLine, plain } from '../markdown';
import { Phrases, usersVisit } from '../phrases';
import { previewLink } from './preview';
import { allUses, fillLine, type TemplateUse, usesOfTemplate } from './uses';

const SHOWN_USES = 4;
const REFERENCE = /@([\w/.+-]+)@|\$(ENV|CACHE)?\{([\w/.+-]+)\}/g;
const AT_REFERENCE = /@([\w/.+-]+)@/g;

interface Mention {
  readonly form: 'at' | 'braces' | 'define';
  readonly namespace: Namespace;
  readonly name: string;
  readonly start: number;
  readonly end: number;
}

function mentionAt(line: string, character: number): Mention | undefined {
  for (const { 0: whole, 1: atName, 2: prefix, 3: name, index: start } of [
    ...line.matchAll(REFERENCE),
    ...line.matchAll(AT_REFERENCE),
  ]) {
    const end = start + whole.length;
    if (character < start || character >= end) continue;
    const namespace = prefix === 'ENV' ? 'environment' : prefix === 'CACHE' ? 'cache' : 'variable';
    return { form: atName ? 'at' : 'braces', namespace, name: atName ?? name, start, end };
  }
  const defined = definedName(line);
  const start = defined ? line.lastIndexOf('#', defined.end - 1) : 0;
  if (!defined?.name || character < start || character > defined.end) return undefined;
  return { form: 'define', namespace: 'variable', ...defined, start };
}

/** `text` is that of the template at `path`. Null unless a project fills it in, and the position names a variable. */
export function templateHover(context: FeatureContext, path: string, text: string, position: Position): Hover | null {
  const line = text.split(/\r\n?|\n/, position.line + 1)[position.line] ?? '';
  const mention = mentionAt(line, position.character);
  const uses = mention ? usesOfTemplate(context, path) : [];
  if (!mention || uses.length === 0) return null;
  const sections = uses.slice(0, SHOWN_USES).map((use) => section(context, use, mention, line));
  if (uses.length > SHOWN_USES) sections.push(`The template is filled in ${uses.length} times in all.`);
  const [start, end] = [mention.start, mention.end].map((character) => ({ line: position.line, character }));
  return { contents: { kind: 'markdown', value: sections.join('\n\n---\n\n') }, range: { start, end } };
}

function section(context: FeatureContext, use: TemplateUse, mention: Mention, line: string): string {
  const { evaluation, visit } = use.moment;
  const say = new Phrases(context, evaluation, 'markdown');
  const by = say.visit(usersVisit(evaluation, visit));
  if (use.copyOnly) return `This stays as it is: ${by} only copies the file.`;
  if (use.atOnly && mention.form === 'braces') return `This stays as it is: ${by} replaces only \`@NAME@\`.`;
  const [{ text, error }, whenOff] = [false, true].map((assumedOff) => fillLine(use, toBytes(line), assumedOff));
  const becomes =
    text === whenOff.text ? `becomes\n${asLines(text)}` : `becomes one of\n${asLines(`${text}\n${whenOff.text}`)}`;
  return [
    ...valueParagraphs(say, use, mention),
    error ? `**CMake cannot fill in this line:** ${plain(error)}` : `This line ${becomes}`,
    `In ${asCode(fileNameOf(use.output))}, made by ${by}${visit.conditional ? ', which may not run' : ''}.`,
    previewLink(context, use),
  ]
    .filter(Boolean)
    .join('\n\n');
}

function asLines(text: string): string {
  const lines = text.split('\n').map((line) => oneLine(line.replaceAll('\t', '  '), 300));
  return codeBlock((lines.length > 20 ? [...lines.slice(0, 20), '…'] : lines).join('\n'));
}

function valueParagraphs(say: Phrases, { moment }: TemplateUse, { namespace, name }: Mention): string[] {
  if (name === 'CMAKE_CURRENT_LIST_LINE') return [];
  const value = moment.value(namespace, name);
  const alternatives = moment.alternatives(value);
  const [cause] = alternatives.flatMap(({ causes }) => causes);
  const settles = cause?.settledByConfiguring ? ' Configuring the project once would settle it.' : '';
  const sample: Sample = { moment, namespace, name, value, isPasted: false, before: undefined };
  return [
    `**${code(name)}** is ${eitherOf(say.evaluation, alternatives, name)}.`,
    cause ? `Not known because ${say.cause(cause)}.${settles}` : '',
    ...origins(say, [sample]),
  ];
}

/** For a command that fills in templates, itself or through a standard module: the files that it makes. */
export function configuredBy(context: FeatureContext, { evaluation }: Phrases, { node }: CommandInFile): string {
  const own = allUses(context, evaluation).filter(
    ({ moment }) => usersVisit(evaluation, moment.visit).call.node === node,
  );
  const uses = [...new Map(own.map((use) => [use.output, use])).values()];
  return uses
    .slice(0, SHOWN_USES)
    .flatMap((use) => [`Makes ${asCode(use.output)} from ${fileLink(context, use.input)}.`, previewLink(context, use)])
    .concat(uses.length > SHOWN_USES ? `It makes ${uses.length} files in all.` : [])
    .join('\n\n');
}
