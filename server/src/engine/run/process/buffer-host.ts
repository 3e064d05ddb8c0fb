/** The real host, except that unsaved texts take the place of their files. */
import * as disk from '../../../host/disk';
import { RealHost } from '../../../host/real';
import { orUndefined } from '../../../host/system-calls';
import { fromBytes, toBytes } from '../../../interpreter/bytes';
import type { ByteRange, FileKind, Host } from '../../../interpreter/host';
import { pathStyle } from '../../../interpreter/path-style';
import { toForwardSlashes } from '../../../interpreter/paths';
import type { Job } from '../job';

interface Unsaved {
  readonly bytes: string;
  /** Of the file when the run began. Once the run writes or removes the file, the disk has the newer text. */
  readonly stamp: string;
}

function keyOf(path: string): string {
  return pathStyle(disk).keyOf(disk.realPath(path));
}

function stampOf(path: string): string {
  const stats = disk.statOf(path);
  return stats ? `${stats.mtimeMs} ${stats.size}` : 'missing';
}

/** An editor drops the byte-order mark, evens out line ends and decodes, so a saved file is better read from disk. */
function isSaved(path: string, text: string): boolean {
  const bytes = orUndefined(() => disk.readFile(path));
  if (bytes === undefined) return false;
  const plain = (decoded: string): string => decoded.replace(/^\ufeff|\r(?=\n)/g, '');
  return [fromBytes(bytes), Buffer.from(bytes, 'latin1').toString()].map(plain).includes(plain(text));
}

export class BufferHost extends RealHost {
  recordStep: Host['recordStep'] = undefined;
  private readonly unsaved = new Map<string, Unsaved>();

  constructor(buffers: Job['buffers']) {
    super();
    for (const [file, text] of buffers) {
      const path = toForwardSlashes(toBytes(file));
      if (!isSaved(path, text)) this.unsaved.set(keyOf(path), { bytes: toBytes(text), stamp: stampOf(path) });
    }
  }

  override readonly readFile = (path: string, range?: ByteRange): string => {
    const bytes = this.unsavedBytes(path);
    if (bytes === undefined) return disk.readFile(path, range);
    return range ? bytes.slice(range.offset, range.offset + range.length) : bytes;
  };

  override readonly canAccess = (path: string, mode: disk.AccessMode): boolean =>
    disk.canAccess(path, mode) || (mode === 'read' && this.unsavedBytes(path) !== undefined);

  override kindOf(path: string): FileKind | undefined {
    return super.kindOf(path) ?? (this.unsavedBytes(path) === undefined ? undefined : 'file');
  }

  override sizeOf(path: string): number {
    return this.unsavedBytes(path)?.length ?? super.sizeOf(path);
  }

  private unsavedBytes(path: string): string | undefined {
    if (this.unsaved.size === 0) return undefined;
    const found = this.unsaved.get(keyOf(path));
    return found && found.stamp === stampOf(path) ? found.bytes : undefined;
  }
}
