/** A variable that is never set, while a name that differs by case or a typo is. */
import { fromBytes, toBytes } from '../../../interpreter/bytes';
import { callPartNamed } from '../../../interpreter/function-call';
import { isOn } from '../../../interpreter/values';
import type { CommandNode } from '../../../syntax/tree';
import type { Moment } from '../../moment';
import { isWrite } from '../../samples';
import { recorded } from '../../visit';
import { arrivingWrites } from '../../writes';
import { IMPLICIT_ARGUMENT } from '../arguments';
import { type Finding, relatedTo, renameTo } from '../finding';
import { type LintedFile, perFile } from '../linted-file';
import { misspelledSettings } from '../misspelled-settings';
import { type UnsetRead, unsetReads } from '../reads';
import { intendedName } from '../spelling';
import { factsOf } from '../survey';
import { unusedDefinitions } from '../unused-definitions';

/** Commands that set variables whose names start with one of their arguments. */
const SETS_BY_PREFIX = [
  'find_package',
  'find_dependency',
  'pkg_check_modules',
  'pkg_search_module',
  'cmake_parse_arguments',
];

/** Each is compared with every name that is set. */
const MOST_SUSPECTS = 300;

function isEverSet({ evaluation: { history } }: LintedFile, name: string): boolean {
  const bytes = toBytes(name);
  const isOfCalls = callPartNamed(bytes) !== undefined;
  return isOfCalls || history.variable.timesOf(bytes).length + history.cache.timesOf(bytes).length > 0;
}

const namesEverSet = perFile(({ evaluation: { history } }) => {
  return new Set([...history.variable.namesEverBound(), ...history.cache.namesEverBound()].map(fromBytes));
});

/** Whether a search that found nothing, or did not run, could have set it. */
function hasOpenPrefix(file: LintedFile, name: string): boolean {
  return SETS_BY_PREFIX.flatMap((command) => file.corpus.calls(command)).some(({ path, node }) => {
    const prefix = node.args[node.args[0]?.text === 'PARSE_ARGV' ? 2 : 0]?.text;
    if (!prefix || !name.toUpperCase().startsWith(prefix.toUpperCase())) return false;
    const visit = file.evaluation.visitsOf(path, node).at(-1);
    if (!visit || node.lowerName === 'cmake_parse_arguments') return !visit;
    const after = file.evaluation.after(visit);
    return !isOn(after.value('variable', `${toBytes(prefix)}_FOUND`));
  });
}

function mayBeSet(file: LintedFile, name: string): boolean {
  const { corpus } = file;
  if (corpus.mayDefine('variables', name) || corpus.tests('DEFINED', name)) return true;
  return corpus.mentions(`-D${name}`).length > 0 || hasOpenPrefix(file, name);
}

/** What is set at that moment. A definition that nothing reads is more likely the misspelled one itself. */
function intendedAt(file: LintedFile, name: string, moment: Moment): string | undefined {
  const isSet = (other: string): boolean =>
    moment.value('variable', toBytes(other)) !== undefined &&
    (moment.binding('variable', toBytes(other)) !== undefined || file.evaluation.final.wasUsed(toBytes(other)));
  return intendedName(name, namesEverSet(file), isSet);
}

/** On a line that is never reached: what an earlier command of the file sets or declares. */
function intendedInText({ tree, corpus }: LintedFile, name: string, reader: CommandNode): string | undefined {
  const isSet = (other: string): boolean =>
    corpus
      .usesOf(other)
      .some(
        ({ tree: own, node, occurrence }) =>
          own === tree && node.start < reader.start && (isWrite(occurrence) || occurrence.access === 'parameter'),
      );
  return intendedName(name, factsOf(tree).definitions.variables.literal, isSet);
}

function check(file: LintedFile, { node, occurrence, samples }: UnsetRead): Finding | undefined {
  const name = occurrence.name!;
  const moment = samples[0]?.moment;
  const meant = moment ? intendedAt(file, name, moment) : intendedInText(file, name, node);
  // It is normal for one of CMake's variables to be unset, so only its own name in other letters is suspect.
  if (file.reference.variable(name) && meant?.toUpperCase() !== name.toUpperCase()) return undefined;
  if (!meant || file.hasUnreadCode(moment) || mayBeSet(file, name)) return undefined;
  const value = moment ? `, which is ${file.say.value(moment, moment.value('variable', toBytes(meant)))}` : '';
  const origin = moment && recorded(arrivingWrites(moment, 'variable', toBytes(meant))[0]?.origin);
  return {
    node,
    span: occurrence,
    message: `${name} is never set. Did you mean ${meant}${value}?`,
    related: origin ? [relatedTo(origin, `${meant} is set here`)] : [],
    fixes: [renameTo(node, occurrence, meant)],
  };
}

export function* misspelledVariable(file: LintedFile): Iterable<Finding> {
  const { definitions } = factsOf(file.tree);
  const suspects = unsetReads(file).filter(
    ({ isAlways, occurrence: { name, access } }) =>
      isAlways &&
      name &&
      !IMPLICIT_ARGUMENT.test(name) &&
      !isEverSet(file, name) &&
      !definitions.variables.mayHave(name) &&
      (access === 'reference' || !file.reference.variable(name)),
  );
  for (const read of suspects.slice(0, MOST_SUSPECTS)) {
    const finding = check(file, read);
    if (finding) yield finding;
  }
  yield* misspelledSettings(file);
  yield* unusedDefinitions(file);
}
