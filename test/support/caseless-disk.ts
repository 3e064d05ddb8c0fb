// A disk that ignores letter case as those of Windows and macOS do, over the real one, for tests on any system.
import * as disk from '../../server/src/host/disk';
import type { DiskReader } from '../../server/src/host/disk-view';
import { fromBytes } from '../../server/src/interpreter/bytes';

const fold = (name) => fromBytes(name).toLowerCase();

/** The real path with each name as its folder lists it. */
function listed(path) {
  let folder = '';
  for (const name of path.split('/').filter(Boolean)) {
    folder += `/${disk.readDirectory(`${folder}/`).find((entry) => fold(entry) === fold(name)) ?? name}`;
  }
  return folder || '/';
}

/** For `win32`, the folder `drive` is drive C. Other paths are where they really are. */
export function caselessDisk(platform, drive): DiskReader {
  const real = (path) => listed(path.replace(/^c:/i, drive));
  const shown = (path) => (platform === 'win32' ? path.replace(new RegExp(`^${drive}/?`), 'C:/') : path);
  return {
    platform,
    statOf: (path) => disk.statOf(real(path)),
    linkStatOf: (path) => disk.linkStatOf(real(path)),
    listEntries: (path) => disk.listEntries(real(path)),
    readFile: (path, range) => disk.readFile(real(path), range),
    readLink: (path) => disk.readLink(real(path)),
    canAccess: (path, mode) => disk.canAccess(real(path), mode),
    realPath: (path) => shown(disk.realPath(real(path))),
  };
}
