/** `.cmake-lens.json`: the severities, exclusions and format settings that a project shares between editors and CI. */
import { parse, type ParseError, printParseErrorCode } from 'jsonc-parser';
import type { CommandCase } from '../features/formatting';
import { fromBytes } from '../interpreter/bytes';
import { directoryOf, joinPath, relativePath } from '../interpreter/paths';
import { fields, readSettings, type Settings, strings } from '../settings';
import { foldersAbove, matchesGlob, type ReadFile } from './folder-settings';

export const PROJECT_FILE = '.cmake-lens.json';

export interface ProjectFile {
  /** In bytes. */
  readonly path: string;
  readonly severity: Settings['diagnostics']['severity'];
  readonly exclude: readonly string[];
  readonly commandCase: CommandCase | undefined;
  /** A number of spaces. */
  readonly indent: number | 'tab' | undefined;
  /** What is wrong with it, in sentences. The rest of it is used all the same. */
  readonly problems: readonly string[];
}

const COMMAND_CASES: readonly CommandCase[] = ['lower', 'upper', 'unchanged'];

function parseProjectFile(path: string, text: string): ProjectFile {
  const errors: ParseError[] = [];
  const content: unknown = parse(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
  const problems = errors.slice(0, 1).map(({ error, offset }) => {
    return `Line ${text.slice(0, offset).split('\n').length} is not valid JSON (${printParseErrorCode(error)}).`;
  });
  const members = (value: unknown, name: string, known?: readonly string[]): Record<string, unknown> => {
    if (value !== undefined && fields(value) !== value) problems.push(`${name} must be an object.`);
    const stray = Object.keys(fields(value)).filter((key) => known && !known.includes(key));
    for (const key of stray) problems.push(`${name} has no setting "${key}". It takes ${known!.join(', ')}.`);
    return fields(value);
  };
  const top = members(content, 'The file', ['severity', 'exclude', 'format']);
  const given = members(top.severity, '"severity"');
  const { severity } = readSettings({ diagnostics: { severity: given } }).diagnostics;
  for (const code of Object.keys(given).filter((each) => !Object.hasOwn(severity, each))) {
    problems.push(`The severity of "${code}" must be error, warning, information, hint or off.`);
  }
  const exclude = strings(top.exclude);
  if (exclude.length !== [top.exclude ?? []].flat().length) problems.push('"exclude" must be a list of patterns.');
  const format = members(top.format, '"format"', ['commandCase', 'indent']);
  const commandCase = COMMAND_CASES.find((each) => each === format.commandCase);
  if (commandCase !== format.commandCase) problems.push(`"commandCase" must be one of ${COMMAND_CASES.join(', ')}.`);
  const isIndent = format.indent === 'tab' || (Number.isInteger(format.indent) && (format.indent as number) > 0);
  if (!isIndent && format.indent !== undefined) problems.push('"indent" must be a number of spaces, or "tab".');
  const indent = isIndent ? (format.indent as ProjectFile['indent']) : undefined;
  return { path, severity, exclude, commandCase, indent, problems };
}

/** The nearest one in the folders above a file. Paths are in bytes. */
export function projectFileFor(read: ReadFile, file: string): ProjectFile | undefined {
  for (const folder of foldersAbove(file)) {
    const path = joinPath(folder, PROJECT_FILE);
    const bytes = read(path);
    if (bytes !== undefined) return parseProjectFile(path, fromBytes(bytes).replace(/^\ufeff/, ''));
  }
  return undefined;
}

/** A pattern that fits a folder excludes all below it. */
export function isExcluded(project: ProjectFile | undefined, file: string): boolean {
  if (!project) return false;
  const relative = fromBytes(relativePath(directoryOf(project.path), file));
  return project.exclude
    .map((pattern) => pattern.replace(/^\.?\/|\/$/g, ''))
    .some((pattern) => matchesGlob(relative, pattern) || matchesGlob(relative, `${pattern}/**`));
}

/** The file wins over an editor's settings, so that a team sees what its CI does. Command-line options win over it. */
export function withProjectFile(settings: Settings, project: ProjectFile | undefined): Settings {
  if (!project) return settings;
  const own = settings.diagnostics.severity;
  const severity = settings.fromCommandLine ? { ...project.severity, ...own } : { ...own, ...project.severity };
  return { ...settings, diagnostics: { severity } };
}
