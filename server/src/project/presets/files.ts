// Reads the preset files and those that they include.
import { getNodeValue } from 'jsonc-parser/lib/esm/main.js';
import { isNewerThanKnown } from '../../interpreter/additions';
import { collapsePath, directoryOf, isAbsolute } from '../../interpreter/paths';
import { compareVersions } from '../../interpreter/values';
import { member, parseJson, type Fault, type Node } from './json';
import { expandMacros, fileMacros, MacroError, withFileDirectory } from './macros';
import type { Problems, Source } from './problems';
import { faultAt, shapeFaults, type PresetFields } from './schema';
import type { PresetContext } from './types';
import { formatVersionFaults, minimumRequiredFaults, newerFieldFaults, NEWEST_VERSION } from './versions';

/** A symbolic link to its own folder makes an include cycle in which no path repeats. */
const DEEPEST_INCLUDE = 100;

export interface PresetFile extends Source {
  readonly version: number;
  /** Itself and all that it includes, directly or not. */
  readonly reachable: Set<PresetFile>;
}

export interface Definition {
  readonly fields: PresetFields;
  readonly file: PresetFile;
  readonly offset: number;
}

/** Those of the first stage that finds any, without those that `isExcused`. */
function faultsOf(root: Node, cmakeVersion: string, isExcused: (fault: Fault) => boolean): Fault[] {
  const version: number = member(root, 'version')?.value;
  const stages = [
    () => formatVersionFaults(root, cmakeVersion),
    () => minimumRequiredFaults(root, cmakeVersion),
    () => shapeFaults(root, version, compareVersions(cmakeVersion, '4.4') >= 0),
    () => newerFieldFaults(root, version),
  ];
  return stages.reduce<Fault[]>(
    (faults, stage) => (faults.length > 0 ? faults : stage().filter((fault) => !isExcused(fault))),
    [],
  );
}

/** Settles what depends on the file that a preset is written in, before presets of other files inherit it. */
function inNewestForm(fields: PresetFields, { path, version }: PresetFile): PresetFields {
  for (const switches of [fields.warnings, fields.errors] as Array<Record<string, boolean> | undefined>) {
    if (switches?.dev !== undefined) switches.author = switches.dev;
  }
  if (version < 12) return fields;
  const { binaryDir, installDir, toolchainFile, graphviz, cacheVariables, environment, condition } = fields;
  const withMacros = { binaryDir, installDir, toolchainFile, graphviz, cacheVariables, environment, condition };
  const fixed = JSON.stringify(withMacros, (_, value: unknown) =>
    typeof value === 'string' ? withFileDirectory(value, directoryOf(path)) : value,
  );
  return { ...fields, ...JSON.parse(fixed) };
}

export class PresetFiles {
  readonly definitions = new Map<string, Definition>();
  /** By path. A missing file has no text. */
  readonly texts = new Map<string, string | undefined>();
  /** A file was left out without a problem, because only a newer CMake can read it. */
  hasUnreadFile = false;
  private readonly loaded = new Map<string, PresetFile | undefined>();
  private readonly including: string[] = [];

  constructor(
    private readonly context: PresetContext,
    private readonly problems: Problems,
  ) {}

  /** The file at `path`, unless it is missing or damaged. */
  load(path: string): PresetFile | undefined {
    if (!this.texts.has(path)) {
      const text = this.context.readFile(path);
      this.texts.set(path, text);
      if (text !== undefined) this.loaded.set(path, this.parse({ path, text }));
    }
    return this.loaded.get(path);
  }

  private parse(source: Source): PresetFile | undefined {
    const { cmakeVersion } = this.context;
    const isNewer = isNewerThanKnown(cmakeVersion);
    const isExcused = ({ novelty, offset }: Fault): boolean => {
      if (isNewer && novelty !== undefined) this.problems.noteUnrecognised(source, offset, novelty);
      return isNewer && novelty !== undefined;
    };
    const root = parseJson(source.text);
    const faults = 'message' in root ? [root] : faultsOf(root, cmakeVersion, isExcused);
    if ('message' in root || faults.length > 0) {
      // A later version of the format may give a field another type, and then the file cannot be used.
      const isLater = isNewer && !('message' in root) && member(root, 'version')?.value > NEWEST_VERSION;
      if (isLater) this.hasUnreadFile = true;
      else this.problems.report(source, faults);
      return undefined;
    }
    const file: PresetFile = { ...source, version: member(root, 'version')?.value, reachable: new Set() };
    file.reachable.add(file);
    for (const node of member(root, 'configurePresets')?.children ?? []) this.define(file, node);
    this.including.push(file.path);
    for (const node of member(root, 'include')?.children ?? []) this.include(file, node);
    this.including.pop();
    return file;
  }

  private define(file: PresetFile, node: Node): void {
    const fields = inNewestForm(getNodeValue(node), file);
    if (this.definitions.has(fields.name))
      this.problems.reportAt(file, node.offset, `Duplicate preset: "${fields.name}"`);
    else this.definitions.set(fields.name, { fields, file, offset: node.offset });
  }

  private include(file: PresetFile, node: Node): void {
    const name = this.includedName(file, node.value);
    if (name === undefined && file.version > NEWEST_VERSION) return void (this.hasUnreadFile = true);
    if (name === undefined) return this.problems.report(file, faultAt(node, 'Invalid "include" field'));
    const folder = directoryOf(file.path);
    const path = collapsePath(name, folder);
    const asWritten = isAbsolute(name) ? name : `${folder}/${name}`;
    if (this.including.includes(path) || this.including.length > DEEPEST_INCLUDE) {
      return this.problems.reportAt(file, node.offset, `Cyclic include among preset files: ${asWritten}`);
    }
    for (const reached of this.load(path)?.reachable ?? []) file.reachable.add(reached);
    if (this.texts.get(path) === undefined) this.problems.reportAt(file, node.offset, `File not found: ${asWritten}`);
  }

  private includedName({ path, version }: PresetFile, written: string): string | undefined {
    const macros = fileMacros(this.context, path, version);
    const allowed = (namespace: string, name: string): string | undefined =>
      version >= 9 || namespace === 'penv' ? macros(namespace, name) : undefined;
    try {
      return version >= 7 ? expandMacros(written, allowed) : written;
    } catch (error) {
      if (error instanceof MacroError) return undefined;
      throw error;
    }
  }
}
