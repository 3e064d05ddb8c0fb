/** `cmakeLens/scopes`: the scopes that are open at a position, with the variables of each. */
import type { Position } from 'vscode-languageserver-types';
import type { Evaluation } from '../analysis/evaluation';
import type { Moment } from '../analysis/moment';
import { recorded, type RecordedVisit } from '../analysis/visit';
import { writesBehind } from '../analysis/writes';
import type { Binding, Scope } from '../interpreter/bindings';
import { fromBytes } from '../interpreter/bytes';
import type { Row, RunOfLine, ScopesAnswer } from '../protocol';
import { headOf, structureOf } from '../syntax/blocks';
import { lastCommandUpTo } from '../syntax/lookup';
import type { CommandNode } from '../syntax/tree';
import { type FeatureContext, locationOf } from './context';
import { Phrases, usersVisit } from './phrases';
import { describeRun, momentOf } from './run-of-line';
import * as words from './wording';

const SHOWN_VARIABLES = 2000;

export function scopesAt(context: FeatureContext, position: Position): ScopesAnswer {
  const { evaluation, document, path } = context;
  const spot = evaluation && spotAt(context, position);
  if (!spot) return { rows: [], note: evaluation ? 'This file has no commands.' : 'This file is not evaluated.' };
  const moments = momentsAt(context, position);
  if (moments.length === 0) {
    const why = new Phrases(context, evaluation, 'text').whyNotReached({ path, tree: document.tree, node: spot.node });
    return { rows: [], note: `This line is never reached: ${why}.` };
  }
  const [moment] = moments;
  const rows = new ScopeRows(context, moment).all();
  const [around] = words.surroundings(moment.visit);
  if (moments.length === 1 || !around) return { rows };
  return {
    rows,
    note: `The first of ${words.count(moments.length, 'run')} of this line: ${words.surroundingName(evaluation, around)}.`,
  };
}

export function scopesOfRun(context: FeatureContext, run: RunOfLine): ScopesAnswer {
  const moment = momentOf(context, run);
  if (!moment) return { rows: [], note: 'The run that you picked is no longer part of the evaluation.' };
  const when = moment.time === moment.visit.start ? 'Before' : 'After';
  const note = `${when} ${words.visitName(moment.evaluation, moment.visit)}: ${describeRun(moment)}.`;
  return { rows: new ScopeRows(context, moment).all(), note };
}

/** The state at a position, each time that evaluation passed it: before the command there, else after the last one. */
export function momentsAt(context: FeatureContext, position: Position): Moment[] {
  const { evaluation, path } = context;
  const spot = evaluation && spotAt(context, position);
  if (!spot) return [];
  return evaluation
    .visitsOf(path, spot.node)
    .map((visit) => (spot.after ? evaluation.after(visit) : evaluation.before(visit)));
}

function spotAt({ document }: FeatureContext, position: Position): { node: CommandNode; after: boolean } | undefined {
  const { tree } = document;
  const offset = document.offsetAt(position);
  const node = lastCommandUpTo(tree, offset) ?? tree.nodes.find((each) => each.kind === 'command');
  if (!node) return undefined;
  const after = node.close >= 0 && offset > node.start + node.close;
  for (const { clauses, end } of structureOf(tree).blocks) {
    if (end === node) return { node: clauses[0].head, after: true };
    const first = clauses.find(({ head }) => head === node)?.body[0];
    if (first && after) return { node: headOf(first), after: false };
  }
  return { node, after };
}

class ScopeRows {
  private readonly evaluation: Evaluation;
  private readonly own = new Map<Scope, Row[]>();
  /** What CMake and its modules define, which would bury the project's own variables. */
  private readonly standard = new Map<Scope, Row[]>();

  constructor(
    private readonly context: FeatureContext,
    private readonly moment: Moment,
  ) {
    this.evaluation = moment.evaluation;
  }

  all(): Row[] {
    const { moment, evaluation } = this;
    const names = new Set([...moment.candidateNames('variable'), ...moment.candidateNames('cache')]);
    for (const name of [...names].sort()) this.addVariable(name);
    const scopes: Scope[] = [];
    for (let scope: Scope | undefined = moment.scope; scope; scope = scope.parent) scopes.push(scope);
    const rows = [...scopes, evaluation.cacheScope].map((scope) => this.scopeRow(scope));
    return [...this.macroRow(), ...rows];
  }

  private addVariable(name: string): void {
    const top = this.moment.binding('variable', name);
    let hider: Binding | undefined;
    for (let binding = top; binding; binding = binding.below) {
      // A scope that used PARENT_SCOPE holds a copy of what it saw, which matters only if the parent now differs.
      const isCopy = binding.sources !== undefined && binding.sources.length <= 1;
      if (isCopy && binding.value === binding.below?.value) continue;
      if (binding.value !== undefined || binding.below?.value !== undefined) this.add(name, binding, hider);
      hider ??= binding;
    }
    const entry = this.moment.binding('cache', name);
    if (entry?.value !== undefined) this.add(name, entry, top?.value === undefined ? undefined : top);
  }

  private add(name: string, binding: Binding, hider: Binding | undefined): void {
    const visit = recorded(writesBehind(binding).find(({ origin }) => origin)?.origin);
    const hidden = hider ? `hidden by ${words.scopeName(this.evaluation, hider.scope)}` : '';
    const location = visit && locationOf(this.context, visit.call.file.path, visit.call.node);
    const row: Row = {
      kind: hider ? 'hidden-variable' : 'variable',
      label: fromBytes(name),
      description: words.brief(this.moment, binding.value) + (hidden && ` (${hidden})`),
      tooltip: [
        words.brief(this.moment, binding.value, 1000),
        visit ? `Set at ${words.visitName(this.evaluation, visit)}` : '',
        hidden,
      ]
        .filter(Boolean)
        .join('\n'),
      ...(location && { location }),
    };
    const group = this.isStandard(name, visit) ? this.standard : this.own;
    const rows = group.get(binding.scope) ?? group.set(binding.scope, []).get(binding.scope)!;
    if (rows.length < SHOWN_VARIABLES) rows.push(row);
  }

  private isStandard(name: string, visit: RecordedVisit | undefined): boolean {
    if (visit && usersVisit(this.evaluation, visit) !== visit) return true;
    const isBuiltIn = /^(?:_?CMAKE_|__INCGUARD_|ARG[CV]\d*$|(?:UNIX|LINUX|WIN32|APPLE)$)/.test(name);
    return visit
      ? visit.call.node.lowerName === 'project' || (isBuiltIn && !visit.call.args.some(({ text }) => text === name))
      : isBuiltIn;
  }

  private scopeRow(scope: Scope): Row {
    const own = this.own.get(scope) ?? [];
    const standard = this.standard.get(scope) ?? [];
    const opener = recorded(scope.opener);
    const location = opener && locationOf(this.context, opener.call.file.path, opener.call.node);
    const group: Row = {
      kind: 'group',
      label: 'From CMake and its modules',
      description: words.count(standard.length, 'variable'),
      children: standard,
    };
    return {
      kind: scope.kind === 'cache' ? 'cache' : 'scope',
      label: words.capitalized(words.scopeName(this.evaluation, scope).replace(/^the /, '')),
      description: opener && scope.kind !== 'block' ? `from ${words.visitName(this.evaluation, opener)}` : '',
      children: standard.length > 0 ? [...own, group] : own,
      ...(location && { location }),
      ...(own.length > 0 && (own.length <= 30 || scope === this.moment.scope) && { expanded: true }),
    };
  }

  private macroRow(): Row[] {
    const { moment } = this;
    const { macro, kind, name } = moment.visit.frame;
    if (!macro || kind !== 'macro') return [];
    const children = moment.macroParameters().map((parameter): Row => ({
      kind: 'variable',
      label: fromBytes(parameter),
      description: words.brief(moment, moment.macroArgument(parameter)),
    }));
    return [
      {
        kind: 'call',
        label: `Macro ${fromBytes(name)}()`,
        description: 'arguments, pasted in; no scope of its own',
        children,
        expanded: true,
      },
    ];
  }
}
