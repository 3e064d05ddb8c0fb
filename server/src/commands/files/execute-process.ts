/** `execute_process()`. */
import type { Command } from '../../interpreter/command';
import { CommandError, PlainError, wrongArgumentCount } from '../../interpreter/errors';
import { attempt, type Exit, HostError, type Pipeline, type PipelineResult, type Stream } from '../../interpreter/host';
import type { Interpreter } from '../../interpreter/interpreter';
import { collapsePath } from '../../interpreter/paths';
import { childEnvironment } from './child-environment';
import { doubtOtherContent, skipFinishedSubBuild } from './fetched-content';
import { inWorkingDirectory, mayWrite } from './locations';
import { releaseEndedLocks } from './lock';
import { type Options, parseOptions, requireValues } from './options';
import { notePossibleProducts } from './products';
import { runProgram } from './run-program';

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
const KEYWORDS_SINCE_4_4 = { ...KEYWORDS, ENVIRONMENT: 'list', ENVIRONMENT_MODIFICATION: 'list' } as const;
type Values = Options<typeof KEYWORDS_SINCE_4_4>['values'];

function optionsOf(cmake: Interpreter, args: readonly string[]): Options<typeof KEYWORDS_SINCE_4_4> {
  return cmake.isAtLeast('4.4') ? parseOptions(args, KEYWORDS_SINCE_4_4) : parseOptions(args, KEYWORDS);
}

const ENCODINGS = ['NONE', 'AUTO', 'ANSI', 'OEM', 'UTF-8', 'UTF8'];
const TIMED_OUT = 'Process terminated due to timeout';

function parse(cmake: Interpreter, args: readonly string[]): Values {
  if (args.length === 0) throw wrongArgumentCount();
  const options = optionsOf(cmake, args);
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

function fatalMode(cmake: Interpreter, values: Values): string | undefined {
  const hasDefault = cmake.isAtLeast('4.0');
  const isValid = (mode: string): boolean => mode === 'ANY' || mode === 'LAST' || (mode === 'NONE' && hasDefault);
  const option = values.COMMAND_ERROR_IS_FATAL;
  if (option && !isValid(option)) {
    throw new CommandError(`COMMAND_ERROR_IS_FATAL option can be ${hasDefault ? 'ANY, LAST or NONE' : 'ANY or LAST'}`);
  }
  if (option || values.RESULT_VARIABLE || values.RESULTS_VARIABLE || !hasDefault) return option;
  const variable = 'CMAKE_EXECUTE_PROCESS_COMMAND_ERROR_IS_FATAL';
  const mode = cmake.get(variable);
  if (!mode || isValid(mode)) return mode;
  throw new CommandError(`Using ${variable} with invalid value "${mode}". This variable can be ANY, LAST or NONE`);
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

function checkExits(cmake: Interpreter, mode: string | undefined, { exits, timedOut, failure }: PipelineResult): void {
  if (mode !== 'ANY' && mode !== 'LAST') return;
  const fatal = (text: string): CommandError => new CommandError(text, true);
  if (timedOut) throw fatal(TIMED_OUT);
  if (failure) throw fatal(`${mode === 'ANY' ? 'error' : 'Error'} getting child return code: ${failure}`);
  const last = exits.at(-1)!;
  if (mode === 'LAST') {
    if (last !== 0) throw fatal(typeof last === 'number' ? 'last command failed' : `Abnormal exit: ${last}`);
    return;
  }
  if (typeof last === 'string' && !startsEachAlone(cmake)) throw fatal(`abnormal exit: ${last}`);
  const failed = exits.flatMap((exit, index) => (exit === 0 ? [] : [`  ${index + 1}: "${describe(exit)}"\n`]));
  if (failed.length > 0) throw fatal(`failed command indexes:\n${failed.join('')}`);
}

/** Newer versions run what they can of a pipeline, and do without a file that they cannot open. Older ones give up. */
function startsEachAlone(cmake: Interpreter): boolean {
  return cmake.isAtLeast('3.29');
}

/** The path of a file for one of the streams, once it is known that it can be opened. */
function openable(cmake: Interpreter, path: string, writes: boolean): string | undefined {
  const { host } = cmake;
  const failure = attempt(() => (writes ? host.writeFile(path, '') : host.permissionsOf(path)));
  if (!(failure instanceof HostError)) return path;
  if (startsEachAlone(cmake)) return undefined;
  throw failure;
}

/** Whether the script wants what the program prints. */
function isQuery({ OUTPUT_VARIABLE, ERROR_VARIABLE, OUTPUT_FILE }: Values): boolean {
  return Boolean(OUTPUT_VARIABLE || ERROR_VARIABLE || OUTPUT_FILE);
}

function run(
  cmake: Interpreter,
  values: Values,
  destinations: Record<Stream, Destination>,
  merged: boolean,
): PipelineResult {
  const directory = inWorkingDirectory(cmake, values.WORKING_DIRECTORY ?? '') || cmake.host.workingDirectory;
  const file = (path: string | undefined, writes: boolean): string | undefined =>
    path ? openable(cmake, collapsePath(path, directory), writes) : undefined;
  const seconds = Number.parseFloat(values.TIMEOUT ?? '');
  cmake.observer.flush?.();
  releaseEndedLocks(cmake);
  const result = attempt(() => {
    const pipeline: Pipeline = {
      commands: values.COMMAND!,
      workingDirectory: directory,
      environment: childEnvironment(cmake, values.ENVIRONMENT, values.ENVIRONMENT_MODIFICATION),
      timeout: seconds > 0 || (seconds === 0 && startsEachAlone(cmake)) ? seconds : undefined,
      inputFile: file(values.INPUT_FILE, false),
      outputFile: file(values.OUTPUT_FILE, true),
      errorFile: file(values.ERROR_FILE, true),
      merged: merged && !values.ERROR_FILE && !values.OUTPUT_FILE,
      streamed: destinations.stdout.isShown || destinations.stderr.isShown,
      onOutput: (stream, text) => destinations[stream].take(text),
    };
    return runProgram(cmake, pipeline, { namesFolder: Boolean(values.WORKING_DIRECTORY), isQuery: isQuery(values) });
  });
  if (result instanceof HostError) return { exits: [], timedOut: false, failure: result.message };
  const failure = startsEachAlone(cmake) ? undefined : result.failure?.replace(/^./, (letter) => letter.toUpperCase());
  return { ...result, failure };
}

function executeProcess(cmake: Interpreter, args: string[]): void {
  const values = parse(cmake, args);
  const mode = fatalMode(cmake, values);
  if (cmake.analyst && skipFinishedSubBuild(cmake, values)) return;
  echoCommands(cmake, values);
  if (values.ENCODING !== undefined && !ENCODINGS.includes(values.ENCODING) && cmake.isAtLeast('3.31')) {
    cmake.report('dev-warning', `ENCODING option given unknown value "${values.ENCODING}".  Ignoring.`);
  }
  const destinations = {
    stdout: new Destination(cmake, 'stdout', values),
    stderr: new Destination(cmake, 'stderr', values),
  };
  const merged = Boolean(values.OUTPUT_VARIABLE) && values.OUTPUT_VARIABLE === values.ERROR_VARIABLE;
  const result = run(cmake, values, destinations, merged);
  const sharesFile = Boolean(values.ERROR_FILE) && values.ERROR_FILE === values.OUTPUT_FILE;
  destinations.stdout.store();
  if (!merged && (!sharesFile || startsEachAlone(cmake))) destinations.stderr.store();
  const whole = result.timedOut ? TIMED_OUT : result.failure;
  if (values.RESULT_VARIABLE) cmake.set(values.RESULT_VARIABLE, whole ?? String(result.exits.at(-1)));
  if (values.RESULTS_VARIABLE) cmake.set(values.RESULTS_VARIABLE, whole ?? result.exits.join(';'));
  checkExits(cmake, mode, result);
}

export const executeProcessCommand: Command = {
  signature: [
    '[COMMAND <cmd> [<argument>...]] [WORKING_DIRECTORY <directory:directory>] [TIMEOUT <seconds>] ' +
      '[RESULT_VARIABLE <variable:write>] [RESULTS_VARIABLE <variable:write>] [OUTPUT_VARIABLE <variable:write>] ' +
      '[ERROR_VARIABLE <variable:write>] [INPUT_FILE <file:file>] [OUTPUT_FILE <file:output>] ' +
      '[ERROR_FILE <file:output>] [OUTPUT_QUIET] [ERROR_QUIET] [COMMAND_ECHO {STDERR|STDOUT|NONE}] ' +
      '[OUTPUT_STRIP_TRAILING_WHITESPACE] [ERROR_STRIP_TRAILING_WHITESPACE] [ENCODING {NONE|AUTO|ANSI|OEM|UTF-8|UTF8}] ' +
      '[ENVIRONMENT <variable=value>...] [ENVIRONMENT_MODIFICATION <operation>...] ' +
      '[ECHO_OUTPUT_VARIABLE] [ECHO_ERROR_VARIABLE] [COMMAND_ERROR_IS_FATAL {ANY|LAST|NONE}]',
  ],
  effects: ['programs', 'files', 'environment', 'output'],
  run: executeProcess,
  onUnknown(cmake, args, unknown) {
    const { values } = optionsOf(cmake, args);
    const { COMMAND = [], WORKING_DIRECTORY, OUTPUT_FILE, ERROR_FILE } = values;
    for (const file of WORKING_DIRECTORY ? [OUTPUT_FILE, ERROR_FILE] : []) {
      const path = file && collapsePath(file, inWorkingDirectory(cmake, WORKING_DIRECTORY!));
      if (path && !cmake.isPartial(path)) cmake.host.markUnknown?.(path, unknown);
    }
    doubtOtherContent(cmake, WORKING_DIRECTORY, unknown);
    notePossibleProducts(cmake, { commands: COMMAND, directory: WORKING_DIRECTORY, isQuery: isQuery(values) }, unknown);
  },
};
