/** What `cmake-lens targets --json` and `compile-commands` print, and the requests that give the same to any editor. */

/** `cmakeLens/targets`, with `TargetsParams`. The answer is `TargetData[]`, or null outside a project. */
export const TARGETS = 'cmakeLens/targets';
/** `cmakeLens/compileCommands`, with `TargetsParams`. The answer is a `CompileCommandsAnswer`, or null outside a project. */
export const COMPILE_COMMANDS = 'cmakeLens/compileCommands';

export interface TargetsParams {
  /** Any list file of the project. */
  textDocument?: { uri: string };
  /** One of the configurations of a multi-config generator. The default is the first. */
  configuration?: string;
}

/** `file` is absolute, and `line` counts from one. */
export interface FileLine {
  file: string;
  line: number;
}

export interface OriginData extends FileLine {
  /** Such as `app links core`. */
  what: string;
  /** The calls and includes that led to the command, innermost first. */
  calledFrom?: FileLine[];
}

export type ItemData =
  | {
      value: string;
      /** The command that wrote the item, then each command that carried it on to this target. */
      origins: OriginData[];
      /** Where the item starts, if that is no command: a cache entry, for example. */
      from?: string;
      /** It is there on only some of the paths that analysis could not decide between. */
      conditional?: true;
      /** For an include directory. */
      system?: true;
    }
  | { unknown: string };

export interface CompileGroupData {
  language: string;
  sources: string[];
  definitions: ItemData[];
  includeDirectories: ItemData[];
  flags: ItemData[];
}

export interface TargetData {
  name: string;
  type: string;
  definedAt: FileLine;
  imported?: true;
  conditional?: true;
  output: ItemData[];
  /** All of them, whether or not they are compiled. */
  sources: ItemData[];
  /** The libraries that it names, where an alias is replaced by its target's name. */
  dependencies: Array<ItemData & { visibility?: 'PRIVATE' | 'PUBLIC' | 'INTERFACE'; isTarget?: true }>;
  compile: CompileGroupData[];
  links: ItemData[];
  linkOptions: ItemData[];
  linkDirectories: ItemData[];
  interface: Record<'definitions' | 'includeDirectories' | 'options' | 'features', ItemData[]>;
}

/** An entry of a compilation database. */
export interface CompileCommandData {
  directory: string;
  arguments: string[];
  file: string;
  output: string;
}

export interface CompileCommandsAnswer {
  commands: CompileCommandData[];
  /** One sentence for each thing that is missing from the commands because it is not certain. */
  leftOut: string[];
}
