/** A file in the format of the Common Package Specification. */
import { fromBytes, toBytes } from '../../../interpreter/bytes';
import { attempt } from '../../../interpreter/host';
import type { Interpreter } from '../../../interpreter/interpreter';
import { directoryOf, fileNameOf, isAbsolute, isInside, joinPath } from '../../../interpreter/paths';

const PREFIX = '@prefix@';

/** A JSON value. What is missing or has another type reads as empty, and text comes out as bytes. */
export class Attribute {
  constructor(private readonly value: unknown) {}

  get exists(): boolean {
    return this.value !== undefined && this.value !== null;
  }

  get isObject(): boolean {
    return this.exists && typeof this.value === 'object' && !Array.isArray(this.value);
  }

  get text(): string {
    return this.exists && typeof this.value !== 'object' ? toBytes(String(this.value)) : '';
  }

  get texts(): string[] {
    return Array.isArray(this.value) ? this.value.map((item) => new Attribute(item).text).filter(Boolean) : [];
  }

  /** Sorted by name, which is the order in which CMake reads them. */
  get members(): Array<[string, Attribute]> {
    const names = this.isObject ? Object.keys(this.value as object).sort() : [];
    return names.map((name) => [toBytes(name), this.get(name)]);
  }

  get(name: string): Attribute {
    return new Attribute(this.isObject ? (this.value as Record<string, unknown>)[name] : undefined);
  }
}

export class Description {
  constructor(
    readonly path: string,
    readonly root: Attribute,
    readonly prefix: string,
    /** The package's main file, if this is an appendix or a configuration's file. */
    readonly parent: Description | undefined,
  ) {}

  get name(): string {
    return this.root.get('name').text;
  }

  get components(): Array<[string, Attribute]> {
    return this.root.get('components').members;
  }

  /** An attribute of the package, which an appendix inherits. */
  inherited(name: string): Attribute {
    const own = this.root.get(name);
    return own.exists || !this.parent ? own : this.parent.inherited(name);
  }

  resolve(path: string): string {
    if (path.startsWith(PREFIX)) return this.prefix + path.slice(PREFIX.length);
    return isAbsolute(path) ? path : joinPath(directoryOf(this.path), path);
  }
}

function parse(cmake: Interpreter, path: string): Attribute {
  const content = attempt(() => cmake.host.readFile(path));
  try {
    return new Attribute(typeof content === 'string' ? JSON.parse(fromBytes(content)) : undefined);
  } catch {
    return new Attribute(undefined);
  }
}

/** The file either names its prefix or says where it lies below it. Either has to agree with where it is. */
function prefixOf(cmake: Interpreter, path: string, root: Attribute): string | undefined {
  const directory = directoryOf(path);
  const places = [directory, cmake.host.realPath(directory)];
  const absolute = root.get('prefix').text.replace(/(?<=.)\/$/, '');
  if (absolute !== '') return places.some((place) => isInside(place, absolute)) ? absolute : undefined;
  const relative = root.get('cps_path').text;
  if (!relative.startsWith(PREFIX)) return undefined;
  const tail = relative.slice(PREFIX.length).replace(/\/$/, '');
  const place = places.find((candidate) => candidate.endsWith(tail));
  return place?.slice(0, place.length - tail.length);
}

/** Undefined if it is no description that CMake reads. */
export function readDescription(cmake: Interpreter, path: string, parent?: Description): Description | undefined {
  const root = parse(cmake, path);
  if (!root.get('name').text || !root.get('components').isObject) return undefined;
  if (parent) return new Description(path, root, parent.prefix, parent);
  const prefix = prefixOf(cmake, path, root);
  if (prefix === undefined || !root.get('cps_version').text.startsWith('0.')) return undefined;
  return new Description(path, root, prefix, undefined);
}

/** The files next to it that extend it: `name-*.cps` and `name:*.cps` are appendices, `name@*.cps` configurations. */
export function readSupplements(
  cmake: Interpreter,
  main: Description,
  kind: 'appendix' | 'configuration',
): Description[] {
  const directory = directoryOf(main.path);
  const stem = fileNameOf(main.path).slice(0, -'.cps'.length);
  const rest = kind === 'appendix' ? /^[-:][^@]*\.cps$/ : /^@.*\.cps$/;
  return cmake.host
    .readDirectory(directory)
    .filter((entry) => entry.startsWith(stem) && rest.test(entry.slice(stem.length)))
    .flatMap((entry) => readDescription(cmake, joinPath(directory, entry), main) ?? [])
    .filter(({ name }) => name === main.name);
}
