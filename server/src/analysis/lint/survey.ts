/** What the text of list files says, whether or not evaluation reaches it. */
import type { FileKind } from '../../interpreter/host';
import { commandsOf } from '../../syntax/lookup';
import type { CommandNode, Tree } from '../../syntax/tree';
import { isCondition, matchBuiltIn, type Occurrence, occurrencesIn } from '../occurrences';
import { isWrite, type CommandInFile } from '../samples';

/** The files around the one that is linted. Paths are absolute and in bytes. */
export interface Sources {
  document(path: string): { readonly tree: Tree } | undefined;
  listFiles(): string[];
  kindOf(path: string): FileKind | undefined;
  readDirectory(path: string): string[];
}

const WORD = /[\w+-]+/g;
const REFERENCES = /\$\w*\{[^]*\}/;
/** A computed name with less than this written out could be anything, and so says nothing. */
const LEAST_LITERAL = 3;

/** A name that references compute, by what is written before and after them. */
type Pattern = readonly [start: string, end: string];

/** The names that some commands give, written out or computed. */
class Names {
  readonly literal = new Set<string>();
  private readonly patterns: Pattern[] = [];

  add(text: string): void {
    const [start, end] = text.split(REFERENCES);
    if (end === undefined) this.literal.add(text);
    else if (start.length + end.length >= LEAST_LITERAL) this.patterns.push([start, end]);
  }

  mayHave(name: string): boolean {
    return this.literal.has(name) || this.patterns.some(([start, end]) => name.startsWith(start) && name.endsWith(end));
  }
}

export interface Definitions {
  /** Written by a built-in command, or passed to another command that may write it. */
  readonly variables: Names;
  /** In lower case. */
  readonly commands: Names;
  readonly targets: Names;
}

/** The facts of one version of a file. Each is worked out when it is first asked for. */
class FileFacts {
  readonly commands: readonly CommandNode[];
  private byWord: Map<string, CommandNode[]> | undefined;
  private defined: Definitions | undefined;

  constructor(private readonly tree: Tree) {
    this.commands = commandsOf(tree);
  }

  mentions(word: string): readonly CommandNode[] {
    return (this.byWord ??= this.indexWords()).get(word) ?? [];
  }

  get definitions(): Definitions {
    if (!this.defined) {
      this.defined = { variables: new Names(), commands: new Names(), targets: new Names() };
      for (const node of this.commands) this.noteDefinitions(node, this.defined);
    }
    return this.defined;
  }

  private indexWords(): Map<string, CommandNode[]> {
    const byWord = new Map<string, CommandNode[]>();
    for (const node of this.commands) {
      for (const word of [node.lowerName, ...node.args.flatMap(({ text }) => text.match(WORD) ?? [])]) {
        const nodes = byWord.get(word);
        if (!nodes) byWord.set(word, [node]);
        else if (nodes.at(-1) !== node) nodes.push(node);
      }
    }
    return byWord;
  }

  private noteDefinitions(node: CommandNode, { variables, commands, targets }: Definitions): void {
    const { args, lowerName } = node;
    if (lowerName === 'function' || lowerName === 'macro') {
      args.forEach(({ text }, index) => (index === 0 ? commands.add(text.toLowerCase()) : variables.add(text)));
      return;
    }
    if (isCondition(node) || lowerName.startsWith('end') || lowerName === 'else') return;
    const match = matchBuiltIn(node);
    args.forEach(({ text }, index) => {
      if (!match || match.args[index].parameter?.role === 'new-target') targets.add(text);
      if (!match) variables.add(text);
    });
    if (!match) return;
    for (const occurrence of occurrencesIn(this.tree, node))
      if (isWrite(occurrence)) variables.add(occurrence.name ?? args[occurrence.argument].text);
  }
}

const facts = new WeakMap<Tree, FileFacts>();

export function factsOf(tree: Tree): FileFacts {
  let known = facts.get(tree);
  if (!known) facts.set(tree, (known = new FileFacts(tree)));
  return known;
}

export interface Use extends CommandInFile {
  readonly occurrence: Occurrence;
}

/** Some list files, to search together. */
export class Corpus {
  private readonly byWord = new Map<string, readonly CommandInFile[]>();

  constructor(readonly files: ReadonlyMap<string, Tree>) {}

  /** The commands that have the word in an argument, or as their name in lower case. */
  mentions(text: string): readonly CommandInFile[] {
    const word = text.match(WORD)?.[0] ?? '';
    let places = this.byWord.get(word);
    if (!places) {
      places = [...this.files].flatMap(([path, tree]) =>
        factsOf(tree)
          .mentions(word)
          .map((node) => ({ path, tree, node })),
      );
      this.byWord.set(word, places);
    }
    return word === text ? places : places.filter(({ node }) => node.args.some((each) => each.text.includes(text)));
  }

  calls(lowerName: string): CommandInFile[] {
    return this.mentions(lowerName).filter(({ node }) => node.lowerName === lowerName);
  }

  usesOf(variable: string): Use[] {
    return this.mentions(variable).flatMap((place) =>
      occurrencesIn(place.tree, place.node)
        .filter(({ name, namespace }) => name === variable && namespace !== 'environment')
        .map((occurrence) => ({ ...place, occurrence })),
    );
  }

  /** Whether a condition asks for the name with an operator such as DEFINED, and so expects that it may be missing. */
  tests(operator: string, name: string): boolean {
    return this.mentions(name).some(
      ({ node }) =>
        isCondition(node) && node.args.some(({ text }, at) => text === name && node.args[at - 1]?.text === operator),
    );
  }

  mayDefine(kind: keyof Definitions, name: string): boolean {
    for (const tree of this.files.values()) if (factsOf(tree).definitions[kind].mayHave(name)) return true;
    return false;
  }

  defined(kind: keyof Definitions): string[] {
    return [...this.files.values()].flatMap((tree) => [...factsOf(tree).definitions[kind].literal]);
  }
}

/** Lasts while no file changes: for one pass over the documents. It reads nothing until a rule has a suspicion. */
export class Survey {
  private readonly corpora = new Map<object, Corpus>();

  constructor(readonly sources: Sources) {}

  get workspace(): Corpus {
    return this.corpus(this, () => this.sources.listFiles());
  }

  /** The same corpus for the same key. */
  corpus(key: object, paths: () => readonly string[]): Corpus {
    let corpus = this.corpora.get(key);
    if (!corpus) {
      const files = new Map<string, Tree>();
      for (const path of paths()) {
        const tree = this.sources.document(path)?.tree;
        if (tree) files.set(path, tree);
      }
      this.corpora.set(key, (corpus = new Corpus(files)));
    }
    return corpus;
  }
}
