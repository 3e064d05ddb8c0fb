import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { before, describe, test } from 'node:test';
import * as oniguruma from 'vscode-oniguruma';
import * as textmate from 'vscode-textmate';
import { parse } from '../../server/src/syntax/parser';
import { referenceModules } from './samples';

const readSyntax = (name) => JSON.parse(readFileSync(path.join(__dirname, '../../syntaxes', name), 'utf8'));
const grammars = {};

before(async () => {
  await oniguruma.loadWASM(readFileSync(require.resolve('vscode-oniguruma/release/onig.wasm')));
  const registry = new textmate.Registry({
    onigLib: Promise.resolve(oniguruma),
    loadGrammar: async (scope) => readSyntax(`${scope.replace('source.', '')}.tmLanguage.json`),
  });
  for (const id of ['cmake', 'cmake-cache']) grammars[id] = await registry.loadGrammar(`source.${id}`);
});

function* tokenize(id, text) {
  let state = textmate.INITIAL;
  let offset = 0;
  for (const line of text.split('\n')) {
    const { tokens, ruleStack } = grammars[id].tokenizeLine(line, state);
    for (const { startIndex, endIndex, scopes } of tokens) {
      yield { start: offset + startIndex, end: offset + Math.min(endIndex, line.length), scopes };
    }
    state = ruleStack;
    offset += line.length + 1;
  }
}

/** A case is a text, the start of a scope's name, and every stretch of the text that has that scope. */
function check(id, cases) {
  for (const [text, scope, ...expected] of cases) {
    test(`${scope} in ${JSON.stringify(text)}`, () => {
      const stretches = [];
      for (const { start, end, scopes } of tokenize(id, text)) {
        if (!scopes.some((name) => name.startsWith(scope))) continue;
        if (stretches.at(-1)?.[1] === start) stretches.at(-1)[1] = end;
        else stretches.push([start, end]);
      }
      assert.deepEqual(
        stretches.map((stretch) => text.slice(...stretch)),
        expected,
      );
    });
  }
}

describe('CMake', () => {
  check('cmake', [
    ['if(a MATCHES "\\\\$<")\nb(c)', 'string', '"\\\\$<"'],
    ['a(\\"abc)\nb("c")', 'string', '"c"'],
    ['#[==[ ]] a()\n]==] \nb()', 'comment', '#[==[ ]] a()', ']==]'],
    ['a([=[ ]] ${b} # "]=] c[[d e\\ [[f)\ng()', 'string', '[=[ ]] ${b} # "]=]'],
    ['a("#" \\# b#c\n)', 'comment', '#c'],
    ['a("${b" ${c d)', 'variable', '${b', '${c'],
    ['a(${b_${c}} "$ENV{P(x86)}" $CACHE{d} \\${e})', 'variable', '${b_${c}}', '$ENV{P(x86)}', '$CACHE{d}'],
    ['a("\\n\\\nb\\\\")', 'constant.character', '\\n\\', '\\\\'],
    ['@INIT@\na("@B@" c@d.e)', 'variable.other.placeholder', '@INIT@', '@B@'],
    ['IF (a)\nelse()\niffy(if)\nendif()', 'keyword.control', 'IF', 'else', 'endif'],
    ['if(NOT(a VERSION_LESS_EQUAL b) OR NOTE)\nc(AND)', 'keyword.operator', 'NOT', 'VERSION_LESS_EQUAL', 'OR'],
    ['function(f a)', 'entity.name.function', 'f'],
    ['set(A_B ON CACHE BOOL "" README.md)', 'variable', 'A_B', 'CACHE', 'BOOL'],
    ['a(3.20...4.0 ON ONE 1a)', 'constant', '3.20...4.0', 'ON'],
    ['a($<$<CONFIG:Debug>:b> "$<TARGET_FILE:c>")', 'support.type', 'CONFIG', 'TARGET_FILE'],
    ['include(\nb(c)', 'support.function', 'include', 'b'],
  ]);
});

describe('CMakeCache.txt', () => {
  check('cmake-cache', [
    ['# a\n//b:c=d\nE:STRING=http://f#g', 'comment', '# a', '//b:c=d'],
    ['A-ADVANCED:INTERNAL=1\n"b:c":PATH=C:/d\nE=f', 'variable', 'A-ADVANCED', '"b:c"', 'E'],
    ['A:BOOL=ON\nB:STRING=c:d=e', 'storage.type', 'BOOL', 'STRING'],
    ['A:BOOL=ON\nB:PATH=B-NOTFOUND\nC:STRING=ONE\nD:STRING=1.2', 'constant', 'ON', 'B-NOTFOUND', '1.2'],
    ['A:STRING=-Db=ON;c', 'string', '-Db=ON', 'c'],
  ]);
});

const [CODE, STRING, COMMENT] = [0, 1, 2];

function parserClasses(text) {
  const classes = new Uint8Array(text.length);
  for (const node of parse(text).nodes) {
    const mark = ({ offset, length }, value) => classes.fill(value, node.start + offset, node.start + offset + length);
    if (node.kind === 'comment') mark({ offset: 0, length: node.length }, COMMENT);
    for (const comment of node.comments ?? []) mark(comment, COMMENT);
    for (const arg of node.args ?? []) {
      if (arg.delimiter !== 'unquoted') mark(arg, STRING);
      // The grammar also colours the quotes inside a legacy argument.
      for (const { 0: match, index } of arg.delimiter === 'unquoted' ? arg.text.matchAll(/\\.|"(?:\\.|[^"])*"/g) : []) {
        if (match[0] === '"') mark({ offset: arg.offset + index, length: match.length }, STRING);
      }
    }
  }
  return classes;
}

test("the grammar agrees with the parser on strings and comments in the reference's modules", () => {
  for (const { name, text } of referenceModules()) {
    const expected = parserClasses(text);
    for (const { start, end, scopes } of tokenize('cmake', text)) {
      const has = (prefix) => scopes.some((scope) => scope.startsWith(prefix));
      const actual = has('comment') ? COMMENT : has('string') ? STRING : CODE;
      if (expected.subarray(start, end).some((value) => value !== actual)) assert.fail(`${name} at offset ${start}`);
    }
  }
});

test('the language configuration indents the bodies of blocks', () => {
  const { increaseIndentPattern, decreaseIndentPattern } = readSyntax('language-configuration.json').indentationRules;
  const matching = ({ pattern, flags }) =>
    ['IF (a)', '  else()', 'endblock()', 'iffy()', '# if(a)'].filter((line) => new RegExp(pattern, flags).test(line));
  assert.deepEqual(matching(increaseIndentPattern), ['IF (a)', '  else()']);
  assert.deepEqual(matching(decreaseIndentPattern), ['  else()', 'endblock()']);
});
