/** The uses of one command or target. Their names are global, so no scopes are involved. */
import { isCondition, matchBuiltIn } from '../../analysis/occurrences';
import type { CommandInFile } from '../../analysis/samples';
import { toBytes } from '../../interpreter/bytes';
import { expandList } from '../../interpreter/lists';
import type { Role } from '../../interpreter/signature';
import type { CommandNode, Span } from '../../syntax/tree';
import type { FeatureContext } from '../context';
import { commandsIn, type Source } from './corpus';
import { argumentUse, mayComeTo, Uses } from './uses';

export type NameKind = 'command' | 'target';

export interface Named extends CommandInFile {
  readonly kind: NameKind;
  /** In Unicode, as it is written here. */
  readonly name: string;
  readonly span: Span;
}

/** What an argument names, and whether it defines it. */
export interface Naming {
  readonly kind: NameKind;
  readonly defines: boolean;
}

const ROLES: Partial<Record<Role, Naming>> = {
  command: { kind: 'command', defines: false },
  target: { kind: 'target', defines: false },
  link: { kind: 'target', defines: false },
  'new-target': { kind: 'target', defines: true },
};
const OPERATORS: Record<string, Naming | undefined> = { COMMAND: ROLES.command, TARGET: ROLES.target };
/** The generator expressions whose first parameter is a target. That of TARGET_PROPERTY is one only if a second follows. */
const IN_GENERATOR_EXPRESSION =
  /(\$<(?:TARGET_(?!PROPERTY|POLICY)\w+|LINK_ONLY|COMPILE_ONLY):|\$<TARGET_PROPERTY:(?=[^,>]*,))([\w.+:-]+)(?=[,>])/g;
const SAMPLES = 2000;

export function namingsOf(node: CommandNode): Array<Naming | undefined> {
  const { lowerName, args } = node;
  if (/^(?:end)?(?:function|macro)$/.test(lowerName))
    return [{ kind: 'command', defines: !lowerName.startsWith('end') }];
  if (isCondition(node))
    return args.map((_, index) =>
      Object.hasOwn(OPERATORS, args[index - 1]?.text ?? '') ? OPERATORS[args[index - 1].text] : undefined,
    );
  return matchBuiltIn(node)?.args.map(({ parameter }) => parameter && ROLES[parameter.role]) ?? [];
}

/** The targets that the command's generator expressions name. */
export function targetsInExpressions({ tree, node }: CommandInFile): Array<{ name: string; span: Span }> {
  return node.args.flatMap(({ offset, length, text }) => {
    const written = text.includes('$<') ? tree.text.slice(node.start + offset, node.start + offset + length) : '';
    return [...written.matchAll(IN_GENERATOR_EXPRESSION)].map(({ 1: start, 2: name, index }) => ({
      name,
      span: { offset: offset + index + start.length, length: name.length },
    }));
  });
}

export class NamedUses extends Uses {
  private readonly isName: (text: string) => boolean;

  /** With `thorough`, it also finds the commands that compute the name. */
  constructor(
    context: FeatureContext,
    sources: readonly Source[],
    private readonly named: Pick<Named, 'kind' | 'name'>,
    thorough: boolean,
  ) {
    super(context);
    const fold = (text: string): string => (named.kind === 'command' ? text.toLowerCase() : text);
    const name = fold(named.name);
    this.isName = (text) => fold(text) === name;
    const mayMatter = (text: string): boolean => fold(text).includes(name) || (thorough && text.includes('${'));
    const places = commandsIn(
      sources,
      mayMatter,
      (node) => node.lowerName === name || node.args.some(({ text }) => mayMatter(text)),
    );
    for (const place of places) this.addWritten(place);
    for (const place of thorough ? places : []) this.addIndirect(place);
  }

  private addWritten(place: CommandInFile): void {
    const { node } = place;
    const { kind } = this.named;
    if (kind === 'command' && this.isName(node.name))
      this.written.push({ ...place, span: { offset: 0, length: node.name.length }, writes: false });
    if (node.args.some(({ text }) => this.isName(text))) {
      namingsOf(node).forEach((naming, index) => {
        const isIt = naming?.kind === kind && index < node.args.length && this.isName(node.args[index].text);
        if (isIt) this.written.push(argumentUse(place, index, naming.defines));
      });
    }
    for (const { name, span } of kind === 'target' ? targetsInExpressions(place) : []) {
      if (this.isName(name)) this.written.push({ ...place, span, writes: false });
    }
  }

  private addIndirect(place: CommandInFile): void {
    const { evaluation } = this.context;
    const { path, node } = place;
    const visits = evaluation?.visitsOf(path, node).slice(0, SAMPLES) ?? [];
    const name = toBytes(this.named.name);
    namingsOf(node).forEach((naming, index) => {
      const text = node.args[index]?.text ?? '';
      if (naming?.kind !== this.named.kind || !text.includes('${') || node.lowerName.startsWith('end')) return;
      const use = argumentUse(place, index, naming.defines);
      if (visits.length === 0 && mayComeTo(text, this.named.name)) this.addComputed(use, 'may compute its name');
      for (const visit of visits) {
        if (!expandList(evaluation!.before(visit).argument(index)).some(this.isName)) continue;
        // A function that makes a target from a name usually makes more of that name than the target.
        const isPassedOn = /^\$\{\w+\}$/.test(text) && this.addPassed(visit, name, naming.defines);
        if (!isPassedOn || naming.defines) this.addComputed(use);
      }
    });
  }
}
