/** Answers the protocol's questions about the moment at which the debugger stands. */
import path from 'node:path';
import type { DebugProtocol } from '@vscode/debugprotocol';
import { INLINE_VALUES, type InlineValues } from '../../debug-protocol';
import type { Scope } from '../../interpreter/bindings';
import { fromBytes, toBytes } from '../../interpreter/bytes';
import type { Interpreter } from '../../interpreter/interpreter';
import type { ListFile } from '../../interpreter/list-file';
import { isError } from '../../interpreter/messages';
import { describeDataBreakpoint, formatLocation, type Location, parseLocation } from '../locations';
import { RequestError } from '../messages';
import { assign } from './assignment';
import { displayValue, NOT_SET } from './display';
import { evaluateExpression, expandArguments } from './expressions';
import type { Context, History } from './history';
import { inlineValuesFor } from './inline-values';
import { isStandardFile, type StackEntry, stackOf } from './stack';
import { type Container, itemsOf, type Row, sectionsOf } from './variables';

const LONGEST_VALUE_IN_TREE = 10_000;

type Body<Response extends DebugProtocol.Response> = Response['body'];
type Children = Pick<DebugProtocol.Variable, 'variablesReference' | 'indexedVariables'>;

export class Inspector {
  /** Undefined while the run goes on. */
  private index: number | undefined = undefined;
  private stack: StackEntry[] = [];
  /** What each `variablesReference` of this stop stands for. Numbers are not used again, so an old one is an error. */
  private readonly containers = new Map<number, { container: Container; context: Context }>();
  private lastReference = 0;
  /** The code of `cmake_language(EVAL)` that has been shown. A `sourceReference` is an index in it, plus one. */
  private readonly evaluatedCode: ListFile[] = [];

  private readonly handlers: Record<string, (args: never) => unknown> = {
    stackTrace: this.stackTrace,
    scopes: this.scopes,
    variables: this.variables,
    evaluate: this.evaluate,
    setVariable: this.setVariable,
    setExpression: this.setExpression,
    dataBreakpointInfo: this.dataBreakpointInfo,
    exceptionInfo: this.exceptionInfo,
    completions: this.completions,
    source: this.source,
    [INLINE_VALUES]: this.inlineValues,
  };

  constructor(private readonly history: History) {}

  lookAt(index: number | undefined): void {
    this.index = index;
    this.stack = index === undefined ? [] : stackOf(this.history.at(index));
    this.containers.clear();
  }

  /** A fault in one answer must not end the run. */
  answer(command: string, args: unknown): { body?: unknown; error?: string } {
    try {
      if (this.index === undefined) throw new RequestError('The run is not paused.');
      return { body: this.handlers[command].call(this, args as never) };
    } catch (error) {
      return { error: error instanceof Error ? error.message : `The ${command} request failed.` };
    }
  }

  private contextOf(frameId: number | undefined): Context {
    const context = frameId === undefined ? this.history.at(this.index!) : this.stack[frameId - 1];
    if (!context) throw new RequestError(`There is no stack frame ${frameId}.`);
    return context;
  }

  private read<Result>(context: Context, read: (cmake: Interpreter) => Result): Result {
    return this.history.inspect(this.index!, context, read);
  }

  private childrenOf(container: Container | undefined, context: Context): Children {
    if (!container) return { variablesReference: 0 };
    this.containers.set(++this.lastReference, { container, context });
    return { variablesReference: this.lastReference, indexedVariables: container.itemCount };
  }

  private open(reference: number): { container: Container; context: Context; rows: Row[] } {
    const found = this.containers.get(reference);
    if (!found) throw new RequestError('These variables belong to an earlier stop.');
    return { ...found, rows: this.read(found.context, found.container.rows) };
  }

  private sourceOf({ cmake, call, path: bytes }: StackEntry): DebugProtocol.Source {
    const file = path.normalize(fromBytes(bytes));
    const name = path.basename(file);
    if (!call?.file.tree.isCode)
      return { name, path: file, origin: isStandardFile(cmake, bytes) ? 'CMake' : undefined };
    return { name, sourceReference: this.evaluatedCode.indexOf(call.file) + 1 || this.evaluatedCode.push(call.file) };
  }

  private stackTrace(args: DebugProtocol.StackTraceArguments): Body<DebugProtocol.StackTraceResponse> {
    const { startFrame = 0, levels } = args;
    const stackFrames = this.stack.slice(startFrame, levels ? startFrame + levels : undefined).map((entry, at) => ({
      id: startFrame + at + 1,
      name: entry.name,
      source: this.sourceOf(entry),
      line: entry.line,
      column: columnOf(entry),
      presentationHint: isStandardFile(entry.cmake, entry.path) ? ('subtle' as const) : undefined,
    }));
    return { stackFrames, totalFrames: this.stack.length };
  }

  private source({ source, sourceReference }: DebugProtocol.SourceArguments): Body<DebugProtocol.SourceResponse> {
    const file = this.evaluatedCode[(source?.sourceReference ?? sourceReference) - 1];
    if (!file) throw new RequestError('This source is not available.');
    return { content: file.tree.text, mimeType: 'text/x-cmake' };
  }

  private scopes({ frameId }: DebugProtocol.ScopesArguments): Body<DebugProtocol.ScopesResponse> {
    const context = this.contextOf(frameId);
    const scopes = sectionsOf(context).map((section) => ({
      name: section.name,
      presentationHint: section.hint,
      expensive: false,
      ...this.childrenOf(section, context),
    }));
    return { scopes };
  }

  private variables(args: DebugProtocol.VariablesArguments): Body<DebugProtocol.VariablesResponse> {
    const { variablesReference, filter, start = 0, count } = args;
    const { container, context, rows } = this.open(variablesReference);
    if (filter === (container.itemCount === undefined ? 'indexed' : 'named')) return { variables: [] };
    const attributes = container.isWritable && this.isAtPresent ? [] : ['readOnly'];
    const variables = rows.slice(start, count ? start + count : undefined).map((row): DebugProtocol.Variable => {
      const { name, value, type, location, hiddenBy, children } = row;
      return {
        name,
        value: displayValue(value, LONGEST_VALUE_IN_TREE) + (hiddenBy ? ` (hidden by ${hiddenBy})` : ''),
        type,
        // The name of a hidden variable would evaluate to the one that hides it.
        evaluateName: location && !(hiddenBy && location.kind === 'variable') ? formatLocation(location) : undefined,
        presentationHint: { attributes, visibility: hiddenBy ? 'internal' : undefined },
        ...this.childrenOf(children, context),
      };
    });
    return { variables };
  }

  private evaluate(args: DebugProtocol.EvaluateArguments): Body<DebugProtocol.EvaluateResponse> {
    const { expression, frameId, context: purpose = 'repl' } = args;
    const context = this.contextOf(frameId);
    const assignment = purpose === 'repl' ? /^\s*(un)?set\s*\(([^]*)\)\s*$/i.exec(expression) : null;
    const value = assignment
      ? this.runSet(context, assignment[2], assignment[1] !== undefined)
      : this.read(context, (cmake) => evaluateExpression(cmake, expression));
    // The mouse passes over many words that are no variables.
    if (value === undefined && purpose === 'hover' && !expression.includes('{')) throw new RequestError(NOT_SET);
    const isExact = value !== undefined && (value !== '' || purpose !== 'hover');
    return { result: isExact ? fromBytes(value) : displayValue(value, 0), ...this.childrenOf(itemsOf(value), context) };
  }

  private runSet(context: Context, text: string, unsets: boolean): string | undefined {
    const [name = '', ...items] = this.read(context, (cmake) => expandArguments(cmake, text));
    const location = parseLocation(fromBytes(name));
    if (!location || items.includes('CACHE') || items.includes('PARENT_SCOPE') || (unsets && items.length > 0)) {
      throw new RequestError('The console takes set(NAME value...), where NAME may also be CACHE{NAME} or ENV{NAME}.');
    }
    const value = items.length > 0 ? items.join(';') : undefined;
    this.change(context, context.scope, location, value);
    return value;
  }

  private setVariable(args: DebugProtocol.SetVariableArguments): Body<DebugProtocol.SetVariableResponse> {
    const { container, context, rows } = this.open(args.variablesReference);
    const location = container.isWritable ? rows.find(({ name }) => name === args.name)?.location : undefined;
    return this.setTyped(context, container.scope ?? context.scope, location, args.name, args.value);
  }

  private setExpression(args: DebugProtocol.SetExpressionArguments): Body<DebugProtocol.SetExpressionResponse> {
    const context = this.contextOf(args.frameId);
    return this.setTyped(context, context.scope, parseLocation(args.expression.trim()), args.expression, args.value);
  }

  /** The typed text is the value itself, apart from quotes around all of it. */
  private setTyped(
    context: Context,
    scope: Scope,
    location: Location | undefined,
    name: string,
    typed: string,
  ): Children & { value: string } {
    if (!location) throw new RequestError(`${name} cannot be set. Variables, cache entries and the environment can.`);
    const value = toBytes(/^"([^"]*)"$/.exec(typed)?.[1] ?? typed);
    this.change(context, scope, location, value);
    return { value: displayValue(value, LONGEST_VALUE_IN_TREE), ...this.childrenOf(itemsOf(value), context) };
  }

  private get isAtPresent(): boolean {
    return this.index === this.history.last && this.history.at(this.index).kind !== 'end';
  }

  private change({ cmake }: Context, scope: Scope, location: Location, value: string | undefined): void {
    if (!this.isAtPresent) {
      throw new RequestError(
        'The past cannot be changed. Set a variable at the newest moment, before the run has ended.',
      );
    }
    this.history.amend(() => assign(cmake, scope, location, value));
  }

  private dataBreakpointInfo(
    args: DebugProtocol.DataBreakpointInfoArguments,
  ): Body<DebugProtocol.DataBreakpointInfoResponse> {
    const { container, rows } = this.open(args.variablesReference!);
    const row = rows.find(({ name }) => name === args.name);
    // A variable that is not set yet has no row.
    const location = row ? row.location : container.scope && parseLocation(args.name);
    return describeDataBreakpoint(location);
  }

  private exceptionInfo(): Body<DebugProtocol.ExceptionInfoResponse> {
    const { problem } = this.history.at(this.index!);
    if (!problem) throw new RequestError('There is no error or warning at this moment.');
    const exceptionId = isError(problem.kind) ? 'CMake Error' : 'CMake Warning';
    return { exceptionId, description: fromBytes(problem.text).trim(), breakMode: 'always' };
  }

  private completions({ frameId }: DebugProtocol.CompletionsArguments): Body<DebugProtocol.CompletionsResponse> {
    const names = this.read(this.contextOf(frameId), ({ variables, cache, macro }) => [
      ...(macro?.parameters ?? []),
      ...variables.names('variable'),
      ...cache.names(),
    ]);
    return { targets: [...new Set(names)].map((name) => ({ label: fromBytes(name), type: 'variable' })) };
  }

  private inlineValues({ frameId }: { frameId: number }): InlineValues {
    const context = this.contextOf(frameId);
    const { call } = context;
    return { values: call ? this.read(context, (cmake) => inlineValuesFor(cmake, call)) : [] };
  }
}

function columnOf({ call }: StackEntry): number {
  return call ? call.node.start - call.file.tree.text.lastIndexOf('\n', call.node.start) : 1;
}
