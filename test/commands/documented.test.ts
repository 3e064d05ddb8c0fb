// Holds the built-in commands to CMake's documentation: none may be missing, nor any of their subcommands or keywords.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { referenceRoot } from '../../scripts/reference.mjs';
import { builtInCommands } from '../../server/src/commands';
import { REMOVED_MODULES } from '../../server/src/commands/language/include';
import { parseForm } from '../../server/src/interpreter/signature';
import { analyse, PROJECT } from '../support/fixture';
import { reference } from '../support/reference';

/** The `ctest_*` commands exist only in scripts that `ctest -S` runs. */
const documented = reference.commands().filter(({ name, modules }) => !modules && !name.startsWith('ctest_'));
const implemented = documented.filter(({ name }) => name in builtInCommands);

/** The documentation describes these like keywords, but they are names of variables or of queries. */
const NO_KEYWORDS = {
  cmake_host_system_information: /PRETTY_NAME$/,
  find_package: /^PACKAGE_|^CMAKE_/,
  install: /^(BUILD_TYPE|DESTDIR)$/,
};
/** These have no keywords, and their documentation has sample arguments in capitals. */
const WITH_SAMPLES = new Set(['add_definitions', 'load_command', 'remove', 'use_mangled_mesa', 'variable_requires']);

const EXPERIMENTS = 'set(CMAKE_EXPERIMENTAL_GENERATE_SBOM ca494ed3-b261-4205-a01f-603c95e4cae0)\n';

function wordsOf({ selectors, groups, positionals }) {
  const parameters = [...positionals, ...groups.flatMap((group) => group.parameters)];
  return [
    ...[...selectors, ...groups].flatMap(({ keywords }) => keywords),
    ...parameters.flatMap(({ choices }) => choices ?? []),
  ];
}

const formsOf = (name) => builtInCommands[name].signature.map(parseForm).map(wordsOf);

/** Each list of keywords that selects the signature, with empty arguments between them. */
function callsOf({ selector }) {
  let calls = [[]];
  for (const { spellings, at } of selector) {
    const words = spellings.filter((word) => !word.endsWith('{'));
    calls = calls.flatMap((call) =>
      words.map((word) => [...call, ...Array(Math.max(0, at - call.length)).fill('""'), word]),
    );
  }
  return calls.filter((call) => call.length > 0);
}

const subcommands = implemented.flatMap(({ name, signatures }) =>
  signatures.flatMap(callsOf).map((call) => ({ name, call })),
);
const show = ({ name, call }) => `${name}(${call.join(' ')})`;

test('every documented command exists, from the documented release on', () => {
  assert.ok(documented.length > 100);
  const missing = documented.filter(({ name }) => !(name in builtInCommands)).map(({ name }) => name);
  assert.deepEqual(missing, []);
  assert.deepEqual(
    implemented.map(({ name }) => [name, builtInCommands[name].since]),
    implemented.map(({ name, added }) => [name, added]),
  );
});

test('every documented subcommand has a form in its signature', () => {
  assert.ok(subcommands.length > 150);
  const hasForm = ({ name, call }) =>
    formsOf(name).some((words) => call.every((word) => word === '""' || words.includes(word)));
  assert.deepEqual(subcommands.filter((each) => !hasForm(each)).map(show), []);
});

test('every documented subcommand is recognized when it runs', () => {
  const outcome = (name, args) => {
    const call = `${name}(${args} "" "")`;
    const { diagnostics } = analyse(
      builtInCommands[name].projectOnly ? { 'CMakeLists.txt': PROJECT + EXPERIMENTS + call } : { 'a.cmake': call },
    );
    return diagnostics().find(({ severity }) => severity === 1)?.message ?? '';
  };
  const refusals = new Map();
  const isRefused = ({ name, call }) => {
    const unknown = [...call.slice(0, -1), 'NONSENSE'].join(' ');
    if (!refusals.has(name + unknown)) refusals.set(name + unknown, outcome(name, unknown));
    const refusal = refusals.get(name + unknown);
    return (
      refusal.includes('NONSENSE') && outcome(name, call.join(' ')) === refusal.replaceAll('NONSENSE', call.at(-1))
    );
  };
  assert.ok(isRefused({ name: 'string', call: ['REGEX', 'UNHEARD_OF'] }));
  assert.deepEqual(subcommands.filter(isRefused).map(show), []);
});

test('every documented keyword is in a signature', () => {
  const missing = implemented
    .filter(({ name }) => !WITH_SAMPLES.has(name))
    .flatMap((command) => {
      const { name } = command;
      const entries = [command, ...command.signatures];
      const usage = entries.flatMap((entry) => entry.usage).join('\n');
      const used = usage.replace(/\w*<[^>]*>|#.*|\w+\{/g, ' ').match(/(?<!\w)@?[A-Z][A-Z\d_]+\b/g) ?? [];
      const described = entries.flatMap(({ keywords }) => keywords.map((keyword) => keyword.name));
      const known = new Set(formsOf(name).flat());
      const absent = [...new Set([...used, ...described])].filter(
        (word) => !known.has(word) && !NO_KEYWORDS[name]?.test(word),
      );
      return absent.map((word) => `${name}: ${word}`);
    });
  assert.deepEqual(missing, []);
});

test('every module that a policy removes is known as such', () => {
  const help = path.join(referenceRoot, 'Help/policy');
  const policies = readdirSync(help).filter((name) => name.startsWith('CMP'));
  const removed = policies.flatMap((name) => {
    const [sentence = ''] = /^The :module:.* removed\.$/m.exec(readFileSync(path.join(help, name), 'utf8')) ?? [];
    return [...sentence.matchAll(/`(\w+)`/g)].map(([, module]) => [module, Number(name.slice(3, 7))]);
  });
  assert.deepEqual(REMOVED_MODULES, new Map(removed));
});
