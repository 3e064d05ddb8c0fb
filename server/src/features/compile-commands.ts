/** A compilation database, for `cmake-lens compile-commands` and the request `cmakeLens/compileCommands`. */
import type { TargetDescription } from '../generate/description';
import { certainValues, isKnown, type Item, uncertaintyOf } from '../generate/items';
import type { TargetDescriptions } from '../generate/target-descriptions';
import { fromBytes } from '../interpreter/bytes';
import type { CompileCommandData, CompileCommandsAnswer, TargetsParams } from '../targets-protocol';
import type { FeatureContext } from './context';
import { descriptionsFor } from './target-data';

const MOST_NAMES = 5;

function listed(names: ReadonlySet<string>): string {
  const rest = names.size - MOST_NAMES;
  return [...names].slice(0, MOST_NAMES).join(', ') + (rest > 0 ? ` and ${rest} more` : '');
}

/** What was left out, gathered by its reason. */
class Omissions {
  private readonly byReason = new Map<string, { things: Set<string>; targets: Set<string> }>();

  add(target: string, thing: string, reason: string): void {
    if (!this.byReason.has(reason)) this.byReason.set(reason, { things: new Set(), targets: new Set() });
    const { things, targets } = this.byReason.get(reason)!;
    things.add(thing);
    targets.add(target);
  }

  addUncertain(target: string, args: readonly Item[]): void {
    for (const item of args) {
      if (!isKnown(item)) this.add(target, 'unknown arguments', item.unknown);
      else if (item.conditional !== undefined) this.add(target, item.value, item.conditional);
    }
  }

  sentences(): string[] {
    return [...this.byReason].map(([reason, { things, targets }]) =>
      fromBytes(`Left out ${listed(things)} for ${listed(targets)}, because ${reason}.`),
    );
  }
}

function commandsOf(description: TargetDescription, omissions: Omissions): CompileCommandData[] {
  const { name } = description;
  for (const source of description.sources)
    if (!isKnown(source)) omissions.add(name, 'unknown sources', source.unknown);
  return description.compile.flatMap((group) =>
    group.sources.flatMap((source) => {
      const { directory, file, output, arguments: given } = description.command(group, source);
      // What would replace such an item is left out, so the item stays.
      const args = given.map((item) =>
        isKnown(item) && item.unlessReplaced ? { ...item, conditional: undefined } : item,
      );
      // Without the compiler there is no command.
      const reason = args.length === 0 ? 'CMake has no rule to compile them' : uncertaintyOf(args.slice(0, 1));
      if (reason !== undefined) {
        omissions.add(name, `the ${group.language} sources`, reason);
        return [];
      }
      omissions.addUncertain(name, args);
      return {
        directory: fromBytes(directory),
        arguments: certainValues(args).map(fromBytes),
        file: fromBytes(file),
        output: fromBytes(output),
      };
    }),
  );
}

/** A source that may be compiled gets a command, with the arguments that are certain if it is. */
export function compilationDatabase(descriptions: TargetDescriptions): CompileCommandsAnswer {
  const omissions = new Omissions();
  const commands = descriptions.all().flatMap((description) => commandsOf(description, omissions));
  return { commands, leftOut: omissions.sentences() };
}

export function compileCommands({ evaluation }: FeatureContext, params?: TargetsParams): CompileCommandsAnswer | null {
  if (evaluation?.configuration.kind !== 'project') return null;
  return compilationDatabase(descriptionsFor(evaluation, params?.configuration));
}
