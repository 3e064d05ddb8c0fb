/** Reads a `.pc` file: its variables, its keywords, and the lists of packages and flags in them. */

export type Strictness = 'STRICT' | 'PERMISSIVE' | 'BEST_EFFORT';

/** The values of the keywords, or the stage that failed. */
export type PackageFile = ReadonlyMap<string, string> | 'Parsing' | 'Resolution';

const ENTRY = /^([\w.]+)\s*([:=])\s*(.*)$/s;
const REFERENCE = /\$\$|\$\{([^}]*)(\}?)/g;
const MANDATORY = ['Name', 'Description', 'Version'];

function logicalLines(text: string): string[] {
  return text
    .replace(/\\\r?\n[ \t]*/g, '')
    .split('\n')
    .map((line) =>
      line
        .replace(/(?<!\\)#.*/s, '')
        .replaceAll('\\#', '#')
        .replace(/^[ \t]+|[ \t\r]+$/g, ''),
    )
    .filter((line) => line !== '');
}

export function readPackageFile(
  text: string,
  builtIn: ReadonlyMap<string, string>,
  strictness: Strictness,
): PackageFile {
  const entries = logicalLines(text).map((line) => ENTRY.exec(line));
  const isMalformed = (entry: RegExpExecArray | null): boolean =>
    !entry || [...entry[3].matchAll(REFERENCE)].some(([, , closing]) => closing === '');
  if (strictness !== 'BEST_EFFORT' && entries.some(isMalformed)) return 'Parsing';

  const variables = new Map(builtIn);
  const keywords = new Map<string, string>();
  let isLax = false;
  for (const [, key, separator, raw] of entries.filter((entry) => entry !== null)) {
    const expanded = raw.replace(REFERENCE, (_, name: string | undefined) => {
      isLax ||= name !== undefined && !variables.has(name);
      return name === undefined ? '$' : (variables.get(name) ?? '');
    });
    const value = expanded.replace(/^[ \t]+|[ \t]+$/g, '');
    isLax ||= (separator === ':' ? keywords : variables).has(key);
    if (separator === ':') keywords.set(key, (keywords.get(key) ?? '') + value);
    else variables.set(key, value);
  }
  const isComplete = MANDATORY.every((keyword) => keywords.has(keyword));
  return strictness === 'BEST_EFFORT' || (isComplete && !(isLax && strictness === 'STRICT')) ? keywords : 'Resolution';
}

export interface Dependency {
  readonly name: string;
  /** Such as `>=1.2`, or empty. */
  readonly requirement: string;
}

export function parseDependencies(list: string): Dependency[] {
  return [...list.matchAll(/([^\s,]+)(?:\s+([<>=!]+)\s*([^\s,]*))?/g)].map(([, name, operator = '', version = '']) => ({
    name,
    requirement: operator + version,
  }));
}

/** Puts `root` before the directory of each `-I` or `-L` flag, then drops those that name a `system` directory. */
export function mangleFlags(flags: string, option: string, root: string, system: readonly string[]): string {
  return flags.replace(/(\S+)(\s*)/g, (whole, flag: string, gap: string) => {
    if (!flag.startsWith(option)) return whole;
    const directory = root + flag.slice(option.length);
    return system.includes(directory) ? '' : option + directory + gap;
  });
}
