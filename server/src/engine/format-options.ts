/** How a file is formatted, according to `.editorconfig` and the project file. Paths are in bytes. */
import { builtInCommands } from '../commands';
import type { FormatOptions } from '../features/formatting';
import { fromBytes } from '../interpreter/bytes';
import { joinPath, relativePath } from '../interpreter/paths';
import { foldersAbove, matchesGlob, type ReadFile } from './folder-settings';
import type { ProjectFile } from './project-file';

type Properties = Record<string, string | undefined>;

function sectionFits(section: string, relative: string): boolean {
  // In this format `**` crosses folders even inside a name, as in `lib/**.cmake`.
  const pattern = section.replace(/\*\*(?=[^/])/g, '**/*');
  return matchesGlob(relative, section.includes('/') ? pattern.replace(/^\//, '') : `**/${pattern}`);
}

/** What one `.editorconfig` says of a file. The properties before its first section are about itself. */
function readSections(text: string, relative: string): { own: Properties; ofFile: Properties } {
  const [own, ofFile]: Properties[] = [{}, {}];
  let current: Properties | undefined = own;
  for (const line of text.split(/\r?\n/).map((each) => each.trim())) {
    const property = /^(\w+)\s*=\s*(.*)$/.exec(line.toLowerCase());
    if (line.startsWith('[') && line.endsWith(']'))
      current = sectionFits(line.slice(1, -1), relative) ? ofFile : undefined;
    else if (property && current) current[property[1]] = property[2];
  }
  return { own, ofFile };
}

function editorConfigFor(read: ReadFile, file: string): Properties {
  let properties: Properties = {};
  for (const folder of foldersAbove(file)) {
    const text = fromBytes(read(joinPath(folder, '.editorconfig')) ?? '');
    const { own, ofFile } = readSections(text, fromBytes(relativePath(folder, file)));
    properties = { ...ofFile, ...properties };
    if (own.root === 'true') break;
  }
  return properties;
}

/** The project file wins over `.editorconfig`, and both over the defaults, which are the editor's own options. */
export function formatOptionsFor(
  read: ReadFile,
  file: string,
  project: ProjectFile | undefined,
  defaults: FormatOptions,
): FormatOptions {
  const properties = editorConfigFor(read, file);
  const choice = (name: string, yes: string, no: string): boolean | undefined =>
    properties[name] === yes ? true : properties[name] === no ? false : undefined;
  const size = Number(properties.indent_size) || Number(properties.tab_width) || defaults.tabSize;
  const indent = project?.indent;
  return {
    ...defaults,
    tabSize: typeof indent === 'number' ? indent : size,
    insertSpaces: indent ? indent !== 'tab' : (choice('indent_style', 'space', 'tab') ?? defaults.insertSpaces),
    insertFinalNewline: choice('insert_final_newline', 'true', 'false') ?? defaults.insertFinalNewline,
    commandCase: project?.commandCase ?? defaults.commandCase,
    isBuiltIn: (name) => Object.hasOwn(builtInCommands, name),
  };
}
