/** Describes the targets of one configuration. Each part is computed when it is first read. */
import { isSamePath } from '../interpreter/paths';
import type { Target } from '../project/model';
import { artifactOf } from './artifacts';
import type { Build } from './build';
import { compileCommand } from './compile-command';
import { expandOptions } from './compile-flags';
import { compileGroups, type DividedGroup } from './compile-groups';
import { usableDefinitions } from './definitions';
import type {
  CompileCommand,
  CompileGroup,
  Dependency,
  Source,
  TargetDescription,
  UsageRequirements,
} from './description';
import { propertyStep } from './entries';
import type { Generation } from './generation';
import { importedPropertyName } from './imported';
import { tidyDirectories } from './include-directories';
import { convertItems, isKnown, type Item, type UnknownItem, withoutRepeats } from './items';
import { directLinks, groupMarkOf, libraryKey, type Link, linkInterface } from './link-graph';
import { linkDirectories, linkLibraries, linkOptions } from './link-line';
import { onEachPath } from './paths';
import { ruleStep } from './settings';
import { sourcesOf } from './sources';
import { interfaceRequirements } from './usage-requirements';

class Description implements TargetDescription {
  readonly name: string;

  constructor(
    private readonly build: Build,
    readonly target: Target,
    readonly conditional: string | undefined,
    private readonly incomplete: UnknownItem | undefined,
  ) {
    this.name = target.name;
  }

  private once<Value>(key: string, compute: () => Value): Value {
    const { generation } = this.build;
    return generation.remember(this, key, () => generation.assuming(compute));
  }

  private open<Value>(items: ReadonlyArray<Item<Value>>): ReadonlyArray<Item<Value>> {
    return this.incomplete ? [...items, this.incomplete] : items;
  }

  /** Where it depends on an undecided path, this is the likeliest. */
  get type(): string {
    const { generation } = this.build;
    const { values } = generation.outcomes(() => generation.typeOf(this.target));
    return values.length === 1 ? values[0] : this.target.type;
  }

  get output(): readonly Item[] {
    const { build, target } = this;
    const compute = (): Item[] => {
      const path = (artifactOf(build, target, 'main') ?? artifactOf(build, target, 'import'))?.path;
      const property = target.imported ? importedPropertyName(build, target, 'IMPORTED_LOCATION') : undefined;
      const step = property
        ? propertyStep(target, property, target.lastWriter(property))
        : ruleStep(target, `it is the file of ${target.name}`);
      return path === undefined ? [] : [{ value: path, steps: [step] }];
    };
    return this.once('output', () => onEachPath(build.generation, compute));
  }

  get sources(): ReadonlyArray<Item<Source>> {
    return this.once('sources', () => this.open(sourcesOf(this.build, this.target)));
  }

  get dependencies(): ReadonlyArray<Item<Dependency>> {
    const { build, target } = this;
    return this.once('dependencies', () => {
      const own = directLinks(build, target, 'link');
      const passedOn = linkInterface(build, target, target, 'compile');
      const keysOf = (links: readonly Link[]): Set<unknown> =>
        new Set(links.filter(isKnown).map(({ value }) => libraryKey(value)));
      const [used, told] = [keysOf([...own, ...directLinks(build, target, 'compile')]), keysOf(passedOn)];
      const all = [
        ...own,
        ...directLinks(build, target, 'compile'),
        ...passedOn,
        ...linkInterface(build, target, target, 'link'),
      ];
      return convertItems(withoutRepeats(all, libraryKey), (library): Dependency[] => {
        const key = libraryKey(library);
        const visibility = !used.has(key) ? 'INTERFACE' : told.has(key) ? 'PUBLIC' : 'PRIVATE';
        return groupMarkOf(library) ? [] : [{ ...library, visibility }];
      });
    });
  }

  get compile(): readonly DividedGroup[] {
    return this.once('compile', () =>
      compileGroups(this.build, this.target).map((group) => ({
        ...group,
        definitions: this.open(group.definitions),
        includeDirectories: this.open(group.includeDirectories),
        flags: this.open(group.flags),
      })),
    );
  }

  get links(): readonly Item[] {
    return this.once('links', () => {
      const isLinked = !this.target.imported && /^(?:EXECUTABLE|SHARED_LIBRARY|MODULE_LIBRARY)$/.test(this.type);
      const items = linkLibraries(this.build, this.target);
      return isLinked ? this.open(items) : items;
    });
  }

  get linkOptions(): readonly Item[] {
    return this.once('link options', () => linkOptions(this.build, this.target));
  }

  get linkDirectories(): readonly Item[] {
    return this.once('link directories', () => linkDirectories(this.build, this.target));
  }

  get interface(): UsageRequirements {
    const { build, target } = this;
    return this.once('interface', () => {
      const languages = this.compile.map(({ language }) => language);
      const consumer = { build, head: target, language: languages[0] };
      const of = (property: string): Item[] => interfaceRequirements(consumer, property);
      const libraries = linkInterface(build, target, target, 'link');
      return {
        definitions: usableDefinitions(of('COMPILE_DEFINITIONS')),
        includeDirectories: withoutRepeats(tidyDirectories(of('INCLUDE_DIRECTORIES'))),
        options: expandOptions(of('COMPILE_OPTIONS')),
        features: withoutRepeats(of('COMPILE_FEATURES')),
        libraries: withoutRepeats(convertItems(libraries, (library) => (groupMarkOf(library) ? [] : [library.name]))),
      };
    });
  }

  command(group: CompileGroup, source: string): CompileCommand {
    const { build, target } = this;
    const divided = this.compile.find((each) => each === group)!;
    return build.generation.assuming(() => compileCommand(build, target, divided, source));
  }
}

export class TargetDescriptions {
  readonly config: string;
  /** Those that CMake generates. */
  readonly configurations: readonly string[];
  /** The same as `config`, except that a build type which is not known keeps its placeholders. */
  private readonly heldConfig: string;
  private readonly described = new Map<Target, TargetDescription>();

  /** Without `config`, it is the build type or the first of several configurations. */
  constructor(
    private readonly generation: Generation,
    config: string | undefined,
    /** Set if the answers may lack anything, targets included. It completes "That is not known because". */
    readonly incomplete: string | undefined,
  ) {
    this.configurations = [...new Set(generation.outcomes(() => generation.configurations()).values.flat())];
    this.config = config ?? this.configurations[0] ?? '';
    const followsBuildType = config === undefined && !generation.isMultiConfig;
    this.heldConfig = followsBuildType
      ? (generation.rawVariable(generation.top, 'CMAKE_BUILD_TYPE') ?? '')
      : this.config;
  }

  /** The project's own targets that may exist, in the order in which they were made. */
  all(): TargetDescription[] {
    return this.existing(false);
  }

  imported(): TargetDescription[] {
    return this.existing(true);
  }

  describe(target: Target): TargetDescription {
    let description = this.described.get(target);
    if (description) return description;
    const build = { generation: this.generation.onPathOf(target), config: this.heldConfig };
    const { isCertain, reason } = this.existence(target);
    const incomplete = this.incomplete === undefined ? undefined : { unknown: this.incomplete, steps: [] };
    description = new Description(build, target, isCertain ? undefined : reason, incomplete);
    this.described.set(target, description);
    return description;
  }

  /** Each target that compiles the file, with the group of the file or of its unity file. */
  compiling(path: string): Array<{ description: TargetDescription; group: CompileGroup }> {
    return this.all().flatMap((description) => {
      const source = description.sources.find(({ value }) => value && isSamePath(value.path, path))?.value;
      const groups = source
        ? description.compile.filter(({ sources }) => sources.includes(source.unityFile ?? source.path))
        : [];
      return groups.map((group) => ({ description, group }));
    });
  }

  private existing(imported: boolean): TargetDescription[] {
    const targets = this.generation
      .targets()
      .filter((target) => target.imported === imported && this.existence(target).isPossible);
    return targets.map((target) => this.describe(target));
  }

  private existence(target: Target): { isPossible: boolean; isCertain: boolean; reason: string | undefined } {
    const { generation } = this;
    const { values, unknown, undecided } = generation.outcomes(
      () => generation.findName(target.name, target.owner) === target,
    );
    return {
      isPossible: unknown !== undefined || values.includes(true),
      isCertain: unknown === undefined && !values.includes(false),
      reason: unknown ?? undecided,
    };
  }
}
