/** `execute_process()`. */
import type { Command } from '../../interpreter/command';
import { CommandError, PlainError, wrongArgumentCount } from '../../interpreter/errors';
import { attempt, type Exit, HostError, type PipelineResult, type Stream } from '../../interpreter/host';
import type { Interpreter } from '../../interpreter/interpreter';
import { collapsePath } from '../../interpreter/paths';
import { isAtLeast } from '../data/subcommands';
import { inWorkingDirectory, mayWrite } from './locations';
import { releaseEndedLocks } from './lock';
import { type Options, parseOptions, requireValues } from './options';
import { notePossibleProducts } from './products';

const KEYWORDS = {
  COMMAND: 'lists',
  WORKING_DIRECTORY: 'value',
  TIMEOUT: 'value',
  RESULT_VARIABLE: 'value',
  RESULTS_VARIABLE: 'value',
  OUTPUT_VARIABLE: 'value',
  ERROR_VARIABLE: 'value',
  INPUT_FILE: 'value',
  OUTPUT_FILE: 'value',
  ERROR_FILE: 'value',
  OUTPUT_QUIET: 'flag',
  ERROR_QUIET: 'flag',
  COMMAND_ECHO: 'value',
  OUTPUT_STRIP_TRAILING_WHITESPACE: 'flag',
  ERROR_STRIP_TRAILING_WHITESPACE: 'flag',
  ENCODING: 'value',
  ECHO_OUTPUT_VARIABLE: 'flag',
  ECHO_ERROR_VARIABLE: 'flag',
  COMMAND_ERROR_IS_FATAL: 'value',
} as const;
type Values = Options<typeof KEYWORDS>['values'];

const ENCODINGS = ['NONE', 'AUTO', 'ANSI', 'OEM', 'UTF-8', 'UTF8'];
const TIMED_OUT = 'Process terminated due to timeout';

function parse(cmake: Interpreter, args: readonly string[]): Values {
  if (args.length === 0) throw wrongArgumentCount();
  const options = parseOptions(args, KEYWORDS);
  requireValues(options);
  if (options.unknown.length > 0) throw new CommandError(` given unknown argument "${options.unknown[0]}".`);
  const { COMMAND, OUTPUT_FILE, TIMEOUT } = options.values;
  if (OUTPUT_FILE && !mayWrite(cmake, OUTPUT_FILE)) {
    throw new CommandError(`attempted to output into a file: ${OUTPUT_FILE} into a source directory.`, true);
  }
  if (!COMMAND) throw new CommandError(' called with no COMMAND argument.');
  if (COMMAND.some((command) => command.length === 0)) throw new CommandError(' given COMMAND argument with no value.');
  if (TIMEOUT && Number.isNaN(Number.parseFloat(TIMEOUT))) {
    throw new CommandError(' called with TIMEOUT value that could not be parsed.');
  }
  return options.values;
}

function fatalMode(cmake: Interpreter, values: Values): string {
  const modes = isAtLeast(cmake, '4.0') ? ['ANY', 'LAST', 'NONE'] : ['ANY', 'LAST'];
  const checked = (mode: string, what: string): string => {
    if (mode === '' || modes.includes(mode)) return mode;
    throw new CommandError(`${what} can be ${modes.length > 2 ? 'ANY, LAST or NONE' : 'ANY or LAST'}`);
  };
  if (values.COMMAND_ERROR_IS_FATAL) return checked(values.COMMAND_ERROR_IS_FATAL, 'COMMAND_ERROR_IS_FATAL option');
  if (values.RESULT_VARIABLE || values.RESULTS_VARIABLE || !modes.includes('NONE')) return '';
  const variable = 'CMAKE_EXECUTE_PROCESS_COMMAND_ERROR_IS_FATAL';
  return checked(cmake.get(variable) ?? '', `${variable} option`);
}

function echoCommands(cmake: Interpreter, { COMMAND, COMMAND_ECHO }: Values): void {
  const where = COMMAND_ECHO || cmake.get('CMAKE_EXECUTE_PROCESS_COMMAND_ECHO');
  if (!where || where === 'NONE') return;
  if (where !== 'STDOUT' && where !== 'STDERR') {
    const expected = `'${where}' expected STDERR|STDOUT|NONE`;
    throw new PlainError(
      COMMAND_ECHO
        ? ` called with ${expected} for COMMAND_ECHO.`
        : `CMAKE_EXECUTE_PROCESS_COMMAND_ECHO set to ${expected}`,
    );
  }
  const text = COMMAND!.map((command) => `'${command.join("' '")}'\n`).join('');
  cmake.observer.message({ type: 'output', stream: where === 'STDOUT' ? 'stdout' : 'stderr', text });
}

/** Where one of the two streams goes. */
class Destination {
  readonly isShown: boolean;
  private readonly variable: string | undefined;
  private readonly isKept: boolean;
  private readonly strips: boolean;
  private text = '';

  constructor(
    private readonly cmake: Interpreter,
    private readonly stream: Stream,
    values: Values,
  ) {
    const name = stream === 'stdout' ? 'OUTPUT' : 'ERROR';
    const isOpen = !values[`${name}_QUIET`] && !values[`${name}_FILE`];
    this.variable = values[`${name}_VARIABLE`];
    this.isKept = isOpen && Boolean(this.variable);
    this.isShown = isOpen && (!this.variable || values[`ECHO_${name}_VARIABLE`] === true);
    this.strips = values[`${name}_STRIP_TRAILING_WHITESPACE`] === true;
  }

  take(text: string): void {
    if (this.isKept) this.text += text;
    if (this.isShown) this.cmake.observer.message({ type: 'output', stream: this.stream, text });
  }

  store(): void {
    if (!this.variable) return;
    const text = this.text.replace(/\0|\r(?=\n)/g, '');
    let end = text.length;
    while (this.strips && end > 0 && ' \t\n\v\f\r'.includes(text[end - 1])) end--;
    this.cmake.set(this.variable, text.slice(0, end));
  }
}

function describe(exit: Exit): string {
  return typeof exit === 'number' ? `Child return code: ${exit}` : `Abnormal exit with child return code: ${exit}`;
}

function checkExits(mode: string, { exits, timedOut, failure }: PipelineResult): void {
  if (mode !== 'ANY' && mode !== 'LAST') return;
  if (timedOut) throw new CommandError(TIMED_OUT, true);
  if (failure) throw new CommandError(`error getting child return code: ${failure}`, true);
  const last = exits.at(-1)!;
  if (mode === 'LAST' && last !== 0) {
    throw new CommandError(typeof last === 'number' ? 'last command failed' : `Abnormal exit: ${last}`, true);
  }
  const failed = exits.flatMap((exit, index) => (exit === 0 ? [] : [`  ${index + 1}: "${describe(exit)}"\n`]));
  if (mode === 'ANY' && failed.length > 0) throw new CommandError(`failed command indexes:\n${failed.join('')}`, true);
}

function executeProcess(cmake: Interpreter, args: string[]): void {
  const values = parse(cmake, args);
  const mode = fatalMode(cmake, values);
  echoCommands(cmake, values);
  if (values.ENCODING !== undefined && !ENCODINGS.includes(values.ENCODING) && isAtLeast(cmake, '3.31')) {
    cmake.report('dev-warning', `ENCODING option given unknown value "${values.ENCODING}".  Ignoring.`);
  }
  const directory = inWorkingDirectory(cmake, values.WORKING_DIRECTORY ?? '') || cmake.host.workingDirectory;
  const file = (path: string | undefined): string | undefined => (path ? collapsePath(path, directory) : undefined);
  const destinations = {
    stdout: new Destination(cmake, 'stdout', values),
    stderr: new Destination(cmake, 'stderr', values),
  };
  const merged = Boolean(values.OUTPUT_VARIABLE) && values.OUTPUT_VARIABLE === values.ERROR_VARIABLE;
  const seconds = Number.parseFloat(values.TIMEOUT ?? '');
  const commands = values.COMMAND!;
  cmake.observer.flush?.();
  releaseEndedLocks(cmake);
  const outcome = attempt(() =>
    cmake.host.run({
      commands,
      workingDirectory: directory,
      environment: () => cmake.environment.all(),
      timeout: seconds > 0 ? seconds : undefined,
      inputFile: file(values.INPUT_FILE),
      outputFile: file(values.OUTPUT_FILE),
      errorFile: file(values.ERROR_FILE),
      merged: merged && !values.ERROR_FILE && !values.OUTPUT_FILE,
      streamed: destinations.stdout.isShown || destinations.stderr.isShown,
      onOutput: (stream, text) => destinations[stream].take(text),
    }),
  );
  const result = outcome instanceof HostError ? { exits: [], timedOut: false, failure: outcome.message } : outcome;
  destinations.stdout.store();
  if (!merged) destinations.stderr.store();
  const whole = result.timedOut ? TIMED_OUT : result.failure;
  if (values.RESULT_VARIABLE) cmake.set(values.RESULT_VARIABLE, whole ?? String(result.exits.at(-1)));
  if (values.RESULTS_VARIABLE) cmake.set(values.RESULTS_VARIABLE, whole ?? result.exits.join(';'));
  checkExits(mode, result);
}

export const executeProcessCommand: Command = {
  signature: [
    '[COMMAND <cmd> [<argument>...]] [WORKING_DIRECTORY <directory:directory>] [TIMEOUT <seconds>] ' +
      '[RESULT_VARIABLE <variable:write>] [RESULTS_VARIABLE <variable:write>] [OUTPUT_VARIABLE <variable:write>] ' +
      '[ERROR_VARIABLE <variable:write>] [INPUT_FILE <file:file>] [OUTPUT_FILE <file:output>] ' +
      '[ERROR_FILE <file:output>] [OUTPUT_QUIET] [ERROR_QUIET] [COMMAND_ECHO {STDERR|STDOUT|NONE}] ' +
      '[OUTPUT_STRIP_TRAILING_WHITESPACE] [ERROR_STRIP_TRAILING_WHITESPACE] [ENCODING {NONE|AUTO|ANSI|OEM|UTF-8|UTF8}] ' +
      '[ECHO_OUTPUT_VARIABLE] [ECHO_ERROR_VARIABLE] [COMMAND_ERROR_IS_FATAL {ANY|LAST|NONE}]',
  ],
  run: executeProcess,
  onUnknown(cmake, args, unknown) {
    const { COMMAND = [], WORKING_DIRECTORY, OUTPUT_VARIABLE } = parseOptions(args, KEYWORDS).values;
    notePossibleProducts(
      cmake,
      { commands: COMMAND, directory: WORKING_DIRECTORY, isQuery: Boolean(OUTPUT_VARIABLE) },
      unknown,
    );
  },
};
