/** The Help folder of an installation, for converting it. */
import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';

/** `root` is a native path. Throws if it has no Help. */
export function openHelpFolder(root: string): { files: string[]; read(file: string): string } {
  const folder = path.join(root, 'Help');
  return {
    files: readdirSync(folder, { recursive: true, encoding: 'utf8' }).map((file) => file.replaceAll('\\', '/')),
    read: (file) => readFileSync(path.join(folder, file), 'utf8'),
  };
}
