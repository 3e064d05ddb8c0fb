/** The tools of `cmake -E` that need only files. They work on any host, so the sandbox can carry them out too. */
import { attempt, copyDirectory, type Host, HostError, type Stream, touchFile } from '../interpreter/host';
import { directoryOf, fileNameOf, isAbsolute, joinPath, toForwardSlashes } from '../interpreter/paths';
import { load } from './system-calls';

export interface ToolContext {
  readonly host: Host;
  /** Relative paths start here. */
  readonly directory: string;
  print(stream: Stream, text: string): void;
  /** For `cat -`. */
  readInput?(): string;
}

export class ToolRun {
  exitCode = 0;
  readonly host: Host;

  constructor(
    readonly name: string,
    readonly context: ToolContext,
  ) {
    this.host = context.host;
  }

  path(name: string): string {
    return name === '' || isAbsolute(name) ? name : joinPath(this.context.directory, name);
  }

  print(text: string): void {
    this.context.print('stdout', text);
  }

  fail(message: string, exitCode = 1): void {
    this.context.print('stderr', `${message}\n`);
    this.exitCode = exitCode;
  }

  /** If the action fails, says `what` and why. */
  try(action: () => void, what: string): void {
    const failure = attempt(action);
    if (failure) this.fail(`${what}: ${failure.message}`);
  }
}

export interface Tool {
  readonly usage: string;
  readonly fewest: number;
  readonly most?: number;
  run(tool: ToolRun, args: readonly string[]): void;
}

function cat(tool: ToolRun, args: readonly string[]): void {
  const end = args.indexOf('--');
  args.forEach((name, at) => {
    if (at === end) return;
    const content =
      name === '-' ? (tool.context.readInput?.() ?? '') : attempt(() => tool.host.readFile(tool.path(name)));
    if (/^-./.test(name) && (end < 0 || at < end)) tool.fail(`CMake Error: ${name}: option not handled`);
    else if (typeof content === 'string') tool.print(content);
    else tool.fail(`CMake Error: ${name}: ${content.message.toLowerCase()} (ignoring)`);
  });
}

function copyOne({ host, name }: ToolRun, from: string, to: string): void {
  if (host.isDirectory(from)) return host.makeDirectory(to);
  const target = host.isDirectory(to) || to.endsWith('/') ? joinPath(to, fileNameOf(from)) : to;
  host.permissionsOf(from);
  host.makeDirectory(directoryOf(target));
  const isCurrent = name === 'copy_if_newer' && host.modifiedTime(from)! <= (host.modifiedTime(target) ?? -1);
  if (!isCurrent) host.copyFile(from, target, name === 'copy_if_different');
}

function copy(tool: ToolRun, args: readonly string[]): void {
  const option = args.indexOf('-t');
  const destination = args[option < 0 ? args.length - 1 : option + 1] ?? '';
  const sources = option < 0 ? args.slice(0, -1) : args.toSpliced(option, 2);
  if ((option >= 0 || sources.length > 1) && !tool.host.isDirectory(tool.path(destination))) {
    return tool.fail(`Error: Target (for ${tool.name} command) "${destination}" is not a directory.`);
  }
  const condition = tool.name === 'copy' ? '' : `(${tool.name.slice('copy_'.length).replace('_', ' ')}) from `;
  for (const source of sources) {
    const action = (): void => copyOne(tool, tool.path(source), tool.path(destination));
    tool.try(action, `Error copying file ${condition}"${source}" to "${destination}"`);
  }
}

function copyDirectories(tool: ToolRun, args: readonly string[]): void {
  const destination = args.at(-1)!;
  for (const source of args.slice(0, -1)) {
    tool.try(
      () => copyDirectory(tool.host, tool.path(source), tool.path(destination), tool.name !== 'copy_directory'),
      `Error copying directory from "${source}" to "${destination}"`,
    );
  }
}

function makeDirectories(tool: ToolRun, args: readonly string[]): void {
  for (const name of args)
    tool.try(() => tool.host.makeDirectory(tool.path(name)), `Error creating directory "${name}"`);
}

function rm(tool: ToolRun, args: readonly string[]): void {
  const { host } = tool;
  const end = args.includes('--') ? args.indexOf('--') : args.length;
  const options = args.slice(0, end).filter((word) => word.startsWith('-'));
  const names = args.filter((word, at) => at > end || !word.startsWith('-'));
  const unknown = options.find((option) => !/^-[rRf]+$/.test(option));
  if (unknown) return tool.fail(`CMake Error: Unknown -E rm argument: ${unknown}`);
  if (names.length === 0) return tool.fail('CMake Error: Missing file/directory to remove');
  const [recursive, force] = [/r/i, /f/].map((letter) => letter.test(options.join('')));
  for (const name of names.filter((word) => word !== '')) {
    const path = tool.path(name);
    if (!force && !host.isLink(path) && !host.kindOf(path)) {
      tool.fail(`CMake Error: File to remove does not exist and force is not set: ${name}`);
    } else if (!recursive && host.isDirectory(path) && !host.isLink(path)) {
      tool.fail(`Error removing directory "${name}" without recursive option.`);
    } else tool.try(() => host.remove(path, recursive), `Error removing "${name}"`);
  }
}

function remove(tool: ToolRun, args: readonly string[]): void {
  const failures = args.filter((name) => name !== '-f' && attempt(() => tool.host.remove(tool.path(name))));
  if (failures.length > 0 && !args.includes('-f')) tool.exitCode = 1;
}

function removeDirectories(tool: ToolRun, args: readonly string[]): void {
  for (const name of args) {
    const path = toForwardSlashes(tool.path(name));
    if (tool.host.isDirectory(path)) tool.try(() => tool.host.remove(path, true), `Error removing directory "${name}"`);
  }
}

function rename(tool: ToolRun, [from, to]: readonly string[]): void {
  tool.try(() => tool.host.rename(tool.path(from), tool.path(to)), `Error renaming from "${from}" to "${to}"`);
}

function touch(tool: ToolRun, args: readonly string[]): void {
  for (const name of args) {
    if (attempt(() => touchFile(tool.host, tool.path(name), tool.name === 'touch'))) {
      return tool.fail(`cmake -E ${tool.name}: failed to update "${name}".`);
    }
  }
}

function compareFiles(tool: ToolRun, args: readonly string[]): void {
  const ignoresLineEnds = args.length === 3;
  if (ignoresLineEnds && args[0] !== '--ignore-eol') return tool.fail(`CMake Error: Unknown option ${args[0]}`, 2);
  const [first, second] = args.slice(-2).map((name) => {
    const content = attempt(() => tool.host.readFile(tool.path(name)));
    return ignoresLineEnds && typeof content === 'string' ? content.replaceAll('\r\n', '\n') : content;
  });
  if (first !== second) tool.exitCode = 1;
}

function link(tool: ToolRun, [target, name]: readonly string[]): void {
  const { host } = tool;
  const kind = tool.name === 'create_symlink' ? 'symbolic' : 'hard';
  if (kind === 'hard' && !host.kindOf(tool.path(target))) {
    return tool.fail(`failed to create hard link because source path '${target}' does not exist`);
  }
  tool.try(
    () => host.remove(tool.path(name)),
    `failed to create ${kind} link '${name}' because existing path cannot be removed`,
  );
  if (tool.exitCode !== 0) return;
  tool.try(
    () => host.createLink(kind === 'hard' ? tool.path(target) : target, tool.path(name), kind),
    `CMake Error: failed to create ${kind === 'hard' ? 'link' : 'symbolic link'} '${name}'`,
  );
}

function checksum(tool: ToolRun, args: readonly string[]): void {
  for (const name of args) {
    const content = attempt(() => tool.host.readFile(tool.path(name)));
    if (content instanceof HostError) {
      const message = content.code === 'EISDIR' ? `Error: ${name} is a directory` : `${name}: ${content.message}`;
      tool.fail(message, tool.exitCode + 1);
    } else {
      const algorithm = tool.name.slice(0, -'sum'.length);
      tool.print(`${load.crypto().createHash(algorithm).update(content, 'latin1').digest('hex')}  ${name}\n`);
    }
  }
}

function alike(names: readonly string[], tool: Tool): Record<string, Tool> {
  return Object.fromEntries(names.map((name) => [name, tool]));
}

export const fileTools: Readonly<Record<string, Tool>> = {
  echo: { usage: '[<string>...]', fewest: 0, run: (tool, args) => tool.print(`${args.join(' ')}\n`) },
  echo_append: { usage: '[<string>...]', fewest: 0, run: (tool, args) => tool.print(args.join(' ')) },
  true: { usage: '', fewest: 0, run: () => {} },
  false: { usage: '', fewest: 0, run: (tool) => (tool.exitCode = 1) },
  cat: { usage: '[--] <file>...', fewest: 1, run: cat },
  ...alike(['copy', 'copy_if_different', 'copy_if_newer'], { usage: '<file>... <destination>', fewest: 2, run: copy }),
  ...alike(['copy_directory', 'copy_directory_if_different'], {
    usage: '<directory>... <destination>',
    fewest: 2,
    run: copyDirectories,
  }),
  make_directory: { usage: '<directory>...', fewest: 1, run: makeDirectories },
  rm: { usage: '[-rRf] [--] <path>...', fewest: 1, run: rm },
  remove: { usage: '[-f] <file>...', fewest: 1, run: remove },
  remove_directory: { usage: '<directory>...', fewest: 1, run: removeDirectories },
  rename: { usage: '<old> <new>', fewest: 2, most: 2, run: rename },
  ...alike(['touch', 'touch_nocreate'], { usage: '<file>...', fewest: 1, run: touch }),
  compare_files: { usage: '[--ignore-eol] <file> <file>', fewest: 2, most: 3, run: compareFiles },
  ...alike(['create_symlink', 'create_hardlink'], { usage: '<target> <link>', fewest: 2, most: 2, run: link }),
  ...alike(['md5sum', 'sha1sum', 'sha224sum', 'sha256sum', 'sha384sum', 'sha512sum'], {
    usage: '<file>...',
    fewest: 1,
    run: checksum,
  }),
};

/** Runs a command line such as `copy a b`, and returns its exit code. Undefined if it fits none of the tools. */
export function runOneOf(
  tools: typeof fileTools,
  [name, ...args]: readonly string[],
  context: ToolContext,
): number | undefined {
  const tool = Object.hasOwn(tools, name) ? tools[name] : undefined;
  if (!tool || args.length < tool.fewest || args.length > (tool.most ?? Infinity)) return undefined;
  const run = new ToolRun(name, context);
  tool.run(run, args);
  return run.exitCode;
}
