/** Works out how CMake Tools would start CMake for a project: the program, its arguments and its environment. */
import path from 'node:path';
import type { ConfigurePreset } from 'vscode-cmake-tools';
import { type CMakeToolsConfiguration, fields, strings } from '../../../server/src/settings';
import { activeVariant, type Kit, UNSPECIFIED_KIT, type Variant } from './kits';
import { type Environment, lookUp, substitute, type Substitutions } from './substitution';

/** What CMake Tools, its settings and its files say about one project. */
export interface ProjectState {
  readonly sourceDirectory: string;
  readonly workspaceFolder: string;
  readonly buildDirectory: string;
  readonly buildType?: string;
  /** Already expanded. Without one, the project uses a kit and a variant. */
  readonly preset?: ConfigurePreset;
  /** Undefined also where CMake Tools does not tell which kit it uses. */
  readonly kit?: Kit;
  readonly variants?: unknown;
  /** Whether Ninja is installed, which CMake Tools then prefers. */
  readonly hasNinja?: boolean;
  /** The `cmake` section of the settings. */
  readonly settings: Record<string, unknown>;
  /** The values of `${workspaceFolder}` and its kin, and the editor's environment. */
  readonly substitutions: Substitutions;
}

const MULTI_CONFIG = /Visual Studio|Xcode|Multi-Config/;
/** Stands for a value that the kit gives, and that we cannot read. */
const HIDDEN_BY_KIT = '${kit}';
/** What Visual Studio's developer environment sets. */
const VISUAL_STUDIO_VARIABLES = 'PATH INCLUDE LIB LIBPATH PLATFORM DEVENVDIR VC* VS* VISUALSTUDIO* WINDOWS* UCRT*';

export function invocationOf(state: ProjectState): CMakeToolsConfiguration {
  return new Invocation(state).describe();
}

/** `-DNAME:TYPE=value` for a value as the settings, kits and variants write it. */
function definition(name: string, value: unknown): string {
  if (typeof value === 'boolean') return `-D${name}:BOOL=${value ? 'TRUE' : 'FALSE'}`;
  if (Array.isArray(value)) return `-D${name}:STRING=${value.join(';')}`;
  if (typeof value !== 'object') return `-D${name}:STRING=${value}`;
  const { type, value: inner = '' } = fields(value);
  return `-D${name}${type && type !== 'UNKNOWN' ? `:${type}` : ''}=${inner}`;
}

function definitions(values: unknown): string[] {
  return Object.entries(fields(values)).map(([name, value]) => definition(name, value));
}

function option(name: string, value: unknown): string[] {
  return typeof value === 'string' && value ? [name + value] : [];
}

function generatorArguments({ name, platform, toolset }: Record<string, unknown>): string[] {
  return [...option('-G', name), ...option('-A', platform), ...option('-T', toolset)];
}

/** They differ from those of `cmake --preset`: a Boolean has no type, and is written `true` or `false`. */
function presetArguments(preset: ConfigurePreset): string[] {
  const variables = Object.entries(preset.cacheVariables ?? {}).flatMap(([name, value]) => {
    if (value === null || value === undefined || name === '$comment') return [];
    return typeof value === 'object' ? definition(name, value) : `-D${name}=${value}`;
  });
  const [platform, toolset] = [preset.architecture, preset.toolset].map((setting) =>
    typeof setting === 'object' ? setting.strategy !== 'external' && setting.value : setting,
  );
  const warnings = (['dev', 'deprecated'] as const).flatMap((name) =>
    [[name, preset.warnings?.[name]] as const, [`error=${name}`, preset.errors?.[name]] as const]
      .filter(([, isOn]) => isOn !== undefined)
      .map(([flag, isOn]) => `-W${isOn ? '' : 'no-'}${flag}`),
  );
  return [
    ...variables,
    ...option('-DCMAKE_TOOLCHAIN_FILE=', preset.toolchainFile),
    ...option('-DCMAKE_INSTALL_PREFIX=', preset.installDir),
    ...warnings,
    ...(preset.warnings?.uninitialized ? ['--warn-uninitialized'] : []),
    ...(preset.warnings?.unusedCli === false ? ['--no-warn-unused-cli'] : []),
    ...generatorArguments({ name: preset.generator, platform, toolset }),
  ];
}

class Invocation {
  private readonly steps: CMakeToolsConfiguration['steps'] = [];
  private readonly unknowns: Record<string, string> = {};
  private readonly variables: Substitutions['variables'];
  private readonly variant: Variant;
  private readonly generator: Record<string, unknown>;
  private environment: Environment;

  constructor(private readonly state: ProjectState) {
    const { preset, kit, buildType, sourceDirectory, substitutions } = state;
    this.variant = activeVariant(preset ? undefined : state.variants, buildType);
    this.generator = preset ? { name: preset.generator } : this.kitGenerator();
    this.environment = substitutions.environment;
    this.variables = {
      ...substitutions.variables,
      ...this.variant.choices,
      sourceDir: sourceDirectory,
      sourceDirectory,
      buildType: buildType ?? 'Debug',
      buildKit: preset ? '__unknownkit__' : kit?.name,
      generator: strings(this.generator.name)[0],
    };
  }

  describe(): CMakeToolsConfiguration {
    const { preset, kit, buildType, settings, sourceDirectory, workspaceFolder, buildDirectory } = this.state;
    if (preset) this.export('the preset', preset.environment, (text) => text);
    else this.exportKit();
    for (const name of ['environment', 'configureEnvironment'])
      this.export(`the cmake.${name} setting`, settings[name]);
    this.export('the variant', this.variant.environment);
    if (preset) this.passPreset(preset);
    else this.passKit();
    const kitName = kit?.name === UNSPECIFIED_KIT ? undefined : kit?.name;
    const name = preset ? preset.displayName || preset.name : [buildType, kitName].filter(Boolean).join(', ');
    const { steps, unknowns } = this;
    const cmakePath = this.cmakePath();
    return { name, preset: preset?.name, sourceDirectory, workspaceFolder, buildDirectory, cmakePath, steps, unknowns };
  }

  private readonly expand = (text: string): string => {
    const { variables, environment } = this;
    return substitute(text, { ...this.state.substitutions, variables, environment }, (reference) => {
      this.unknowns[reference] = `CMake Tools does not tell the value of ${reference}`;
    });
  };

  /** Only what differs from the editor's environment is sent. A preset comes with all of that in it. */
  private export(source: string, given: unknown, expand = this.expand): void {
    const { isWindows } = this.state.substitutions;
    const changed = Object.entries(fields(given))
      .map(([name, value]) => [name, value === null || value === undefined ? null : expand(String(value))] as const)
      .filter(([name, value]) => value !== (lookUp(this.environment, name, isWindows) ?? null));
    if (changed.length === 0) return;
    const environment = Object.fromEntries(changed);
    this.steps.push({ source, environment, arguments: [] });
    this.environment = { ...this.environment, ...environment };
  }

  private pass(source: string, args: readonly string[]): void {
    if (args.length > 0) this.steps.push({ source, environment: {}, arguments: [...args] });
  }

  private exportKit(): void {
    const { kit, substitutions } = this.state;
    const hide = (names: string, reason: string): void => {
      this.unknowns[HIDDEN_BY_KIT] = reason;
      this.export('the kit', Object.fromEntries(names.split(' ').map((name) => [name, HIDDEN_BY_KIT])));
    };
    if (!kit) hide('*', 'CMake Tools does not tell the kit of this project');
    else if (kit.environmentSetupScript) hide('* PATH', 'the kit of CMake Tools takes its environment from a script');
    else if (kit.visualStudio && substitutions.isWindows)
      hide(VISUAL_STUDIO_VARIABLES, 'the kit of CMake Tools takes its environment from Visual Studio');
    this.export('the kit', kit?.environmentVariables);
    const [compiler] = strings(fields(kit?.compilers).C);
    if (!compiler || !substitutions.isWindows || kit?.visualStudio) return;
    const [mingw, rest] = ['CMT_MINGW_PATH', 'PATH'].map((name) => lookUp(this.environment, name, true));
    const folders = [path.win32.dirname(this.expand(compiler)), mingw, rest];
    this.export('the kit', { PATH: folders.filter(Boolean).join(';') }, (text) => text);
  }

  private passPreset(preset: ConfigurePreset): void {
    this.passInitialCaches();
    this.pass('the preset', presetArguments(preset));
    this.passConfigureArguments();
    const given = this.steps.flatMap((step) => step.arguments);
    const lacks = (name: string): boolean => !given.some((argument) => argument.startsWith(`-D${name}`));
    if (lacks('CMAKE_EXPORT_COMPILE_COMMANDS')) this.passExportSwitch();
    if (lacks('CMAKE_INSTALL_PREFIX')) this.passInstallPrefix();
  }

  private passKit(): void {
    const { kit, buildType, settings } = this.state;
    const takesBuildType = !MULTI_CONFIG.test(String(this.generator.name)) || settings.setBuildTypeOnMultiConfig;
    if (buildType && buildType !== 'Unspecified' && takesBuildType)
      this.pass('the variant', [definition('CMAKE_BUILD_TYPE', buildType)]);
    this.passInstallPrefix();
    this.pass('the cmake.configureSettings setting', definitions(settings.configureSettings).map(this.expand));
    this.pass('the variant', definitions(this.variant.definitions).map(this.expand));
    this.passExportSwitch();
    const compilers = Object.entries(fields(kit?.compilers));
    const ofKit = [
      ...generatorArguments(this.generator),
      ...compilers.flatMap(([language, file]) => option(`-DCMAKE_${language}_COMPILER:FILEPATH=`, file)),
      ...option('-DCMAKE_TOOLCHAIN_FILE:FILEPATH=', kit?.toolchainFile),
      ...(kit ? definitions(kit.cmakeSettings) : [HIDDEN_BY_KIT]),
    ];
    if (!strings(settings.configureArgs).includes('--warn-unused-cli')) ofKit.push('--no-warn-unused-cli');
    this.pass('the kit', ofKit.map(this.expand));
    this.passConfigureArguments();
    this.passInitialCaches();
  }

  private passConfigureArguments(): void {
    this.pass('the cmake.configureArgs setting', strings(this.state.settings.configureArgs).map(this.expand));
  }

  private passInitialCaches(): void {
    const { settings, sourceDirectory } = this.state;
    const files = strings(settings.cacheInit).map((file) => `-C${path.resolve(sourceDirectory, this.expand(file))}`);
    this.pass('the cmake.cacheInit setting', files);
  }

  private passExportSwitch(): void {
    if (this.state.settings.exportCompileCommandsFile === false) return;
    this.pass('the cmake.exportCompileCommandsFile setting', [definition('CMAKE_EXPORT_COMPILE_COMMANDS', true)]);
  }

  private passInstallPrefix(): void {
    const [prefix] = strings(this.state.settings.installPrefix);
    if (!prefix) return;
    const tidy = path.posix.normalize(this.expand(prefix).replaceAll('\\', '/'));
    this.pass('the cmake.installPrefix setting', [definition('CMAKE_INSTALL_PREFIX', tidy)]);
  }

  private kitGenerator(): Record<string, unknown> {
    const { settings, kit, hasNinja } = this.state;
    const { generator, platform, toolset, preferredGenerators } = settings;
    if (generator) return { name: generator, platform, toolset };
    const preferred = [fields(kit?.preferredGenerator), ...strings(preferredGenerators).map((name) => ({ name }))];
    const named = preferred.filter(({ name }) => name);
    const candidates = named.length > 0 || kit?.name === UNSPECIFIED_KIT ? named : [{ name: 'Ninja' }];
    return candidates.find(({ name }) => hasNinja || !String(name).startsWith('Ninja')) ?? {};
  }

  /** Empty where CMake Tools searches for CMake, or where only it knows the path. The build folder then names it. */
  private cmakePath(): string {
    const { preset, settings, workspaceFolder } = this.state;
    const named = preset?.cmakeExecutable || this.expand(strings(settings.cmakePath)[0] ?? '');
    if (['cmake', 'auto'].includes(named) || Object.keys(this.unknowns).some((text) => named.includes(text))) return '';
    return /[/\\]/.test(named) ? path.resolve(workspaceFolder, named) : named;
  }
}
