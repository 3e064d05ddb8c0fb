/** Finds which form of a signature some arguments use, and what each of them is. It works on incomplete calls too. */
import { type Form, type Group, type Parameter, parseForm } from './signature';

export interface MatchedArgument {
  /** The keyword group that the argument opens or belongs to. */
  readonly group: Group | undefined;
  /** Undefined for a keyword, and for an argument that the form has no place for. */
  parameter: Parameter | undefined;
  readonly isKeyword: boolean;
}

export interface Match {
  readonly form: Form;
  readonly args: readonly MatchedArgument[];
}

/** An argument's text, or undefined where that is not known. */
export type Word = string | undefined;

/** The forms whose selectors agree with the words, as far as those go; the likeliest first. */
export function candidateForms(signature: readonly string[], words: readonly Word[]): Form[] {
  const present = new Set(words);
  const score = ({ selectors, groups }: Form): number => {
    const missing = Math.max(0, selectors.length - words.length);
    let total = 100 * (selectors.length - 2 * missing);
    for (const { keywords, optional } of groups) {
      if (keywords.some((keyword) => present.has(keyword))) total += optional ? 1 : 10;
      else if (!optional) total -= 10;
    }
    return total;
  };
  return signature
    .map(parseForm)
    .filter(({ selectors }) =>
      selectors.every(({ keywords }, at) => at >= words.length || keywords.includes(words[at]!)),
    )
    .sort((a, b) => score(b) - score(a));
}

export function matchSignature(signature: readonly string[], words: readonly Word[]): Match | undefined {
  const [form] = candidateForms(signature, words);
  return form && matchForm(form, words);
}

export function matchForm(form: Form, words: readonly Word[]): Match {
  const { selectors, leading, groups } = form;
  const positional: MatchedArgument[] = [];
  const runs: Array<[Group, MatchedArgument[]]> = [];
  let group: Group | undefined;
  let taken: MatchedArgument[] = [];

  const args = words.map((word, at): MatchedArgument => {
    if (at < selectors.length) return { group: selectors[at], parameter: undefined, isKeyword: true };
    const opened = positional.length < leading ? undefined : groups.find(({ keywords }) => keywords.includes(word!));
    if (opened) {
      runs.push([(group = opened), (taken = [])]);
      return { group, parameter: undefined, isKeyword: true };
    }
    if (group && taken.length >= group.parameters.length && !group.parameters.some(({ repeats }) => repeats)) {
      group = undefined;
    }
    const argument = { group, parameter: undefined, isKeyword: false };
    (group ? taken : positional).push(argument);
    return argument;
  });
  assign(form.positionals, positional);
  for (const [{ parameters }, run] of runs) assign(parameters, run);
  return { form, args };
}

/** Parameters after a repeated one take the last arguments. */
function assign(parameters: readonly Parameter[], args: readonly MatchedArgument[]): void {
  const first = parameters.findIndex(({ repeats }) => repeats);
  const cycle = parameters.findLastIndex(({ repeats }) => repeats) - first + 1;
  const trailing = parameters.length - first - cycle;
  const trailingStart = Math.max(args.length - trailing, first + cycle);
  args.forEach((argument, at) => {
    if (first < 0 || at < first) argument.parameter = parameters[at];
    else if (at >= trailingStart) argument.parameter = parameters[first + cycle + at - trailingStart];
    else argument.parameter = parameters[first + ((at - first) % cycle)];
  });
}

/** The names, with `*` for any text, of the variables that the call writes without naming them. */
export function implicitWrites({ form, args }: Match, words: readonly Word[]): string[] {
  return form.implicitWrites.map((pattern) =>
    pattern.replace(
      /<([^>]+)>/g,
      (_, name: string) => words[args.findIndex(({ parameter }) => parameter?.name === name)] ?? '*',
    ),
  );
}
