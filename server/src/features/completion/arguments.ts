/** Completes an argument by what the command's signature expects at that place. */
import { CompletionItemKind, type Position } from 'vscode-languageserver-types';
import { isCondition } from '../../analysis/occurrences';
import { BINARY, isOperator, UNARY } from '../../interpreter/conditions/operators';
import type { Form, Role } from '../../interpreter/signature';
import { candidateForms, matchForm } from '../../interpreter/signature-match';
import { type CallSite, propertyScopeOf } from '../call-site';
import type { FeatureContext } from '../context';
import { momentsAt } from '../scopes';
import { signatureOf } from '../user-commands';
import { commandNames } from './commands';
import { documented, keyword, Rank, type Suggestion } from './items';
import { Folders, propertyNames, targetNames } from './names';
import { type Ranking, usedElsewhere } from './ranking';
import { argumentsOfCommand } from './usage';
import { argumentValues, variableValues } from './values';
import { variableNames } from './variables';

/** What the word after an operator names. */
const OPERANDS: Record<string, Role | undefined> = {
  TARGET: 'target',
  COMMAND: 'command',
  POLICY: 'policy',
  EXISTS: 'file',
  IS_DIRECTORY: 'directory',
  MATCHES: 'value',
};

export class ArgumentCompleter {
  private readonly folders: Folders;

  /** `typed` is the argument up to the cursor. */
  constructor(
    private readonly context: FeatureContext,
    private readonly site: CallSite,
    private readonly position: Position,
    private readonly typed: string,
    private readonly ranking: Ranking,
  ) {
    this.folders = new Folders(context, momentsAt(context, position)[0]);
  }

  items(): Suggestion[] {
    const { node, words, index } = this.site;
    if (isCondition(node)) return this.inCondition();
    const signature = signatureOf(this.context, node.lowerName);
    const forms = candidateForms(signature, words.slice(0, index));
    const selectors = forms.flatMap(({ selectors: { [index]: selector } }) => selector?.keywords ?? []);
    const open = forms.filter((form) => form.selectors.length <= index);
    // A form without a subcommand fits any words, so it counts only where no subcommand was given.
    const longest = Math.max(0, ...open.map((form) => form.selectors.length));
    const fitting = this.stillPossible(open.filter((form) => form.selectors.length === longest));
    const expected = fitting.map((form) => this.expectedBy(form));
    const roles = new Set(expected.map(({ role }) => role));
    const keywords = [...selectors, ...expected.flatMap((each) => each.keywords)];
    const isPath = this.typed.includes('/');
    if (isPath && (roles.has('value') || signature.length === 0)) roles.add('file');
    if (signature.length === 0 || (roles.has('value') && !this.context.reference.command(node.lowerName)))
      roles.add('link');
    const values = fitting.flatMap((form) =>
      argumentValues(this.context, this.site, matchForm(form, words.with(index, '')), this.folders),
    );
    const takesAnyName = roles.has('link') || roles.has('target');
    return [
      ...(isPath ? [] : [...keywords.map((word) => this.keyword(word)), ...values]),
      ...[...roles].flatMap((role) => this.forRole(role)),
      ...(takesAnyName && !isPath ? this.usedInSameCommand(signature) : []),
    ];
  }

  /** Without the command's keywords, which are offered only where they are valid. */
  private usedInSameCommand(signature: readonly string[]): Suggestion[] {
    const { node, index } = this.site;
    const keywords = new Set(signature.join(' ').match(/\w+/g));
    return usedElsewhere(this.ranking, argumentsOfCommand(node, index)).filter(
      ({ label }) => !keywords.has(label) && !(isCondition(node) && isOperator(label)),
    );
  }

  /** The forms that have all the keywords which any of them finds before the cursor. */
  private stillPossible(forms: readonly Form[]): Form[] {
    const before = this.site.words.slice(0, this.site.index);
    const counts = forms.map((form) => matchForm(form, before).args.filter(({ isKeyword }) => isKeyword).length);
    return forms.filter((_, at) => counts[at] === Math.max(...counts));
  }

  private expectedBy(form: Form): { keywords: readonly string[]; role: Role | undefined } {
    const { words, index } = this.site;
    const { args } = matchForm(form, words.with(index, ''));
    const { parameter, group } = args[index];
    const followsKeyword = index > 0 && args[index - 1].isKeyword && args[index - 1].group === group;
    const endsPair = parameter?.repeats && group?.parameters.find(({ repeats }) => repeats) !== parameter;
    const needsValue = group
      ? followsKeyword || endsPair || (parameter && !parameter.repeats && !parameter.optional)
      : index < form.selectors.length + form.leading;
    const used = new Set(args.flatMap((argument) => (argument.isKeyword ? [argument.group] : [])));
    const unused = form.groups.filter((each) => !used.has(each) || each.parameters.some(({ repeats }) => repeats));
    return {
      keywords: [
        ...(parameter?.choices ?? []),
        ...(needsValue && parameter ? [] : unused.flatMap(({ keywords }) => keywords)),
      ],
      role: parameter?.choices ? undefined : parameter?.role,
    };
  }

  private inCondition(): Suggestion[] {
    const { words, index } = this.site;
    const before = index > 0 ? (words[index - 1] ?? 'a value') : 'AND';
    if (!isOperator(before) || before === ')') {
      const isComplete = before === ')' || UNARY.has(words[index - 2] ?? '') || BINARY.has(words[index - 2] ?? '');
      return ['AND', 'OR', ...(isComplete ? [] : BINARY.keys())].map((word) => this.keyword(word));
    }
    const role = OPERANDS[before] ?? 'read';
    // A quoted word is text, and names no variable.
    const isText = role === 'read' && this.site.argument?.delimiter === 'quoted';
    const names = isText ? [] : [...this.forRole(role), ...(role === 'read' ? this.usedInSameCommand([]) : [])];
    if (UNARY.has(before)) return names;
    if (!BINARY.has(before)) return [...['NOT', ...UNARY.keys()].map((word) => this.keyword(word)), ...names];
    const compared = this.site.node.args[index - 2]?.text.replace(/^\$\{(.*)\}$/, '$1') ?? '';
    return [...variableValues(this.context, compared), ...names];
  }

  private keyword(word: string): Suggestion {
    const { reference } = this.context;
    const { node, words, index } = this.site;
    const args = words.with(index, word).map((each) => each ?? '');
    const form = reference.signature(node.lowerName, args);
    return keyword(
      word,
      reference.keyword(node.lowerName, args, word) ?? (form?.name.includes(word) ? form : undefined),
    );
  }

  private forRole(role: Role | undefined): Suggestion[] {
    const { context, site, folders, typed } = this;
    const variables = (): Suggestion[] => variableNames(context, site.node, this.position, 'variable');
    const files = (): Suggestion[] => folders.paths(typed, () => true);
    const directories = (): Suggestion[] => folders.paths(typed, () => false);
    const targets = (): Suggestion[] => targetNames(context);
    const byRole: Partial<Record<Role, () => Suggestion[]>> = {
      read: variables,
      write: variables,
      update: variables,
      result: variables,
      cache: variables,
      target: targets,
      link: targets,
      file: files,
      source: files,
      output: directories,
      directory: directories,
      subdirectory: directories,
      module: () => [
        ...(typed.includes('/') ? [] : folders.modules()),
        ...folders.paths(typed, (name) => name.endsWith('.cmake')),
      ],
      package: () => folders.packages(),
      property: () => propertyNames(context, propertyScopeOf(site.node)),
      policy: () =>
        context.reference.policies().map((entry) => documented(entry, CompletionItemKind.Constant, Rank.Known)),
      command: () => commandNames(context),
    };
    return (role && byRole[role]?.()) ?? [];
  }
}
