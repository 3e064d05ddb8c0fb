import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import fc from 'fast-check';
import { argumentAt, nodeAt } from '../../server/src/syntax/lookup';
import { parse, parseCode } from '../../server/src/syntax/parser';
import { readMessages } from '../../server/src/syntax/read-errors';
import { anyText, referenceModules } from './samples';

const spanText = (tree, node, span) => tree.text.substr(node.start + span.offset, span.length);

/** One string a node: `name<argument><argument>`, then ` !text` for what an error marks and ` ?text` for a warning. */
function outline(text) {
  const tree = parse(text);
  return tree.nodes.map((node) => {
    const head = node.kind === 'command' ? node.name + node.args.map((arg) => `<${arg.text}>`).join('') : node.kind;
    const marks = node.problems.map((it) => ` ${it.severity === 'error' ? '!' : '?'}${spanText(tree, node, it)}`);
    return head + marks.join('');
  });
}

function check(cases) {
  for (const [text, ...expected] of cases) test(JSON.stringify(text), () => assert.deepEqual(outline(text), expected));
}

describe('text that CMake accepts', () => {
  check([
    [''],
    ['\ufeffa()', 'a'],
    ['\xef\xbb\xbfa()', 'a'],
    ['  A \t(b\rc)  # d\r\n#[=[ ]] ]=]', 'A<b><c>', 'comment', 'comment'],
    ['a(b(c) #[[d]] e#f\n)', 'a<b><(><c><)><e>'],
    ['a("b\\\r\nc\r\nd\\\\\ne\r")', 'a<bc\nd\\\\\ne\r>'],
    ['a([==[\r\nb]=]\r\n]==])', 'a<b]=]\n>'],
    ['a(-Db="c d"e $(F) \\"g h\\ i j[[k]])', 'a<-Db="c d"e><$(F)><\\"g><h\\ i><j[[k]]>'],
    ['a(b"c(d"e)', 'a<b><c(d><e> ?"c(d" ?e'],
    ['a([=)', 'a<[><=> ?='],
    ['a(\nb(c)\n)', 'a<b><(><c><)>'],
    ['a("b\nc("d)', 'a<b\nc(><d> ?d'],
  ]);
});

describe('recovery', () => {
  check([
    ['include(\nset(a b)\n', 'include !include(', 'set<a><b>'],
    ['find_package(foo QUIET\n\n# note\nset(a)', 'find_package<foo><QUIET> !find_package(', 'comment', 'set<a>'],
    ['set(a\n  b\n  c\nset(d)', 'set<a><b><c> !set(', 'set<d>'],
    ['if(a AND\n  NOT (b)\nendif()', 'if<a><AND><NOT><(><b><)> !if(', 'endif'],
    ['if((a)\nendif()', 'if<(><a><)> !if(', 'endif'],
    ['a(\nb(\nc()', 'a !a(', 'b !b(', 'c'],
    ['check("\nmain()\n{}" b\nset(c)', 'check<\nmain()\n{}><b> !check(', 'set<c>'],
    ['message("abc\r\nset(a)', 'message<abc> !"abc', 'set<a>'],
    ['message("abc)\nset(a "b")\nset(c "d")', 'message<abc)> !"abc)', 'set<a><b>', 'set<c><d>'],
    ['message("abc\nset(a "1) b")\nc()', 'message<abc> !"abc', 'set<a><1) b>', 'c'],
    ['message("abc\nset(a " b")\nc()', 'message<abc> !"abc', 'set<a>< b>', 'c'],
    ['message("abc\nset(a "\nb")', 'message<abc> !"abc', 'set<a><\nb>'],
    ['message("abc\n# say "b"\nc()', 'message<abc> !"abc', 'comment', 'c'],
    ['set(a\n  "b\n  "c"\n)\nd()', 'set<a><b><c> !"b', 'd'],
    ['set(a [[b\nc()', 'set<a><b> ![[b', 'c'],
    ['set(a [[b\nc()\n#[[d]]\n', 'set<a><b> ![[b', 'c', 'comment'],
    ['#[[a\nb c\nd()', 'comment !#[[a', 'd'],
    ['#[[a\nb("[[c]]")', 'comment !#[[a', 'b<[[c]]>'],
    ['inclu\na()', 'inclu !inclu', 'a'],
    ['set a b\na()', 'set !set', 'a'],
    ['a() b()\nc()', 'a', 'b !b', 'c'],
    ['a()) b\nc()', 'a', 'stray !)', 'c'],
    ['"a\nb("c")', 'stray !"a', 'b<c>'],
    ['a(b \\\n  c)\nd()', 'a<b><\\><c> !\\', 'd'],
    ['a([[b]]c)\nd()', 'a<b><c> !c', 'd'],
  ]);
});

test('a file in UTF-16 gets one error, which names the encoding', () => {
  const { nodes } = parse(Buffer.from('\ufeffa()\nb()\n', 'utf16le').toString('latin1'));
  assert.equal(nodes.length, 1);
  assert.match(nodes[0].problems[0].message, /It is UTF-16LE/);
});

test('evaluated code keeps CRLF, and has no byte-order mark', () => {
  const { args } = parseCode('a("b\r\n" [[\r\nc]])').nodes[0];
  assert.deepEqual(
    args.map(({ text }) => text),
    ['b\r\n', '\r\nc'],
  );
  assert.match(readMessages(parseCode('\xef\xbb\xbfa()'))[0].text, /Expected a command name/);
});

function assertCovers(text, spans, start, end) {
  for (const [from, length] of [...spans, [end, 0]]) {
    assert.ok(from >= start);
    assert.match(text.slice(start, from), /^[ \t\r\n]*$/);
    start = from + length;
  }
}

function assertLossless({ text, nodes }) {
  const spans = nodes.map(({ start, length }) => [start, length]);
  assertCovers(text, spans, text.startsWith('\ufeff') ? 1 : 0, text.length);
  for (const node of nodes) {
    assert.equal(node.line, text.slice(0, node.start).split('\n').length);
    for (const { offset, length } of node.problems) assert.ok(length > 0 && offset + length <= node.length);
    if (node.kind !== 'command' || node.open < 0) continue;
    const source = text.substr(node.start, node.length);
    const inner = [...node.args, ...node.comments].map(({ offset, length }) => [offset, length]);
    inner.sort((a, b) => a[0] - b[0]);
    assertCovers(source, inner, node.open + 1, node.close < 0 ? node.length : node.close);
    assert.equal(node.lineBreaks, source.split('\n').length - 1);
  }
}

test('the tree is lossless, and has an error exactly when CMake gives one', () => {
  const property = fc.property(anyText, (text) => {
    const tree = parse(text);
    assertLossless(tree);
    assert.equal(tree.errorIndexes.length > 0, readMessages(tree).at(-1)?.severity === 'error');
  });
  fc.assert(property, { seed: 1, numRuns: 5000 });
});

test("the reference's modules have no error", () => {
  const modules = referenceModules();
  assert.ok(modules.length > 1000);
  // One is a template, with lines that are only a placeholder. CMake cannot read it before it is configured either.
  const broken = modules.filter(({ text }) => parse(text.replace(/^@\w+@/gm, '')).errorIndexes.length > 0);
  assert.deepEqual(
    broken.map(({ name }) => name),
    [],
  );
});

describe('hostile text gives a bounded number of problems', () => {
  const many = 100_000;
  const cases = {
    'nested parentheses': [`a(${'('.repeat(many)}${')'.repeat(many)})`, 0],
    'open parentheses': [`a${'('.repeat(many)}`, 1],
    'a long string of escapes': [`a("${'\\n'.repeat(many * 10)}")`, 0],
    'touching arguments': [`a(${'"b"'.repeat(many)})`, 100],
    'open commands': ['a(\n'.repeat(many / 10), 101],
    'open brackets': [`a(${'[[\n'.repeat(many)}`, 101],
    'every byte': [Array.from({ length: many }, (_, i) => String.fromCharCode((i * 7) % 256)).join(''), 101],
  };
  for (const [name, [text, count]] of Object.entries(cases)) {
    test(name, () => assert.equal(parse(text).nodes.flatMap((node) => node.problems).length, count));
  }
});

describe('lookup', () => {
  const cases = [
    ['|a(b)', 'a', undefined],
    ['a(|b c)', 'a', 'b'],
    ['a(b| c)', 'a', 'b'],
    ['a(b | c)', 'a', undefined],
    ['a((b|))', 'a', 'b'],
    ['a(b)|\nc()', 'a', undefined],
    ['a(b) |\nc()', undefined, undefined],
    ['a(b |\nc()', 'a', undefined],
    ['| a()', undefined, undefined],
  ];
  for (const [marked, name, argument] of cases) {
    test(JSON.stringify(marked), () => {
      const offset = marked.indexOf('|');
      const node = nodeAt(parse(marked.replace('|', '')), offset);
      assert.deepEqual([node?.name, node && argumentAt(node, offset)?.text], [name, argument]);
    });
  }
});
