/** What is stored of one external step. docs/results.md describes the format. Texts are in bytes. */
import type { ExternalStep } from '../../interpreter/external-step';
import { attempt, type Host, HostError } from '../../interpreter/host';
import { isInside } from '../../interpreter/paths';
import { load } from '../system-calls';

/** What a step left at a path. A file without content was too large to keep, and an `unlisted` folder too full. */
export type FileChange =
  | { readonly path: string; readonly kind: 'file'; readonly mode: number; readonly content?: string }
  | { readonly path: string; readonly kind: 'link'; readonly target: string }
  | { readonly path: string; readonly kind: 'directory' | 'removed' | 'unlisted' };

export interface StepResult {
  /** Each path that the step may have read, with the fingerprints of which it must still have one. */
  readonly dependencies: ReadonlyArray<readonly [path: string, ...fingerprints: string[]]>;
  readonly outcome: unknown;
  /** A folder comes before what is in it. */
  readonly files: readonly FileChange[];
}

export interface StepRecord {
  /** A run that the user started, or a question that analysis asked by itself. */
  readonly source: 'run' | 'question';
  /** In milliseconds since 1970. */
  readonly time: number;
  /** One for each time that the step ran with these inputs, in order. A single one stands for every time. */
  readonly results: readonly StepResult[];
}

/** The folders of a project. For a script, both are its folder. */
export interface ProjectFolders {
  readonly source: string;
  readonly build: string;
}

/** Rewrites the paths in a text. A run uses it to turn its scratch folder into the build folder. */
export type PathMapping = (text: string) => string;

const SAME: PathMapping = (text) => text;

/** These describe the login, the terminal or the editor's process, and would differ after every restart. */
const SESSION_VARIABLE = new RegExp(
  '^(?:_|PWD|OLDPWD|SHLVL|LINES|COLUMNS|DISPLAY|WAYLAND_DISPLAY|XAUTHORITY|WINDOWID|SESSION_MANAGER|SESSIONNAME|' +
    'INVOCATION_ID|JOURNAL_STREAM|MANAGERPID|SYSTEMD_EXEC_PID|SECURITYSESSIONID|LAUNCHINSTANCEID|GPG_TTY|COLORTERM|' +
    'STY|NVIM|CMAKE_LENS_CMAKE|WSL_INTEROP|CHROME_CRASHPAD_PIPE_NAME|=.*|' +
    '(?:VSCODE|ELECTRON|NODE_CHANNEL|SSH|DBUS|XDG_SESSION|XDG_ACTIVATION|DESKTOP_STARTUP|GIO_LAUNCHED|GNOME_TERMINAL|' +
    'KONSOLE|KITTY|ALACRITTY|WEZTERM|ITERM|WT|XPC|EFC|MEMORY_PRESSURE)_.*|(?:TERM|TMUX)(?:_.*)?)$',
  'i',
);

export function digestOf(text: string): string {
  return load.crypto().createHash('sha256').update(text, 'latin1').digest('hex').slice(0, 32);
}

/** A digest of a step's inputs and environment. Neither of those is stored, since they may hold secrets. */
export function keyOf(step: ExternalStep, mapped = SAME): string {
  const environment = [...step.environment()]
    .filter(([name]) => !SESSION_VARIABLE.test(name))
    .map(([name, value]) => `${name}=${value}`)
    .sort();
  return digestOf(JSON.stringify([step.kind, step.inputs().map(mapped), environment.map(mapped)]));
}

export type Files = Pick<Host, 'kindOf' | 'readDirectory' | 'readFile' | 'sizeOf' | 'modifiedTime'>;

export const MISSING = 'missing';
const LARGEST_COMPARED_FILE = 8 << 20;

/** A text that stays the same for as long as a file or folder does. Only the project's own are compared by content. */
export function fingerprintOf(files: Files, path: string, { source, build }: ProjectFolders, mapped = SAME): string {
  const kind = files.kindOf(path);
  if (kind === undefined) return MISSING;
  const isOwn = isInside(path, source) || isInside(path, build);
  if (kind !== 'file') {
    // A scratch folder never lists what the build folder does, and the top folder gains a name with each build folder.
    if (kind === 'other' || isInside(source, path) || isInside(path, build)) return kind;
    if (isOwn || !path.endsWith('/pkgconfig')) return digestOf(files.readDirectory(path).join('/'));
    return String(files.modifiedTime(path));
  }
  const size = files.sizeOf(path);
  if (!isOwn || size > LARGEST_COMPARED_FILE) return `${size} ${files.modifiedTime(path)}`;
  const content = attempt(() => files.readFile(path));
  return content instanceof HostError ? content.code : digestOf(mapped(content));
}
