/** The Windows registry, read through `reg.exe`. Analysis starts no program, so there what it holds is unknown. */
import type { Interpreter } from '../../interpreter/interpreter';

const ROOT_KEYS = 'HK(?:LM|CU|CR|CC|U)|HKEY_(?:LOCAL_MACHINE|CURRENT_USER|CLASSES_ROOT|CURRENT_CONFIG|USERS)';
const QUERY = new RegExp(String.raw`\[(?:\{([^}]+)\})?((?:${ROOT_KEYS})[^\]]*)\]`, 'g');
const VALUE_LINE = /^ {4}.*? {4}REG_(SZ|EXPAND_SZ|DWORD|QWORD) {4}([^\r\n]*)/gm;
const NOT_FOUND = '/REGISTRY-NOTFOUND';

/** The word sizes of the views that a REGISTRY_VIEW stands for, in order. */
function wordSizes(cmake: Interpreter, view: string): string[] {
  const pointerSize = view === 'TARGET' || view === 'BOTH' ? cmake.get('CMAKE_SIZEOF_VOID_P') : undefined;
  if (view === 'BOTH') return pointerSize === '4' ? ['32', '64'] : ['64', '32'];
  if (view === 'TARGET' || view === 'HOST') return [pointerSize === '4' ? '32' : '64'];
  return view.split('_');
}

/** `selector` chooses among the key's values, as options of `reg query`. */
export function readRegistry(cmake: Interpreter, key: string, wordSize: string, selector: string[] = []): string[] {
  const { host, environment } = cmake;
  cmake.requireRun('it depends on the Windows registry', { settledByConfiguring: true });
  const program = `${environment.get('SystemRoot') ?? 'C:/Windows'}/System32/reg.exe`;
  let output = '';
  host.run({
    commands: [[program, 'query', key.replaceAll('/', '\\'), ...selector, `/reg:${wordSize}`]],
    workingDirectory: host.workingDirectory,
    environment: () => environment.all(),
    onOutput: (stream, text) => (output += stream === 'stdout' ? text : ''),
  });
  return [...output.matchAll(VALUE_LINE)].map(([, type, data]) => {
    if (type.endsWith('WORD')) return BigInt(data).toString();
    return type === 'SZ' ? data : data.replace(/%([^%]+)%/g, (whole, name: string) => environment.get(name) ?? whole);
  });
}

/** `query` is a key, and after the separator the name of one of its values. Without a name it is the default one. */
export function readRegistryValue(
  cmake: Interpreter,
  query: string,
  separator: string,
  wordSize: string,
): string | undefined {
  const [key, name = ''] = query.split(separator);
  const selector = name === '' || name.toLowerCase() === '(default)' ? ['/ve'] : ['/v', name];
  return readRegistry(cmake, key, wordSize, selector)[0];
}

/** A path with `[HKLM/Key;Value]` queries in it, once for each view. Other systems leave it as it is. */
export function expandRegistryQueries(cmake: Interpreter, path: string, view: string): string[] {
  if (cmake.host.platform !== 'win32' || path.search(QUERY) < 0) return [path];
  return wordSizes(cmake, view).map((wordSize) =>
    path.replace(
      QUERY,
      (_, separator: string | undefined, query: string) =>
        readRegistryValue(cmake, query, separator ?? ';', wordSize) ?? NOT_FOUND,
    ),
  );
}
