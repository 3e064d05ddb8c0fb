// What only Windows and macOS hosts do, on a host that claims to be one of them.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { builtInCommands } from '../../../server/src/commands';
import { RealHost } from '../../../server/src/host/real';
import { Interpreter } from '../../../server/src/interpreter/interpreter';
import { runScript } from '../../../server/src/project/session';
import { scratchFolder } from '../../support/differential';
import { empty } from './support';

/** Runs a script, and returns its variables `names`. `registry` has what `reg query` prints, by its arguments. */
function valuesOn(platform, script, files, names, registry = {}) {
  const root = scratchFolder({ ...files, 'script.cmake': script }).replaceAll('\\', '/');
  const run = ({ commands: [[, , ...args]], onOutput }) => {
    onOutput('stdout', (registry[args.join(' ')] ?? '').replace('<root>', root));
    return { exits: [0], timedOut: false };
  };
  const cmake = new Interpreter({
    mode: 'script',
    host: Object.assign(new RealHost(), { platform, run, environment: new Map([['ROOT', root]]) }),
    observer: { message: ({ type, text }) => assert.notEqual(type, 'problem', text) },
    commands: builtInCommands,
    installation: { version: '4.3.1', root, command: 'cmake', bundled: true },
    sourceDirectory: root,
    binaryDirectory: root,
  });
  cmake.policies.set(109, 1);
  runScript(cmake, `${root}/script.cmake`, []);
  return names.map((name) => cmake.get(name)?.replace(root, ''));
}

test('Windows: suffixes, case and the separator in PATH', () => {
  const script = String.raw`set(ENV{Path} "C:\\none;$ENV{ROOT}\\bin\\")
find_program(A a)
find_program(B b)
find_program(C b.exe)
find_library(D zlib HINTS lib)`;
  const files = empty('bin/a bin/a.exe bin/a.com bin/b.exe lib/ZLib.LIB');
  assert.deepEqual(valuesOn('win32', script, files, ['A', 'B', 'C', 'D']), [
    '/bin/a.com',
    '/bin/b.exe',
    '/bin/b.exe',
    '/lib/ZLib.LIB',
  ]);
});

test('Windows: the registry', () => {
  const script = `find_program(A a PATHS "[HKLM/Tool;Dir]/[{|}HKCU/Tool|(default)]")
find_program(B a PATHS "[HKLM/Tool;Dir]/7" REGISTRY_VIEW 64)
find_package(P)`;
  const registry = {
    'HKLM\\Tool /v Dir /reg:32': '\r\nHKEY_LOCAL_MACHINE\\Tool\r\n    Dir    REG_EXPAND_SZ    %ROOT%\\tool\r\n',
    'HKCU\\Tool /ve /reg:32': '    (Default)    REG_DWORD    0x7\r\n',
    'HKCU\\Software\\Kitware\\CMake\\Packages\\P /reg:64': '    0123    REG_SZ    <root>/p\r\n',
  };
  const files = empty('tool/7/a.exe p/PConfig.cmake');
  assert.deepEqual(valuesOn('win32', script, files, ['A', 'B', 'P_DIR'], registry), [
    '/tool/7/a.exe',
    'B-NOTFOUND',
    '/p',
  ]);
});

test('macOS: bundles and frameworks come first', () => {
  const script = 'find_program(A "My App" HINTS x)\nfind_library(B F HINTS x)\nfind_library(C g HINTS x)';
  const files = {
    ...empty('x/F.framework/F x/libF.dylib x/libg.a x/libg.tbd'),
    'x/My App': '',
    'x/My App.app/Contents/MacOS/main': '',
    'x/My App.app/Contents/Info.plist': '<dict>\n<key>CFBundleExecutable</key>\n\t<string>main</string>\n</dict>',
  };
  assert.deepEqual(valuesOn('darwin', script, files, ['A', 'B', 'C']), [
    '/x/My App.app/Contents/MacOS/main',
    '/x/F.framework',
    '/x/libg.tbd',
  ]);
});
