/** Picking one of a line's several runs for the Scopes view. It uses analysis, and starts nothing. */
import type { Position, TextDocumentIdentifier } from 'vscode-languageserver-types';

/**
 * One run of one command, in the present evaluation. `cmakeLens/scopes` takes it as its parameters, and then shows that
 * run in place of the first.
 */
export interface RunOfLine {
  textDocument: TextDocumentIdentifier;
  /** The start of the command. */
  position: Position;
  /** Times of the evaluation: when the run began, and the moment to show. */
  run: { start: number; time: number };
}

/** `cmakeLens/runsOfLine`, with `TextDocumentPositionParams`. */
export const RUNS_OF_LINE = 'cmakeLens/runsOfLine';

export interface RunsAnswer {
  /** In order. The description has the value of the variable at the position, if there is one. */
  runs: Array<{ label: string; description: string; run: RunOfLine }>;
  /** How many runs there are. Of very many, only the first ones and the last are listed. */
  total: number;
}

/** The command behind a link in a hover. Its argument is a `TextDocumentPositionParams`. */
export const PICK_RUN_COMMAND = 'cmakeLens.pickRun';
