/** The state of the variables at one point of an evaluation. Names and values are in bytes. */
import type { Binding, Scope } from '../interpreter/bindings';
import { callVariableNames } from '../interpreter/function-call';
import { hasUnknown } from '../interpreter/unknown';
import { literalName, type Namespace, parseTemplate, type Part, type Reference } from '../syntax/references';
import type { Evaluation } from './evaluation';
import { type Cause, consequenceOf, type Label } from './unknowns/decisions';
import { explore, leavesOf, type Step } from './unknowns/explore';
import { type ListItems, listItems } from './unknowns/list-items';
import { Blocked, type Raw } from './unknowns/placeholders';
import type { RecordedVisit } from './visit';

/** One thing that a value can turn out to be. */
export interface Alternative {
  readonly state: 'known' | 'unset' | 'unknown';
  /** For an unknown one, what is known of it, with placeholders for the rest. */
  readonly text: string;
  /** The conditions that lead to it, as far as they have names. */
  readonly when: readonly Label[];
  /** Why it is unknown, or why it is not the only alternative. */
  readonly causes: readonly Cause[];
  /** It stands for more possibilities than were gone through. */
  readonly isCut?: true;
}

/** How many decisions a value is split on for showing. */
const SPLITS = 40;
const DEEPEST_REFERENCE = 100;

export class Moment {
  constructor(
    readonly evaluation: Evaluation,
    readonly visit: RecordedVisit,
    readonly time: number,
    /** Whose view of the variables it is. */
    readonly scope: Scope = visit.scope,
  ) {}

  /** The same moment as an enclosing scope sees it. */
  from(scope: Scope): Moment {
    return new Moment(this.evaluation, this.visit, this.time, scope);
  }

  /** For `variable`, the normal variable's. */
  binding(namespace: Namespace, name: string): Binding | undefined {
    const history = this.evaluation.history[namespace];
    return namespace === 'variable'
      ? history.bindingIn(this.scope, name, this.time)
      : history.bindingAt(name, this.time);
  }

  /** What the variable holds; for `variable`, that is the cache entry if there is no normal one. */
  value(namespace: Namespace, name: string): Raw {
    return this.assuming(() => {
      const { evaluation } = this;
      const { unknowns } = evaluation;
      if (hasUnknown(name))
        return unknowns.lift(() => this.value(namespace, unknowns.placeholders.resolve(name)!), this.visit);
      const key = evaluation.keyOf(namespace, name);
      const binding = this.binding(namespace, name);
      if (namespace === 'variable')
        return unknowns.effectiveValue(key, binding, this.binding('cache', name), this.scope, this.time);
      const value = unknowns.wildcards.apply(namespace, key, binding, this.scope, this.time);
      return namespace === 'environment' && !binding
        ? unknowns.placeholders.orElse(value, evaluation.initialEnvironment(name))
        : value;
    });
  }

  /** What a macro pastes in for `${name}`, if the command stands in one that has this parameter. */
  macroArgument(name: string): string | undefined {
    return this.visit.frame.macro?.lookupName(name);
  }

  /** The names that `macroArgument` knows, apart from ARGV and its kin. */
  macroParameters(): string[] {
    const { macro } = this.visit.frame;
    return macro ? [...macro.parameters, 'ARGN'] : [];
  }

  /** What a reference in the command gives; unset rather than empty where its variable is. */
  reference(reference: Reference, depth = 0): Raw {
    const name = reference.namespace === 'variable' ? literalName(reference) : undefined;
    const pasted = name === undefined ? undefined : this.macroArgument(name);
    if (pasted !== undefined) return depth > 0 ? pasted : this.expandPasted(pasted);
    if (name === 'CMAKE_CURRENT_LIST_LINE') return String(this.lineOf(reference));
    return depth > DEEPEST_REFERENCE
      ? undefined
      : this.value(reference.namespace, this.expand(reference.name, depth + 1));
  }

  expand(parts: readonly Part[], depth = 0): string {
    const { placeholders } = this.evaluation.unknowns;
    return parts
      .map((part) => (typeof part === 'string' ? part : placeholders.asText(this.reference(part, depth))))
      .join('');
  }

  /** The value of one of the command's arguments as written, before it is divided into list items. */
  argument(index: number): string {
    const { text, delimiter } = this.visit.call.args[index];
    return delimiter === 'bracket' ? text : this.expand(parseTemplate(text).parts);
  }

  /** The arguments that the command got, each with the index of the one as written that gave it. */
  arguments(): Array<{ readonly value: string; readonly index: number }> {
    const { lists } = this.evaluation.unknowns;
    return this.visit.call.args.flatMap(({ quoted }, index) => {
      const value = this.argument(index);
      return (quoted ? [value] : this.assuming(() => lists.split(value, []))).map((item) => ({ value: item, index }));
    });
  }

  /** All that a value can be here. There is at least one, and no two are the same. */
  alternatives(raw: Raw): Alternative[] {
    if (raw === undefined || !hasUnknown(raw))
      return [{ state: raw === undefined ? 'unset' : 'known', text: raw ?? '', when: [], causes: [] }];
    const { placeholders } = this.evaluation.unknowns;
    const leaves = leavesOf(this.assuming(() => explore(() => placeholders.resolve(raw, true), SPLITS)));
    const found = new Map<string, Alternative>();
    const isOpaque = leaves.some(({ outcome }) => outcome.kind === 'blocked' || hasUnknown(outcome.value ?? ''));
    for (const { outcome, steps } of leaves.sort((a, b) => inSourceOrder(a.steps, b.steps))) {
      // That an opaque value may also be unset is nothing to tell.
      if (isOpaque && steps.some(({ choice, option }) => choice?.quiet && option === 0)) continue;
      const alternative =
        outcome.kind === 'value' ? this.describe(outcome.value, steps) : tooMany(outcome.by as Blocked, raw);
      const key =
        alternative.state === 'unknown' ? `?${alternative.causes[0].reason}` : alternative.state + alternative.text;
      const same = found.get(key);
      found.set(key, same ? merge(same, alternative) : alternative);
    }
    return found.size > 0 ? [...found.values()] : [this.describe(raw, [])];
  }

  /** The items that a value may have here, as a list. */
  items(raw: Raw): ListItems {
    const { placeholders, lists } = this.evaluation.unknowns;
    return this.assuming(() => listItems(placeholders, lists, raw));
  }

  /** The value, if it is certainly one and the same here. Unset is undefined, and anything else is null. */
  certain(raw: Raw): string | undefined | null {
    const [only, other] = this.alternatives(raw);
    if (other || only.state === 'unknown') return null;
    return only.state === 'known' ? only.text : undefined;
  }

  /** The names that may have a value in a namespace, sorted. */
  names(namespace: Namespace): string[] {
    return this.candidateNames(namespace).filter((name) => this.binding(namespace, name)?.isSet);
  }

  /** The names that may have a binding in a namespace, in this scope or one around it. Sorted. */
  candidateNames(namespace: Namespace): string[] {
    const names = new Set(this.evaluation.history[namespace].namesBoundSoFar());
    for (let scope = namespace === 'variable' ? this.scope : undefined; scope; scope = scope.parent) {
      for (const name of scope.passed ? callVariableNames(scope.passed) : []) names.add(name);
    }
    return [...names].sort();
  }

  private describe(value: Raw, steps: readonly Step[]): Alternative {
    const named = steps.filter(({ choice }) => !choice?.quiet);
    const when = named.flatMap(({ choice, option }) => choice?.labels[option] ?? []);
    const opaque = this.evaluation.unknowns.placeholders.all(value).map(({ cause }) => cause);
    const state = value === undefined ? 'unset' : opaque.length > 0 ? 'unknown' : 'known';
    return {
      state,
      text: value ?? '',
      when,
      causes: [...new Set([...opaque, ...named.map(({ decision }) => decision.cause)])],
    };
  }

  /** What a macro pastes in is expanded in its turn. */
  private expandPasted(text: string): string {
    const template = /[$\\]/.test(text) ? parseTemplate(text) : undefined;
    return template && !template.error ? this.expand(template.parts, 1) : text;
  }

  private lineOf({ start }: Reference): number {
    const { node, file } = this.visit.call;
    const argument = node.args.find(({ text }) => text.startsWith('${CMAKE_CURRENT_LIST_LINE}', start));
    const before = file.tree.text.slice(node.start, node.start + (argument ? argument.offset + start : 0));
    return node.line + before.split('\n').length - 1;
  }

  private assuming<Result>(compute: () => Result): Result {
    const { assumptions } = this.evaluation.unknowns;
    // The guard of a later moment would assume more than was known here, so each question moves to its own.
    assumptions.apply(this.visit.guard);
    return compute();
  }
}

/** The branch of an `if()` comes before its `else()`. */
function inSourceOrder(a: readonly Step[], b: readonly Step[]): number {
  const at = a.findIndex(({ option }, index) => option !== b[index].option);
  const rank = ({ choice, option }: Step): number => (choice?.labels[option]?.holds ? -1 : option);
  return at < 0 ? 0 : rank(a[at]) - rank(b[at]);
}

function tooMany({ cause }: Blocked, raw: string): Alternative {
  const tooOpen = consequenceOf(cause, (root) => `it has too many possibilities to list: ${root}`);
  return { state: 'unknown', text: raw, when: [], causes: [tooOpen], isCut: true };
}

/** Only the conditions that both ways share still describe it. */
function merge(a: Alternative, b: Alternative): Alternative {
  const when = a.when.filter((label) => b.when.some(({ head, holds }) => head === label.head && holds === label.holds));
  return { ...a, when, causes: [...new Set([...a.causes, ...b.causes])] };
}
