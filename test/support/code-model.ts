// Compares the description of a project's targets with what the reference CMake generates for it.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import path from 'node:path';
import { referenceCMake } from '../../scripts/reference.mjs';
import { splitUnixCommand } from '../../server/src/commands/data/command-line';
import { product, scratchFolder, writeFiles } from './differential';

const readJson = (file) => JSON.parse(fs.readFileSync(file, 'utf8'));
const values = (items) => items.map((item) => (item.conditional ? `${item.value}?` : (item.value ?? item)));

/** With each list on one line, which makes a difference readable. */
function assertSame(actual, expected) {
  const lines = (value) => JSON.stringify(value).split(/,(?="\w+":)/);
  assert.deepEqual(lines(actual), lines(expected));
}

function run(program, args) {
  const { status, stdout, stderr } = spawnSync(program, args, { encoding: 'utf8', maxBuffer: Infinity });
  assert.equal(status, 0, stderr);
  return stdout;
}

/** By target name: its file, libraries and compile groups, and the line to which CMake traces each item. */
function generatedTargets(source, build, generator) {
  const reply = path.join(build, '.cmake/api/v1/reply');
  const index = fs.readdirSync(reply).find((name) => name.startsWith('codemodel'));
  const [{ targets }] = readJson(path.join(reply, index)).configurations;
  return targets
    .map(({ jsonFile }) => readJson(path.join(reply, jsonFile)))
    .filter(({ type }) => type !== 'UTILITY' && type !== 'INTERFACE_LIBRARY')
    .map(({ name, type, paths, artifacts, link, sources, compileGroups = [], backtraceGraph: { nodes, files } }) => {
      const places = [];
      const traced = (value, backtrace) => {
        const node = nodes[backtrace];
        if (node?.line) places.push(`${value} ${path.resolve(source, files[node.file])}:${node.line}`);
        return value;
      };
      const words = (fragments = []) =>
        fragments.flatMap(({ fragment, backtrace }) =>
          splitUnixCommand(fragment).map((word) => traced(word, backtrace)),
        );
      const links = (link?.commandFragments ?? [])
        .filter(({ role, fragment }) => role === 'libraries' && !fragment.startsWith('-Wl,-rpath'))
        .flatMap(({ fragment }) => splitUnixCommand(fragment))
        .map((word) =>
          /^[^-].*\.(a|so|dll)\b/.test(word)
            ? path.resolve(build, generator.includes('Makefiles') ? paths.build : '', word)
            : word,
        );
      const compile = compileGroups.map((group) => ({
        language: group.language,
        sources: group.sourceIndexes.map((at) => path.resolve(source, sources[at].path)),
        definitions: (group.defines ?? []).map(({ define, backtrace }) => traced(define, backtrace)),
        includeDirectories: (group.includes ?? []).map((each) => traced(each.path, each.backtrace)),
        flags: words(group.compileCommandFragments),
      }));
      const file = type === 'OBJECT_LIBRARY' ? undefined : path.resolve(build, artifacts[0].path);
      return { name, file, links, compile, places };
    });
}

const byFirstSource = (groups) => groups.toSorted((a, b) => a.sources[0].localeCompare(b.sources[0]));
const byOutput = (commands) =>
  commands
    .map(({ directory, file, command, arguments: args = splitUnixCommand(command) }) => ({ directory, file, args }))
    .sort((a, b) => String(a.args).localeCompare(String(b.args)));

/**
 * `files` are texts by relative path. Each C or C++ file that they name is made, empty. Asserts that libraries, compile
 * groups, origins and commands are CMake's, and returns the targets by name.
 */
export function sameAsGenerated(files, { generator = 'Ninja', args = [], cmake = referenceCMake } = {}) {
  const root = scratchFolder({ 'build/.cmake/api/v1/query/codemodel-v2': '' });
  const [source, build] = ['source', 'build'].map((name) => path.join(root, name));
  for (const [name, text] of Object.entries(files)) {
    const named = text.match(/(?<=[ (:"])[\w./]+\.(?:c|cpp|h)\b/g) ?? [];
    writeFiles(path.join(source, path.dirname(name)), Object.fromEntries(named.map((each) => [each, ''])));
  }
  writeFiles(source, files);
  run(cmake, ['-S', source, '-B', build, '-G', generator, '-DCMAKE_EXPORT_COMPILE_COMMANDS=ON', ...args]);
  const generated = generatedTargets(source, build, generator);
  const commands = readJson(path.join(build, 'compile_commands.json'));
  for (const name of ['.cmake', 'compile_commands.json']) fs.rmSync(path.join(build, name), { recursive: true });

  const ask = (...command) =>
    JSON.parse(run(process.execPath, [product, ...command, source, '-B', build, '--cmake', cmake, '--trust']));
  const told = Object.fromEntries(ask('targets', '--json').map((target) => [target.name, target]));
  const expected = {};
  const actual = {};
  for (const { name, file, links, compile, places } of generated) {
    const target = told[name];
    const items = target.compile.flatMap((group) => [
      ...group.definitions,
      ...group.includeDirectories,
      ...group.flags,
    ]);
    const known = items.flatMap(({ value, origins = [] }) =>
      origins.map((each) => `${value} ${each.file}:${each.line}`),
    );
    const groups = target.compile.map((group) => ({
      language: group.language,
      sources: group.sources,
      definitions: values(group.definitions),
      includeDirectories: values(group.includeDirectories),
      flags: values(group.flags),
    }));
    // CMake names the link to a versioned file.
    const output = values(target.output)[0];
    expected[name] = { file, links, compile: byFirstSource(compile), withoutOrigin: [] };
    actual[name] = {
      file: output?.startsWith(file) ? file : output,
      links: values(target.links),
      compile: byFirstSource(groups),
      withoutOrigin: places.filter((place) => !known.includes(place)),
    };
  }
  for (const name of Object.keys(expected)) assertSame(actual[name], expected[name]);
  // A multi-config generator lists the commands of all its configurations.
  const ofFirst = commands.filter(({ command }) => !/ -o \S*\.dir\/Rel/.test(command));
  const given = byOutput(ask('compile-commands'));
  assert.equal(given.length, ofFirst.length);
  byOutput(ofFirst).forEach((command, at) => assertSame(given[at], command));
  return told;
}
