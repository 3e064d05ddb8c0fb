import assert from 'node:assert/strict';
import { existsSync, readFileSync } from 'node:fs';
import { describe, test } from 'node:test';
import MarkdownIt from 'markdown-it';
import { PROPERTY_SCOPES, Reference } from '../../server/src/analysis/reference';
import { compareVersions } from '../../server/src/interpreter/values';
import { readReferenceFile, reference } from '../support/reference';

const dated = (entry) => entry && `${entry.name}${entry.added ? ` ${entry.added}` : ''}`;
const parseCall = (call) => call.split(/[( )]/).filter(Boolean);

function check(title, find, cases) {
  describe(title, () => {
    for (const [input, expected] of cases) test(input, () => assert.equal(find(input), expected));
  });
}

check(
  'the signature that a call selects',
  (call) => {
    const [command, ...args] = parseCall(call);
    return dated(reference.signature(command, args));
  },
  [
    ['STRING(REGEX MATCH a out b)', 'string(REGEX MATCH)'],
    ['string(REGEX QUOTE out a)', 'string(REGEX QUOTE) 4.2'],
    ['string(SHA256 out a)', 'string(<HASH>)'],
    ['string(JSON out ERROR_VARIABLE e SET json GET_RAW 1)', 'string(JSON SET) 3.19'],
    ['string(REPLACE APPEND b out c)', 'string(REPLACE)'],
    ['string(NONSENSE)', undefined],
    ['file(GLOB_RECURSE out *.c)', 'file(GLOB_RECURSE)'],
    ['list(FILTER l INCLUDE REGEX a)', 'list(FILTER) 3.6'],
    ['list(TRANSFORM l PREPEND a)', 'list(TRANSFORM APPEND|PREPEND) 3.12'],
    ['cmake_path(GET p STEM out)', 'cmake_path(GET STEM)'],
    ['cmake_language(DEFER CALL f)', 'cmake_language(DEFER) 3.19'],
    ['add_library(a INTERFACE)', 'add_library(INTERFACE)'],
    ['add_library(a INTERFACE IMPORTED)', 'add_library(IMPORTED)'],
    ['set(a b c CACHE STRING doc)', 'set(CACHE)'],
    ['set(CACHE{a} VALUE b)', 'set(CACHE{}) 4.2'],
    ['set(a CACHE{b})', 'set(<variable> <value>... [PARENT_SCOPE])'],
  ],
);

check(
  'the keyword that ends a call',
  (call) => {
    const [command, ...args] = parseCall(call);
    return dated(reference.keyword(command, args, args.at(-1)));
  },
  [
    ['file(GLOB out CONFIGURE_DEPENDS)', 'CONFIGURE_DEPENDS 3.12'],
    ['file(RENAME a b RESULT)', 'RESULT 3.21'],
    ['file(MAKE_DIRECTORY a RESULT)', 'RESULT 3.31'],
    ['file(READ a out CONFIGURE_DEPENDS)', undefined],
    ['find_library(a b REQUIRED)', 'REQUIRED 3.18'],
    ['find_package(a REQUIRED)', 'REQUIRED'],
    ['message(CHECK_START)', 'CHECK_START 3.17'],
    ['foreach(a IN ZIP_LISTS)', 'ZIP_LISTS 3.17'],
    ['target_sources(a PUBLIC FILE_SET)', 'FILE_SET 3.23'],
    ['elseif(a IN_LIST)', 'IN_LIST 3.3'],
    ['while(EXISTS)', 'EXISTS'],
    ['ExternalProject_Add(a GIT_SHALLOW)', 'GIT_SHALLOW 3.6'],
    // Old keywords that stand near a version note about something else.
    ['target_sources(a PRIVATE)', 'PRIVATE'],
    ['try_compile(a b SOURCES)', 'SOURCES'],
    ['install(FILES a RENAME)', 'RENAME'],
    ['add_custom_command(OUTPUT a COMMENT)', 'COMMENT'],
    ['ctest_submit(RETRY_COUNT)', 'RETRY_COUNT'],
  ],
);

check('variables', (name) => reference.variable(name, { projects: ['my_app'] })?.name, [
  ['CMAKE_CXX_FLAGS', 'CMAKE_<LANG>_FLAGS'],
  ['CMAKE_CXX_FLAGS_INIT', 'CMAKE_<LANG>_FLAGS_INIT'],
  ['CMAKE_C_FLAGS_ASAN', 'CMAKE_<LANG>_FLAGS_<CONFIG>'],
  ['CMAKE_MATCH_1', 'CMAKE_MATCH_<n>'],
  ['CMAKE_INSTALL_LIBDIR', 'CMAKE_INSTALL_<dir>'],
  ['Foo_ROOT', '<PackageName>_ROOT'],
  ['my_app_VERSION_MAJOR', '<PROJECT-NAME>_VERSION_MAJOR'],
  ...['OTHER_VERSION', 'MY_SOURCE_ROOT', 'CMAKE_MY_FLAGS', 'SOME_DIR', 'constructor'].map((name) => [name, undefined]),
]);

check('properties', (text) => reference.property(...text.split(' '))?.url.replace(/.*v4\.3\//, ''), [
  ['COMPILE_OPTIONS SOURCE', 'prop_sf/COMPILE_OPTIONS.html'],
  ['IMPORTED_LOCATION_DEBUG', 'prop_tgt/IMPORTED_LOCATION_CONFIG.html'],
  ['C_VISIBILITY_PRESET TARGET', 'prop_tgt/LANG_VISIBILITY_PRESET.html'],
  ['TIMEOUT', 'prop_test/TIMEOUT.html'],
  ['TIMEOUT TARGET', undefined],
]);

check('generator expressions', (text) => dated(reference.generatorExpression(...text.split(':'))), [
  ['TARGET_FILE:app', 'TARGET_FILE'],
  ['LIST:APPEND', 'LIST:APPEND 3.27'],
  ['PATH:GET_FILENAME', 'PATH:GET_* 3.24'],
  ['ANGLE-R', 'ANGLE-R'],
  ['ANGLE', undefined],
  ['condition', undefined],
]);

test('modules, what they document, and packages', () => {
  assert.deepEqual(reference.command('fetchcontent_declare').modules, ['FetchContent']);
  assert.equal(reference.command('add_library').modules, undefined);
  assert.deepEqual(reference.variable('ZLIB_LIBRARIES').modules, ['FindZLIB']);
  assert.equal(reference.package('ZLIB').url, reference.module('FindZLIB').url);
  const packages = reference.packages().map(({ name }) => name);
  assert.ok(packages.includes('Threads') && !packages.includes('PackageMessage'));
});

test('summaries, usage and deprecation', () => {
  assert.equal(reference.policy('CMP0077').summary, 'option honors normal variables.');
  assert.match(reference.environmentVariable('CC').summary, /^Preferred executable/);
  assert.deepEqual(reference.command('function').usage, ['function(<name> [<arg1> ...])']);
  assert.match(reference.signature('install', ['TARGETS']).usage[0], /\[EXPORT <export-name>\]/);
  assert.deepEqual(reference.command('remove').deprecated, {
    version: '3.0',
    note: 'Use the list(REMOVE_ITEM) command instead.',
  });
  assert.equal(reference.variable('ZLIB_VERSION_STRING').deprecated.version, '3.26');
  assert.equal(reference.command('file').deprecated, undefined);
});

test('files are read only when needed, and once', () => {
  const names = [];
  const lazy = new Reference((name) => (names.push(name), readReferenceFile(name)));
  const policy = lazy.policy('CMP0077');
  assert.deepEqual(names, ['policy.json']);
  assert.equal(lazy.markdown(policy), lazy.markdown(lazy.policy('CMP0077')));
  assert.equal(names.length, 2);
});

const partsOf = (command) => [command, ...command.signatures].flatMap((entry) => [entry, ...entry.keywords]);

test('every entry is clean Markdown of a length for a hover', () => {
  const markdownIt = new MarkdownIt({ html: true });
  const residue = {
    text: /`|::( |$)|(^| )\.\. |\|\w+\||:\w+:( |$)|\w_( |$)|[=^~-]{4}|\*\*|\\[ <>*]/,
    code_inline: /``|:\w+:`|\|\w*XXX/,
    fence: /`_|:\w+:`|\|\w*XXX|^\s*\.\. \w+::|^:\w+:/m,
    code_block: /^/,
    html_block: /^/,
    html_inline: /^/,
  };
  const entries = [
    ...reference.commands().flatMap(partsOf),
    ...reference.variables(),
    ...reference.environmentVariables(),
    ...PROPERTY_SCOPES.flatMap((scope) => reference.properties(scope)),
    ...reference.policies(),
    ...reference.modules(),
    ...reference.generatorExpressions(),
  ];
  assert.ok(entries.length > 5000);
  const faults = entries.flatMap((entry) => {
    const markdown = reference.markdown(entry);
    const tokens = markdownIt.parse(markdown, {}).flatMap((token) => token.children ?? token);
    const visible = tokens.map(({ content }) => content).join('');
    return [
      ...tokens.filter(({ type, content }) => residue[type]?.test(content)).map(({ content }) => content),
      ...(visible.length > 0 && visible.length < 4000 ? [] : [`${visible.length} characters`]),
      ...(/^[^`\n]{1,160}$/.test(entry.summary) ? [] : [`summary: ${entry.summary}`]),
    ].map((fault) => `${entry.name}: ${fault}`);
  });
  assert.deepEqual(faults, []);
});

const OLD_ROOT = '/usr/share/cmake-3.25';

describe('CMake 3.25 documents nothing that is dated after it', { skip: !existsSync(`${OLD_ROOT}/Help`) }, () => {
  // C++ modules are there, but only as an experiment behind a switch.
  const isLater = ({ name, added }) => added && compareVersions(added, '3.26') >= 0 && !name.includes('CXX_MODULE');
  const oldText = (name) => (existsSync(`${OLD_ROOT}/${name}`) ? readFileSync(`${OLD_ROOT}/${name}`, 'utf8') : '');
  const oldPage = ({ url }) => oldText(url.replace(/.*v4\.3\/(.*)\.html.*/, 'Help/$1.rst'));
  const oldModule = ({ modules }) =>
    oldText(`Modules/${modules[0]}.cmake`)
      .match(/\[\.rst:[^]*?\]=*\]\n/g)
      ?.join('') ?? '';
  const hasWord = (text, word) => text.split(/\W+/).includes(word);

  test('pages', () => {
    const properties = PROPERTY_SCOPES.flatMap((scope) => reference.properties(scope));
    const entries = [
      reference.commands(),
      reference.variables(),
      reference.environmentVariables(),
      reference.policies(),
      reference.modules(),
      properties,
    ]
      .flat()
      .filter(isLater);
    assert.ok(entries.length > 300);
    const found = entries.filter((entry) => (entry.modules ? hasWord(oldModule(entry), entry.name) : oldPage(entry)));
    assert.deepEqual(found.map(dated), []);
  });

  test('signatures and keywords', () => {
    const found = reference.commands().flatMap((command) => {
      const text = command.modules ? oldModule(command) : oldPage(command);
      const wordOf = (part) => part.selector?.at(-1)?.spellings[0] ?? part.name;
      const parts = partsOf(command).filter((part) => isLater(part) && hasWord(text, wordOf(part)));
      return parts.map((part) => `${command.name}: ${dated(part)}`);
    });
    // This is the RESULT of file(MAKE_DIRECTORY); the word is on the old page for other signatures.
    assert.deepEqual(found, ['file: RESULT 3.31']);
  });

  test('generator expressions', () => {
    const text = oldText('Help/manual/cmake-generator-expressions.7.rst');
    const later = reference.generatorExpressions().filter(isLater);
    assert.ok(later.length > 50);
    assert.deepEqual(later.filter(({ name }) => new RegExp(`\\$<${name}\\b`).test(text)).map(dated), []);
  });
});
