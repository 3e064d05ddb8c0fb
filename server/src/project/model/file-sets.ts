/** A target's file sets, and the target properties that show them. */
import { Properties } from './properties';
import type { Target } from './target';
import { lift, type Raw } from './unknowns';

export type Visibility = 'PRIVATE' | 'PUBLIC' | 'INTERFACE';

export class FileSet extends Properties {
  /** SET has its files and DIRS its base directories. */
  readonly lists: Properties;

  constructor(
    target: Target,
    name: string,
    readonly type: string,
    readonly visibility: Visibility,
  ) {
    super(target.project, 'FILE_SET', name);
    this.lists = new Properties(target.project, 'FILE_SET', name);
    this.lists.set('SET', '');
    this.lists.set('DIRS', '');
  }

  /** Which of the lists a property shows. Null for one that the visibility leaves without content. */
  private listOf(property: string): 'SET' | 'DIRS' | null | undefined {
    if (!this.cmake.isAtLeast('4.4')) return undefined;
    if (property === 'BASE_DIRS') return 'DIRS';
    if (property === 'SOURCES') return this.visibility === 'INTERFACE' ? null : 'SET';
    if (property === 'INTERFACE_SOURCES') return this.visibility === 'PRIVATE' ? null : 'SET';
    return undefined;
  }

  private isDeclared(property: string): boolean {
    return (property === 'TYPE' || property === 'SCOPE') && this.cmake.isAtLeast('4.4');
  }

  protected override own(property: string): Raw {
    if (this.isDeclared(property)) return property === 'TYPE' ? this.type : this.visibility;
    const list = this.listOf(property);
    return list ? this.lists.get(list) : super.own(property);
  }

  override set(property: string, value: Raw): void {
    const list = this.listOf(property);
    if (list) this.lists.set(list, value ?? '');
    else if (list === undefined && this.isWritable(property)) super.set(property, value);
  }

  override append(property: string, items: readonly string[], asString = false): void {
    const list = this.listOf(property);
    if (list) this.lists.append(list, items, asString);
    else if (list === undefined && this.isWritable(property)) super.append(property, items, asString);
  }

  private isWritable(property: string): boolean {
    const isReadOnly = this.isDeclared(property);
    if (isReadOnly) this.cmake.report('error', `${property} property is read-only for file set "${this.name}"`);
    return !isReadOnly;
  }
}

export function fileSetsOf({ fileSets }: Target): FileSet[] {
  return fileSets.names().map((name) => fileSets.get(name)!);
}

/** The names of those of one type, without those that are only `hidden`. */
export function fileSetNames(target: Target, type: string, hidden: Visibility): Raw {
  return lift(target.project.cmake, () =>
    fileSetsOf(target)
      .filter((set) => set.type === type && set.visibility !== hidden)
      .map(({ name }) => name)
      .join(';'),
  );
}

const PROPERTY = /^(HEADER|SOURCE|CXX_MODULE)_(SET|DIRS)(?:_(.*))?$/s;
const KINDS: Readonly<Record<string, { type: string; title: string; standard: string }>> = {
  HEADER: { type: 'HEADERS', title: 'Header set', standard: 'The default header set' },
  SOURCE: { type: 'SOURCES', title: 'Source set', standard: 'The default source set' },
  CXX_MODULE: { type: 'CXX_MODULES', title: 'C++ module set', standard: 'The default C++ module set' },
};

/** What a property such as HEADER_DIRS_<name> stands for. There is no `set` if it cannot be used. */
export function fileSetProperty(
  target: Target,
  property: string,
  writing: boolean,
): { set?: FileSet; list: string } | undefined {
  const match = PROPERTY.exec(property);
  if (!match || (match[1] === 'SOURCE' && !target.project.cmake.isAtLeast('4.4'))) return undefined;
  const [, kind, list, given] = match;
  const { type, title, standard } = KINDS[kind];
  const set = target.fileSets.get(given ?? type);
  if (set?.type === type) return { set, list };
  const { cmake } = target.project;
  if (set) cmake.report('error', `File set "${set.name}" is not of type "${type}".`);
  else if (writing && given === '') cmake.report('error', `${title} name cannot be empty.`);
  // CMake leaves out the space.
  else if (writing) cmake.report('error', `${given ? `${title} "${given}"` : standard}has not yet been created.`);
  return { list };
}
