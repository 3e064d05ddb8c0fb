/** Follows the active configuration of the CMake Tools extension, as the client describes it. */
import { toBytes } from '../interpreter/bytes';
import type { Interpreter } from '../interpreter/interpreter';
import { collapsePath, isInside, toForwardSlashes } from '../interpreter/paths';
import { emptyOptions, type Options, parseOptions, UsageError } from '../project/command-line/options';
import { applyDefinition } from '../project/session';
import type { CMakeToolsConfiguration, Settings } from '../settings';
import type { Configuration } from './configuration';
import { changesFrom, type EnvironmentChange } from './environment';
import type { Source } from './sources';

/** Names, values and arguments are in bytes. */
export interface FollowedConfiguration {
  readonly preset: string | undefined;
  /** The arguments of each source, as given and as read. They leave out the generator and what is unknown. */
  readonly commandLine: ReadonlyArray<{ readonly source: Source; readonly args: string[]; readonly options: Options }>;
  readonly generator: { readonly name?: string; readonly platform?: string; readonly toolset?: string };
  readonly environment: readonly EnvironmentChange[];
  /** What it gives a value that we do not know. An environment variable's name may have `*` for any text. */
  readonly unknowns: ReadonlyArray<{
    readonly kind: 'cache' | 'environment' | 'argument';
    readonly name: string;
    readonly reason: string;
  }>;
}

function pathOf(given: string): string {
  return collapsePath(toForwardSlashes(toBytes(given)), '/');
}

export function sourceFolderOf({ sourceDirectory }: CMakeToolsConfiguration): string {
  return pathOf(sourceDirectory);
}

/** The projects of CMake Tools that a file may belong to: those around it, innermost first, then those beside it. */
export function projectsNear({ cmakeTools }: Settings, path: string): CMakeToolsConfiguration[] {
  const around = cmakeTools.filter((project) => isInside(path, sourceFolderOf(project)));
  around.sort((a, b) => b.sourceDirectory.length - a.sourceDirectory.length);
  return [...new Set([...around, ...cmakeTools.filter((project) => isInside(path, pathOf(project.workspaceFolder)))])];
}

/** A script takes the CMake and the environment of the nearest project, unless a setting of ours makes its configuration. */
export function projectForScript(settings: Settings, path: string): CMakeToolsConfiguration | undefined {
  return settings.preset || settings.buildDirectory ? undefined : projectsNear(settings, path)[0];
}

/** The settings, with the CMake that CMake Tools names unless the user has named one to us. The workspace may have named it. */
export function withCMakeOf(
  project: CMakeToolsConfiguration | undefined,
  settings: Settings,
  environment: ReadonlyMap<string, string>,
): Settings {
  const isOwn = settings.cmakePath !== '' || Boolean(environment.get('CMAKE_LENS_CMAKE'));
  return project?.cmakePath && settings.trusted && !isOwn ? { ...settings, cmakePath: project.cmakePath } : settings;
}

function parsed(args: readonly string[]): Options | undefined {
  const options = emptyOptions();
  try {
    parseOptions(args, options);
    return options;
  } catch (error) {
    if (error instanceof UsageError) return undefined;
    throw error;
  }
}

/** Each option with its value. Those that we do not have, such as `--graphviz`, change no value and are left out. */
function* eachOption(args: readonly string[]): Iterable<readonly [string[], Options]> {
  for (let at = 0; at < args.length; at++) {
    const own = args.slice(at, parsed([args[at]]) ? at + 1 : at + 2);
    const options = parsed(own);
    if (!options) continue;
    at += own.length - 1;
    yield [own, options];
  }
}

/** Such an option would take a run out of its scratch folder, or make it do something else than configure. */
function redirects(options: Options): boolean {
  const { source, binary, preset, hasScript, listsPresets, shows, viewsOnly, fresh, paths } = options;
  return [source, binary, preset, hasScript, listsPresets, shows, viewsOnly, fresh, ...paths].some(Boolean);
}

export function follow(project: CMakeToolsConfiguration): FollowedConfiguration {
  const reasonIn = (text = ''): string | undefined =>
    Object.entries(project.unknowns).find(([marker]) => text.includes(toBytes(marker)))?.[1];
  const unknowns = new Map<string, FollowedConfiguration['unknowns'][number]>();
  /** Returns whether the value is known. A later value replaces an unknown one. */
  const note = (kind: 'cache' | 'environment' | 'argument', name: string, value: string | undefined): boolean => {
    const reason = reasonIn(value);
    if (reason === undefined) unknowns.delete(`${kind} ${name}`);
    else unknowns.set(`${kind} ${name}`, { kind, name, reason });
    return reason === undefined;
  };
  const environment: EnvironmentChange[] = [];
  const generator: { name?: string; platform?: string; toolset?: string } = {};
  const given = project.steps.map((step) => {
    const source = { ofCMakeTools: step.source };
    const changes = changesFrom(source, Object.entries(step.environment));
    environment.push(...changes.filter(({ name, value }) => note('environment', name, value)));
    const kept = [...eachOption(step.arguments.map(toBytes))].flatMap(([args, options]) => {
      const [first] = options.steps;
      const name = first?.kind === 'define' ? first.definition.name : undefined;
      const text = args.join(' ');
      if (!note(name === undefined ? 'argument' : 'cache', name ?? text, text) || redirects(options)) return [];
      generator.name = options.generator ?? generator.name;
      generator.platform = options.platform ?? generator.platform;
      generator.toolset = options.toolset ?? generator.toolset;
      return (options.generator ?? options.platform ?? options.toolset) === undefined ? [{ name, args }] : [];
    });
    return { source, kept };
  });
  const commandLine = given.map(({ source, kept }) => {
    // A definition that an unknown one replaces must not replace what the build folder knows of that one.
    const args = kept.flatMap((option) => (unknowns.has(`cache ${option.name}`) ? [] : option.args));
    return { source, args, options: parsed(args)! };
  });
  return { preset: project.preset, commandLine, generator, environment, unknowns: [...unknowns.values()] };
}

/** Makes unknown what CMake Tools keeps from us. Once it has configured, the build folder's cache has its definitions. */
export function markUnknowns(cmake: Interpreter, { cmakeTools, cache, environmentChanges }: Configuration): void {
  const analyst = cmake.analyst!;
  const unknowns = cmakeTools?.unknowns ?? [];
  for (const { kind, name, reason } of unknowns) {
    const value = analyst.unknown(reason, { settledByConfiguring: kind !== 'environment' });
    if (kind === 'environment' && name.includes('*')) analyst.mayHaveWritten(kind, name, value);
    else if (kind === 'environment') cmake.environment.set(name, value);
    else if (cache || cmake.mode === 'script') continue;
    else if (kind === 'cache') applyDefinition(cmake, { name, type: 'UNINITIALIZED', value });
    else analyst.mayHaveWritten('cache', '*', value);
  }
  // A name with `*` has also put in doubt the variables that are set afterwards. Our own setting has the last word.
  for (const { name, value, source } of unknowns.length > 0 ? environmentChanges : []) {
    const staysUnknown = typeof source === 'object' && unknowns.some((unknown) => unknown.name === name);
    if (!staysUnknown) cmake.environment.set(name, value);
  }
}
