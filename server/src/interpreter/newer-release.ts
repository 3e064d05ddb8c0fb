/**
 * Evaluation with a CMake that is newer than the interpreter. What the interpreter does not recognise may be valid
 * there, so it is no error: analysis makes its results unknown, and a run skips it. One notice says so.
 */
import { type Additions, NEWEST_KNOWN_RELEASE } from './additions';
import type { Call } from './call';
import type { Command } from './command';
import { CommandError, PlainError } from './errors';
import type { BacktraceEntry } from './frames';
import type { Interpreter } from './interpreter';
import { isInside } from './paths';
import { Recorded } from './recorded';
import { candidateForms } from './signature-match';
import { Undecided } from './unknown';

/** Interrupts a command or a condition that only the newer CMake may understand. */
export class Unrecognised extends Undecided {
  constructor(
    /** Such as `list(SHUFFLE)`. */
    readonly construct: string,
    version: string,
  ) {
    super(`${construct} may be new in CMake ${version}, and CMake Lens knows CMake only up to ${NEWEST_KNOWN_RELEASE}`);
  }
}

export interface Notice {
  readonly construct: string;
  readonly backtrace: readonly BacktraceEntry[];
}

const KEYWORD = /^[A-Z][A-Z\d_]+$/;
const NAME = /^[A-Za-z_]\w*$/;
/** How CMake's messages say that a command was not understood, as against having failed at its work. */
const COMPLAINT_OF_USAGE =
  /unknown|unrecogni[sz]ed|not recogni[sz]e|not known|unsupported|unexpected|invalid|argument|keyword|option|may only be|\brequires\b/i;

export function noticeText(version: string, consequence: string): string {
  return (
    `CMake ${version} is newer than this version of CMake Lens, which knows CMake up to ${NEWEST_KNOWN_RELEASE}. ` +
    `${consequence} A newer CMake Lens may know more.`
  );
}

/** Whether the word is in a form of the command that these arguments may select. */
function isInSignature(command: Command, word: string, args: readonly string[] = []): boolean {
  return candidateForms(command.signature, args).some(({ label }) => label.split(/[^\w@]+/).includes(word));
}

export class NewerRelease {
  /** About the first construct that was not recognised. */
  readonly notice: Recorded<Notice | undefined>;

  constructor(
    private readonly cmake: Interpreter,
    private readonly additions: Additions,
  ) {
    this.notice = new Recorded<Notice | undefined>(cmake, undefined);
  }

  /** Whether the installation's Help lists its commands and policies, so that one which it lacks is a mistake. */
  get isDocumented(): boolean {
    return this.additions.pages !== undefined;
  }

  /** The built-in commands, with those that the release adds, and with a check for the keywords that it adds. */
  extend(builtIn: Readonly<Record<string, Command>>): Record<string, Command> {
    const commands = { ...builtIn };
    for (const [name, { addedKeywords }] of this.additions.pages ?? []) {
      if (Object.hasOwn(builtIn, name)) {
        if (addedKeywords.length > 0) commands[name] = this.withKeywordCheck(name, builtIn[name], addedKeywords);
      } else if (!name.startsWith('ctest_')) {
        const run = (_: Interpreter, args: string[]): void => this.skip(this.unrecognised(`${name}()`), args);
        commands[name] = { signature: [], effects: ['code'], run };
      }
    }
    return commands;
  }

  /** Many commands take a keyword that they do not know for a value, and would give a wrong result without an error. */
  private withKeywordCheck(name: string, command: Command, keywords: readonly string[]): Command {
    const isAdded = (word = ''): boolean => keywords.includes(word) && !isInSignature(command, word);
    const checked: Pick<Command, 'run' | 'specialize'> = {
      run: (cmake, args) => {
        const words = command.expandsItself ? this.argumentsOf(cmake.call!) : args;
        const keyword = words.find(isAdded);
        if (keyword === undefined) command.run(cmake, args);
        else this.skip(this.unrecognised(`${name}(${keyword})`), words);
      },
      specialize: (call) =>
        call.args.some(({ constant }) => isAdded(constant)) ? undefined : command.specialize?.(call),
    };
    return Object.create(command, Object.getOwnPropertyDescriptors(checked)) as Command;
  }

  /** If the error may only show that the call uses something new, what that is. */
  explain(error: unknown, call: Call): Unrecognised | undefined {
    if (!(error instanceof CommandError || error instanceof PlainError) || !COMPLAINT_OF_USAGE.test(error.text))
      return undefined;
    const { lowerName } = call.node;
    const { command } = call;
    if (command === undefined) return this.mayBeUndocumented(call) ? this.unrecognised(`${lowerName}()`) : undefined;
    if (command.signature.length === 0) return undefined;
    const args = this.argumentsOf(call);
    const strangers = args.filter((word) => NAME.test(word) && !isInSignature(command, word, args));
    const mentioned = error.text.split(/\W+/);
    const blamed = strangers.filter((word) => mentioned.includes(word));
    const word = (blamed.length > 0 ? blamed : strangers).find((each) => this.mayBeNew(call, each));
    if (word !== undefined) return this.unrecognised(`${lowerName}(${word})`);
    return this.isInStandardModule(call) ? this.unrecognised(`this form of ${lowerName}()`) : undefined;
  }

  /** Whether the error was the interpreter's ignorance. Then the call has been skipped. */
  excuses(error: unknown, call: Call): boolean {
    const unrecognised = this.explain(error, call);
    if (unrecognised) this.skip(unrecognised, this.argumentsOf(call));
    return unrecognised !== undefined;
  }

  /** For a condition that does not parse. `words` are its unquoted arguments that are no known operators. */
  excusesCondition(head: Call, words: readonly string[]): boolean {
    const operator = words.find((word) => KEYWORD.test(word) && this.mayBeNew(head, word, 'if'));
    if (operator !== undefined) this.skip(this.unrecognised(`the condition with ${operator}`));
    return operator !== undefined;
  }

  /** Call it where a test finds that a command, policy or diagnostic category does not exist. */
  doubtAbsence(name: string): void {
    if (!this.isDocumented) this.skip(this.unrecognised(name));
  }

  /** For a diagnostic category that the interpreter does not know. */
  hasCategory(name: string): boolean {
    if (!name.startsWith('CMD_')) return false;
    this.doubtAbsence(name);
    return this.additions.pages?.get('cmake_diagnostic')?.words.includes(name) ?? false;
  }

  /** Gives the notice, unless it was given before. */
  unrecognised(construct: string): Unrecognised {
    const { cmake } = this;
    const { version } = cmake.installation;
    if (this.notice.value === undefined) {
      this.notice.setNew({ construct, backtrace: cmake.backtrace() });
      const consequence = `This run skips what it does not recognise, starting with ${construct}, so its results may differ from CMake's.`;
      if (!cmake.analyst) cmake.report('warning', noticeText(version, consequence));
    }
    return new Unrecognised(construct, version);
  }

  /** A run has no unknown values. An unset variable that may be a result gets NOTFOUND, so that no path ends up empty. */
  private skip(unrecognised: Unrecognised, args: readonly string[] = []): void {
    const { cmake } = this;
    if (cmake.analyst) throw unrecognised;
    for (const name of this.possibleOutputs(args)) if (!cmake.isSet(name)) cmake.set(name, `${name}-NOTFOUND`);
  }

  /** The arguments of the current command that may name variables. */
  possibleOutputs(args: readonly string[]): string[] {
    const { call } = this.cmake;
    const { command } = call!;
    const documented = this.additions.pages?.get(call!.node.lowerName)?.words ?? [];
    const isKeyword = (word: string): boolean =>
      KEYWORD.test(word) && (documented.includes(word) || (command !== undefined && isInSignature(command, word)));
    return args.filter((word) => NAME.test(word) && !isKeyword(word));
  }

  private mayBeNew(call: Call, word: string, page = call.node.lowerName): boolean {
    if (this.mayBeUndocumented(call)) return KEYWORD.test(word) || /^[a-z]+_std_\d+$/.test(word);
    return this.additions.pages!.get(page)?.words.includes(word) ?? false;
  }

  /** CMake's own modules also use what its Help does not describe. */
  private mayBeUndocumented(call: Call): boolean {
    return !this.isDocumented || this.isInStandardModule(call);
  }

  private isInStandardModule({ file }: Call): boolean {
    return isInside(file.path, `${this.cmake.installation.root}/Modules`);
  }

  /** With placeholders where analysis does not know them. None if they cannot be expanded. */
  private argumentsOf(call: Call): string[] {
    const { cmake } = this;
    const { carrying } = cmake;
    cmake.carrying = cmake.analyst !== undefined;
    try {
      return call.expand(cmake);
    } catch (error) {
      if (error instanceof PlainError) return [];
      throw error;
    } finally {
      cmake.carrying = carrying;
    }
  }
}
