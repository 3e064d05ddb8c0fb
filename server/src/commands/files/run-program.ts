/** Starts the programs of a command as an external step, so that analysis can recall what they gave in a run. */
import { type ExternalStep, outcomeOf } from '../../interpreter/external-step';
import type { Pipeline, PipelineResult, Stream } from '../../interpreter/host';
import type { Interpreter } from '../../interpreter/interpreter';
import { Undecided } from '../../interpreter/unknown';
import { isInFetchContent } from './fetched-content';
import { differsEachTime } from './program-effects';
import { pathsReadBy, pathsWrittenBy } from './program-paths';

interface ProgramOutcome extends PipelineResult {
  readonly printed: ReadonlyArray<readonly [Stream, string]>;
}

export interface ProgramUse {
  /** Unless the project names the working directory, that is wherever CMake was started, and so is no input. */
  readonly namesFolder?: boolean;
  /** The script wants what the program prints. */
  readonly isQuery?: boolean;
}

function stepOf(cmake: Interpreter, pipeline: Pipeline, { namesFolder, isQuery = false }: ProgramUse): ExternalStep {
  const { commands, workingDirectory, timeout, inputFile, outputFile, errorFile, merged } = pipeline;
  const files = [inputFile, outputFile, errorFile];
  return {
    kind: 'program',
    inputs: () => [
      ...commands.flatMap((command) => [String(command.length), ...command]),
      namesFolder ? workingDirectory : '',
      ...[...files, timeout, merged === true].map((option) => String(option ?? '')),
    ],
    environment: () => pipeline.environment(),
    reads: () => pathsReadBy(cmake, pipeline),
    writes: () => pathsWrittenBy(cmake, pipeline, isQuery),
    commandLine: commands.length === 1 && files.every((file) => file === undefined) ? commands[0] : undefined,
    merged,
    replacesFolders: isInFetchContent(cmake),
  };
}

/** As `Host.run`. */
export function runProgram(cmake: Interpreter, pipeline: Pipeline, use: ProgramUse = {}): PipelineResult {
  const { host } = cmake;
  if (!host.recordStep && !cmake.analyst) return host.run(pipeline);
  if (pipeline.commands.some(differsEachTime)) {
    if (cmake.analyst) throw new Undecided('it is the output of a program that gives something else each time');
    return host.run(pipeline);
  }
  let wasPerformed = false;
  const outcome = outcomeOf(cmake, stepOf(cmake, pipeline, use), (): ProgramOutcome => {
    const printed: Array<[Stream, string]> = [];
    const result = host.run({
      ...pipeline,
      onOutput(stream, text) {
        // A path may arrive in two pieces, and has to be whole to be mapped to the build folder.
        const last = printed.at(-1);
        if (last?.[0] === stream) last[1] += text;
        else printed.push([stream, text]);
        pipeline.onOutput(stream, text);
      },
    });
    wasPerformed = true;
    return { ...result, printed };
  });
  if (!wasPerformed) for (const [stream, text] of outcome.printed) pipeline.onOutput(stream, text);
  return outcome;
}
