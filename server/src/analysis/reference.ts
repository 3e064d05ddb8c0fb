// CMake's documentation, as help/ converts it.
import { NameTable, type KnownNames } from './reference-names';

export interface Entry {
  /** As documented, so it may hold placeholders: `CMAKE_<LANG>_FLAGS`. */
  readonly name: string;
  /** One line of plain text. */
  readonly summary: string;
  readonly url: string;
  /** The CMake version that added it, where the documentation says so plainly. It dates nothing before 3.1. */
  readonly added?: string;
  /** The note is plain text, and may be empty. */
  readonly deprecated?: { readonly version?: string; readonly note: string };
  /** The standard modules that document this command or variable. Absent when CMake itself provides it. */
  readonly modules?: readonly string[];
  /** Of a Find module: the components that its page lists. */
  readonly components?: readonly string[];
  /** Where `Reference.markdown` finds the text. */
  readonly body: readonly [shard: number, index: number];
}

export interface UsageEntry extends Entry {
  /** Each way to write it. One may span several lines. */
  readonly usage: readonly string[];
}

/** A keyword that selects a signature: the argument at `at`, or, unless `fixed`, a later one. */
export interface SelectorWord {
  /** One that ends in `{` is the start of an argument, as in `ENV{NAME}`. */
  readonly spellings: readonly string[];
  readonly at: number;
  readonly fixed: boolean;
}

/** One form of a command, named like `string(REGEX MATCH)`. */
export interface SignatureEntry extends UsageEntry {
  readonly selector: readonly SelectorWord[];
  readonly keywords: readonly UsageEntry[];
}

export interface CommandEntry extends UsageEntry {
  readonly signatures: readonly SignatureEntry[];
  /** Those described outside any one signature. */
  readonly keywords: readonly UsageEntry[];
}

/** How often real projects use each word at each place. scripts/count-usage.ts writes it. */
export interface CommonUsage {
  readonly projects: readonly string[];
  /** By a place's description: words and their counts in turn, divided by spaces. */
  readonly counts: Readonly<Record<string, string>>;
}

export const COMMON_USAGE_FILE = 'common-usage.json';

export type PropertyScope = 'GLOBAL' | 'DIRECTORY' | 'TARGET' | 'SOURCE' | 'TEST' | 'CACHE' | 'INSTALL' | 'FILE_SET';

export const PROPERTY_SCOPES: readonly PropertyScope[] = [
  'TARGET',
  'DIRECTORY',
  'SOURCE',
  'TEST',
  'GLOBAL',
  'CACHE',
  'INSTALL',
  'FILE_SET',
];

const CONDITION_COMMANDS = new Set(['if', 'elseif', 'while']);

function positionOf({ spellings, at, fixed }: SelectorWord, args: readonly string[]): number {
  const fits = (arg: string): boolean =>
    spellings.some((word) => (word.endsWith('{') ? arg.startsWith(word) : arg === word));
  return args.findIndex((arg, index) => (fixed ? index === at : index >= at) && fits(arg));
}

/** Higher is better: more keywords, then a later fixed one (INTERFACE IMPORTED) or an earlier floating one. */
function fitOf({ selector }: SignatureEntry, args: readonly string[]): number {
  let fit = 0;
  for (const word of selector) {
    const position = positionOf(word, args);
    if (position < 0) return -1;
    fit += 1 + (word.fixed ? position : -position) / (2 * args.length);
  }
  return fit;
}

export class Reference {
  private readonly tables = new Map<string, NameTable<Entry>>();
  private conditionOperators: UsageEntry[] | undefined = undefined;
  private usage: CommonUsage | undefined = undefined;
  private readonly shards = new Map<number, readonly string[]>();

  /** `read` gives the text of a file in dist/reference. Each is read when first needed. */
  constructor(private readonly read: (name: string) => string) {}

  /** The entry's description, cut to fit a hover. It has no title, and a signature's has no usage lines. */
  markdown({ body: [number, index] }: Entry): string {
    let shard = this.shards.get(number);
    if (!shard) this.shards.set(number, (shard = JSON.parse(this.read(`bodies-${number}.json`)) as string[]));
    return shard[index];
  }

  /** Built-in commands, then the functions and macros of the standard modules. */
  commands(): readonly CommandEntry[] {
    return this.commandTable().entries;
  }

  command(name: string): CommandEntry | undefined {
    return this.commandTable().get(name.toLowerCase());
  }

  /** The form of `command` that these arguments select. A condition has none: see `keyword`. */
  signature(command: string, args: readonly string[]): SignatureEntry | undefined {
    if (CONDITION_COMMANDS.has(command.toLowerCase())) return undefined;
    let best: SignatureEntry | undefined;
    let bestFit = -1;
    for (const signature of this.command(command)?.signatures ?? []) {
      const fit = fitOf(signature, args);
      if (fit > bestFit) [best, bestFit] = [signature, fit];
    }
    return best;
  }

  /** The keywords described for a call with these arguments; for a condition, its operators. */
  keywords(command: string, args: readonly string[]): readonly UsageEntry[] {
    if (CONDITION_COMMANDS.has(command.toLowerCase())) return (this.conditionOperators ??= this.operators());
    const own = this.signature(command, args)?.keywords ?? [];
    const common = this.command(command)?.keywords ?? [];
    return [...own, ...common.filter((keyword) => !own.some(({ name }) => name === keyword.name))];
  }

  /** Whether `word` stands where the command takes it as a keyword is for the caller to know. */
  keyword(command: string, args: readonly string[], word: string): UsageEntry | undefined {
    return this.keywords(command, args).find(({ name }) => name === word);
  }

  /** CMake's own variables, then those of the standard modules. */
  variables(): readonly Entry[] {
    return this.table('variable').entries;
  }

  variable(name: string, known?: KnownNames): Entry | undefined {
    return this.table('variable').match(name, known);
  }

  environmentVariables(): readonly Entry[] {
    return this.table('environment').entries;
  }

  environmentVariable(name: string, known?: KnownNames): Entry | undefined {
    return this.table('environment').match(name, known);
  }

  properties(scope: PropertyScope): readonly Entry[] {
    return this.table(`property-${scope}`).entries;
  }

  /** Without a scope, the first of `PROPERTY_SCOPES` that has the property. */
  property(name: string, scope?: PropertyScope): Entry | undefined {
    if (scope) return this.table(`property-${scope}`).match(name);
    const entries = PROPERTY_SCOPES.flatMap((each) => this.property(name, each) ?? []);
    return entries.find((entry) => entry.name === name) ?? entries[0];
  }

  policies(): readonly Entry[] {
    return this.table('policy').entries;
  }

  policy(id: string): Entry | undefined {
    return this.table('policy').get(id);
  }

  modules(): readonly Entry[] {
    return this.table('module').entries;
  }

  module(name: string): Entry | undefined {
    return this.table('module').get(name);
  }

  /** The Find modules, under the names that `find_package` takes. */
  packages(): readonly Entry[] {
    return this.modules().flatMap(({ name }) => (name.startsWith('Find') && this.package(name.slice(4))) || []);
  }

  package(name: string): Entry | undefined {
    // FindPackageHandleStandardArgs and FindPackageMessage are helpers that find nothing.
    const module = name.startsWith('Package') ? undefined : this.module(`Find${name}`);
    return module && { ...module, name };
  }

  /** Named like `TARGET_FILE`, or `LIST:APPEND` where the first parameter selects an operation. */
  generatorExpressions(): readonly UsageEntry[] {
    return this.table<UsageEntry>('genex').entries;
  }

  generatorExpression(name: string, firstParameter = ''): UsageEntry | undefined {
    const table = this.table<UsageEntry>('genex');
    const operation = `${name}:${firstParameter}`;
    return table.get(operation) ?? table.get(operation.replace(/(?<=:[A-Z]+_).*/, '*')) ?? table.get(name);
  }

  /** How often real projects use each word at a place, which completion describes. */
  commonUses(description: string): Map<string, number> {
    const { counts } = (this.usage ??= JSON.parse(this.read(COMMON_USAGE_FILE)) as CommonUsage);
    const row = Object.hasOwn(counts, description) ? counts[description] : '';
    return new Map([...row.matchAll(/(\S+) (\d+)/g)].map(([, word, count]) => [word, Number(count)]));
  }

  private operators(): UsageEntry[] {
    return (this.command('if')?.signatures ?? []).flatMap((signature) =>
      signature.selector.slice(0, 1).map(({ spellings }) => ({ ...signature, name: spellings[0] })),
    );
  }

  private commandTable(): NameTable<CommandEntry> {
    return this.table<CommandEntry>('command', (name) => name.toLowerCase());
  }

  private table<T extends Entry = Entry>(name: string, keyOf?: (name: string) => string): NameTable<T> {
    let table = this.tables.get(name);
    if (!table) this.tables.set(name, (table = new NameTable(JSON.parse(this.read(`${name}.json`)) as Entry[], keyOf)));
    return table as NameTable<T>;
  }
}
