/** Reads a project's presets through a host. Presets are Unicode text, and the host deals in bytes. */
import { fromBytes, toBytes } from '../interpreter/bytes';
import { type Host, HostError } from '../interpreter/host';
import { compileRegex } from '../interpreter/regex';
import { type Presets, readPresets } from './presets';
import { hostSystemName } from './session';

/** The paths are in bytes. */
export function readPresetsFrom(
  host: Pick<Host, 'readFile' | 'environment' | 'platform'>,
  source: string,
  cmakeVersion: string,
  presetsFile?: string,
): Presets {
  return readPresets({
    sourceDirectory: fromBytes(source),
    presetsFile: presetsFile && fromBytes(presetsFile),
    readFile(path) {
      try {
        return fromBytes(host.readFile(toBytes(path)));
      } catch (error) {
        if (error instanceof HostError) return undefined;
        throw error;
      }
    },
    environment: Object.fromEntries([...host.environment].map((entry) => entry.map(fromBytes))),
    hostSystemName: hostSystemName(host.platform),
    cmakeVersion,
    matches(pattern, text) {
      const regex = compileRegex(toBytes(pattern));
      return regex && regex.exec(toBytes(text)) !== null;
    },
  });
}
