/** The environment of another machine, which is unknown apart from what the configuration sets. */
import { upperCase } from '../../interpreter/bytes';
import type { Interpreter } from '../../interpreter/interpreter';
import { Undecided } from '../../interpreter/unknown';
import type { OtherPlatformName } from '../../platforms';
import { dependsOnMachine, OtherPlatform } from '../../project/other-platform';
import type { Settings } from '../../settings';
import type { AbstractInterpreter } from '../abstract-interpreter';
import type { Configuration } from '../configuration';
import type { Disk } from '../surroundings';
import { causeOf } from '../unknowns';

/** The variables that choose or steer a toolchain are taken to be unset, or else no flag would be known. */
const ASSUMED_UNSET = [
  'CMAKE_\\w+',
  '(?:C|CXX|OBJC|OBJCXX|RC|LD|ASM\\w*)FLAGS',
  'SDKROOT',
  'MACOSX_DEPLOYMENT_TARGET',
  'PROCESSOR_ARCHITEW6432',
];
/** Built-in commands read these, and they are set on every machine. */
const ALWAYS_SET: Readonly<Record<OtherPlatformName, readonly string[]>> = {
  linux: ['PATH', 'HOME'],
  macos: ['PATH', 'HOME'],
  windows: ['PATH', 'USERPROFILE'],
};

const MACRO = /\$p?env\{([^}]+)\}/g;

/** Each variable that the presets or the settings name holds its own macro, which marks what is made of it as unknown. */
export function markedEnvironment(disk: Disk, presetFiles: readonly string[], settings: Settings): Map<string, string> {
  const macros = [
    ...presetFiles.flatMap((path) => [...(disk.read(path) ?? '').matchAll(MACRO)]),
    ...Object.values(settings.environment).flatMap((value) => [...(value ?? '').matchAll(/\$\{env:([^}]+)\}/g)]),
  ];
  return new Map(macros.map(([, name]) => [name, `$penv{${name}}`]));
}

/** A preset's value, with a placeholder for each variable of the other machine in it. */
export function withUnknownMacros(cmake: Interpreter, { otherMachine }: Configuration, value: string): string {
  if (!otherMachine) return value;
  return value.replace(MACRO, () => cmake.analyst!.unknown(dependsOnMachine(otherMachine.platform, 'the environment')));
}

/** Call it before the cache is filled. It does nothing on this machine. */
export function enterOtherMachine(cmake: Interpreter, configuration: Configuration): void {
  const { otherMachine, environment, environmentChanges } = configuration;
  if (!otherMachine) return;
  const { platform } = otherMachine;
  const analyst = cmake.analyst as AbstractInterpreter;
  const reason = dependsOnMachine(platform, 'the environment');
  cmake.state(OtherPlatform).set(platform);
  const keyOf = (name: string): string => (platform === 'windows' ? upperCase(name) : name);
  const given = environmentChanges.map(({ name }) => keyOf(name));
  const known = [...ASSUMED_UNSET, ...given.map((name) => name.replace(/\W/g, '\\$&'))];
  analyst.unknowns.wildcards.add({
    namespace: 'environment',
    names: new RegExp(`^(?!(?:${known.join('|')})$)`),
    scope: cmake.variables.globalScopes.environment,
    time: cmake.log.now,
    cause: causeOf(new Undecided(reason), undefined),
  });
  for (const name of ALWAYS_SET[platform])
    if (!given.includes(name)) cmake.environment.set(name, analyst.unknown(reason));
  for (const [name, value] of environment) {
    const marked = withUnknownMacros(cmake, configuration, value);
    if (marked !== value) cmake.environment.set(name, marked);
  }
}
