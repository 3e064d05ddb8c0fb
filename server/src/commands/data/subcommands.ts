/** Commands whose first argument chooses a subcommand. */
import type { Call } from '../../interpreter/call';
import { type Command, type Effects, effectsOf, type Operation } from '../../interpreter/command';
import { CommandError } from '../../interpreter/errors';
import { type Handler, specializeHandler } from './specialize';

export type { Handler };

export interface Subcommand {
  /** Its signatures, without its name. */
  readonly forms: readonly string[];
  /** Those beyond what all of the command's forms have. */
  readonly effects?: Effects;
  readonly run: Handler;
  readonly carriesUnknowns?: boolean;
  readonly specialize?: (call: Call) => Operation | undefined;
}

export type Subcommands = Readonly<Record<string, Subcommand>>;

/** `tooFew` is the error for fewer than `fewest` arguments. */
export function withSubcommands(table: Subcommands, fewest: number, tooFew: string): Command {
  const find = (name: string): Subcommand | undefined => (Object.hasOwn(table, name) ? table[name] : undefined);
  let signature: string[] | undefined;
  return {
    get signature() {
      return (signature ??= Object.keys(table).flatMap((name) => table[name].forms.map((form) => `${name} ${form}`)));
    },
    effects: (args) => effectsOf({ effects: find(args[0] ?? '')?.effects ?? [] }, args),
    run(cmake, args) {
      if (args.length < fewest) throw new CommandError(tooFew);
      const subcommand = find(args[0]);
      if (!subcommand) throw new CommandError(`does not recognize sub-command ${args[0]}`);
      subcommand.run(cmake, args);
    },
    specialize(call) {
      const subcommand = call.args.length >= fewest && call.args[0].isWord ? find(call.args[0].constant!) : undefined;
      return subcommand && (subcommand.specialize?.(call) ?? specializeHandler(call, subcommand.run));
    },
    carriesUnknowns: (args) => find(args[0])?.carriesUnknowns === true,
  };
}
