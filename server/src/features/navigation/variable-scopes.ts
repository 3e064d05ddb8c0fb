/**
 * Tells which occurrences of a name are the same variable. Each gets the keys of the scopes that it may reach, from
 * its place in the text and from what evaluation saw; occurrences that share a key are one variable.
 */
import type { Evaluation } from '../../analysis/evaluation';
import type { Occurrence } from '../../analysis/occurrences';
import { enclosingBlocks } from '../../analysis/reachability';
import { isWrite, type CommandInFile, type Sample } from '../../analysis/samples';
import { recorded } from '../../analysis/visit';
import { arrivingWrites } from '../../analysis/writes';
import type { Scope } from '../../interpreter/bindings';
import { directoryOf, fileNameOf } from '../../interpreter/paths';
import { type Block, structureOf } from '../../syntax/blocks';

export const GLOBAL = 'global';

export interface Site extends CommandInFile {
  readonly occurrence: Occurrence;
  readonly samples: readonly Sample[];
}

/** A project may write a directory's path in another letter case than the disk has. */
function keyOfDirectory(path: string, evaluation: Evaluation | undefined): string {
  return `directory ${evaluation ? evaluation.pathStyle.keyOf(path) : path}`;
}

export function keyOfScope(scope: Scope, evaluation: Evaluation | undefined): string {
  if (scope.kind === 'function') return `function ${scope.name.toLowerCase()}`;
  const opener = recorded(scope.opener)?.call;
  if (scope.kind === 'block' && opener) return `block ${opener.file.path} ${opener.node.start}`;
  return scope.kind === 'directory' && scope.parent ? keyOfDirectory(scope.name, evaluation) : GLOBAL;
}

/** The scopes that a sample read from or wrote to. */
export function keysOfSample({ moment, before, namespace, name }: Sample, { access }: Occurrence): string[] {
  const moments = access === 'update' && before ? [before, moment] : [moment];
  const keys = moments.flatMap((each) =>
    arrivingWrites(each, namespace, name).map(({ scope }) => keyOfScope(scope, moment.evaluation)),
  );
  return access === 'cache' ? [GLOBAL, ...keys] : keys;
}

function keyOfBlock({ kind, clauses: [{ head }] }: Block, path: string): string {
  return kind === 'block' ? `block ${path} ${head.start}` : `${kind} ${head.args[0]?.text.toLowerCase()}`;
}

/** The blocks around a site, innermost first. A parameter lies in its own function. */
function blocksAround(site: Site): Block[] {
  const blocks = enclosingBlocks(site)
    .map(({ block }) => block)
    .reverse();
  if (site.occurrence.access !== 'parameter') return blocks;
  return [structureOf(site.tree).blocks.find(({ clauses }) => clauses[0].head === site.node)!, ...blocks];
}

export class VariableScopes {
  /** For each key, one that stands for the same variable. */
  private readonly joined = new Map<string, string>();
  private readonly keys = new Map<Site, string>();
  /** The scopes in whose own text the name is set, each with whether that certainly comes before any other use. */
  private readonly owners = new Map<string, boolean>();

  /** The sites of each file come in order. */
  constructor(
    private readonly evaluation: Evaluation | undefined,
    sites: readonly Site[],
  ) {
    const chains = sites.map((site) => this.scopesAround(site));
    const seen = new Set<string>();
    sites.forEach((site, index) => {
      const [own] = chains[index];
      if (this.declares(site, own) && !this.owners.has(own))
        this.owners.set(own, !seen.has(own) && isUnconditional(site));
      seen.add(own);
    });
    sites.forEach((site, index) => {
      const keys = this.keysOf(site, chains[index]);
      this.keys.set(site, keys[0]);
      this.join(keys);
    });
  }

  /** The same string for all sites of one variable. */
  variableOf(site: Site): string {
    return this.find(this.keys.get(site)!);
  }

  find(key: string): string {
    for (let next; (next = this.joined.get(key)) !== undefined;) key = next;
    return key;
  }

  join(keys: readonly string[]): void {
    const [first, ...others] = new Set(keys.map((key) => this.find(key)));
    for (const other of others) this.joined.set(other, first);
  }

  private declares({ occurrence: { access, namespace } }: Site, scope: string): boolean {
    if (namespace !== 'variable') return false;
    return access === 'parameter' || ((access === 'write' || access === 'update') && !scope.startsWith('macro '));
  }

  /** The scopes that the text shows, innermost first. Where they depend on a caller, `global` follows. */
  private scopesAround(site: Site): string[] {
    const chain: string[] = [];
    const blocks = blocksAround(site).filter(({ kind }) => kind === 'function' || kind === 'macro' || kind === 'block');
    for (const block of blocks) {
      chain.push(keyOfBlock(block, site.path));
      if (block.kind !== 'block') break;
    }
    const top = this.evaluation?.configuration.root ?? directoryOf(site.path);
    if (fileNameOf(site.path) === 'CMakeLists.txt' && blocks.every(({ kind }) => kind === 'block')) {
      for (let folder = directoryOf(site.path); folder.length > top.length; folder = directoryOf(folder))
        chain.push(keyOfDirectory(folder, this.evaluation));
    }
    const isForParent = isWrite(site.occurrence) && site.node.args.at(-1)?.text === 'PARENT_SCOPE';
    return [...chain.slice(isForParent ? 1 : 0), GLOBAL];
  }

  private keysOf(site: Site, chain: readonly string[]): string[] {
    const { occurrence, samples } = site;
    const isMacroArgument = occurrence.access === 'reference' || occurrence.access === 'parameter';
    const macro = chain.find((key) => key.startsWith('macro ') && this.owners.has(key));
    if (macro && isMacroArgument) return [macro];
    const observed = samples.flatMap((sample) => keysOfSample(sample, occurrence));
    if (occurrence.namespace !== 'variable' || occurrence.access === 'cache') return [GLOBAL, ...observed];

    const visible = chain.filter((key) => key === GLOBAL || (this.owners.has(key) && !key.startsWith('macro ')));
    const leaves = site.node.args.some(({ text }) => text === 'PROPAGATE');
    const last = visible.findIndex(
      (key, index) => key === GLOBAL || (this.owners.get(key)! && !(leaves && index === 0)),
    );
    const written = visible.slice(0, last + 1);
    // Which scope lies around a function or an included file is better told by evaluation.
    const isGuess =
      written.at(-1) === GLOBAL &&
      observed.length > 0 &&
      !(chain.length === 1 && fileNameOf(site.path) === 'CMakeLists.txt');
    const own = site.node.lowerName === 'block' && leaves ? [`block ${site.path} ${site.node.start}`] : [];
    return [...(isGuess ? written.slice(0, -1) : written), ...observed, ...own];
  }
}

/** Whether the site sets the variable afresh whenever its scope is entered. */
function isUnconditional(site: Site): boolean {
  const { access } = site.occurrence;
  if (access === 'parameter' || site.node.lowerName === 'foreach') return true;
  const [innermost] = blocksAround(site);
  const readsItself = site.node.args.some(({ text }) => text.includes(`\${${site.occurrence.name}}`));
  return (
    access === 'write' && !readsItself && (!innermost || innermost.kind === 'function' || innermost.kind === 'block')
  );
}
