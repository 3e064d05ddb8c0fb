/** Renames a variable, function, macro or target in all files of its project, or says why that is not safe. */
import type { Location, Position, Range, TextEdit, WorkspaceEdit } from 'vscode-languageserver-types';
import type { CommandInFile } from '../../analysis/samples';
import { fileNameOf } from '../../interpreter/paths';
import { toBytes } from '../../interpreter/bytes';
import { constantTruth } from '../../interpreter/conditions/operands';
import { isOperator } from '../../interpreter/conditions/operators';
import type { FeatureContext } from '../context';
import { Refusal } from '../refusal';
import { isBuiltIn } from '../user-commands';
import { corpusOf, type Source } from './corpus';
import { type Named, NamedUses } from './named-uses';
import { locationsOf } from './references';
import { type Symbol, symbolAt } from './symbol';
import { templateUses } from './templates';
import { keyOfScope } from './variable-scopes';
import { type Variable, VariableUses } from './variable-uses';

const VALID_NAMES: Record<Symbol['kind'], [RegExp, string]> = {
  variable: [/^[A-Za-z_][\w./+-]*$/, 'a letter or _, and then letters, digits and _ . / + -'],
  command: [/^[A-Za-z_]\w*$/, 'a letter or _, and then letters, digits and _'],
  target: [/^[\w.+-]+(?:::[\w.+-]+)*$/, 'letters, digits and _ . + -'],
};

interface Plan {
  readonly locations: Location[];
  /** Why a new name is not free, if it is not. */
  clash(name: string): string | undefined;
}

export function prepareRename(context: FeatureContext, position: Position): { range: Range; placeholder: string } {
  const symbol = renameable(context, position);
  planFor(context, symbol);
  const span = symbol.kind === 'variable' ? symbol.occurrence : symbol.span;
  return { range: context.document.rangeOf(symbol.node, span), placeholder: symbol.name };
}

export function rename(context: FeatureContext, position: Position, newText: string): WorkspaceEdit {
  const symbol = renameable(context, position);
  const { locations, clash } = planFor(context, symbol);
  const [valid, rule] = VALID_NAMES[symbol.kind];
  if (!valid.test(newText)) throw new Refusal(`"${newText}" is not a name for a ${symbol.kind}: use ${rule}.`);
  const isSame =
    symbol.kind === 'command' ? newText.toLowerCase() === symbol.name.toLowerCase() : newText === symbol.name;
  const taken = isSame ? undefined : clash(newText);
  if (taken) throw new Refusal(`${symbol.name} cannot be renamed to ${newText}, because ${taken}.`);
  const changes: Record<string, TextEdit[]> = {};
  for (const { uri, range } of locations) (changes[uri] ??= []).push({ range, newText });
  return { changes };
}

function renameable(context: FeatureContext, position: Position): Symbol {
  const symbol = symbolAt(context, position);
  if (!symbol) throw new Refusal('Only a variable, function, macro or target can be renamed.');
  return symbol;
}

function planFor(context: FeatureContext, symbol: Symbol): Plan {
  const refuse = (reason: string | undefined | false): void => {
    if (reason) throw new Refusal(`${symbol.name} cannot be renamed, because ${reason}.`);
  };
  refuse(context.evaluation?.cutShort && `not all of its uses are known: ${context.evaluation.cutShort.reason}`);
  const sources = corpusOf(context);
  return symbol.kind === 'variable'
    ? planVariable(context, sources, symbol, refuse)
    : planNamed(context, sources, symbol, refuse);
}

type Refuse = (reason: string | undefined | false) => void;

function where({ path, node }: CommandInFile): string {
  return `${fileNameOf(path)}:${node.line}`;
}

function planVariable(context: FeatureContext, sources: readonly Source[], variable: Variable, refuse: Refuse): Plan {
  const { evaluation, reference } = context;
  const { name, occurrence } = variable;
  const isCMakes = (text: string): boolean => /^ARG[CNV]\d*$/.test(text) || reference.variable(text) !== undefined;
  refuse(occurrence.name === undefined && 'its name is computed here');
  refuse(occurrence.namespace === 'environment' && 'it is an environment variable, which other programs may use');
  refuse(isCMakes(name) && 'CMake gives that name a meaning');
  const uses = new VariableUses(context, sources, variable, true);
  refuse(uses.hazards[0]);
  const preset = uses.isGlobal
    ? evaluation?.configuration.presets.find(({ cacheVariables }) => cacheVariables.has(name))
    : undefined;
  refuse(preset && `the preset "${preset.name}" sets it too`);

  const sees = ({ path, node }: CommandInFile): boolean => {
    const visits = evaluation?.visitsOf(path, node) ?? [];
    const holders = visits
      .slice(0, 100)
      .flatMap((visit) => evaluation!.before(visit).binding('variable', toBytes(name))?.scope ?? []);
    return holders.length > 0 ? holders.some((scope) => uses.isOwn(keyOfScope(scope, evaluation))) : uses.isGlobal;
  };
  const templates = templateUses(context, sources, name, sees);
  refuse(
    templates.definedIn && `${fileNameOf(templates.definedIn.path)} makes a C macro of that name with #cmakedefine`,
  );
  return {
    locations: [...locationsOf(context, uses.written), ...templates.locations],
    clash(newName) {
      if (isCMakes(newName) || isOperator(newName) || constantTruth(newName) !== undefined)
        return 'CMake gives that name a meaning';
      const other = uses.clashWith(evaluation, newName);
      return other && `that name is in use at ${where(other)}`;
    },
  };
}

function planNamed(context: FeatureContext, sources: readonly Source[], named: Named, refuse: Refuse): Plan {
  const { kind } = named;
  const isCMakes = (name: string): boolean => kind === 'command' && isBuiltIn(name.toLowerCase());
  refuse(isCMakes(named.name) && 'it is built into CMake');
  const uses = new NamedUses(context, sources, named, true);
  refuse(uses.hazards[0]);
  refuse(!uses.written.some(({ writes }) => writes) && 'it is not defined in this project');
  return {
    locations: locationsOf(context, uses.written),
    clash(name) {
      if (isCMakes(name)) return 'that command is built into CMake';
      const [other] = new NamedUses(context, sources, { kind, name }, false).written;
      if (other) return `that name is in use at ${where(other)}`;
      return kind === 'command' && context.evaluation?.final.command(name.toLowerCase())
        ? 'a module defines that command'
        : undefined;
    },
  };
}
