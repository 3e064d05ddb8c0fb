/** Completes values: of variables, properties and options, and of parameters that take one of a few words. */
import { CompletionItemKind } from 'vscode-languageserver-types';
import type { CommandInFile } from '../../analysis/samples';
import { fromBytes } from '../../interpreter/bytes';
import { expandList } from '../../interpreter/lists';
import type { Match } from '../../interpreter/signature-match';
import { hasUnknown } from '../../interpreter/unknown';
import { everyFeature } from '../../project/model/compile-features';
import type { CallSite } from '../call-site';
import type { FeatureContext } from '../context';
import { item, Rank, type Suggestion } from './items';
import type { Folders } from './names';
import { callsInProject } from './project-files';
import { BOOLEANS, LANGUAGES, valuesOfProperty, valuesOfVariable } from './usual-values';

/** By command: the command that declares the names which it takes. */
const DECLARED_BY = new Map([
  ['fetchcontent_makeavailable', 'fetchcontent_declare'],
  ['fetchcontent_getproperties', 'fetchcontent_declare'],
  ['fetchcontent_populate', 'fetchcontent_declare'],
  ['externalproject_get_property', 'externalproject_add'],
  ['externalproject_add_step', 'externalproject_add'],
  ['externalproject_add_steptargets', 'externalproject_add'],
  ['externalproject_add_stepdependencies', 'externalproject_add'],
]);
const DESCRIBES_BOOLEAN = /\b(?:boolean|whether|true|false|enabled?|disabled?)\b/i;

export function valueItems(words: readonly string[], rank: Rank = Rank.Expected): Suggestion[] {
  return words.map((word) => item(word, CompletionItemKind.EnumMember, rank));
}

/** The `STRINGS` of the cache entry, and the values that CMake documents for the variable. */
export function variableValues(context: FeatureContext, name: string): Suggestion[] {
  const strings = callsInProject(context, 'set_property')
    .filter(({ node }) => node.args[0]?.text === 'CACHE' && node.args.some(({ text }) => text === 'STRINGS'))
    .flatMap((call) => argumentsOfEachRun(context, call))
    .flatMap((args) => {
      const at = args.indexOf('PROPERTY');
      return args[at + 1] === 'STRINGS' && args.slice(1, at).includes(name) ? args.slice(at + 2) : [];
    })
    .flatMap((value) => expandList(value));
  return [...valueItems(strings), ...valueItems(valuesOfVariable(name) ?? [], strings.length ? Rank.Known : undefined)];
}

/** For the argument at the cursor, given what one form of the command makes of the arguments. */
export function argumentValues(context: FeatureContext, site: CallSite, match: Match, folders: Folders): Suggestion[] {
  const { node, words, index } = site;
  const { lowerName } = node;
  const { parameter, group } = match.args[index];
  // A quoted argument is mostly a sentence, which ON and OFF would only interrupt.
  const booleans = site.argument?.delimiter === 'quoted' ? [] : valueItems(BOOLEANS);

  const declaring = DECLARED_BY.get(lowerName);
  if (declaring && (index === 0 || lowerName === 'fetchcontent_makeavailable'))
    return declaredNames(context, declaring).filter(({ label }) => !words.toSpliced(index, 1).includes(label));
  if (lowerName === 'option') return index === 2 ? booleans : [];
  if (lowerName === 'cmake_dependent_option') return index === 2 || index === 4 ? booleans : [];
  if (lowerName === 'set' && parameter?.name === 'value') {
    const values = variableValues(context, words[0] ?? '');
    return values.length > 0 || index > 1 ? values : booleans;
  }

  const property = match.args.findLastIndex((each, at) => at < index && each.parameter?.role === 'property');
  if (property >= 0 && parameter?.name === 'value') {
    const name = words[property] ?? '';
    if (name === 'STRINGS') return valueItems(valuesOfVariable(words[1] ?? '') ?? []);
    const values = valuesOfProperty(name);
    if (values) return valueItems(values);
    const entry = context.reference.property(name);
    return !entry || DESCRIBES_BOOLEAN.test(context.reference.markdown(entry)) ? booleans : [];
  }

  if (lowerName === 'find_package' && parameter?.name === 'component') return folders.components(words[0] ?? '');
  if (lowerName === 'target_compile_features' && parameter?.name === 'feature') return compileFeatures();
  if (lowerName === 'project' && parameter?.name === 'language-name') return valueItems([...LANGUAGES, 'NONE']);
  if (/^(?:lang|language)s?$/.test(parameter?.name ?? '')) return valueItems(LANGUAGES);
  if (parameter && group?.keywords.includes('CONFIGURATIONS')) return variableValues(context, 'CMAKE_BUILD_TYPE');
  return parameter?.name === 'bool' ? booleans : [];
}

export function compileFeatures(): Suggestion[] {
  // The single features date from before the `_std_` ones, and CMake adds no more of them.
  return everyFeature().flatMap((name) => valueItems([name], name.includes('_std_') ? Rank.Expected : Rank.Known));
}

function declaredNames(context: FeatureContext, declaring: string): Suggestion[] {
  return callsInProject(context, declaring)
    .flatMap((call) => argumentsOfEachRun(context, call))
    .flatMap(([name]) => (name ? [item(name, CompletionItemKind.Module, Rank.Expected)] : []));
}

/** Expanded, for each time that the command ran, else as written. An argument that is not known is empty. */
function argumentsOfEachRun({ evaluation }: FeatureContext, { path, node }: CommandInFile): string[][] {
  const written = node.args.map(({ text }) => (text.includes('${') ? '' : text));
  const runs = written.includes('') ? (evaluation?.visitsOf(path, node) ?? []) : [];
  if (runs.length === 0) return [written];
  return runs.map((visit) =>
    evaluation!
      .before(visit)
      .arguments()
      .map(({ value }) => (hasUnknown(value) ? '' : fromBytes(value))),
  );
}
