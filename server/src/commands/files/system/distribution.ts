/** The variables of os-release(5), for the `DISTRIB_*` queries. */
import { attempt } from '../../../interpreter/host';
import type { Interpreter } from '../../../interpreter/interpreter';
import { expandList } from '../../../interpreter/lists';
import { fileNameOf } from '../../../interpreter/paths';
import { includeFile } from '../../../interpreter/run-file';
import { Table } from '../../../interpreter/tables';
import { glob } from '../glob';
import { inWorkingDirectory } from '../locations';

const RESULT = 'CMAKE_GET_OS_RELEASE_FALLBACK_RESULT';
const ASSIGNMENT = /^\s*([A-Za-z_]\w*)=(?:"((?:\\.|[^"\\\n])+)"|'((?:\\.|[^'\\\n])+)'|([^\s#"'][^\s#]*))/gm;

function parse(text: string): Map<string, string> {
  const unquote = (value: string | undefined, quote: string): string | undefined =>
    value?.replaceAll(`\\${quote}`, quote);
  return new Map(
    Array.from(text.matchAll(ASSIGNMENT), ([, name, double, single, bare]) => [
      name,
      unquote(double, '"') ?? unquote(single, "'") ?? bare,
    ]),
  );
}

function fallbackScripts(cmake: Interpreter): string[] {
  const scripts = [
    ...glob(cmake, `${cmake.installation.root}/Modules/Internal/OSRelease/*.cmake`),
    ...expandList(cmake.get('CMAKE_GET_OS_RELEASE_FALLBACK_SCRIPTS') ?? ''),
  ];
  const order = (script: string): number => Number(/^(\d{3})-/.exec(fileNameOf(script))?.[1]);
  return scripts.filter((script) => order(script) >= 0).sort((a, b) => order(a) - order(b));
}

function runFallbacks(cmake: Interpreter): Map<string, string> {
  const variables = new Map<string, string>();
  for (const script of fallbackScripts(cmake)) {
    cmake.set(RESULT, undefined);
    includeFile(cmake, script);
    for (const name of expandList(cmake.get(RESULT) ?? '')) {
      variables.set(name.slice(RESULT.length + 1), cmake.get(name) ?? '');
      cmake.set(name, undefined);
    }
    if (variables.size === 0) continue;
    variables.set('USED_FALLBACK_SCRIPT', script);
    break;
  }
  cmake.set(RESULT, undefined);
  return variables;
}

function osRelease(cmake: Interpreter): Map<string, string> {
  const root = cmake.get('CMAKE_SYSROOT') ?? '';
  for (const file of ['/etc/os-release', '/usr/lib/os-release']) {
    const text = attempt(() => cmake.host.readFile(inWorkingDirectory(cmake, root + file)));
    const variables = typeof text === 'string' ? parse(text) : undefined;
    if (variables?.size) return variables;
  }
  return runFallbacks(cmake);
}

/** CMake reads the file once, whatever becomes of CMAKE_SYSROOT later. */
class Memo extends Table {}

/** `name` is what follows `DISTRIB_`. `INFO` also sets a variable for each entry, named after `result`. */
export function queryDistribution(cmake: Interpreter, name: string, result: string): string {
  const memo = cmake.state(Memo);
  if (!memo.has('entries')) memo.put('entries', JSON.stringify([...osRelease(cmake)]));
  const variables = new Map<string, string>(JSON.parse(memo.get('entries')!));
  if (name !== 'INFO') return variables.get(name) ?? '';
  const names = [...variables.keys()].sort();
  for (const key of names) cmake.set(`${result}_${key}`, variables.get(key));
  return names.map((key) => `${result}_${key}`).join(';');
}
