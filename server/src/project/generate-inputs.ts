/** What commands leave for the generate step, apart from targets and their properties. Text may hold placeholders. */
import type { Directory } from '../interpreter/directory';
import type { Interpreter } from '../interpreter/interpreter';
import type { PolicyStates } from '../interpreter/policies';
import { RecordedList, RecordedMap } from '../interpreter/recorded';
import { Table } from '../interpreter/tables';
import { Origin } from './model/origin';
import type { Target } from './model/target';

/** `add_custom_command()` or `add_custom_target()`. */
export interface CustomCommand {
  readonly kind: 'custom command';
  /** The target that it is a build event of, or that it is the whole of. Other commands run for their outputs. */
  readonly target: Target | undefined;
  readonly isEvent: boolean;
  /** With the byproducts. */
  readonly outputs: readonly string[];
  readonly commandArguments: readonly string[];
  readonly depends: readonly string[];
  readonly workingDirectory: string;
  readonly comment: string;
}

/** `file(GENERATE)`. */
export interface GeneratedFile {
  readonly kind: 'generated file';
  readonly output: string;
  /** Undefined where `content` is given. */
  readonly input: string | undefined;
  readonly content: string;
  readonly condition: string | undefined;
  readonly target: string | undefined;
  /** Undefined keeps the permissions of the input. */
  readonly mode: number | undefined;
  readonly newline: string | undefined;
  readonly policies: PolicyStates;
}

/** The arguments of `install()` or `add_test()` in which generator expressions are evaluated. */
export interface RuleArguments {
  readonly kind: 'install rule' | 'test';
  readonly texts: readonly string[];
  readonly testName?: string;
}

/** `add_dependencies()`. */
export interface Dependencies {
  readonly kind: 'dependencies';
  readonly target: Target;
  readonly names: readonly string[];
}

/** A target of `install(TARGETS ... EXPORT)`. */
export interface ExportedTarget {
  readonly kind: 'exported target';
  readonly exportSet: string;
  readonly target: Target;
  /** What follows INCLUDES DESTINATION. */
  readonly includes: readonly string[];
  readonly fileSets: readonly string[];
}

/** `install(EXPORT)` or `export()`. It has an export set, or targets, or neither if its arguments are not known. */
export interface ExportFile {
  readonly kind: 'installed export' | 'build export';
  readonly exportSet?: string;
  readonly targets?: readonly Target[];
  /** Its targets may need others that are not exported. */
  readonly mayBeIncomplete?: boolean;
}

type Input = CustomCommand | GeneratedFile | RuleArguments | Dependencies | ExportedTarget | ExportFile;
export type InputKind = Input['kind'];

/** An input with the command that gave it. `isCertain` is false if that command is on an undecided path. */
export type Given<Kind extends InputKind> = Input & {
  readonly kind: Kind;
  readonly origin: Origin;
  readonly isCertain: boolean;
};

export class GenerateInputs {
  private readonly inputs: RecordedList<Input & { readonly origin: Origin }>;
  /** Has the index of each input, on the paths that gave it. */
  private readonly given: Table;
  private readonly endPolicies: RecordedMap<Directory, PolicyStates>;

  constructor(private readonly cmake: Interpreter) {
    this.inputs = new RecordedList(cmake);
    this.given = new Table(cmake);
    this.endPolicies = new RecordedMap(cmake);
  }

  /** Notes an input of the running command. */
  add(input: Input): void {
    const index = this.inputs.pushNew({ ...input, origin: Origin.current(this.cmake)! });
    this.given.put(String(index), '');
  }

  /** Those of any path, in order. */
  all<Kind extends InputKind>(kind: Kind): Array<Given<Kind>> {
    return this.inputs
      .all()
      .flatMap((input, index) =>
        input.kind === kind ? ({ ...input, isCertain: this.given.peek(String(index)) === '' } as Given<Kind>) : [],
      );
  }

  /** Call it when the current directory's list file has run. */
  notePolicies(): void {
    this.endPolicies.set(this.cmake.directory, this.cmake.policies.top.states);
  }

  policiesAtEnd(directory: Directory): PolicyStates {
    return this.endPolicies.get(directory) ?? this.cmake.policies.top.states;
  }
}
