/**
 * The disk as one evaluation reads it. Each first answer goes into the undo log, so that after a change on disk the
 * evaluation can be kept up to the first answer that would now be different.
 */
import { type ByteRange, HostError } from '../interpreter/host';
import type { PathStyle } from '../interpreter/path-style';
import { type HasLog, RecordedMap } from '../interpreter/recorded';
import { Undecided } from '../interpreter/unknown';
import type { AccessMode, EntryKind } from './disk';
import type { DiskView, PathNode } from './disk-view';

/** Each gives a text that is the same for as long as the answer is. */
type Question = (view: DiskView, node: PathNode) => string;

function stampOf(view: DiskView, node: PathNode): string {
  const stats = view.details(node);
  return `${node.buffer?.length ?? stats?.size} ${stats?.mtimeMs}`;
}

/** `otherwise` stands for a failure to answer. */
function orElse(question: Question, otherwise: Question): Question {
  return (view, node) => {
    try {
      return question(view, node);
    } catch (error) {
      if (error instanceof HostError || error instanceof Undecided) return `\u0100${otherwise(view, node)}`;
      throw error;
    }
  };
}

const QUESTIONS = {
  content: orElse((view, node) => view.content(node), stampOf),
  details: stampOf,
  kind: (view, node) => view.kindOf(node) ?? '',
  listedName: (view, node) => view.asListed(node).name,
  names: (view, node) => (view.kindOf(node) === 'directory' ? view.names(node).join('/') : '\u0100'),
  target: orElse((view, node) => view.target(node), stampOf),
  permissions: (view, node) => String(view.permissions(node)),
  realPath: (view, node) => view.realPath(node),
} satisfies Record<string, Question>;

type Topic = keyof typeof QUESTIONS;

const TOPICS = Object.keys(QUESTIONS) as Topic[];
/** What typing in a file can change. */
const TOPICS_OF_TEXT: readonly Topic[] = ['content', 'details'];

export class ObservedDisk {
  readonly style: PathStyle;
  private readonly answers: Readonly<Record<Topic, RecordedMap<PathNode, string>>>;

  constructor(
    evaluation: HasLog,
    private readonly view: DiskView,
  ) {
    this.style = view.style;
    const maps = TOPICS.map((topic) => [topic, new RecordedMap(evaluation)]);
    this.answers = Object.fromEntries(maps) as typeof this.answers;
  }

  /** The time at which the first answer was given that no longer holds. Infinite if all hold. */
  firstOutdated(onlyTextChanged: boolean): number {
    let earliest = Infinity;
    for (const topic of onlyTextChanged ? TOPICS_OF_TEXT : TOPICS) {
      const answers = this.answers[topic];
      // They are in the order of asking. A later question may not even make sense any more.
      for (const [node, answer] of answers.entries()) {
        const time = answers.lastChangeOf(node);
        if (time > earliest) break;
        if (QUESTIONS[topic](this.view, node) !== answer) earliest = time;
      }
    }
    return earliest;
  }

  /** For a list file that is run, whose edits analysis follows command by command. Undefined if it cannot be read. */
  unobservedContent(node: PathNode): string | undefined {
    if (this.view.kindOf(node) !== 'file') return undefined;
    const content = QUESTIONS.content(this.view, node);
    return content.startsWith('\u0100') ? undefined : content;
  }

  node(path: string): PathNode {
    return this.view.node(path);
  }

  asListed(node: PathNode): PathNode {
    return this.style.ignoresCase ? this.view.asListed(this.noted('listedName', node)) : node;
  }

  kindOf(node: PathNode): EntryKind | undefined {
    return this.view.kindOf(this.noted('kind', node));
  }

  names(node: PathNode): string[] {
    return this.view.names(this.noted('names', node));
  }

  content(node: PathNode, range?: ByteRange): string {
    return this.view.content(this.noted('content', node), range);
  }

  target(node: PathNode): string {
    return this.view.target(this.noted('target', node));
  }

  details(node: PathNode): ReturnType<DiskView['details']> {
    return this.view.details(this.noted('details', node));
  }

  permissions(node: PathNode): number | undefined {
    return this.view.permissions(this.noted('permissions', node));
  }

  canAccess(node: PathNode, mode: AccessMode): boolean {
    return this.view.canAccess(this.noted('permissions', node), mode);
  }

  realPath(node: PathNode): string {
    return this.view.realPath(this.noted('realPath', node));
  }

  private noted(topic: Topic, node: PathNode): PathNode {
    const answers = this.answers[topic];
    if (!answers.has(node)) answers.set(node, QUESTIONS[topic](this.view, node));
    return node;
  }
}
