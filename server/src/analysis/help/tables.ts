// Reads a CMake installation's Help into one table of entries for each kind of name.
import { posix } from 'node:path';
import { type CommandDraft, makeCommand } from './command';
import { anchorOf, type Draft, inheritedVersion, makeEntry, mergeByName, termLiterals, type UsageDraft } from './entry';
import { keywordsOf } from './keywords';
import { componentsOf, withSharedKeywords } from './modules';
import { parsePage, textOf, walk } from './rst';
import type { Block, Located, Page } from './page';

const PROPERTY_FOLDERS = {
  GLOBAL: 'prop_gbl',
  DIRECTORY: 'prop_dir',
  TARGET: 'prop_tgt',
  SOURCE: 'prop_sf',
  TEST: 'prop_test',
  CACHE: 'prop_cache',
  INSTALL: 'prop_inst',
  FILE_SET: 'prop_fs',
};
const INDEX_MANUALS = ['commands', 'modules', 'properties', 'variables'];
const VARIABLE_SECTION = /Variables|Hints/;
/** The documentation of older releases has these before the version that Help now gives. */
const MISDATED = new Set(['OpenMP_VERSION']);
const VARIABLE_NAME = /^(?=.*_)(?=.*[A-Z])(?:\w|<[\w-]+>)+$/;

/** Paths are relative to the Help folder, with forward slashes. */
export interface HelpFolder {
  /** Every file in it, at any depth. */
  readonly files: readonly string[];
  /** Throws if the file cannot be read. */
  read(file: string): string;
}

function moduleComments(text: string): string {
  return [...text.matchAll(/^#\[(=*)\[\.rst:\n([^]*?)#?\]\1\]/gm)].map((match) => match[2]).join('\n');
}

class Help {
  private readonly paths: Set<string>;
  private readonly deprecatedPaths: Set<string>;

  constructor(
    private readonly folder: HelpFolder,
    private readonly site: string,
    private readonly release: string,
  ) {
    this.paths = new Set(folder.files.flatMap((file) => /^\w+\/[^/]+(?=\.rst$)/.exec(file) ?? []).sort());
    this.deprecatedPaths = new Set(INDEX_MANUALS.flatMap((name) => this.listedAsDeprecated(name)));
  }

  page(pagePath: string): Page {
    const file = `${pagePath}.rst`;
    const readText = (name: string): string => this.folder.read(name).replaceAll('\r\n', '\n');
    const include = (name: string, directive: string): string => {
      const text = readText(posix.join(name.startsWith('/') ? '.' : posix.dirname(file), name));
      return directive === 'cmake-module' ? moduleComments(text) : text;
    };
    const urlOf = (target: string): string | undefined =>
      this.paths.has(target) ? `${this.site}${target}.html` : undefined;
    const page = parsePage(readText(file), include);
    page.substitutions.set('release', this.release);
    return { ...page, path: pagePath, urlOf };
  }

  pages(folder: string): Page[] {
    return [...this.paths]
      .filter((name) => name.startsWith(`${folder}/`))
      .flatMap((name) => {
        try {
          return this.page(name);
        } catch {
          // One page that has no title, or includes a missing file, is no reason to do without the others.
          return [];
        }
      });
  }

  listedAsDeprecated(manual: string): string[] {
    return [...walk(this.page(`manual/cmake-${manual}.7`).blocks)]
      .filter(({ block, parents }) => block.type === 'toctree' && inDeprecatedSection(parents))
      .flatMap(({ block }) => block.blocks!.flatMap(({ text = '' }) => text.split(' ').map((name) => name.slice(1))));
  }

  entries(pages: readonly Page[], make = makeEntry): Draft[] {
    return pages.map((page) => deprecatedIf(this.deprecatedPaths.has(page.path), make(page.title, page.blocks, page)));
  }
}

function inDeprecatedSection(parents: readonly Block[]): boolean {
  return parents.findLast(({ type }) => type === 'section')?.title!.startsWith('Deprecated') ?? false;
}

function deprecatedIf<Kind extends Draft>(isDeprecated: boolean, entry: Kind): Kind {
  return isDeprecated ? { ...entry, deprecated: entry.deprecated ?? { note: '' } } : entry;
}

function moduleCommands(node: Located, page: Page): CommandDraft[] {
  const { block } = node;
  if (block.type !== 'command') return [];
  // ExternalProject_Add has its options in sections of their own.
  const rest = node.following();
  const options = rest.some(({ type }) => type === 'command')
    ? []
    : rest.filter(({ title }) => title?.endsWith('Options'));
  const blocks = [...(block.blocks!.length > 0 ? block.blocks! : textOf(node)), ...options];
  return block.argument!.split(/\s+/).map((name) => {
    const anchor = `command:${name.toLowerCase()}`;
    const command = makeCommand(name, blocks, page, anchor);
    // Some pages describe the keywords after the directive, and not inside it.
    const written = new Set(command.usage.join(' ').split(/\W+/));
    const later = keywordsOf(textOf(node), command.usage, page, anchor).filter((each) => written.has(each.name));
    return { ...command, keywords: withFallback(command.keywords, later) };
  });
}

function moduleVariables({ block, parents }: Located, page: Page): Draft[] {
  if (block.type === 'variable') {
    return block.argument!.split(/\s+/).map((name) => makeEntry(name, block.blocks!, page, `variable:${name}`));
  }
  if (block.type !== 'definition') return [];
  const section = parents.findLast(({ type }) => type === 'section');
  // Elsewhere, a definition list holds a command's keywords or a variable's values.
  const listsVariables = parents.at(-1) === section && parents.some(({ title = '' }) => VARIABLE_SECTION.test(title));
  return termLiterals(block.term!)
    .filter((name) => VARIABLE_NAME.test(name) && (listsVariables || name.startsWith('CMAKE_REQUIRED_')))
    .map((name) => makeEntry(name, block.blocks!, page, section && anchorOf(section.title!)))
    .map((entry) => (MISDATED.has(entry.name) ? { ...entry, added: undefined } : entry));
}

/** What `find` finds in the modules' pages, each with the modules that document it. */
function documentedByModules<Kind extends Draft>(
  pages: readonly Page[],
  find: (node: Located, page: Page) => Kind[],
): Kind[] {
  const entries = pages.flatMap((page) =>
    [...walk(page.blocks)].flatMap((node) =>
      find(node, page).map((entry) => ({
        ...deprecatedIf(inDeprecatedSection(node.parents), entry),
        modules: [page.title],
      })),
    ),
  );
  return mergeByName(
    entries,
    (group) => ({ modules: [...new Set(group.flatMap(({ modules }) => modules))] }) as Partial<(typeof group)[number]>,
  );
}

function withFallback<Kind extends Draft>(entries: readonly Kind[], others: readonly Kind[]): Kind[] {
  const names = new Set(entries.map(({ name }) => name));
  return [...entries, ...others.filter(({ name }) => !names.has(name))];
}

function generatorExpressions(page: Page): UsageDraft[] {
  const entries = [...walk(page.blocks)].flatMap(({ block, parents }) => {
    // $<condition:text> has no name.
    if (block.type !== 'genex' || block.argument!.startsWith('$<condition')) return [];
    const usage = block.argument!.split('\n').map((line) => line.trim());
    const [, family, operation] = /^\$<([\w-]+)(?::([A-Z_]+\*?)(?=[,[>]))?/.exec(usage[0]) ?? [];
    if (family === undefined) return [];
    const entry = makeEntry(operation ? `${family}:${operation}` : family, block.blocks!, page, `genex:${family}`);
    const added = entry.added ?? inheritedVersion(parents);
    return [deprecatedIf(inDeprecatedSection(parents), { ...entry, added, usage })];
  });
  return mergeByName(entries, (group) => ({
    usage: group.flatMap(({ usage }) => usage),
    markdown: group
      .map(({ usage, markdown }) => (group.length > 1 ? `\`${usage[0]}\`\n\n${markdown}` : markdown))
      .join('\n\n'),
  }));
}

export function readTables(folder: HelpFolder, site: string, release: string): Record<string, Draft[]> {
  const help = new Help(folder, site, release);
  const entriesOf = (name: string, make?: typeof makeEntry): Draft[] => help.entries(help.pages(name), make);
  const modules = help.pages('module');
  const properties = Object.entries(PROPERTY_FOLDERS).map(([scope, name]) => [`property-${scope}`, entriesOf(name)]);
  // The categories have pages of their own, and are the keywords of one command.
  const categories = entriesOf('diagnostic').map((entry) => ({ ...entry, usage: [entry.name] }));
  const builtIn: typeof makeCommand = (name, blocks, page) => {
    const command = makeCommand(name, blocks, page);
    return name === 'cmake_diagnostic' ? { ...command, keywords: [...command.keywords, ...categories] } : command;
  };
  return {
    command: withFallback(
      entriesOf('command', builtIn),
      withSharedKeywords(documentedByModules(modules, moduleCommands)),
    ),
    variable: withFallback(entriesOf('variable'), documentedByModules(modules, moduleVariables)),
    environment: entriesOf('envvar'),
    policy: entriesOf('policy'),
    module: help.entries(modules, (name, blocks, page) => ({
      ...makeEntry(name, blocks, page),
      components: componentsOf(page),
    })),
    genex: generatorExpressions(help.page('manual/cmake-generator-expressions.7')),
    ...Object.fromEntries(properties),
  };
}
