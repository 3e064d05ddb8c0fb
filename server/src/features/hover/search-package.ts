/** What a hover says of one `find_package()` call. */
import type { Evaluation } from '../../analysis/evaluation';
import { type Alternative, Moment } from '../../analysis/moment';
import { recorded, type RecordedVisit } from '../../analysis/visit';
import type { ConfigRecord, PackageRecord, SearchRecord } from '../../commands/find/search-log';
import { lowerCase, upperCase } from '../../interpreter/bytes';
import { isOn } from '../../interpreter/values';
import type { FeatureContext } from '../context';
import { plain } from '../markdown';
import type { Phrases } from '../phrases';
import { readable } from '../wording';
import { asCode, bulletList, fileLink, inLine } from './lists';
import { listAt, placeParagraphs, rootNote, skippedBy, usesPrefixPath } from './search-item';

const SHOWN_TARGETS = 12;
const SHOWN_ROWS = 8;

/** What the call left in the first of the package's variables with these suffixes that has a value. */
function resultOf(evaluation: Evaluation, record: PackageRecord, ...suffixes: string[]): Alternative[] {
  const { visit, name, module, endTime } = record;
  const moment = new Moment(evaluation, recorded(visit)!, endTime);
  // Older find modules set only the variables in upper case.
  const prefixes = module === undefined ? [name] : [name, upperCase(name)];
  const values = suffixes.flatMap((suffix) => prefixes.map((prefix) => moment.value('variable', prefix + suffix)));
  return moment.alternatives(values.find(Boolean));
}

/** Undefined if that is not known. */
function isFound(evaluation: Evaluation, record: PackageRecord): boolean | undefined {
  if (record.way === 'disabled') return false;
  const outcomes = resultOf(evaluation, record, '_FOUND');
  if (outcomes.some(({ state }) => state === 'unknown')) return undefined;
  const verdicts = new Set(outcomes.map(({ text }) => isOn(text)));
  return verdicts.size === 1 ? verdicts.has(true) : undefined;
}

/** The name, with the version if that is known. */
export function packageTitle(evaluation: Evaluation, record: PackageRecord): string {
  const [version, other] = resultOf(evaluation, record, '_VERSION', '_VERSION_STRING');
  const isKnown = version.state === 'known' && !other;
  return asCode(record.name) + (isKnown ? plain(` ${readable(version.text)}`) : '');
}

/** The find module, or else the configuration file that was accepted. */
export function packageFile({ module, config }: PackageRecord): string | undefined {
  return module ?? config?.candidates.find(({ reason }) => reason === undefined)?.path;
}

function contains({ visit, endTime }: PackageRecord, inner: SearchRecord): boolean {
  return inner.visit.start >= visit.start && inner.visit.start < endTime;
}

export function packageParagraphs(context: FeatureContext, say: Phrases, record: PackageRecord): string[] {
  return new PackageHover(context, say, record).paragraphs();
}

class PackageHover {
  private readonly visit: RecordedVisit;
  private readonly before: Moment;
  /** The searches that the package's own files made, at any depth. */
  private readonly inner: readonly SearchRecord[];

  constructor(
    private readonly context: FeatureContext,
    private readonly say: Phrases,
    private readonly record: PackageRecord,
  ) {
    this.visit = recorded(record.visit)!;
    this.before = say.evaluation.before(this.visit);
    this.inner = say.evaluation.searches.all().filter((other) => other !== record && contains(record, other));
  }

  paragraphs(): string[] {
    const { say, record } = this;
    const { name, way, requestedVersion } = record;
    if (way === 'disabled')
      return [`**Search skipped:** ${asCode(`CMAKE_DISABLE_FIND_PACKAGE_${name}`)} is on, so it is not found.`];
    const found = isFound(say.evaluation, record);
    if (found) return [`**Found** ${packageTitle(say.evaluation, record)}`, ...this.details(), this.targets()];
    if (found === undefined) {
      const [cause] = resultOf(say.evaluation, record, '_FOUND').flatMap(({ causes }) => causes);
      const settles = cause.settledByConfiguring ? ' Configuring the project once would settle it.' : '';
      const heading = `Whether ${asCode(name)} is found is **unknown**, because ${say.cause(cause)}.${settles}`;
      const hasFailures = this.ownSearches().some((each) => each.kind === 'item' && each.result === undefined);
      return [heading, ...this.details(), ...(hasFailures ? this.failure() : [])];
    }
    const heading =
      record.module !== undefined &&
      resultOf(say.evaluation, record, '_FOUND')[0].state === 'unset' &&
      !this.standardFailure()
        ? `The find module does not set ${asCode(`${name}_FOUND`)}.`
        : `**Not found:** ${asCode(name)}${requestedVersion ? plain(` ${readable(requestedVersion)}`) : ''}`;
    return [heading, this.reason(), ...this.details(), ...this.failure()];
  }

  /** The call itself, and those for the same package by which a find module tries Config mode first. */
  private configSearches(): ConfigRecord[] {
    const name = lowerCase(this.record.name);
    return [this.record, ...this.inner].flatMap((each) =>
      each.kind === 'package' && each.config && lowerCase(each.name) === name ? [each.config] : [],
    );
  }

  private details(): string[] {
    const { context, record } = this;
    const { way, module, config } = record;
    if (way === 'provider') return ['The dependency provider supplied it, so nothing was searched.'];
    const candidates = this.configSearches().flatMap((each) => each.candidates);
    const accepted = candidates.find(({ reason }) => reason === undefined);
    const refused = candidates.flatMap(({ path, version, reason }) =>
      reason === undefined
        ? []
        : `${fileLink(context, path)}${version && plain(`, version ${readable(version)}`)}: ${plain(readable(reason))}`,
    );
    const files = [
      module !== undefined && `Find module: ${fileLink(context, module)}`,
      accepted && `Configuration file: ${fileLink(context, accepted.path)}`,
    ];
    return [
      files.filter(Boolean).join('  \n'),
      ...(way === 'redirection'
        ? ['`CMAKE_FIND_PACKAGE_REDIRECTS_DIR` has a file for it, as FetchContent writes one, so nothing was searched.']
        : config
          ? this.givenDirectory(config)
          : []),
      bulletList('Refused:', refused, SHOWN_ROWS),
      this.innerSearches(),
    ];
  }

  private givenDirectory({ givenDirectory, skipped }: ConfigRecord): string[] {
    if (givenDirectory === undefined) return [];
    const variable = `${this.record.name}_DIR`;
    if (!skipped) return [`${asCode(variable)} was ${asCode(givenDirectory)}, which has no acceptable file.`];
    return [
      `**Search skipped:** ${asCode(variable)} already names this folder.`,
      ...skippedBy(this.say, this.before, variable),
    ];
  }

  /**
   * The searches of the package's own files, with failures first if it is not found. A variable that was searched several
   * times counts by its last result.
   */
  private innerSearches(): string {
    const { evaluation } = this.say;
    const rows = new Map<string, { text: string; failed: boolean }>();
    for (const each of this.ownSearches()) {
      if (each.kind === 'package') {
        const found = isFound(evaluation, each);
        const verdict = found === undefined ? 'unknown' : found ? 'found' : 'not found';
        rows.set(each.name, { text: `the package ${asCode(each.name)}: ${verdict}`, failed: found === false });
      } else if (each.result === undefined) {
        const text = `${asCode(each.variable)}: found no ${inLine(each.names.map(asCode), 4)}`;
        rows.set(each.variable, { text, failed: true });
      } else if (!each.skipped || rows.get(each.variable)?.failed !== false) {
        const isCached =
          evaluation.before(recorded(each.visit)!).binding('variable', each.variable)?.value === undefined;
        const note = each.skipped ? ` (search skipped: ${isCached ? 'cached' : 'already set'})` : '';
        const text = `${asCode(each.variable)}: ${each.result ? asCode(each.result) : 'empty'}${note}`;
        rows.set(each.variable, { text, failed: false });
      }
    }
    const failuresFirst = isFound(evaluation, this.record) === false;
    const sorted = [...rows.values()].sort((a, b) => (Number(a.failed) - Number(b.failed)) * (failuresFirst ? -1 : 1));
    return bulletList(
      'Its searches:',
      sorted.map(({ text }) => text),
      SHOWN_ROWS,
    );
  }

  /** Without those inside other packages, and without a find module's own try of Config mode. */
  private ownSearches(): SearchRecord[] {
    const packages = this.inner.filter((each) => each.kind === 'package');
    const others = packages.filter(({ name }) => lowerCase(name) !== lowerCase(this.record.name));
    return this.inner.filter(
      (each) =>
        (each.kind === 'item' || others.includes(each)) &&
        !others.some((other) => other.visit !== each.visit && contains(other, each)),
    );
  }

  /** A second call makes no targets, but those in the package's namespace are still its own. */
  private targets(): string {
    const { searches } = this.say.evaluation;
    const namespace = `${lowerCase(this.record.name)}::`;
    const all = searches.targetsBefore(this.record.endTime);
    const names = [
      ...all.filter(({ name }) => lowerCase(name).startsWith(namespace)),
      ...all.slice(searches.targetsBefore(this.visit.start).length),
    ].map(({ name }) => asCode(name));
    return names.length > 0 ? `Targets: ${inLine(names, SHOWN_TARGETS)}` : '';
  }

  /** What find_package_handle_standard_args() has to say of this package, even under QUIET. */
  private standardFailure(): string | undefined {
    const { evaluation } = this.say;
    const module = `${evaluation.configuration.installation.root}/Modules/FindPackageHandleStandardArgs.cmake`;
    const isOwn = (visit: RecordedVisit): boolean => {
      let caller = visit.parent;
      while (caller && caller.call.node.lowerName !== 'find_package') caller = caller.parent;
      return caller === this.visit;
    };
    const failure = evaluation
      .visitsIn(module)
      .findLast((visit) => visit.call.node.lowerName === '_fphsa_failure_message' && isOwn(visit));
    return failure && evaluation.before(failure).argument(0);
  }

  private reason(): string {
    const { config, module } = this.record;
    const [{ text: notFoundMessage }] = resultOf(this.say.evaluation, this.record, '_NOT_FOUND_MESSAGE');
    const hasRefused = module === undefined && config?.candidates.some(({ reason }) => reason === undefined);
    const message = this.standardFailure() ?? (hasRefused ? notFoundMessage : undefined);
    const text = message && plain(readable(message).replace(/\s+/g, ' ').trim());
    if (!hasRefused) return text ?? '';
    return `Its configuration file ran and declared it not found${text ? `: ${text}` : '.'}`;
  }

  /** Where it looked, and what to set. */
  private failure(): string[] {
    const { context, say, record, before } = this;
    const { name, module, config, allowsModule } = record;
    const roots = [`${name}_ROOT`, `${upperCase(name)}_ROOT`];
    const given = [...roots, 'CMAKE_PREFIX_PATH'].flatMap((variable) => listAt(before, variable));
    if (module !== undefined) {
      const failed = this.ownSearches().filter((each) => each.kind === 'item' && each.result === undefined);
      const directories = failed.flatMap((each) => (each.kind === 'item' ? each.directories : []));
      return [
        ...(failed.length > 0 ? placeParagraphs(context, say, 'Looked in', directories, given) : []),
        rootNote(before, 'LIBRARY'),
        `If it is installed elsewhere, set ${asCode(roots[0])} to its prefix, or add that to \`CMAKE_PREFIX_PATH\`.`,
      ];
    }
    const noModule = `There is no ${asCode(`Find${name}.cmake`)} in \`CMAKE_MODULE_PATH\` or among CMake's modules.`;
    if (!config) return [noModule, 'Add the folder that holds it to `CMAKE_MODULE_PATH`.'];
    if (config.candidates.some(({ reason }) => reason === undefined)) return [];
    const readsPrefixes = usesPrefixPath(before, record);
    const verb = `Looked for ${inLine(config.fileNames.map(asCode), SHOWN_ROWS)} under`;
    const prefixes = config.prefixes.filter((prefix) => !prefix.endsWith('/CMakeFiles/pkgRedirects'));
    const direct = `Set ${asCode(`${name}_DIR`)} to the folder that holds ${config.candidates.length > 0 ? 'a suitable' : 'its'} configuration file`;
    return [
      allowsModule ? noModule : '',
      ...placeParagraphs(context, say, verb, prefixes, readsPrefixes ? given : prefixes),
      rootNote(before, 'PACKAGE'),
      readsPrefixes
        ? `${direct}, or add its installation prefix to \`CMAKE_PREFIX_PATH\`.`
        : `${direct}. This search ignores \`CMAKE_PREFIX_PATH\`.`,
    ];
  }
}
