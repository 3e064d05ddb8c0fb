// Reads a CMake installation's Help into one table of entries for each kind of name.
import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { makeCommand } from './command.mjs';
import { anchorOf, inheritedVersion, makeEntry, mergeByName, termLiterals } from './entry.mjs';
import { parsePage, textOf, walk } from './rst.mjs';

const PROPERTY_FOLDERS = {
  GLOBAL: 'prop_gbl',
  DIRECTORY: 'prop_dir',
  TARGET: 'prop_tgt',
  SOURCE: 'prop_sf',
  TEST: 'prop_test',
  CACHE: 'prop_cache',
  INSTALL: 'prop_inst',
};
const INDEX_MANUALS = ['commands', 'modules', 'properties', 'variables'];
const VARIABLE_SECTION = /Variables|Hints/;
/** The documentation of older releases has these before the version that Help now gives. */
const MISDATED = new Set(['OpenMP_VERSION']);
const VARIABLE_NAME = /^(?=.*_)(?=.*[A-Z])(?:\w|<[\w-]+>)+$/;

const readText = (file) => readFileSync(file, 'utf8').replaceAll('\r\n', '\n');

function moduleComments(text) {
  return [...text.matchAll(/^#\[(=*)\[\.rst:\n([^]*?)#?\]\1\]/gm)].map((match) => match[2]).join('\n');
}

class Help {
  constructor(root, site, release) {
    this.release = release;
    this.folder = path.join(root, 'Help');
    this.site = site;
    const files = readdirSync(this.folder, { recursive: true }).map((file) => file.replaceAll('\\', '/'));
    this.paths = new Set(files.flatMap((file) => /^\w+\/[^/]+(?=\.rst$)/.exec(file) ?? []).sort());
    this.deprecatedPaths = new Set(INDEX_MANUALS.flatMap((name) => this.listedAsDeprecated(name)));
  }

  page(pagePath) {
    const file = path.join(this.folder, `${pagePath}.rst`);
    const include = (name, directive) => {
      const text = readText(path.join(name.startsWith('/') ? this.folder : path.dirname(file), name));
      return directive === 'cmake-module' ? moduleComments(text) : text;
    };
    const urlOf = (target) => (this.paths.has(target) ? `${this.site}${target}.html` : undefined);
    const page = parsePage(readText(file), include);
    page.substitutions.set('release', this.release);
    return { ...page, path: pagePath, urlOf };
  }

  pages(folder) {
    return [...this.paths].filter((name) => name.startsWith(`${folder}/`)).map((name) => this.page(name));
  }

  listedAsDeprecated(manual) {
    return [...walk(this.page(`manual/cmake-${manual}.7`).blocks)]
      .filter(({ block, parents }) => block.type === 'toctree' && inDeprecatedSection(parents))
      .flatMap(({ block }) => block.blocks.flatMap(({ text }) => text.split(' ').map((name) => name.slice(1))));
  }

  entries(pages, make = makeEntry) {
    return pages.map((page) => deprecatedIf(this.deprecatedPaths.has(page.path), make(page.title, page.blocks, page)));
  }
}

function inDeprecatedSection(parents) {
  return parents.findLast(({ type }) => type === 'section')?.title.startsWith('Deprecated');
}

function deprecatedIf(isDeprecated, entry) {
  return isDeprecated ? { ...entry, deprecated: entry.deprecated ?? { note: '' } } : entry;
}

function moduleCommands(node, page) {
  const { block } = node;
  if (block.type !== 'command') return [];
  // ExternalProject_Add has its options in sections of their own.
  const rest = node.following();
  const options = rest.some(({ type }) => type === 'command')
    ? []
    : rest.filter(({ title }) => title?.endsWith('Options'));
  const blocks = [...(block.blocks.length > 0 ? block.blocks : textOf(node)), ...options];
  return block.argument.split(/\s+/).map((name) => makeCommand(name, blocks, page, `command:${name.toLowerCase()}`));
}

function moduleVariables({ block, parents }, page) {
  if (block.type === 'variable') {
    return block.argument.split(/\s+/).map((name) => makeEntry(name, block.blocks, page, `variable:${name}`));
  }
  if (block.type !== 'definition') return [];
  const section = parents.findLast(({ type }) => type === 'section');
  // Elsewhere, a definition list holds a command's keywords or a variable's values.
  const listsVariables = parents.at(-1) === section && parents.some(({ title }) => VARIABLE_SECTION.test(title));
  return termLiterals(block.term)
    .filter((name) => VARIABLE_NAME.test(name) && (listsVariables || name.startsWith('CMAKE_REQUIRED_')))
    .map((name) => makeEntry(name, block.blocks, page, section && anchorOf(section.title)))
    .map((entry) => (MISDATED.has(entry.name) ? { ...entry, added: undefined } : entry));
}

/** What `find` finds in the modules' pages, each with the modules that document it. */
function documentedByModules(pages, find) {
  const entries = pages.flatMap((page) =>
    [...walk(page.blocks)].flatMap((node) =>
      find(node, page).map((entry) => ({
        ...deprecatedIf(inDeprecatedSection(node.parents), entry),
        modules: [page.title],
      })),
    ),
  );
  return mergeByName(entries, (group) => ({ modules: [...new Set(group.flatMap(({ modules }) => modules))] }));
}

function withFallback(entries, others) {
  const names = new Set(entries.map(({ name }) => name));
  return [...entries, ...others.filter(({ name }) => !names.has(name))];
}

function generatorExpressions(page) {
  const entries = [...walk(page.blocks)].flatMap(({ block, parents }) => {
    // $<condition:text> has no name.
    if (block.type !== 'genex' || block.argument.startsWith('$<condition')) return [];
    const usage = block.argument.split('\n').map((line) => line.trim());
    const [, family, operation] = /^\$<(\w+)(?::([A-Z_]+\*?)(?=[,[>]))?/.exec(usage[0]);
    const entry = makeEntry(operation ? `${family}:${operation}` : family, block.blocks, page, `genex:${family}`);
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

export function readTables(root, site, release) {
  const help = new Help(root, site, release);
  const entriesOf = (folder, make) => help.entries(help.pages(folder), make);
  const modules = help.pages('module');
  const properties = Object.entries(PROPERTY_FOLDERS).map(([scope, folder]) => [
    `property-${scope}`,
    entriesOf(folder),
  ]);
  return {
    command: withFallback(entriesOf('command', makeCommand), documentedByModules(modules, moduleCommands)),
    variable: withFallback(entriesOf('variable'), documentedByModules(modules, moduleVariables)),
    environment: entriesOf('envvar'),
    policy: entriesOf('policy'),
    module: help.entries(modules),
    genex: generatorExpressions(help.page('manual/cmake-generator-expressions.7')),
    ...Object.fromEntries(properties),
  };
}
