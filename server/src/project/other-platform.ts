/** What stands in for `uname` when a project is evaluated as on another machine. */
import type { Interpreter } from '../interpreter/interpreter';
import { Recorded } from '../interpreter/recorded';
import { OTHER_PLATFORMS, type OtherPlatformName } from '../platforms';

/** For x86-64, and for 64-bit ARM. */
const PROCESSORS: Readonly<Record<OtherPlatformName, readonly string[]>> = {
  linux: ['x86_64', 'aarch64'],
  windows: ['AMD64', 'ARM64'],
  macos: ['x86_64', 'arm64'],
};

export class OtherPlatform extends Recorded<OtherPlatformName | undefined> {
  constructor(cmake: Interpreter) {
    super(cmake, undefined);
  }
}

/** Undefined on this machine, and in every run. */
export function otherPlatformOf(cmake: Interpreter): OtherPlatformName | undefined {
  return cmake.analyst && cmake.state(OtherPlatform).value;
}

/** Completes "It is unknown because". `what` is such as "the environment". */
export function dependsOnMachine(platform: OtherPlatformName, what: string): string {
  return `it depends on ${what} of the ${OTHER_PLATFORMS[platform].title} machine`;
}

/** Defines what CMakeDetermineSystem would ask the machine. */
export function describeOtherSystem(cmake: Interpreter, platform: OtherPlatformName): void {
  const analyst = cmake.analyst!;
  const version = analyst.unknown(dependsOnMachine(platform, 'the system version'), { single: true });
  const processor = analyst.oneOf(dependsOnMachine(platform, 'the processor'), PROCESSORS[platform]);
  cmake.set('CMAKE_HOST_SYSTEM_VERSION', version);
  if (platform === 'windows') cmake.environment.set('PROCESSOR_ARCHITECTURE', processor);
  else cmake.set('CMAKE_HOST_SYSTEM_PROCESSOR', processor);
}
