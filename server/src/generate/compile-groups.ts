/** Divides a target's sources into groups that are compiled alike. Nothing here throws `Undecided`. */
import { collapsePath, fileNameOf } from '../interpreter/paths';
import type { Target } from '../project/model';
import type { SourceFile } from '../project/model/source-files';
import type { Build } from './build';
import { compileFlags } from './compile-flags';
import { definitions, ownDefinitions, usableDefinitions } from './definitions';
import type { CompileGroup } from './description';
import { type Consumer, evaluate, propertyItems, propertyStep } from './entries';
import { includeDirectories, tidyDirectories } from './include-directories';
import { convertItems, isKnown, type Item, withoutRepeats } from './items';
import { onEachPath } from './paths';
import { precompiledHeader } from './precompiled-headers';
import { itemsWith, shellWords } from './settings';
import { sourcesOf } from './sources';

/** The three lists that make up a compilation. */
export type CompileLists = Pick<CompileGroup, 'definitions' | 'includeDirectories' | 'flags'>;

/** A group with its lists kept apart by where they come from, as they are on the command line. */
export interface DividedGroup extends CompileGroup {
  readonly ofTarget: CompileLists;
  readonly ofSource: CompileLists;
  /** Set for the source that makes a precompiled header, which is that source's output. */
  readonly precompiledOutput?: string;
}

const NOTHING: CompileLists = { definitions: [], includeDirectories: [], flags: [] };

/** What the properties of a source file add. */
function sourceLists(consumer: Consumer, file: SourceFile): CompileLists {
  const { generation } = consumer.build;
  const flagText = (): Item[] => {
    const text = evaluate(consumer, file, 'COMPILE_FLAGS', generation.property(file, 'COMPILE_FLAGS') ?? '');
    return itemsWith(
      [propertyStep(file, 'COMPILE_FLAGS', file.lastWriter('COMPILE_FLAGS'))],
      shellWords(generation, text),
    );
  };
  const folders = tidyDirectories(propertyItems(consumer, file, 'INCLUDE_DIRECTORIES'));
  return {
    definitions: usableDefinitions(ownDefinitions(consumer, file)),
    includeDirectories: withoutRepeats(
      convertItems(folders, (path) => [collapsePath(path, consumer.head.owner.directory.source)]),
    ),
    flags: [...onEachPath(generation, flagText), ...propertyItems(consumer, file, 'COMPILE_OPTIONS')],
  };
}

function keyOf(language: string, lists: ReadonlyArray<readonly Item[]>): string {
  const told = lists.map((items) => items.map(({ value, unknown, conditional }) => [value, unknown, conditional]));
  return language + JSON.stringify(told);
}

class Grouping {
  private readonly groups = new Map<string, DividedGroup & { sources: string[] }>();
  private readonly byLanguage = new Map<string, { lists: CompileLists; precompiledFlags: readonly Item[] }>();

  constructor(
    private readonly build: Build,
    private readonly target: Target,
  ) {}

  get all(): DividedGroup[] {
    return [...this.groups.values()];
  }

  addSource(path: string, language: string): void {
    const { build, target } = this;
    const { generation } = build;
    const consumer = { build, head: target, language };
    const { precompiledFlags } = this.forLanguage(language);
    const file = target.owner.sources.find(path);
    const untold = unknownProperties(build, target, path);
    const own = file ? sourceLists(consumer, file) : NOTHING;
    const precompiled = onEachPath(generation, () =>
      file && generation.isOn(file, 'SKIP_PRECOMPILE_HEADERS') ? [] : precompiledFlags,
    );
    const lists = {
      definitions: [...own.definitions, ...(file ? [] : untold('COMPILE_DEFINITIONS'))],
      includeDirectories: [...own.includeDirectories, ...(file ? [] : untold('INCLUDE_DIRECTORIES'))],
      flags: [
        ...own.flags,
        ...(file ? [] : [...untold('COMPILE_FLAGS'), ...untold('COMPILE_OPTIONS')]),
        ...precompiled,
      ],
    };
    this.add(path, language, lists);
  }

  /** The first source of a language also brings the source of its precompiled header. */
  private forLanguage(language: string): { lists: CompileLists; precompiledFlags: readonly Item[] } {
    const known = this.byLanguage.get(language);
    if (known) return known;
    const { build, target } = this;
    const { generation } = build;
    const consumer = { build, head: target, language };
    const lists = {
      definitions: definitions(consumer),
      includeDirectories: includeDirectories(consumer),
      flags: compileFlags(consumer, language),
    };
    const header = (): ReturnType<typeof precompiledHeader> => precompiledHeader(build, target, language);
    const result = { lists, precompiledFlags: onEachPath(generation, () => header()?.usingFlags ?? []) };
    this.byLanguage.set(language, result);
    const made = generation.outcomes(header).values.find((each) => each?.source !== undefined);
    if (made) {
      const flags = onEachPath(generation, () => header()?.creatingFlags ?? []);
      this.add(made.source!, language, { ...NOTHING, flags }, made.output);
    }
    return result;
  }

  private add(path: string, language: string, ofSource: CompileLists, precompiledOutput?: string): void {
    const key = keyOf(language, [ofSource.definitions, ofSource.includeDirectories, ofSource.flags]);
    const group = this.groups.get(key);
    if (group) return void group.sources.push(path);
    const { lists } = this.forLanguage(language);
    this.groups.set(key, {
      language,
      sources: [path],
      definitions: usableDefinitions([...lists.definitions, ...ofSource.definitions]),
      includeDirectories: [...ofSource.includeDirectories, ...lists.includeDirectories],
      flags: [...lists.flags, ...ofSource.flags],
      ofTarget: lists,
      ofSource,
      precompiledOutput,
    });
  }
}

/** For a file without properties of its own: what a command that analysis could not run may have given it. */
function unknownProperties({ generation }: Build, { project }: Target, path: string): (property: string) => Item[] {
  return (property) => {
    const held = project.unknownChangeOf('SOURCE', fileNameOf(path), property);
    const unknown = held && generation.outcomes(() => generation.cmake.known(held)).unknown;
    return unknown ? [{ unknown, steps: [] }] : [];
  };
}

export function compileGroups(build: Build, target: Target): DividedGroup[] {
  const grouping = new Grouping(build, target);
  for (const { value } of sourcesOf(build, target).filter(isKnown)) {
    if (value.language !== undefined && value.unityFile === undefined) grouping.addSource(value.path, value.language);
  }
  return grouping.all;
}
