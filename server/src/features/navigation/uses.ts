/** The places where one variable, command or target is named. */
import type { CommandInFile } from '../../analysis/samples';
import type { RecordedVisit } from '../../analysis/visit';
import { fromBytes } from '../../interpreter/bytes';
import type { Span } from '../../syntax/tree';
import type { FeatureContext } from '../context';
import { contentOf } from '../extents';
import { placeOf } from '../phrases';
import { commandText, placeName, surroundings } from '../wording';
import { isUsersFile } from './corpus';

export interface Use extends CommandInFile {
  /** Relative to the command. */
  readonly span: Span;
  /** It defines or changes what it names. */
  readonly writes: boolean;
}

export class Uses {
  /** Those that spell the name out. */
  readonly written: Use[] = [];
  /** Those that come to the name in another way. */
  readonly computed: Use[] = [];
  /** Why renaming the written ones would not be enough. Each completes "It cannot be renamed because". */
  readonly hazards: string[] = [];

  constructor(protected readonly context: FeatureContext) {}

  add(use: Use): void {
    // An argument that passes the name on is found once for each time that the callee uses it.
    const isKnown = this.written.findLast(({ node, span }) => node === use.node && span.offset === use.span.offset);
    if (!isKnown) this.written.push(use);
  }

  addComputed(use: Use, how = 'computes its name'): void {
    if (this.computed.some(({ node }) => node === use.node)) return;
    this.computed.push(use);
    const { evaluation } = this.context;
    const where = evaluation ? placeName(evaluation, use.path, use.node) : `line ${use.node.line}`;
    this.hazards.push(`${commandText(use.node)} at ${where} ${how}`);
  }

  /** Finds the argument of a call around `visit` that passed the name in, and adds it. False if there is none. */
  addPassed(visit: RecordedVisit, name: string, writes: boolean): boolean {
    for (const around of surroundings(visit)) {
      const place = placeOf(around);
      const passed = place.node.args.filter(({ text }) => text === fromBytes(name));
      if (passed.length !== 1 || !isUsersFile(this.context, place.path)) continue;
      this.add(argumentUse(place, place.node.args.indexOf(passed[0]), writes));
      return true;
    }
    return false;
  }
}

export function argumentUse(place: CommandInFile, index: number, writes: boolean): Use {
  return { ...place, span: contentOf(place.tree.text, place.node, place.node.args[index]), writes };
}

/** Whether a text with references in it may come to the name, going by its other characters, of which it needs some. */
export function mayComeTo(text: string, name: string): boolean {
  const [start, end] = [text.slice(0, text.indexOf('$')), text.slice(text.lastIndexOf('}') + 1)];
  return start + end !== '' && name.startsWith(start) && name.endsWith(end) && name.length > start.length + end.length;
}
