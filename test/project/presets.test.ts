import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { after, describe, test } from 'node:test';
import fc from 'fast-check';
import { referenceCMake } from '../../scripts/reference.mjs';
import {
  listPresets,
  presetArguments,
  presetBanner,
  readPresets,
  selectPreset,
} from '../../server/src/project/presets';

const MAIN = 'CMakePresets.json';
const USER = 'CMakeUserPresets.json';
const host = os.type() === 'Windows_NT' ? 'Windows' : os.type();
const environment = { ...process.env, OUTER: 'outer', FOLDER: 'sub' };
const scratch = realpathSync(mkdtempSync(path.join(os.tmpdir(), 'presets-')));
after(() => rmSync(scratch, { recursive: true }));

const textOf = (content) => (typeof content === 'string' ? content : JSON.stringify(content, null, 1));
const file = (version, ...configurePresets) => ({ version, configurePresets });
const one = (fields, version = 10) => ({ [MAIN]: file(version, { name: 'a', ...fields }) });

function read(context) {
  const matches = (regex, text) => new RegExp(regex).test(text);
  return readPresets({ environment, hostSystemName: host, cmakeVersion: '4.3.1', matches, ...context });
}

function inMemory(files, context = {}) {
  const { sourceDirectory = '/src' } = context;
  const readFile = (name) => {
    const content = files[name.replace(`${sourceDirectory}/`, '')];
    return content === undefined ? undefined : textOf(content);
  };
  return read({ sourceDirectory, readFile, ...context });
}

/** Writes a project, and gives our reading of its presets and a way to run real CMake on it. */
function onDisk(files, listFile = '') {
  const sourceDirectory = mkdtempSync(path.join(scratch, 'p')).replaceAll('\\', '/');
  const lists = `cmake_minimum_required(VERSION 3.20)\nproject(p NONE)\n${listFile}`;
  for (const [name, content] of Object.entries({ 'CMakeLists.txt': lists, ...files })) {
    mkdirSync(path.dirname(path.join(sourceDirectory, name)), { recursive: true });
    writeFileSync(path.join(sourceDirectory, name), textOf(content));
  }
  const cmake = (...args) => {
    const { stdout, stderr } = spawnSync(referenceCMake, args, {
      cwd: sourceDirectory,
      env: environment,
      encoding: 'utf8',
    });
    return { stdout: stdout.replace(/ \([\d.]+s\)/g, ''), stderr };
  };
  const readFile = (name) => (existsSync(name) ? readFileSync(name, 'utf8') : undefined);
  return { presets: read({ sourceDirectory, readFile }), cmake };
}

const conditions = [
  ...[true, false, null, { type: 'const', value: false }],
  ...['equals', 'notEquals'].map((type) => ({ type, lhs: '${hostSystemName}', rhs: host })),
  ...['inList', 'notInList'].map((type) => ({ type, string: '$env{OUTER}', list: ['x', 'outer', '${bad}'] })),
  ...['matches', 'notMatches'].map((type) => ({ type, string: '${presetName}', regex: '^c[0-9]+${dollar}' })),
  ...['anyOf', 'allOf'].flatMap((type) => [[], [true, false]].map((list) => ({ type, conditions: list }))),
  { type: 'anyOf', conditions: [true, { type: 'equals', lhs: '${bad}', rhs: '' }] },
  { type: 'not', condition: { type: 'not', condition: true } },
  { type: 'equals', lhs: '$vendor{x}', rhs: '' },
];

const FAULTY_TEXTS = [
  ...['', '{', '[]', '{}', '{"version":3,}', '{"version" 3}', '{"version":x}', '{"version":3} x', '{"version":3 /**/}'],
  ...['{"version":3,"version":3}', '{"version":3,"include":["a",]}', '{"version":3,"include":["a" "b"]}'],
  ...['{"version":3,"vendor":{"a":"\\q"}}', '\uFEFF{"version":3,\r\n\t"é":\t1}\r\n', '\uFEFF{"version":3,"x":1}'],
];
const FAULTY_ROOTS = [
  ...[{ version: '1' }, { version: 0 }, { version: 12 }, { version: 1.5 }, { y: 1, x: 2 }, { $comment: '' }],
  ...[{ $schema: '' }, { vendor: 1 }, { include: [] }, { version: 1, testPresets: [] }, { workflowPresets: [] }],
  ...[{ major: 5 }, { major: 4, minor: 4 }, { major: 4, minor: 3, patch: 2 }, { major: '4' }, 1].map(
    (cmakeMinimumRequired) => ({ cmakeMinimumRequired }),
  ),
  ...[{}, null, [1], [{}], [{ name: '' }], [{ name: 1 }], [{ name: 'a' }, { name: 'a' }]].map((configurePresets) => ({
    configurePresets,
  })),
  ...['a', [1], ['absent.json'], [MAIN], ['$penv{FOLDER}']].map((include) => ({ version: 4, include })),
  ...['${sourceDir}/a', '$penv{}'].map((name) => ({ version: 7, include: [name] })),
  ...['$env{A}', '${presetName}', '$vendor{a}'].map((name) => ({ version: 9, include: [name] })),
];
const FAULTY_FIELDS = [
  ...[
    { x: 1, generator: [], hidden: 2 },
    { hidden: null },
    { vendor: 1 },
    { architecture: 1 },
    { toolset: { strategy: 'x' } },
  ],
  ...['a', 'absent', 1, [1]].map((inherits) => ({ inherits })),
  ...[1, { A: 1 }, { A: {} }, { A: { value: 1 } }, { A: { value: '', x: 1 } }, { '': '1' }].map((cacheVariables) => ({
    cacheVariables,
  })),
  ...[{ A: 1 }, { '': '1' }, { A: '$env{B}', B: '$env{A}' }].map((each) => ({ environment: each })),
  ...['${x}', '${sourceDir', '$env{}', '${}', '${constructor}'].map((binaryDir) => ({ binaryDir, hidden: true })),
  ...[
    { warnings: { dev: false }, errors: { dev: true } },
    { warnings: 1 },
    { debug: { x: 1 } },
    { trace: { mode: 'x' } },
  ],
  ...[
    1,
    {},
    { type: 'x' },
    { type: 'equals' },
    { type: 'not', condition: null },
    { type: 'equals', lhs: '${x}', rhs: '' },
  ].map((condition) => ({ condition })),
];
const TOO_NEW_FOR_VERSION_2 = [
  ...[{ installDir: 'a' }, { toolchainFile: 'a' }, { condition: true }, { trace: { mode: 'on' } }, { graphviz: 'a' }],
  ...['${hostSystemName}', '${fileDir}', '${pathListSep}'].map((binaryDir) => ({ binaryDir })),
];

describe('a faulty preset file gets the message of real CMake', () => {
  const projects = [
    {},
    ...FAULTY_TEXTS.map((text) => ({ [MAIN]: text })),
    ...FAULTY_ROOTS.map((root) => ({ [MAIN]: { version: 3, ...root } })),
    ...FAULTY_FIELDS.map((fields) => one(fields)),
    ...TOO_NEW_FOR_VERSION_2.map((fields) => one({ hidden: true, ...fields }, 2)),
    one({}, 2),
    one({ generator: 'Ninja' }, 2),
    { ...one({ inherits: 'u' }), [USER]: file(3, { name: 'u' }) },
    { [MAIN]: file(3, { name: 'b', inherits: 'a' }, { name: 'a', inherits: 'b' }) },
    { [MAIN]: { version: 4, include: ['sub/i.json'] }, 'sub/i.json': { version: 4, include: [`../${MAIN}`] } },
    { [MAIN]: { version: 4, include: ['sub/i.json'] }, 'sub/i.json': { version: 4, x: 1 } },
  ];
  for (const files of projects) {
    test(JSON.stringify(files), () => {
      const { presets, cmake } = onDisk(files);
      assert.ok(presets.failure);
      assert.deepEqual(listPresets(presets, host), cmake('--list-presets'));
    });
  }
});

describe('presets resolve as in real CMake', () => {
  const binaryDir = 'out/../build/${presetName}/';
  const projects = {
    conditions: {
      [MAIN]: file(3, ...conditions.map((condition, index) => ({ name: `c${index}`, binaryDir, condition }))),
    },
    'inherited conditions': {
      [MAIN]: file(
        3,
        { name: 'off', hidden: true, condition: false, binaryDir },
        { name: 'null', inherits: 'off', condition: null },
        { name: 'plain-null', condition: null, binaryDir },
        { name: 'null-then-off', inherits: ['plain-null', 'off'] },
      ),
    },
    macros: one({
      binaryDir,
      generator: 'Unix Makefiles',
      installDir: 'x/../prefix',
      environment: { A: '$env{Z}:$penv{Z}', Z: 'z', OUTER: null, FOLDER: 'in:$penv{FOLDER}', EMPTY: '' },
      cacheVariables: {
        PATHS: '${sourceDir} ${sourceParentDir} ${sourceDirName} ${fileDir}${pathListSep}',
        NAMES: '${presetName} ${generator} ${hostSystemName} ${dollar}{sourceDir}',
        ENV: '$env{A} $env{OUTER} $env{FOLDER} [$env{NO_SUCH_VARIABLE}] [$env{toString}]',
        LITERAL: '$x{a} $$ $en $e${dollar} $$env{A} $env$penv{OUTER} $vend{a} $envy{a} $ ${dollar} $',
        CMAKE_INSTALL_PREFIX: '/loses',
      },
    }),
    'types and inheritance': {
      'tool.cmake': '',
      [MAIN]: file(
        10,
        { name: 'first', hidden: true, binaryDir, cacheVariables: { A: 'first', B: 'first', GONE: null } },
        {
          name: 'second',
          hidden: true,
          binaryDir: 'loses',
          toolchainFile: 'tool.cmake',
          cacheVariables: { A: 'second', C: true, GONE: '1' },
        },
        {
          $comment: 'ignored',
          name: 'é',
          displayName: 'Both',
          inherits: ['first', 'second'],
          binaryDir: '',
          cacheVariables: {
            B: null,
            D: { value: false },
            E: { type: 'PATH', value: 'e' },
            F: { type: 'ODD', value: '' },
          },
        },
        { name: 'vendor', displayName: 'Vendor', binaryDir: '$vendor{x}' },
        { name: 'a-longer-name', inherits: 'é' },
      ),
    },
    includes: {
      [USER]: { ...file(9, { name: 'user', inherits: 'deep' }), include: ['${sourceDir}/sub/user.json'] },
      [MAIN]: { ...file(7, { name: 'main', inherits: 'deep' }), include: ['$penv{FOLDER}/i.json', 'sub/deep.json'] },
      'sub/user.json': file(3, { name: 'included-by-user', binaryDir }),
      'sub/i.json': { ...file(4, { name: 'included', inherits: 'deep' }), include: ['deep.json'] },
      'sub/deep.json': file(4, { name: 'deep', binaryDir, cacheVariables: { HERE: '${fileDir}' } }),
    },
  };
  for (const [title, files] of Object.entries(projects)) {
    test(title, () => {
      const { presets, cmake } = onDisk(files);
      assert.deepEqual(presets.problems, []);
      assert.deepEqual(listPresets(presets, host), cmake('--list-presets'));
      for (const name of ['absent', ...presets.unusable.keys()]) {
        assert.deepEqual(selectPreset(presets, name, host), cmake('--preset', name), name);
      }
      for (const preset of presets.presets) {
        const { stdout } = cmake('--preset', preset.name, '--log-level=VERBOSE', '-DC=0');
        const banner = presetBanner(preset, { cmakeVersion: '4.3.1', logLevel: 'VERBOSE', overridden: ['C'] });
        assert.equal(stdout.slice(0, stdout.indexOf('-- Configuring')), banner);
        assert.ok(stdout.endsWith(`written to: ${preset.binaryDir}\n`), stdout);
      }
    });
  }

  test('a generator that the host lacks is not listed', () => {
    const generators = ['Xcode', 'NMake Makefiles', 'Unix Makefiles', 'Ninja', 'Kate - Ninja', 'Other'];
    const { presets, cmake } = onDisk({ [MAIN]: file(3, ...generators.map((name) => ({ name, generator: name }))) });
    assert.deepEqual(listPresets(presets, host), cmake('--list-presets'));
  });

  const switches = [
    { warnings: { dev: false, uninitialized: true, unusedCli: false }, cacheVariables: { UNUSED: true } },
    { errors: { deprecated: true }, architecture: { value: 'x64', strategy: 'external' } },
    { warnings: { deprecated: false }, errors: { dev: true } },
    { trace: { mode: 'expand', source: 'CMakeLists.txt' } },
    { trace: { source: ['CMakeLists.txt'] } },
    { trace: { mode: 'off', source: ['CMakeLists.txt'] } },
    { debug: { output: true } },
    { toolset: 'refused' },
  ];
  for (const fields of switches) {
    test(`the options for ${JSON.stringify(fields)} have its effect`, () => {
      const files = { [MAIN]: file(7, { name: 'base', binaryDir, ...fields }, { name: 'a', inherits: 'base' }) };
      const { presets, cmake } = onDisk(files, 'message(AUTHOR_WARNING "${UNSET}a")\nmessage(DEPRECATION d)\n');
      assert.equal(presets.presets.length, 2);
      for (const preset of presets.presets) {
        const expected = cmake('--preset', preset.name).stderr;
        rmSync(preset.binaryDir, { recursive: true });
        assert.equal(cmake(...presetArguments(preset)).stderr, expected);
      }
    });
  }
});

describe('presets in an editor', () => {
  test('a damaged file is named, and the other files still serve', () => {
    const damaged = '{ "version": 3,\n  oops }';
    const { presets, problems, files } = inMemory({ ...one({}), [USER]: damaged });
    assert.deepEqual(
      presets.map(({ name }) => name),
      ['a'],
    );
    assert.deepEqual(problems, [
      { file: `/src/${USER}`, offset: damaged.indexOf('oops'), message: "Missing '}' or object member name" },
    ]);
    assert.deepEqual(files, [`/src/${USER}`, `/src/${MAIN}`]);
  });

  test('a project without presets has no problem', () => assert.deepEqual(inMemory({}).problems, []));

  test('Windows paths and variables', () => {
    const fields = {
      binaryDir: '..\\out',
      installDir: 'D:\\a\\..\\..\\b',
      environment: { P: '$penv{PATH}${pathListSep}${sourceParentDir}' },
    };
    const context = { sourceDirectory: 'C:/src', hostSystemName: 'Windows', environment: { Path: 'p' } };
    const [preset] = inMemory(one(fields), context).presets;
    assert.deepEqual([preset.binaryDir, preset.installDir, preset.environment.get('P')], ['C:/out', 'D:/b', 'p;C:/']);
  });

  test('an older CMake reads fewer versions, and always prints the banner', () => {
    const context = { cmakeVersion: '3.25.1' };
    assert.match(inMemory(one({}, 7), context).failure, /must be >=1 and <=6/);
    const [preset] = inMemory(one({ cacheVariables: { A: true } }, 6), context).presets;
    assert.equal(presetBanner(preset, context), 'Preset CMake variables:\n\n  A:BOOL="TRUE"\n\n');
    assert.equal(presetBanner(preset, { cmakeVersion: '4.0.0' }), '');
  });

  const range = (length, make) => Array.from({ length }, (_, index) => make(index));
  const excesses = {
    'an invalid regular expression': one({ condition: { type: 'matches', string: '', regex: '(' } }),
    'deep nesting': { [MAIN]: '['.repeat(100_000) },
    'deeply nested conditions': {
      [MAIN]: `{"version":3,"configurePresets":[{"name":"a","condition":${'{"type":"not","condition":'.repeat(1500)}1${'}'.repeat(1501)}]}`,
    },
    'variables that double': one({
      environment: Object.fromEntries(range(60, (n) => [`V${n}`, `x$env{V${n + 1}}$env{V${n + 1}}`])),
    }),
    'endless inheritance': { [MAIN]: file(3, ...range(20_000, (n) => ({ name: `p${n}`, inherits: `p${n + 1}` }))) },
  };
  for (const [title, files] of Object.entries(excesses)) {
    test(`${title} is a problem of its file`, () => assert.equal(inMemory(files).problems[0].file, `/src/${MAIN}`));
  }

  test('no edit makes reading throw', () => {
    const text = JSON.stringify(
      file(
        10,
        ...conditions.map((condition, n) => ({ name: `c${n}`, condition, cacheVariables: { A: { value: true } } })),
      ),
    );
    const insertion = fc.constantFrom('', '"', '{', '}', '[', ']', ',', ':', 'null', '1', '$', '"x":');
    const property = fc.property(fc.nat(text.length), fc.nat(8), insertion, (at, removed, inserted) => {
      const { problems, failure } = inMemory({ [MAIN]: text.slice(0, at) + inserted + text.slice(at + removed) });
      assert.equal(problems.length > 0, failure !== undefined);
    });
    fc.assert(property, { seed: 1, numRuns: 500 });
  });
});
