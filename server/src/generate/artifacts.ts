/** The names and places of the files that a target makes. Each function may throw `Undecided`. */
import { collapsePath, directoryOf, fileNameOf, joinPath } from '../interpreter/paths';
import { isOn } from '../interpreter/values';
import { enabledLanguages } from '../project/languages';
import type { Target } from '../project/model';
import { type Build, configSuffix, remember } from './build';
import { evaluatedProperty } from './entries';
import type { Artifact, ArtifactKind } from './expressions/context';
import { importedProperty } from './imported';
import { linkLanguage } from './link-language';
import { TargetSettings } from './settings';

/** The kinds of output that have their own _OUTPUT_NAME and _OUTPUT_DIRECTORY properties. */
type Output = 'RUNTIME' | 'LIBRARY' | 'ARCHIVE' | 'PDB';

const WITHOUT_FILE = ['UTILITY', 'INTERFACE_LIBRARY', 'OBJECT_LIBRARY'];

class BuiltFiles extends TargetSettings {
  private get isApple(): boolean {
    return isOn(this.variable('APPLE'));
  }

  private get isDllPlatform(): boolean {
    return Boolean(this.variable('CMAKE_IMPORT_LIBRARY_SUFFIX'));
  }

  private get isFramework(): boolean {
    return this.isOn('FRAMEWORK') && ['SHARED_LIBRARY', 'STATIC_LIBRARY'].includes(this.type) && this.isApple;
  }

  private get mainOutput(): Output {
    const { type } = this;
    if (type === 'EXECUTABLE' || (type === 'SHARED_LIBRARY' && this.isDllPlatform)) return 'RUNTIME';
    return type === 'STATIC_LIBRARY' ? 'ARCHIVE' : 'LIBRARY';
  }

  private get hasSoname(): boolean {
    if (this.type !== 'SHARED_LIBRARY' || this.isOn('NO_SONAME')) return false;
    const languages = enabledLanguages(this.generation.cmake);
    return languages.some((language) => this.variable(`CMAKE_SHARED_LIBRARY_SONAME_${language}_FLAG`));
  }

  /** The first of the properties that is set. `*` stands for the configuration. */
  private first(...properties: string[]): { name: string; value: string } | undefined {
    const config = configSuffix(this.build)?.slice(1);
    for (const pattern of properties) {
      if (config === undefined && pattern.includes('*')) continue;
      const name = pattern.replace('*', () => config!);
      const value = evaluatedProperty(this.build, this.target, name);
      if (value !== undefined) return { name, value };
    }
    return undefined;
  }

  private folder(output: Output): string {
    const { generation, config } = this.build;
    const general = `${output}_OUTPUT_DIRECTORY`;
    const given = this.first(`${general}_*`, general);
    if (!given && output === 'PDB') return this.folder(this.mainOutput);
    const fallback = this.type === 'EXECUTABLE' ? 'EXECUTABLE_OUTPUT_PATH' : 'LIBRARY_OUTPUT_PATH';
    const folder = collapsePath((given?.value ?? this.variable(fallback)) || '.', this.target.owner.directory.binary);
    const isPerConfig = given && (given.name !== general || given.value !== this.property(general));
    return generation.isMultiConfig && !isPerConfig ? joinPath(folder, config) : folder;
  }

  /** The platform's prefix or suffix, which may differ by link language. */
  private affix(variable: string): string {
    const languages = enabledLanguages(this.generation.cmake);
    const general = this.variable(variable) ?? '';
    const of = (language: string | undefined): string => this.variable(`${variable}_${language}`) ?? general;
    return languages.every((language) => of(language) === general)
      ? general
      : of(linkLanguage(this.build, this.target));
  }

  private nameParts(output: Output, isImport = false): Omit<Artifact, 'path'> {
    const kind = isImport ? 'IMPORT_LIBRARY' : this.type === 'MODULE_LIBRARY' ? 'SHARED_MODULE' : this.type;
    const platform = isImport && this.isApple ? 'CMAKE_APPLE_IMPORT_FILE' : `CMAKE_${kind}`;
    const affix = (which: string): string =>
      this.property(isImport ? `IMPORT_${which}` : which) ?? this.affix(`${platform}_${which}`);
    const names = [`${output}_OUTPUT_NAME_*`, `${output}_OUTPUT_NAME`, 'OUTPUT_NAME_*', '*_OUTPUT_NAME', 'OUTPUT_NAME'];
    const base = this.first(...names)?.value || this.target.name;
    if (this.bundleExtension !== undefined && !isImport) return { prefix: '', base, postfix: '', suffix: '' };
    return { prefix: affix('PREFIX'), base, postfix: this.first('*_POSTFIX')?.value ?? '', suffix: affix('SUFFIX') };
  }

  /** Set if the file lies in a bundle or a framework of Apple's. */
  private get bundleExtension(): string | undefined {
    const { type } = this;
    const isApplication = type === 'EXECUTABLE' && this.isOn('MACOSX_BUNDLE') && this.isApple;
    const isPlugin = type === 'MODULE_LIBRARY' && this.isOn('BUNDLE') && this.isApple;
    const usual = isApplication ? 'app' : isPlugin ? 'bundle' : this.isFramework ? 'framework' : undefined;
    return usual && (this.property('BUNDLE_EXTENSION') ?? usual);
  }

  private mainFolder(base: string): string {
    const folder = this.folder(this.mainOutput);
    const extension = this.bundleExtension;
    if (extension === undefined) return folder;
    const bundle = joinPath(folder, `${base}.${extension}`);
    if (/^(?:iOS|tvOS|visionOS|watchOS)$/.test(this.variable('CMAKE_SYSTEM_NAME') ?? '')) return bundle;
    if (!this.isFramework) return `${bundle}/Contents/MacOS`;
    return `${bundle}/Versions/${this.property('FRAMEWORK_VERSION') ?? this.property('VERSION') ?? 'A'}`;
  }

  /** `versions` are the properties that may give the version in the file's name, in order. */
  private mainFile(...versions: string[]): Artifact {
    const parts = this.nameParts(this.mainOutput);
    const stem = parts.prefix + parts.base + parts.postfix;
    const version = versions.map((name) => this.property(name)).find((value) => value !== undefined);
    const name = this.versioned(stem, parts.suffix, version);
    return { ...parts, path: joinPath(this.mainFolder(parts.base), name) };
  }

  private versioned(stem: string, suffix: string, version: string | undefined): string {
    if (this.type === 'SHARED_LIBRARY' && this.isDllPlatform) {
      const isChosen = this.property('DLL_NAME_WITH_SOVERSION') !== undefined;
      const byDefault = isOn(this.variable('CMAKE_SHARED_LIBRARY_NAME_WITH_VERSION'));
      const soversion = (isChosen ? this.isOn('DLL_NAME_WITH_SOVERSION') : byDefault) && this.property('SOVERSION');
      return soversion ? `${stem}-${soversion}${suffix}` : stem + suffix;
    }
    if (version === undefined) return stem + suffix;
    if (this.type === 'EXECUTABLE') {
      return this.generation.cmake.host.platform === 'win32' ? stem + suffix : `${stem}${suffix}-${version}`;
    }
    const isVersioned =
      this.hasSoname && !this.isFramework && !isOn(this.variable('CMAKE_PLATFORM_NO_VERSIONED_SONAME'));
    if (!isVersioned) return stem + suffix;
    return this.isApple ? `${stem}.${version}${suffix}` : `${stem}${suffix}.${version}`;
  }

  private importLibrary(): Artifact | undefined {
    const isShared = this.type === 'SHARED_LIBRARY';
    const hasOne = this.isDllPlatform
      ? isShared || this.isExecutableWithExports
      : isShared && this.isOn('ENABLE_EXPORTS') && this.isApple;
    if (!hasOne) return undefined;
    const parts = this.nameParts('ARCHIVE', true);
    return {
      ...parts,
      path: joinPath(this.folder('ARCHIVE'), parts.prefix + parts.base + parts.postfix + parts.suffix),
    };
  }

  private debugDatabase(): Artifact {
    const main = this.nameParts(this.mainOutput);
    const given = this.first('PDB_NAME_*', 'PDB_NAME')?.value;
    const parts = { ...main, suffix: '.pdb', ...(given ? { base: given, postfix: '' } : {}) };
    return { ...parts, path: joinPath(this.folder('PDB'), `${parts.prefix}${parts.base}${parts.postfix}.pdb`) };
  }

  artifact(kind: ArtifactKind): Artifact | undefined {
    switch (kind) {
      case 'main':
        return this.type === 'EXECUTABLE' ? this.mainFile('VERSION') : this.mainFile('VERSION', 'SOVERSION');
      case 'soname':
        return this.type === 'SHARED_LIBRARY' ? this.mainFile('SOVERSION', 'VERSION') : undefined;
      case 'linker':
        return this.importLibrary() ?? this.mainFile();
      case 'import':
        return this.importLibrary();
      case 'pdb':
        return this.debugDatabase();
    }
  }
}

function importedArtifact(build: Build, target: Target, kind: ArtifactKind): Artifact | undefined {
  const read = (name: string): string | undefined => importedProperty(build, target, `IMPORTED_${name}`) || undefined;
  const sonameFile = (): string | undefined => {
    const [location, soname] = [read('LOCATION'), read('SONAME')];
    return location && soname && joinPath(directoryOf(location), fileNameOf(soname));
  };
  const path = {
    main: () => read('LOCATION'),
    linker: () => read('IMPLIB') ?? read('LOCATION'),
    import: () => read('IMPLIB'),
    soname: sonameFile,
    pdb: () => undefined,
  }[kind]();
  if (path === undefined) return undefined;
  // CMake derives the parts of the name from the target's name, as if it built the file.
  const parts = new BuiltFiles(build, target).artifact(kind);
  return { prefix: '', base: target.name, postfix: '', suffix: '', ...parts, path };
}

/** Undefined if the target has no such file. */
export function artifactOf(build: Build, target: Target, kind: ArtifactKind): Artifact | undefined {
  if (WITHOUT_FILE.includes(target.type)) return undefined;
  const compute = (): Artifact | null =>
    (target.imported ? importedArtifact(build, target, kind) : new BuiltFiles(build, target).artifact(kind)) ?? null;
  return remember(build, target, `${kind} file`, compute, null) ?? undefined;
}
