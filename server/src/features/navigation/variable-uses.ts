/** The uses of one variable. */
import type { Evaluation } from '../../analysis/evaluation';
import { type Occurrence, occurrencesIn } from '../../analysis/occurrences';
import { isWrite, type CommandInFile, samplesOf } from '../../analysis/samples';
import { writesOf } from '../../analysis/writes';
import { toBytes } from '../../interpreter/bytes';
import type { FeatureContext } from '../context';
import { placeOf, usersVisit } from '../phrases';
import { commandsIn, isUsersFile, mentionsOf, type Source } from './corpus';
import { mayComeTo, type Use, Uses } from './uses';
import { GLOBAL, keyOfScope, keysOfSample, type Site, VariableScopes } from './variable-scopes';

export interface Variable extends CommandInFile {
  readonly kind: 'variable';
  readonly occurrence: Occurrence;
  /** In Unicode. For a computed name, the one that it came to. */
  readonly name: string;
}

/** A command that ran more often is taken to behave the same in its later runs. */
const SAMPLES = 200;

function siteOf(evaluation: Evaluation | undefined, place: CommandInFile, occurrence: Occurrence): Site {
  return { ...place, occurrence, samples: evaluation ? samplesOf(evaluation, place, occurrence, SAMPLES).samples : [] };
}

function useOf({ path, tree, node, occurrence }: Site): Use {
  return { path, tree, node, span: occurrence, writes: isWrite(occurrence) || occurrence.access === 'parameter' };
}

export class VariableUses extends Uses {
  private readonly scopes: VariableScopes;
  private readonly own: string;

  /** With `thorough`, it also finds the commands that compute the name. */
  constructor(
    context: FeatureContext,
    private readonly sources: readonly Source[],
    private readonly variable: Variable,
    thorough: boolean,
  ) {
    super(context);
    const { evaluation } = context;
    const sites = this.sitesOf(evaluation, variable.name);
    const isSame = ({ node, occurrence }: Site): boolean =>
      node === variable.node && occurrence.offset === variable.occurrence.offset;
    if (!sites.some(isSame)) sites.push(this.forName(siteOf(evaluation, variable, variable.occurrence)));
    this.scopes = new VariableScopes(evaluation, sites);
    const computed = thorough ? this.computedSites(evaluation) : [];
    for (const { samples, occurrence } of computed)
      for (const sample of samples) this.scopes.join(keysOfSample(sample, occurrence));
    const start = sites.find(isSame)!;
    this.own = this.scopes.variableOf(start);

    const mine = sites.filter((site) => this.scopes.variableOf(site) === this.own);
    for (const site of mine) if (site.occurrence.name === variable.name) this.written.push(useOf(site));
    for (const site of computed) this.addComputedSite(site);
    if (thorough && evaluation) this.addImplicitWrites(evaluation, mine, computed);
  }

  /** Whether a file that is configured from a template may see it. */
  get isGlobal(): boolean {
    return this.isOwn(GLOBAL);
  }

  isOwn(key: string): boolean {
    return this.scopes.find(key) === this.own;
  }

  /** A use of another name that this variable would run into if it had that name. */
  clashWith(evaluation: Evaluation | undefined, name: string): Site | undefined {
    const sites = this.sitesOf(evaluation, name);
    const others = new VariableScopes(evaluation, sites);
    const mine = new Set(this.written.map(({ tree }) => tree));
    return sites.find((site) => {
      const key = others.variableOf(site);
      const isWide = (each: string): boolean => !/^(?:function|macro|block) /.test(each);
      return this.isOwn(key) || (mine.has(site.tree) && (isWide(key) || isWide(this.own)));
    });
  }

  private sitesOf(evaluation: Evaluation | undefined, name: string): Site[] {
    const isEnvironment = this.variable.occurrence.namespace === 'environment';
    return mentionsOf(this.sources, name).flatMap((place) =>
      occurrencesIn(place.tree, place.node)
        .filter((occurrence) => occurrence.name === name && (occurrence.namespace === 'environment') === isEnvironment)
        .map((occurrence) => siteOf(evaluation, place, occurrence)),
    );
  }

  private forName(site: Site): Site {
    return { ...site, samples: site.samples.filter(({ name }) => name === toBytes(this.variable.name)) };
  }

  /** Those that came to the name, or that never ran and look as if they might. */
  private computedSites(evaluation: Evaluation | undefined): Site[] {
    const hasReference = (text: string): boolean => text.includes('${');
    return commandsIn(this.sources, hasReference, ({ args }) => args.some(({ text }) => hasReference(text))).flatMap(
      (place) =>
        occurrencesIn(place.tree, place.node).flatMap((occurrence) => {
          if (occurrence.name !== undefined || occurrence.access === 'parameter') return [];
          const site = siteOf(evaluation, place, occurrence);
          const own = this.forName(site);
          return own.samples.length > 0 || (site.samples.length === 0 && mayComeTo(textOf(site), this.variable.name))
            ? [own]
            : [];
        }),
    );
  }

  private addComputedSite(site: Site): void {
    const use = useOf(site);
    if (site.samples.length === 0) return this.addComputed(use, 'may compute its name');
    const isPassedOn = /^\$\{\w+\}$/.test(textOf(site));
    for (const sample of site.samples) {
      const keys = keysOfSample(sample, site.occurrence);
      if (keys.length > 0 && !keys.some((key) => this.isOwn(key))) continue;
      if (!isPassedOn || !this.addPassed(sample.moment.visit, sample.name, use.writes)) this.addComputed(use);
    }
  }

  /** Writes by commands that do not name it in the user's text: a standard module's, or `cmake_parse_arguments()`. */
  private addImplicitWrites(evaluation: Evaluation, mine: readonly Site[], computed: readonly Site[]): void {
    const sample = mine.flatMap(({ samples }) => samples).find(({ isPasted }) => !isPasted);
    if (!sample) return;
    const accounted = new Set([...mine, ...computed].map(({ node }) => node));
    for (const { visit, binding } of writesOf(sample.moment, sample.namespace, sample.name)) {
      if (!visit || accounted.has(visit.call.node) || !this.isOwn(keyOfScope(binding.scope, this.context.evaluation)))
        continue;
      // A call binds its parameters, which are named where the function is defined.
      if (binding.scope.opener === visit && mine.some(({ occurrence }) => occurrence.access === 'parameter')) continue;
      const place = placeOf(usersVisit(evaluation, visit));
      const isForeign = !isUsersFile(this.context, visit.call.file.path);
      if (!isForeign && !this.sources.some(({ path }) => path === place.path)) continue;
      if (!isForeign || !this.addPassed(visit, sample.name, true)) {
        this.addComputed(
          { ...place, span: { offset: 0, length: place.node.name.length }, writes: true },
          'sets it without naming it',
        );
      }
    }
  }
}

function textOf({ tree, node, occurrence: { offset, length } }: Site): string {
  return tree.text.slice(node.start + offset, node.start + offset + length);
}
