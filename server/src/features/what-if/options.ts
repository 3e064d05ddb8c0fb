/** `cmakeLens/options`: the cache entries that a project lets its users set. */
import type { Evaluation } from '../../analysis/evaluation';
import { defaultOf, initialReadAt } from '../../analysis/given-values';
import { allDeclarations, type Declaration, firstDeclaration } from '../../analysis/lint/cache-declarations';
import type { Moment } from '../../analysis/moment';
import { givenDefinitions } from '../../analysis/sources';
import { recorded, type RecordedVisit } from '../../analysis/visit';
import { arrivingWrites } from '../../analysis/writes';
import { fromBytes } from '../../interpreter/bytes';
import { expandList } from '../../interpreter/lists';
import { hasUnknown } from '../../interpreter/unknown';
import { isOn } from '../../interpreter/values';
import type { OptionDescription, OptionsAnswer } from '../../what-if-protocol';
import { type FeatureContext, locationOf } from '../context';
import { comesFrom, sourceOf } from '../given';
import { Phrases, usersVisit } from '../phrases';
import { readable } from '../wording';

const SETTABLE = /^(?:BOOL|STRING|PATH|FILEPATH)$/;
/** The modules that these run declare CMake's settings, and not the project's. */
const OF_CMAKE = /^(?:project|enable_language|find_package)$/;

export function options(context: FeatureContext): OptionsAnswer | null {
  const { evaluation, files } = context;
  if (evaluation?.configuration.kind !== 'project') return null;
  const described = allDeclarations(evaluation).flatMap((each) => describe(context, evaluation, each) ?? []);
  return { project: files.uriOf(evaluation.configuration.root), options: described };
}

/** Undefined unless a command declares the entry for users to set. The name is in bytes. */
export function optionNamed(
  context: FeatureContext,
  evaluation: Evaluation,
  name: string,
): OptionDescription | undefined {
  const declaration = firstDeclaration(evaluation, name);
  return declaration && describe(context, evaluation, declaration);
}

function typeAndHelp(moment: Moment): { type: string; help: string } {
  const args = moment.arguments().map(({ value }) => value);
  if (moment.visit.call.node.lowerName === 'option') return { type: 'BOOL', help: args[1] ?? '' };
  const at = args.length - (args.at(-1) === 'FORCE' ? 3 : 2);
  return { type: args[at], help: args[at + 1] };
}

function describe(
  context: FeatureContext,
  evaluation: Evaluation,
  declaration: Declaration,
): OptionDescription | undefined {
  const { name, visit } = declaration;
  const { type, help } = typeAndHelp(evaluation.before(visit));
  const end = evaluation.end();
  if (!end || !SETTABLE.test(type)) return undefined;
  const say = new Phrases(context, evaluation, 'text');
  const own = usersVisit(evaluation, visit);
  const hiding = hidingWrite(evaluation, declaration);
  // An option() that yields to a normal variable makes no entry.
  const raw = end.value('cache', name) ?? evaluation.after(visit).value('variable', name);
  const [first, second] = end.alternatives(raw).filter(({ state }) => state !== 'unset');
  const value = first?.state === 'known' && !second ? first.text : undefined;
  const cause = value === undefined ? first?.causes[0] : undefined;
  const initial = initialReadAt(end, 'cache', name);
  const writer = initial ? undefined : (recorded(arrivingWrites(end, 'cache', name).at(-1)?.origin) ?? hiding);
  const isGiven = givenDefinitions(evaluation.configuration).some((given) => given.name === name);
  const isForced = writer !== undefined && (isGiven || declaration.forces);
  const fallback = defaultOf(evaluation, name)?.value;
  const choices = evaluation.final.cacheProperty(name, 'STRINGS') ?? '';
  return {
    name: fromBytes(name),
    type,
    help: readable(help),
    value: value === undefined ? undefined : fromBytes(value),
    unknown: value === undefined ? (cause ? say.cause(cause) : 'the project removes the entry') : undefined,
    isOn: type === 'BOOL' && value !== undefined ? isOn(value) : undefined,
    default: fallback === undefined ? undefined : fromBytes(fallback),
    origin: initial
      ? comesFrom(sourceOf(end, name, initial))
      : !writer || (!isForced && !hiding && (writer === visit || value === declaration.value))
        ? 'the default'
        : `set by ${say.visit(writer)}`,
    isWhatIf: evaluation.configuration.whatIfDefinitions.some((given) => given.name === name),
    overruled: hiding
      ? `the normal variable from ${say.visit(hiding)} takes precedence`
      : isForced && isGiven
        ? `${say.visit(writer)} overwrites it`
        : undefined,
    choices: hasUnknown(choices) ? [] : expandList(choices).map(fromBytes),
    group: groupOf(evaluation, declaration, own),
    location: locationOf(context, own.call.file.path, own.call.node),
  };
}

/** The command that set a normal variable of the same name, if one is in effect after the declaration. */
function hidingWrite(evaluation: Evaluation, { name, visit }: Declaration): RecordedVisit | undefined {
  const binding = evaluation.after(visit).binding('variable', name);
  return binding?.value === undefined || hasUnknown(binding.value) ? undefined : recorded(binding.origin);
}

function groupOf(evaluation: Evaluation, { name, visit }: Declaration, own: RecordedVisit): OptionDescription['group'] {
  const isInModule = evaluation.isCMakesOwn(visit.call.file.path);
  if (isInModule && (visit.call.node.lowerName !== 'option' || OF_CMAKE.test(own.call.node.lowerName))) return 'cmake';
  return evaluation.final.cacheProperty(name, 'ADVANCED') === '1' ? 'advanced' : 'project';
}
