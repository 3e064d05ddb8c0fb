/** Chooses a workspace folder where no editor names one. */
import { existsSync } from 'node:fs';
import path from 'node:path';

/** The outermost of the folders around `folder` that have a CMakeLists.txt, as far as its repository goes. */
export function workspaceAround(folder: string): string {
  let top = folder;
  for (let at = folder; !existsSync(path.join(at, '.git')) && path.dirname(at) !== at;) {
    at = path.dirname(at);
    if (existsSync(path.join(at, 'CMakeLists.txt'))) top = at;
  }
  return top;
}
