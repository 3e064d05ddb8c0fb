/** The one mechanism for commands that meet unknown values. */
import type { Call } from '../../interpreter/call';
import type { Command } from '../../interpreter/command';
import { PlainError } from '../../interpreter/errors';
import { Flow } from '../../interpreter/frames';
import { expandList } from '../../interpreter/lists';
import type { Passed } from '../../interpreter/function-call';
import { Unrecognised } from '../../interpreter/newer-release';
import { propagateOnReturn } from '../../interpreter/statements/block';
import { hasUnknown, Undecided } from '../../interpreter/unknown';
import { causeOf } from '../unknowns';
import type { Cause } from '../unknowns/decisions';
import { explore, leavesOf } from '../unknowns/explore';
import { ONE_ITEM } from '../unknowns/shapes';
import { carrying, type Context, isInStandardModule } from './context';
import { forgetNamedVariables, forgetOutputs, writeWildcard } from './outputs';
import { forgetAfterUnrecognised } from './unrecognised';

/** How many decisions a call is split on, so that its named parameters are known. */
const PARAMETER_SPLITS = 3;

/** Runs it with the placeholders if it carries them, else once for each possibility, else not at all. */
export function runUndecidedCommand(context: Context, call: Call): void {
  const { cmake, paths, unknowns } = context;
  paths.attempt(
    () => {
      try {
        const command = call.runnable(cmake, call.command);
        const args = carrying(cmake, () => call.expand(cmake));
        const resolve = (argument: string): string[] =>
          unknowns.lists.isLoose(argument) ? expandList(cmake.known(argument)) : [cmake.known(argument) ?? ''];
        if (carries(command, args)) return command.run(cmake, args);
        // Asking for all at once tells whether splitting can settle all of them.
        cmake.known(args.join(' '));
        command.run(cmake, args.flatMap(resolve));
      } catch (error) {
        cmake.recover(error, call);
      }
    },
    (undecided) => skipCommand(context, call, undecided),
  );
}

function carries({ carriesUnknowns }: Command, args: readonly string[]): boolean {
  return typeof carriesUnknowns === 'function' ? carriesUnknowns(args) : carriesUnknowns === true;
}

/** Leaves unknown whatever the command would have changed. */
export function skipCommand(context: Context, call: Call, undecided: Undecided): void {
  const { cmake, unknowns, visit } = context;
  cmake.call = call;
  const cause = causeOf(undecided, visit);
  const { command } = call;
  const args: string[] = [];
  for (const argument of call.args) {
    try {
      carrying(cmake, () => argument.expandInto(cmake, args));
    } catch (error) {
      if (!(error instanceof PlainError || error instanceof Undecided || error instanceof RangeError)) throw error;
      args.push(unknowns.opaque(cause));
    }
  }
  if (call.node.lowerName === 'return') return returnAnyway(context, args, cause);
  if (undecided instanceof Unrecognised) forgetAfterUnrecognised(context, command, args, cause);
  if (!command || command.signature.length === 0) return forgetNamedVariables(context, args, cause);
  forgetOutputs(context, command, args, cause, undecided.shape);
  try {
    command.onUnknown?.(cmake, args, unknowns.opaque(cause));
  } catch (error) {
    if (!(error instanceof Undecided)) throw error;
  }
}

/** `return()` leaves, whatever it propagates. */
function returnAnyway(context: Context, [keyword, ...names]: readonly string[], cause: Cause): void {
  const { cmake, unknowns } = context;
  if (keyword === 'PROPAGATE') {
    propagateOnReturn(
      cmake,
      names.filter((name) => !hasUnknown(name)),
    );
    // What a standard module propagates under a wholly computed name is none of the project's variables.
    for (const name of isInStandardModule(context) ? [] : names.filter(hasUnknown)) {
      writeWildcard(context, { namespace: 'variable', pattern: unknowns.patternOf(name), cause, inParent: true });
    }
  }
  cmake.flow = Flow.Return;
}

/** What a function or macro with `named` parameters gets for arguments with placeholders. */
export function passArguments(context: Context, args: readonly string[], named: number): Passed {
  const { cmake, unknowns } = context;
  const { lists, placeholders } = unknowns;
  const listOf = (items: readonly string[]): string => placeholders.asText(lists.join(items));
  const first = args.findIndex((argument) => lists.isLoose(argument));
  if (first >= 0 && first < named) {
    const outcomes = leavesOf(explore(() => cmake.known(args[first]), PARAMETER_SPLITS));
    // This throws, and the call is made again for each possibility.
    if (outcomes.every(({ outcome }) => outcome.kind === 'value')) cmake.known(args[first]);
  }
  const { cause } = placeholders.all(args.join(''))[0];
  if (first < 0 || (first < named && args.length === named)) {
    // With as many arguments as parameters, each is taken to be the one that its author meant.
    const each = args.map((argument) =>
      lists.isLoose(argument) ? unknowns.opaque(cause, { single: true }) : argument,
    );
    while (each.length < named) each.push(unknowns.opaque(cause));
    return { each, count: String(each.length), all: each.join(';'), rest: each.slice(named).join(';') };
  }
  const each = args.slice(0, first);
  while (each.length < Math.max(named, args.length + UNCOUNTED)) each.push(unknowns.opaque(cause));
  const loose = args.filter((argument) => lists.isLoose(argument));
  const count = placeholders.derive(`count ${args.join('\u0100')}`, loose, ONE_ITEM, (...values) => {
    const unknown = values.find((value) => hasUnknown(value!));
    return unknown ? unknowns.opaque(cause) : String(args.length - loose.length + expandList(values.join(';')).length);
  });
  context.passed.setNew(count, args);
  return { each, count, all: listOf(args), rest: first < named ? unknowns.opaque(cause) : listOf(args.slice(named)) };
}

/** How many ARGV<n> beyond the arguments as written are unknown rather than unset, when some argument is a list. */
const UNCOUNTED = 4;
