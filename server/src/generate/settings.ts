/** Reads the variables and single-valued properties that become arguments of a command line, with their origins. */
import { splitUnixCommand, splitWindowsCommand } from '../commands/data/command-line';
import type { Binding } from '../interpreter/bindings';
import { expandList } from '../interpreter/lists';
import type { Target } from '../project/model';
import { Origin } from '../project/model/origin';
import type { Build } from './build';
import { propertyStep } from './entries';
import type { Generation } from './generation';
import type { Item, Step } from './items';

/** The arguments that the shell makes of a piece of a command line. */
export function shellWords({ cmake }: Generation, text: string): string[] {
  return cmake.host.platform === 'win32' ? splitWindowsCommand(text) : splitUnixCommand(text);
}

export function itemsWith(steps: readonly Step[], values: readonly string[]): Item[] {
  return values.map((value) => ({ value, steps }));
}

/** Only analysis notes which command wrote a variable. */
function variableStepFor(name: string, binding: Binding | undefined, target: Target): Step {
  const visit = binding?.origin;
  return { kind: 'variable', name, origin: visit && new Origin(visit.call, visit.frame, target.owner.directory) };
}

/** The step for a variable as the target's directory had it at its end. */
export function variableStep(target: Target, name: string): Step {
  const variable = target.project.cmake.variables.find(name);
  const normal = variable && target.owner.directory.bindingOf(variable);
  return variableStepFor(name, normal?.isSet ? normal : variable?.cached?.value, target);
}

/** How a property that holds one value got it: from a command, or from its variable when the target was made. */
export function settingSteps(target: Target, property: string): Step[] {
  const writer = target.lastWriter(property);
  const step = propertyStep(target, property, writer ?? target.origin);
  const { variables, log } = target.project.cmake;
  const variable = writer || !log.isRecording ? undefined : variables.find(`CMAKE_${property}`);
  const cells = [variable?.normal, variable?.cached];
  const binding = cells.map((cell) => cell && log.valueAt(cell, target.createdAt)).find((each) => each?.isSet);
  return binding ? [variableStepFor(variable!.name, binding, target), step] : [step];
}

export function ruleStep(target: Target, because: string): Step {
  return { kind: 'rule', name: because, target, origin: target.origin };
}

/** The variables and properties that apply to one target. Each method throws `Undecided` if a value is not known. */
export class TargetSettings {
  readonly generation: Generation;

  constructor(
    readonly build: Build,
    readonly target: Target,
  ) {
    this.generation = build.generation;
  }

  get type(): Target['type'] {
    return this.generation.typeOf(this.target);
  }

  variable(name: string): string | undefined {
    return this.generation.variable(this.target.owner, name);
  }

  /** A variable that holds a list. */
  list(name: string): string[] {
    return expandList(this.variable(name) ?? '');
  }

  /** A variable that holds a piece of a command line. */
  words(name: string): string[] {
    return shellWords(this.generation, this.variable(name) ?? '');
  }

  property(name: string): string | undefined {
    return this.generation.property(this.target, name);
  }

  isOn(property: string): boolean {
    return this.generation.isOn(this.target, property);
  }

  /** Whether other targets may link to it although it is a program. */
  get isExecutableWithExports(): boolean {
    return this.target.type === 'EXECUTABLE' && this.isOn('ENABLE_EXPORTS');
  }
}
