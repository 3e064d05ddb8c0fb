/** Evaluates custom commands. CMake does that only for those that some target needs. */
import { expandList } from '../../interpreter/lists';
import { collapsePath } from '../../interpreter/paths';
import type { Given } from '../../project/generate-inputs';
import type { Target } from '../../project/model';
import type { DirectoryModel } from '../../project/model/directory-model';
import type { Build } from '../build';
import { CUSTOM_COMMAND } from '../expressions/configuration';
import { hasExpression, parseExpressions } from '../expressions/parser';
import type { Step } from './step';

type Command = Given<'custom command'>;

export class CustomCommands {
  /** By directory, and by the full path of each output. */
  private readonly makers = new Map<DirectoryModel, Map<string, Command[]>>();
  private readonly ofTargets = new Map<Target, Command[]>();
  private readonly needed = new Map<Target, readonly Command[]>();

  constructor(private readonly step: Step) {}

  /** Finds out what each command makes. Returns the full paths. */
  evaluateOutputs(build: Build): string[] {
    const { step } = this;
    return step.given('custom command').flatMap((command) => {
      if (!command.isCertain) return [];
      const directory = step.directoryOf(command.origin);
      const makers = this.makers.get(directory) ?? new Map<string, Command[]>();
      this.makers.set(directory, makers);
      const paths = this.evaluate(build, command, command.outputs).map((name) =>
        collapsePath(name, directory.directory.binary),
      );
      if (!command.target)
        for (const path of paths) makers.set(path, [...new Set([...(makers.get(path) ?? []), command])]);
      else this.ofTargets.set(command.target, [...new Set([...(this.ofTargets.get(command.target) ?? []), command])]);
      return paths;
    });
  }

  /** Evaluates the target's own commands, those that make its sources, and those that these depend on. */
  trace(build: Build, target: Target, sources: readonly string[]): void {
    const makers = this.makers.get(target.owner);
    if (!makers) return;
    const makersOf = (name: string): Command[] => makers.get(collapsePath(name, target.owner.directory.binary)) ?? [];
    const own = (this.ofTargets.get(target) ?? []).toSorted((a, b) => Number(b.isEvent) - Number(a.isEvent));
    const needed = new Set([...own, ...sources.flatMap(makersOf)]);
    for (const command of needed)
      for (const maker of this.evaluateRule(build, command).flatMap(makersOf)) needed.add(maker);
    this.needed.set(target, [...needed]);
  }

  /** Evaluates the commands that `trace` found once more, as CMake does when it writes their rules. */
  write(build: Build, target: Target, events: boolean): void {
    for (const command of this.needed.get(target) ?? []) {
      if (command.isEvent !== events) continue;
      // CMake goes through the events of a custom target for its dependencies twice before it writes them.
      const times = !this.step.isRun ? 0 : events && target.type === 'UTILITY' ? 3 : 1;
      for (let time = 0; time < times; time++) this.evaluateRule(build, command);
      if (this.step.cmake.isAtLeast('3.26')) this.evaluate(build, command, [command.comment]);
    }
  }

  /** Returns what the command depends on. */
  private evaluateRule(build: Build, command: Command): string[] {
    this.evaluate(build, command, command.commandArguments);
    const depends = this.evaluate(build, command, command.depends);
    this.evaluate(build, command, [command.workingDirectory]);
    return depends;
  }

  private evaluate(build: Build, { origin, target, isEvent }: Command, texts: readonly string[]): string[] {
    const scope = {
      directory: this.step.directoryOf(origin),
      head: isEvent ? target : undefined,
      property: { target, name: CUSTOM_COMMAND },
    };
    // An error in one expression of an argument does not keep CMake from evaluating the next.
    const valueOf = (argument: string): string => {
      const parts =
        hasExpression(argument) && !this.step.cmake.isPartial(argument)
          ? parseExpressions(argument).parts
          : [{ text: argument }];
      return parts.map(({ text }) => this.step.evaluate(build, text, scope, origin, origin) ?? '').join('');
    };
    return texts.flatMap((text) => expandList(valueOf(text)));
  }
}
