/** Facts about this machine, which both hosts give. */
import { toBytes } from '../interpreter/bytes';
import type { Hardware, SystemIdentity } from '../interpreter/host';
import { load } from './system-calls';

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
    hardware = {
      logicalCores: processors.length || os.availableParallelism(),
      processorName: toBytes(processors[0]?.model ?? ''),
      totalMemory: os.totalmem(),
    };
  }
  return hardware;
}

export function processEnvironment(): Map<string, string> {
  return new Map(Object.entries(process.env).map(([name, value]) => [toBytes(name), toBytes(value!)]));
}
