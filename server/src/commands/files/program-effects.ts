/** Judges by its command line whether a program that analysis does not run may write files. */
import { fileNameOf } from '../../interpreter/paths';
import { hasUnknown } from '../../interpreter/unknown';

const words = (text: string): ReadonlySet<string> => new Set(text.split(/\s+/));

/** They only print. A cross compiler's prefix, as in `arm-none-eabi-readelf`, does not matter. */
const READERS =
  words(`arch basename cat cmp cut date diff dirname echo expr false file getconf grep head hostname id ldd
  ls lsb_release md5sum nm nproc objdump otool pkg-config pkgconf printenv printf pwd readelf readlink realpath sha1sum
  sha256sum size sleep stat strings sw_vers sysctl tail test tr true uname wc where which whoami`);
/** They write files even when they are given no argument, or only plain words. */
const BUILDERS = words(
  'autoconf automake autoreconf cmake doxygen gmake make meson msbuild ninja nmake patch tar tee unzip',
);
const REMOVERS = words('del mv move remove remove_directory rename rm rmdir unlink');
const SHELLS = words('bash cmd dash sh zsh');
const VERSION_CONTROL = words('git hg svn');
const CHANGES_WORKING_COPY =
  words(`am apply archive checkout cherry-pick clean clone co export init lfs merge mv pull rebase
  reset restore revert rm stash submodule switch up update worktree`);
const CMAKE_READERS = words(
  'capabilities cat compare_files echo echo_append environment false md5sum sha256sum sleep true',
);
const QUESTION = /^(?:--?(?:version|help)|-[vV]|-dump\w+|--?print-[^]*)$/;
const WRITING_VERB = /^(?:build|configure|create|download|fetch|gen|generate|init|install|run|sync|update)$/;
/** In a line of Python, Perl or the like. */
const WRITING_CODE = /\b(?:open|write\w*|mkdir|makedirs|system|subprocess|shutil|unlink|remove|rename)\b/;
const REDIRECTION = />(?!&|\s*(?:\/dev\/null|nul)\b)/i;

export interface Effects {
  readonly writes: boolean;
  readonly removes: boolean;
  /** The arguments that may name what it writes. */
  readonly operands: readonly string[];
}

const NONE: Effects = { writes: false, removes: false, operands: [] };

/** `dir/file`, `file.ext`, `--out=dir/file` or `-o/dir/file`. */
export function pathIn(argument: string): string | undefined {
  const path = argument.replace(/^[^=/]*=|^-\w(?=\/|[A-Za-z]:\/)/, '');
  return /^[^-\n][^\n]*$/.test(path) && /\/|\.\w+$/.test(path) && !hasUnknown(path) ? path : undefined;
}

function nameOf(program: string): string {
  return fileNameOf(program.replaceAll('\\', '/'))
    .toLowerCase()
    .replace(/\.exe$/, '');
}

/** Whether it asks for the time or for a random name, so that a result of one run says nothing of the next. */
export function differsEachTime([program = '', ...args]: readonly string[]): boolean {
  const name = nameOf(program);
  if (SHELLS.has(name)) return /(?:^|[\s;|&(`])(?:date|mktemp|uuidgen)(?![\w.=-])|\$RANDOM\b/.test(args.join(' '));
  return name === 'mktemp' || name === 'uuidgen' || (name === 'date' && !args.some((word) => /@\d/.test(word)));
}

/** A shell's command line is judged by the commands in it. */
function effectsOfShell(line: string, isCaptured: boolean): Effects {
  const split = (text: string): string[] =>
    [...text.matchAll(/"([^"]*)"|'([^']*)'|[^\s<>"']+/g)].map(([all, double, single]) => double ?? single ?? all);
  const commands = line
    .replace(/\d?>(?:&\d|\s*\/dev\/null)/g, '')
    .split(/[|&;\n]+/)
    .map(split)
    .filter((command) => command.length > 0);
  const each = commands.map((command) => effectsOf(command, isCaptured));
  const targets = [...line.matchAll(/>+(?!&)([^|&;\n]*)/g)].flatMap(([, rest]) => split(rest).slice(0, 1));
  return {
    writes: REDIRECTION.test(line) || each.some(({ writes }) => writes),
    removes: each.some(({ removes }) => removes),
    operands: [...each.flatMap(({ operands }) => operands), ...targets.filter((target) => target !== '/dev/null')],
  };
}

/** Without what the program only reads: the script that it runs, and folders of sources or headers. */
function operandsOf(name: string, args: readonly string[]): string[] {
  const runsScript = SHELLS.has(name) || /^(?:python|perl|ruby|node|lua)[\d.]*$/.test(name);
  const script = runsScript ? args.findIndex((argument) => !argument.startsWith('-')) : -1;
  return args.filter(
    (argument, at) =>
      at !== script && !/^-[IHPS]/.test(argument) && !/^-[IPS]$/.test(args[at - 1] ?? '') && argument !== '/dev/null',
  );
}

/**
 * `isCaptured` says that the script keeps what the program prints. A program that we do not know is then taken to
 * answer a question, unless it is given a path or a word such as `install`.
 */
export function effectsOf([program = '', ...args]: readonly string[], isCaptured: boolean): Effects {
  const name = nameOf(program);
  if (SHELLS.has(name) && /^[-/]c$/i.test(args[0] ?? '')) return effectsOfShell(args.slice(1).join(' '), isCaptured);
  if (READERS.has(name) || READERS.has(name.replace(/^.*-/, ''))) return NONE;
  if (args.length > 0 && args.every((argument) => QUESTION.test(argument))) return NONE;
  const tool = name === 'cmake' && args[0] === '-E' ? args[1] : undefined;
  if (tool !== undefined && CMAKE_READERS.has(tool)) return NONE;
  const operands = operandsOf(name, args);
  const writing: Effects = { writes: true, removes: REMOVERS.has(tool ?? name), operands };
  if (VERSION_CONTROL.has(name)) return args.some((argument) => CHANGES_WORKING_COPY.has(argument)) ? writing : NONE;
  if (!isCaptured || BUILDERS.has(name) || writing.removes || /\.(?:sh|py|pl|bat|cmd|ps1)$/.test(name)) return writing;
  const isCode = (at: number): boolean => /^-[ce]$/.test(args[at - 1] ?? '') && /[\s(]/.test(args[at]);
  const mayWrite = (argument: string, at: number): boolean =>
    isCode(at)
      ? WRITING_CODE.test(argument)
      : WRITING_VERB.test(argument) || (argument !== '/dev/null' && pathIn(argument) !== undefined);
  return args.some(mayWrite) ? writing : NONE;
}
