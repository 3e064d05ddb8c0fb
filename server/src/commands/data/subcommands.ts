/** Commands whose first argument chooses a subcommand. */
import type { Call } from '../../interpreter/call';
import type { Command, Operation } from '../../interpreter/command';
import { CommandError } from '../../interpreter/errors';
import type { Interpreter } from '../../interpreter/interpreter';
import { compareVersions } from '../../interpreter/values';

/** Gets all the command's arguments, the subcommand's name first. */
export type Handler = (cmake: Interpreter, args: readonly string[]) => void;

export interface Subcommand {
  /** Its signatures, without its name. */
  readonly forms: readonly string[];
  readonly run: Handler;
  /** The release that added it, if that is after 3.20. */
  readonly since?: string;
  readonly carriesUnknowns?: boolean;
  readonly specialize?: (call: Call) => Operation | undefined;
}

export type Subcommands = Readonly<Record<string, Subcommand>>;

/** Whether the CMake in use is that release or a later one. */
export function isAtLeast(cmake: Interpreter, release: string): boolean {
  return compareVersions(cmake.installation.version, release) >= 0;
}

/** Runs a handler with the constant arguments laid out beforehand, as long as each of the others gives one. */
export function specializeHandler(call: Call, run: Handler): Operation {
  const template = call.args.map(({ constant }) => constant ?? '');
  const holes = call.args.flatMap(({ isWord, evaluate, quoted }, at) => (isWord ? [] : [{ at, evaluate, quoted }]));
  if (holes.length === 0) return (cmake) => run(cmake, template);
  return (cmake) => {
    if (cmake.flags.warnUninitialized === true) return call.dispatch(cmake);
    const args = template.slice();
    for (let index = 0; index < holes.length; index++) {
      const { at, evaluate, quoted } = holes[index];
      const value = evaluate(cmake);
      if (!quoted && (value === '' || value.includes(';'))) return call.dispatch(cmake);
      args[at] = value;
    }
    run(cmake, args);
  };
}

/** `tooFew` is the error for fewer than `fewest` arguments. */
export function withSubcommands(table: Subcommands, fewest: number, tooFew: string): Command {
  const find = (name: string): Subcommand | undefined => (Object.hasOwn(table, name) ? table[name] : undefined);
  let signature: string[] | undefined;
  return {
    get signature() {
      return (signature ??= Object.keys(table).flatMap((name) => table[name].forms.map((form) => `${name} ${form}`)));
    },
    run(cmake, args) {
      if (args.length < fewest) throw new CommandError(tooFew);
      const subcommand = find(args[0]);
      if (!subcommand || (subcommand.since !== undefined && !isAtLeast(cmake, subcommand.since))) {
        throw new CommandError(`does not recognize sub-command ${args[0]}`);
      }
      subcommand.run(cmake, args);
    },
    specialize(call) {
      const subcommand = call.args.length >= fewest && call.args[0].isWord ? find(call.args[0].constant!) : undefined;
      if (!subcommand || subcommand.since !== undefined) return undefined;
      return subcommand.specialize?.(call) ?? specializeHandler(call, subcommand.run);
    },
    carriesUnknowns: (args) => find(args[0])?.carriesUnknowns === true,
  };
}
