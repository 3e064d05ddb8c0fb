/** Reads the disk and the unsaved text on top of it, outside any evaluation. */
import type { Disk } from '../analysis/surroundings';
import type { DiskView, PathNode } from '../host/disk-view';
import { processEnvironment } from '../host/machine';
import { type FileKind, HostError } from '../interpreter/host';
import { Undecided } from '../interpreter/unknown';

function unlessUnreadable<Result>(read: () => Result): Result | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof HostError || error instanceof Undecided) return undefined;
    throw error;
  }
}

export class ViewedDisk implements Disk {
  readonly platform: NodeJS.Platform;
  readonly environment = processEnvironment();

  constructor(private readonly view: DiskView) {
    this.platform = view.platform;
  }

  kindOf(path: string): FileKind | undefined {
    const kind = this.view.kindOf(this.resolve(this.view.node(path)));
    return kind === 'link' ? undefined : kind;
  }

  isLink(path: string): boolean {
    return this.view.kindOf(this.resolveParent(this.view.node(path))) === 'link';
  }

  realPath(path: string): string {
    return this.view.realPath(this.resolve(this.view.node(path)));
  }

  actualCase(path: string): string {
    return this.view.style.respell(path, (part) => this.resolveParent(this.view.node(part)).name);
  }

  readDirectory(path: string): string[] {
    const node = this.resolve(this.view.node(path));
    return this.view.kindOf(node) === 'directory' ? this.view.names(node) : [];
  }

  read(path: string): string | undefined {
    const node = this.resolve(this.view.node(path));
    return this.view.kindOf(node) === 'file' ? unlessUnreadable(() => this.view.content(node)) : undefined;
  }

  private resolveParent(node: PathNode): PathNode {
    return node.parent ? this.view.asListed(this.resolve(node.parent).child(node.name)) : node;
  }

  private resolve(node: PathNode): PathNode {
    const { view } = this;
    const itself = this.resolveParent(node);
    if (view.kindOf(itself) !== 'link') return itself;
    // Asking for the target makes the view notice when the link changes.
    unlessUnreadable(() => view.target(itself));
    return view.node(view.realPath(itself));
  }
}
