/** `cmake_host_system_information()` and `site_name()`. */
import type { Commands } from '../../../interpreter/command';
import { CommandError, wrongArgumentCount } from '../../../interpreter/errors';
import type { Interpreter } from '../../../interpreter/interpreter';
import { isOff } from '../../../interpreter/values';
import { splitUnixCommand } from '../../data/command-line';
import { setCacheEntry } from '../../language/variables';
import { delegate } from '../delegate';
import { queryDistribution } from './distribution';
import { queryRegistry, REGISTRY_VIEWS } from './registry';

/** Undefined where only the installed CMake can tell. */
type Query = (cmake: Interpreter) => string | number | undefined;

const askCMake: Query = () => undefined;
const mebibytes = (bytes: number): number => Math.floor(bytes / 2 ** 20);

function onLinux(query: Query): Query {
  return (cmake) => (cmake.host.platform === 'linux' ? query(cmake) : undefined);
}

/** Elsewhere CMake's answer may differ from Node's, which then serves only if no CMake is installed. */
function exactOnLinux(query: Query): Query {
  return (cmake) => (cmake.host.platform === 'linux' || cmake.installation.bundled ? query(cmake) : undefined);
}

/** Every x86-64 processor has the features that are `basic`. */
function feature(name: string, basic = false): Query {
  return ({ host }) => {
    const { features } = host.hardware();
    return features
      ? Number(features.has(name))
      : basic && /^(?:x86_64|AMD64)$/.test(host.system().machine)
        ? 1
        : undefined;
  };
}

function swap(field: string): Query {
  return onLinux(({ host }) =>
    mebibytes(1024 * Number(new RegExp(`^${field}:\\s*(\\d+)`, 'm').exec(host.readFile('/proc/meminfo'))?.[1])),
  );
}

function describeProcessor({ host }: Interpreter): string {
  const { physicalCores, logicalCores, processorName } = host.hardware();
  return `${physicalCores ?? logicalCores} core ${processorName}`.replace(/ {2,}/g, ' ');
}

const QUERIES: Readonly<Record<string, Query>> = {
  NUMBER_OF_LOGICAL_CORES: ({ host }) => host.hardware().logicalCores,
  NUMBER_OF_PHYSICAL_CORES: ({ host }) => host.hardware().physicalCores,
  HOSTNAME: ({ host }) => host.system().hostName,
  FQDN: ({ host, installation }) => (installation.bundled ? host.system().hostName : undefined),
  TOTAL_VIRTUAL_MEMORY: swap('SwapTotal'),
  AVAILABLE_VIRTUAL_MEMORY: swap('SwapFree'),
  TOTAL_PHYSICAL_MEMORY: ({ host }) => mebibytes(host.hardware().totalMemory),
  AVAILABLE_PHYSICAL_MEMORY: ({ host }) => mebibytes(host.availableMemory()),
  IS_64BIT: ({ host }) => Number(/64|s390x/.test(host.system().machine)),
  HAS_FPU: feature('fpu', true),
  HAS_MMX: feature('mmx', true),
  HAS_MMX_PLUS: onLinux(() => 0),
  HAS_SSE: feature('sse', true),
  HAS_SSE2: feature('sse2', true),
  HAS_SSE_FP: onLinux(() => 0),
  HAS_SSE_MMX: onLinux(() => 0),
  HAS_AMD_3DNOW: feature('3dnow'),
  HAS_AMD_3DNOW_PLUS: onLinux(() => 0),
  HAS_IA64: onLinux(() => 0),
  HAS_SERIAL_NUMBER: onLinux(() => 0),
  PROCESSOR_SERIAL_NUMBER: onLinux(() => ''),
  PROCESSOR_NAME: ({ host, installation }) => (installation.bundled ? host.hardware().processorName : undefined),
  PROCESSOR_DESCRIPTION: exactOnLinux(describeProcessor),
  OS_NAME: ({ host }) => (host.platform === 'darwin' ? 'macOS' : host.system().name),
  OS_RELEASE: exactOnLinux(({ host }) => host.system().release),
  OS_VERSION: exactOnLinux(({ host }) => host.system().version),
  OS_PLATFORM: exactOnLinux(({ host }) => host.system().machine),
};

const QUERIES_SINCE_4_3: Readonly<Record<string, Query>> = {
  HAS_APIC: feature('apic'),
  HAS_L1_CACHE: askCMake,
  LOCALE_CHARSET: ({ host }) => (host.platform === 'win32' ? 'UTF-8' : undefined),
  FAMILY_ID: askCMake,
  MODEL_ID: askCMake,
  MODEL_NAME: exactOnLinux(({ host }) => host.hardware().processorName),
  PROCESSOR_APIC_ID: askCMake,
  PROCESSOR_CACHE_SIZE: askCMake,
  PROCESSOR_CLOCK_FREQUENCY: askCMake,
  VENDOR_ID: askCMake,
  VENDOR_STRING: askCMake,
};

function queryOf(cmake: Interpreter, key: string): Query {
  if (Object.hasOwn(QUERIES, key)) return QUERIES[key];
  if (Object.hasOwn(QUERIES_SINCE_4_3, key) && cmake.isAtLeast('4.3')) return QUERIES_SINCE_4_3[key];
  if (cmake.host.platform === 'win32' && /^(?:MSYSTEM_PREFIX|VS_\w+)$/.test(key)) {
    return key === 'MSYSTEM_PREFIX' && !cmake.environment.get('MSYSTEM') ? () => '' : askCMake;
  }
  throw new CommandError(`does not recognize <key> ${key}`);
}

function systemInformation(cmake: Interpreter, args: string[]): void {
  if (args.length < 2 || args[0] !== 'RESULT') throw new CommandError('missing RESULT specification.');
  if (args.length < 4 || args[2] !== 'QUERY') throw new CommandError('missing QUERY specification');
  if (args[3] === 'WINDOWS_REGISTRY') return queryRegistry(cmake, args);
  const result = args[1];
  const answer = (key: string): string | number | undefined => {
    if (key.startsWith('DISTRIB_')) return queryDistribution(cmake, key.slice('DISTRIB_'.length), result);
    const value = queryOf(cmake, key)(cmake);
    if (value !== undefined) return value;
    delegate(cmake, 'cmake_host_system_information', ['RESULT', result, 'QUERY', key], { subject: key });
    return cmake.get(result);
  };
  cmake.set(result, args.slice(3).map(answer).join(';'));
}

/** The variable HOSTNAME may name a program that prints the name. */
function hostName(cmake: Interpreter): string {
  const { host } = cmake;
  const program = host.platform === 'win32' ? undefined : cmake.get('HOSTNAME');
  if (program === undefined) return host.system().hostName;
  let printed = '';
  if (!isOff(program)) {
    host.run({
      commands: [splitUnixCommand(program)],
      workingDirectory: cmake.host.workingDirectory,
      environment: () => cmake.environment.all(),
      onOutput: (stream, text) => (printed += stream === 'stdout' ? text : ''),
    });
  }
  return /\S+/.exec(printed)?.[0] ?? 'unknown';
}

function siteName(cmake: Interpreter, args: string[]): void {
  if (args.length !== 1) throw wrongArgumentCount();
  if (cmake.isDefined(cmake.getRaw(args[0]))) return;
  setCacheEntry(
    cmake,
    args[0],
    hostName(cmake),
    'STRING',
    'Name of the computer/site where compile is being run',
    false,
  );
}

export const systemCommands: Commands = {
  cmake_host_system_information: {
    signature: [
      `RESULT <variable:write> [QUERY {${Object.keys({ ...QUERIES, ...QUERIES_SINCE_4_3 }).join('|')}|MSYSTEM_PREFIX|DISTRIB_INFO}...]`,
      `RESULT <variable:write> QUERY WINDOWS_REGISTRY <key> [VALUE_NAMES|SUBKEYS] [VALUE <name>] [VIEW {${REGISTRY_VIEWS.join('|')}}] ` +
        '[SEPARATOR <separator>] [ERROR_VARIABLE <result:write>]',
    ],
    effects: ['machine', 'files', 'environment', 'programs', 'code'],
    run: systemInformation,
    onUnknown(cmake, args, unknown) {
      if (args.includes('DISTRIB_INFO')) cmake.analyst!.mayHaveWritten('variable', `${args[1]}_*`, unknown);
    },
  },
  site_name: { signature: ['<variable:cache>'], effects: ['cache', 'machine'], run: siteName },
};
