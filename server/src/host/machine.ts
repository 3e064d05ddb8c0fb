/** Facts about this machine, which both hosts give. */
import { toBytes } from '../interpreter/bytes';
import type { Hardware, SystemIdentity } from '../interpreter/host';
import { readFile } from './disk';
import { load, orUndefined } from './system-calls';

let identity: SystemIdentity | undefined;
let hardware: Hardware | undefined;

export function systemIdentity(): SystemIdentity {
  const os = load.os();
  return (identity ??= {
    name: process.platform === 'win32' ? 'Windows' : os.type(),
    release: os.release(),
    version: toBytes(os.version()),
    machine: os.machine(),
    hostName: toBytes(os.hostname()),
  });
}

export function machineHardware(): Hardware {
  if (!hardware) {
    const os = load.os();
    const processors = os.cpus();
    const logicalCores = processors.length || os.availableParallelism();
    const description = process.platform === 'linux' ? orUndefined(() => readFile('/proc/cpuinfo')) : undefined;
    const field = (name: string): string[] =>
      Array.from(description?.matchAll(new RegExp(`^${name}\\s*: (.*)`, 'gm')) ?? [], ([, value]) => value);
    const sockets = new Set(field('physical id')).size || 1;
    hardware = {
      logicalCores,
      physicalCores: description ? sockets * Number(field('cpu cores')[0]) || logicalCores : undefined,
      features: description ? new Set(field('flags')[0]?.split(' ')) : undefined,
      processorName: toBytes(processors[0]?.model ?? ''),
      totalMemory: os.totalmem(),
    };
  }
  return hardware;
}

export function processEnvironment(): Map<string, string> {
  return new Map(Object.entries(process.env).map(([name, value]) => [toBytes(name), toBytes(value!)]));
}
