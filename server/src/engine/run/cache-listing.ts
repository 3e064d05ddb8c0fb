/** What `-L` prints. */
import type { Interpreter } from '../../interpreter/interpreter';
import { cacheEntryOf } from '../../project/build-folder';
import { isOn } from '../../interpreter/values';
import type { CacheListing } from '../../project/command-line/options';

const UNLISTED_TYPES = new Set(['INTERNAL', 'STATIC', 'UNINITIALIZED']);

export function printCache(cmake: Interpreter, { withAdvanced, withHelp }: CacheListing): void {
  const lines = cmake.cache
    .names()
    .sort()
    .map((name) => cacheEntryOf(cmake, name))
    .filter(({ type, properties }) => !UNLISTED_TYPES.has(type) && (withAdvanced || !isOn(properties.ADVANCED)))
    .map(({ name, type, value = '', help }) => {
      const line = `${name}:${type}=${value}\n`;
      return withHelp ? `// ${help}\n${line}\n` : line;
    });
  cmake.observer.message({ type: 'output', stream: 'stdout', text: `-- Cache values\n${lines.join('')}` });
}
