import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { referenceCMake } from '../../scripts/reference.mjs';
import { templateHover } from '../../server/src/features/templates/hover';
import { configuredFiles } from '../../server/src/features/templates/preview';
import { analyse, PROJECT } from '../support/fixture';
import { hoverText } from '../support/hover';

const project = (options = '') =>
  `${PROJECT}set(NAME "say \\"hé\\"")\nset(HAVE_A ON)\nconfigure_file(config.h.in config.h ${options})\nset(NAME later)\n`;
const said = (template, options = '') => hoverText({ 'CMakeLists.txt': project(options), 'config.h.in': template });

test('a reference shows the value that it had when the template was filled in', () => {
  const text = said('#define NAME "@NA‸ME@"');
  assert.match(text, /^\*\*`NAME`\*\* is `say "hé"`\.\n\n.*set at \[CMakeLists.txt:3\]/);
  assert.match(
    text,
    /#define NAME "say "hé""\n```\n\nIn `config.h`, made by `configure_file\(\)` at \[CMakeLists.txt:5\]/,
  );
  assert.match(said('"${NA‸ME}"', 'ESCAPE_QUOTES'), /\n"say \\"hé\\""\n/);
  assert.equal(said('no ref‸erence @NAME@'), undefined);
});

test('#cmakedefine shows the line that it becomes', () => {
  assert.match(said('#cmake‸define HAVE_A 1'), /\n#define HAVE_A 1\n/);
  assert.match(said('#cmakedefine HAV‸E_B'), /is unset[^]*\n\/\* #undef HAVE_B \*\/\n/);
  assert.match(said('#  cmakedefine01 HAV‸E_B'), /\n#  define HAVE_B 0\n/);
});

test('what the command leaves alone is said to stay', () => {
  assert.match(said('${NA‸ME}', '@ONLY'), /^This stays as it is: .* replaces only `@NAME@`/);
  assert.match(said('@NA‸ME@', 'COPYONLY'), /^This stays as it is: .* only copies/);
});

test('the preview is what CMake writes', () => {
  const template =
    '#cmakedefine HAVE_A @NAME@\r\n#cmakedefine B\n#cmakedefine01 HAVE_A\n${HAVE_${X}A} $ENV{NO_SUCH} a@b \\n';
  for (const options of ['', '@ONLY', 'ESCAPE_QUOTES', 'COPYONLY']) {
    const { context, root } = analyse({ 'CMakeLists.txt': project(options), 'config.h.in': template });
    const [{ text }] = configuredFiles(context, `${root}/config.h.in`);
    execFileSync(referenceCMake, ['-S', root, '-B', `${root}/real`]);
    assert.equal(text, readFileSync(`${root}/real/config.h`, 'utf8'));
  }
});

test('a template of any name is previewed from unsaved text, once for each output', () => {
  const code = 'foreach(N 1 2)\nconfigure_file(sub/any.txt out${N}.txt)\nendforeach()';
  const { context, root } = analyse({ 'CMakeLists.txt': PROJECT + code, 'sub/any.txt': 'saved' });
  const files = configuredFiles(context, `${root}/sub/any.txt`, 'n=@N@');
  assert.deepEqual(
    files.map(({ output, text }) => `${output.split('/').at(-1)} ${text}`),
    ['out1.txt n=1\n', 'out2.txt n=2\n'],
  );
  const { contents } = templateHover(context, `${root}/sub/any.txt`, 'n=@N@', { line: 0, character: 3 });
  assert.match(contents.value, /is `1`[^]*is `2`/);
  assert.deepEqual(configuredFiles(context, `${root}/CMakeLists.txt`), []);
});

test('what is unknown or wrong in a template is not guessed', () => {
  const code = 'execute_process(COMMAND x OUTPUT_VARIABLE U)\nconfigure_file(a.in a)';
  const { context, root } = analyse({ 'CMakeLists.txt': PROJECT + code, 'a.in': 'v@U@!\n#cmakedefine U\nrest\n' });
  assert.equal(configuredFiles(context, `${root}/a.in`)[0].text, 'v‹unknown›!\n‹unknown› #cmakedefine U\nrest\n');
  const { contents } = templateHover(context, `${root}/a.in`, '#cmakedefine U', { line: 0, character: 3 });
  assert.match(contents.value, /becomes one of\n```text\n#define U\n\/\* #undef U \*\/\n/);
  assert.match(configuredFiles(context, `${root}/a.in`, 'a\n${open')[0].error, /^Line 2: There is an unterminated/);
});

test('a command that fills in a template through a standard module links to the preview', () => {
  const call = 'configure_pack‸age_config_file(c.cmake.in c.cmake INSTALL_DESTINATION lib)';
  const text = hoverText({
    'CMakeLists.txt': `${PROJECT}include(CMakePackageConfigHelpers)\n${call}`,
    'c.cmake.in': '',
  });
  assert.match(text, /^Makes `.*\/c.cmake` from \[`<root>\/c.cmake.in`\]\.\n\n\[Preview c.cmake\]/);
});
