/** The source files that a directory knows. A name may leave out its folder, and even its extension. */
import type { Interpreter } from '../../interpreter/interpreter';
import { expandList } from '../../interpreter/lists';
import { projectPath } from '../../interpreter/path-spelling';
import { fileNameOf, isAbsolute } from '../../interpreter/paths';
import { Policy } from '../../interpreter/policies';
import { policyWarning } from '../../interpreter/policy-warning';
import { Recorded, RecordedMap } from '../../interpreter/recorded';
import { isOff, isOn } from '../../interpreter/values';
import { enabledLanguages } from '../languages';
import type { DirectoryModel } from './directory-model';
import { GrowingList } from './growing-list';
import { isNothing, Properties } from './properties';
import { lift, orElse, type Raw } from './unknowns';

const OTHER_EXTENSIONS = 'h hh h++ hm hpp hxx in txx f F for f77 f90 f95 f03 hip ispc'.split(' ');
const ENTRY_LISTS = ['COMPILE_OPTIONS', 'COMPILE_DEFINITIONS', 'INCLUDE_DIRECTORIES'];
/** Set, under a name that no script can spell, once a command has made the file known. */
const KNOWN = '\0known';

/** Those of C and its kin, in the order in which CMake tries them. */
export function sourceExtensions(cmake: Interpreter): string[] {
  const modules = cmake.isAtLeast('3.27') ? ' ccm cxxm c++m' : '';
  return `c C c++ cc cpp cxx cu mpp m M mm ixx cppm${modules}`.split(' ');
}

export function knownExtensions(cmake: Interpreter): string[] {
  return [...sourceExtensions(cmake), ...OTHER_EXTENSIONS];
}

/** Without the dot. */
export function extensionOf(path: string): string {
  return /\.([^./]*)$/.exec(path)?.[1] ?? '';
}

/** What CMP0118 has against a change of GENERATED, when it is not set and when it is NEW. */
function objections(value: string | undefined, appends: boolean, policy: string): [string, string] | undefined {
  if (!isOn(value) && !isOff(value)) {
    return [
      `Attempt to set property 'GENERATED' with the following non-boolean value (which will be interpreted as "0"):\n${value}\nThat exact value will not be retrievable. A value of "0" will be returned instead.\nThis will be an error under policy CMP0118.\n`,
      `Policy ${policy} is set to NEW and the following non-boolean value given for property 'GENERATED' is therefore not allowed:\n${value}\nReplace it with a boolean value!\n`,
    ];
  }
  if (appends) {
    return [
      `Appending to property 'GENERATED' will not be allowed under policy CMP0118!\n`,
      `Policy ${policy} is set to NEW and appending to the 'GENERATED' property is therefore not allowed. Only setting it to "1" is allowed!\n`,
    ];
  }
  if (isOn(value)) return undefined;
  return [
    `Unsetting property 'GENERATED' will not be allowed under policy CMP0118!\n`,
    `Unsetting the 'GENERATED' property is not allowed under ${policy}!\n`,
  ];
}

export class SourceFile extends Properties {
  private readonly knownPath: Recorded<string>;

  constructor(
    private readonly owner: DirectoryModel,
    path: string,
  ) {
    super(owner.project, 'SOURCE', fileNameOf(path));
    this.knownPath = new Recorded(this.cmake, path);
  }

  /** It stays relative until something shows whether the file is in the source or the binary folder. */
  get path(): string {
    return this.knownPath.value;
  }

  /** Where the file may be. */
  get places(): string[] {
    const { source, binary } = this.owner.directory;
    return (isAbsolute(this.path) ? [source] : [source, binary]).map((base) =>
      projectPath(this.cmake, this.path, base),
    );
  }

  protected override own(property: string): Raw {
    const { cmake, table } = this;
    if (property === 'GENERATED') return lift(cmake, () => (this.isGenerated() ? '1' : '0'));
    if (property === 'LOCATION') return this.locate();
    if (property === 'LANGUAGE')
      return orElse(
        cmake,
        table.peek(property),
        lift(cmake, () => this.language()),
      );
    return table.peek(property);
  }

  protected override inherited(property: string): Raw {
    return this.project.definitions.inherit('SOURCE', property, () => this.owner.chained(property));
  }

  override set(property: string, value: Raw): void {
    if (property === 'GENERATED') this.changeGenerated(this.cmake.known(value), false);
    else super.set(property, value);
  }

  override append(property: string, items: readonly string[], asString = false): void {
    const { cmake } = this;
    if (property === 'GENERATED') this.changeGenerated(cmake.known(cmake.joinArguments(items)), true, asString);
    else if (!ENTRY_LISTS.includes(property)) super.append(property, items, asString);
    else if (!isNothing(items)) this.addEntry(property, items);
  }

  /** Takes the full path that it has turned out to have. */
  settle(path: string): string {
    this.knownPath.set(path);
    return path;
  }

  /** A relative name now means a file in the binary folder. */
  markGenerated(): void {
    this.settle(this.places.at(-1)!);
    this.table.put('GENERATED', '1');
    this.project.generatedFiles.put(this.path, 'everywhere');
  }

  private isGenerated(): boolean {
    if (isOn(this.table.get('GENERATED'))) return true;
    return this.cmake.policies.isNew(163) && this.places.some((path) => this.project.isGeneratedEverywhere(path));
  }

  private changeGenerated(value: string | undefined, appends: boolean, asString = false): void {
    const { cmake } = this;
    const [warning, refusal] = objections(value, appends, cmake.policies.isNew(163) ? 'CMP0163' : 'CMP0118') ?? [];
    if (cmake.policies.isNew(118) || cmake.policies.isNew(163))
      return refusal ? cmake.report('dev-error', refusal) : this.markGenerated();
    if (warning && cmake.policies.get(118) === Policy.Unset) {
      cmake.report('dev-warning', `${policyWarning(118)}\n${warning}`);
    }
    if (appends) super.append('GENERATED', [value ?? ''], asString);
    else this.table.put('GENERATED', value);
    const path = this.places.at(-1)!;
    if (isOn(value) && this.project.generatedFiles.peek(path) === undefined)
      this.project.generatedFiles.put(path, 'locally');
  }

  private language(): string {
    const { cmake } = this;
    const extension = extensionOf(this.path);
    const claims = (language: string): boolean =>
      expandList(cmake.get(`CMAKE_${language}_SOURCE_FILE_EXTENSIONS`) ?? '').includes(extension);
    const languages = enabledLanguages(cmake).filter(claims);
    // Objective-C takes its files over from C and C++.
    return languages.find((language) => language.startsWith('OBJC')) ?? languages[0] ?? '';
  }

  private locate(): Raw {
    const { cmake, places } = this;
    if (this.isGenerated()) return this.settle(places.at(-1)!);
    const extensions = cmake.policies.isNew(115) ? [] : knownExtensions(cmake).map((extension) => `.${extension}`);
    const found = places
      .flatMap((place) => ['', ...extensions].map((extension) => place + extension))
      .find((path) => cmake.host.kindOf(path) !== undefined);
    if (found !== undefined) return this.settle(found);
    const tried = extensions.length > 0 ? `\nTried extensions ${extensions.join(' ')}` : '';
    cmake.report('error', `Cannot find source file:\n  ${this.path}${tried}`);
    return undefined;
  }
}

export class SourceFiles {
  /** By file name up to its first dot. What changes about a file is in its table, so a branch need not undo this. */
  private readonly files: RecordedMap<string, readonly SourceFile[]>;
  /** The sources of targets. Few are ever asked about, so they get no object until then. */
  private readonly listed: GrowingList;
  private readonly listings: Recorded<number>;

  constructor(private readonly owner: DirectoryModel) {
    const { cmake } = owner.project;
    this.files = new RecordedMap(cmake);
    this.listed = new GrowingList(cmake);
    this.listings = new Recorded(cmake, 0);
  }

  /** Notes the sources of a target. */
  list(sources: Raw): void {
    if (!sources) return;
    this.listings.set(this.listings.value + 1);
    this.listed.add(sources, String(this.listings.value));
  }

  /** The file, which is known from now on. */
  add(name: string): SourceFile {
    const file = this.lookUp(name);
    if (file.table.peek(KNOWN) !== '') file.table.put(KNOWN, '');
    return file;
  }

  /** Whether some command has named the file. */
  isKnown(file: SourceFile): boolean {
    return file.table.has(KNOWN) || this.listed.items().some((name) => this.names(name, file));
  }

  /** The file, if a command has set or read a property of it. */
  find(name: string): SourceFile | undefined {
    return this.files.get(fileNameOf(name).split('.')[0])?.find((candidate) => this.names(name, candidate));
  }

  lookUp(given: string): SourceFile {
    const { cmake } = this.owner.project;
    const name = cmake.known(given);
    const [stem] = fileNameOf(name).split('.');
    const similar = this.files.get(stem) ?? [];
    let file = similar.find((candidate) => this.names(name, candidate));
    if (!file) this.files.set(stem, [...similar, (file = new SourceFile(this.owner, name))]);
    else if (isAbsolute(name) && !isAbsolute(file.path) && fileNameOf(name) === file.name) file.settle(name);
    return file;
  }

  private names(name: string, file: SourceFile): boolean {
    const { source, binary } = this.owner.directory;
    const places = [source, binary].map((base) => projectPath(this.owner.project.cmake, name, base));
    return file.places.some((a) => places.some((b) => a === b || this.extends(a, b) || this.extends(b, a)));
  }

  /** Whether `long` is `short` with the extension that it lacks. */
  private extends(long: string, short: string): boolean {
    const { cmake } = this.owner.project;
    const extension = extensionOf(long);
    if (long !== `${short}.${extension}` || cmake.policies.isNew(187)) return false;
    const known = knownExtensions(cmake);
    return known.includes(extension) && !known.includes(extensionOf(short));
  }
}
