/** What a generator expression is evaluated for, and what it may ask about targets. All text is in bytes. */
import type { BacktraceEntry } from '../../interpreter/frames';
import type { Interpreter } from '../../interpreter/interpreter';
import type { Problem } from '../../interpreter/messages';
import type { PolicyStates } from '../../interpreter/policies';
import type { DirectoryModel } from '../../project/model/directory-model';
import type { Alias, Target, TargetType } from '../../project/model/target';

export interface ExpressionContext {
  readonly cmake: Interpreter;
  readonly targets: TargetQueries;
  /** Where names of targets, variables and policies are looked up. */
  readonly directory: DirectoryModel;
  /** As CMAKE_BUILD_TYPE spells it. It may be empty. */
  readonly configuration: string;
  /** The target that is being built. */
  readonly head?: Target;
  /** The target whose property holds the expression. It is `head` unless given. */
  readonly current?: Target;
  /** The compile language, or the link language while link properties are evaluated. It may be a placeholder. */
  readonly language?: string;
  /** The property whose value is being evaluated, if any. */
  readonly property?: PropertyInProgress;
  /** Those of a `file(GENERATE)` call. All else uses the policies that the directory ended with. */
  readonly policies?: PolicyStates;
  /** The command that wrote the expression. */
  readonly backtrace?: readonly BacktraceEntry[];
  /** Is told each property of `head` that is read while link libraries are evaluated. */
  readonly noteHeadProperty?: (name: string) => void;
  /** Gets the errors and warnings that are certain, given the branches that are being assumed. */
  readonly report?: (problem: Problem) => void;
}

/** One link of the chain of properties that are being evaluated for each other. */
export interface PropertyInProgress {
  readonly target: Target | undefined;
  readonly name: string;
  /** The property whose evaluation needs this one. */
  readonly parent?: PropertyInProgress;
  /** For link libraries: `compile` drops `$<LINK_ONLY>`, and `link` drops `$<COMPILE_ONLY>`. */
  readonly usage?: Usage;
  /** The expression that asked for the property, and the command that wrote that expression. */
  readonly expression?: string;
  readonly backtrace?: readonly BacktraceEntry[];
  /** The targets whose usage requirements of each name have been collected along this chain. */
  readonly collected?: Map<string, Set<Target>>;
}

export type Usage = 'compile' | 'link';

/** A file that building a target makes, or that an imported target names. */
export interface Artifact {
  /** Absolute. The file's name may have a version that `prefix + base + postfix + suffix` lacks. */
  readonly path: string;
  readonly prefix: string;
  readonly base: string;
  readonly postfix: string;
  readonly suffix: string;
}

/**
 * `main` is the program or library itself, such as `libz.so.1.3`. `linker` is what others link to: the import library
 * if there is one, else the library. `soname` is such as `libz.so.1`, and `import` the `.lib`, `.tbd` or `.imp` file.
 */
export type ArtifactKind = 'main' | 'linker' | 'soname' | 'import' | 'pdb';

/** Each answers for the context's configuration, and throws `Undecided` where analysis cannot tell. */
export interface TargetQueries {
  /** As it was at the end of the directory, else the cache entry. */
  variable(directory: DirectoryModel, name: string): string | undefined;
  findName(name: string, directory: DirectoryModel): Target | Alias | undefined;
  typeOf(target: Target): TargetType;
  /** A placeholder for what a computation gives on each undecided path, or its value if there is just one. */
  lift(compute: () => string): string | undefined;
  /** The configuration of an imported target that is used, in upper case. Empty for its plain properties. */
  importedConfiguration(target: Target, context: ExpressionContext): string | undefined;
  /** The targets that LINK_LIBRARIES (`own`) or the link interface names directly, evaluated for `context.head`. */
  linkedTargets(target: Target, side: 'own' | 'interface', usage: Usage, context: ExpressionContext): Target[];
  /** Every target on the target's link line, and the interface libraries that led to them. */
  linkClosure(target: Target, context: ExpressionContext): Target[];
  /** Empty if it cannot be determined. */
  linkLanguage(target: Target, context: ExpressionContext): string;
  /** Undefined if the target has no such file. */
  artifact(target: Target, kind: ArtifactKind, context: ExpressionContext): Artifact | undefined;
  /** For a target that is built here: each compiled source with its object file. Both are absolute. */
  objectFiles(target: Target, context: ExpressionContext): Array<{ source: string; object: string }>;
  /** The standard that the target is compiled with, such as `17`. Undefined if it is the compiler's default. */
  languageStandard(target: Target, language: string, context: ExpressionContext): string | undefined;
}

/** Ends the evaluation of a text. It is no `Error`, because a stack trace would be wasted. */
export class ExpressionError {
  /** The text of the expression that failed. The evaluator fills it in. */
  expression: string | undefined = undefined;

  constructor(readonly reason: string) {}
}
