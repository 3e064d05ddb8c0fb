// Matches concrete names with documented ones that hold placeholders, such as CMAKE_<LANG>_FLAGS_<CONFIG>.

/** What a project calls things. Without it, `FOO_VERSION` cannot be told to be `<PROJECT-NAME>_VERSION`. */
export interface KnownNames {
  readonly projects?: readonly string[];
  /** When absent, any single word passes for a package. */
  readonly packages?: readonly string[];
}

const PLACEHOLDER = /<([^>]+)>/g;
const LANGUAGE =
  'C|CXX|CSharp|CUDA|OBJC|OBJCXX|Fortran|HIP|ISPC|Swift|Java|RC|ASM(?:_NASM|_MASM|_MARMASM|_POASM|-ATT)?';
const ANY_NAME = '[\\w.+:-]+';
const PLACEHOLDER_PATTERNS: Readonly<Record<string, string>> = {
  LANG: LANGUAGE,
  lang: LANGUAGE,
  CONFIG: '[A-Z][A-Z\\d]*',
  DIALECT: '(?:_NASM|_MASM|_MARMASM|_POASM|-ATT)?',
  dir: '[A-Z]+DIR',
  NNNN: '\\d{4}',
  n: '\\d',
};

type PrefixCheck = (prefix: string, known: KnownNames) => boolean;

const isPackage: PrefixCheck = (prefix, { packages }) =>
  packages ? packages.some((name) => name === prefix || name.toUpperCase() === prefix) : !prefix.includes('_');

/** A name that starts with a free placeholder would match too much, so its start must be vouched for. */
const PREFIX_CHECKS: Readonly<Record<string, PrefixCheck>> = {
  'PROJECT-NAME': (prefix, { projects }) => projects?.includes(prefix) ?? false,
  PackageName: isPackage,
  PACKAGENAME: isPackage,
  LANG: () => true,
  CONFIG: () => true,
};

interface Pattern<T> {
  readonly entry: T;
  readonly regex: RegExp;
  readonly leadingPlaceholder: string | undefined;
  readonly literalLength: number;
}

function compile<T extends { name: string }>(entry: T): Pattern<T> {
  const source = entry.name.replace(PLACEHOLDER, (_, name: string) => `(${PLACEHOLDER_PATTERNS[name] ?? ANY_NAME})`);
  return {
    entry,
    regex: new RegExp(`^${source}$`),
    leadingPlaceholder: /^<([^>]+)>/.exec(entry.name)?.[1],
    literalLength: entry.name.replace(PLACEHOLDER, '').length,
  };
}

/** Entries by name. */
export class NameTable<T extends { name: string }> {
  private readonly byName: Map<string, T>;
  private patterns: Pattern<T>[] | undefined;

  constructor(
    readonly entries: readonly T[],
    keyOf: (name: string) => string = (name) => name,
  ) {
    this.byName = new Map(entries.map((entry) => [keyOf(entry.name), entry]));
  }

  get(key: string): T | undefined {
    return this.byName.get(key);
  }

  /** The entry of that name, else the most specific one whose placeholders fit it. */
  match(name: string, known: KnownNames = {}): T | undefined {
    const exact = this.byName.get(name);
    if (exact) return exact;
    this.patterns ??= this.entries
      .filter((entry) => entry.name.includes('<'))
      .map(compile)
      .sort((a, b) => b.literalLength - a.literalLength);
    return this.patterns.find(({ regex, leadingPlaceholder }) => {
      const match = regex.exec(name);
      return match && (!leadingPlaceholder || PREFIX_CHECKS[leadingPlaceholder]?.(match[1], known));
    })?.entry;
  }
}
