/** Kits and variants, which CMake Tools uses in place of presets. Its API gives neither, so their files are read. */
import { readFile } from 'node:fs/promises';
import { homedir } from 'node:os';
import path from 'node:path';
import { load as parseYaml } from 'js-yaml';
import JSON5 from 'json5';
import { fields } from '../../../server/src/settings';

export interface Kit {
  readonly name: string;
  readonly compilers?: unknown;
  readonly toolchainFile?: unknown;
  readonly cmakeSettings?: unknown;
  readonly environmentVariables?: unknown;
  readonly environmentSetupScript?: unknown;
  readonly visualStudio?: unknown;
  readonly preferredGenerator?: unknown;
}

/** The name of the kit that leaves the compiler to CMake. */
export const UNSPECIFIED_KIT = '__unspec__';

/** Undefined if the file is missing or broken. CMake Tools tells the user of a broken one. */
async function readData(file: string): Promise<unknown> {
  try {
    const text = await readFile(file, 'utf8');
    return file.endsWith('.yaml') ? parseYaml(text) : JSON5.parse(text);
  } catch {
    return undefined;
  }
}

function userKitsFile(): string {
  const { LOCALAPPDATA, XDG_DATA_HOME } = process.env;
  const data = (process.platform === 'win32' ? LOCALAPPDATA : XDG_DATA_HOME) || path.join(homedir(), '.local/share');
  return path.join(data, 'CMakeTools/cmake-tools-kits.json');
}

/** `additional` are the files of the `cmake.additionalKits` setting. */
export async function findKit(name: string, folder: string, additional: readonly string[]): Promise<Kit | undefined> {
  if (name === UNSPECIFIED_KIT) return { name };
  const files = [path.join(folder, '.vscode/cmake-kits.json'), ...additional, userKitsFile()];
  const kits = (await Promise.all(files.map(readData))).flat();
  return kits.find((kit): kit is Kit => fields(kit).name === name);
}

/** The variants of a workspace folder, or undefined if it has no file of them. */
export async function readVariants(folder: string): Promise<unknown> {
  const files = ['', '.vscode'].flatMap((inner) =>
    ['json', 'yaml'].map((ending) => path.join(folder, inner, `cmake-variants.${ending}`)),
  );
  return (await Promise.all(files.map(readData))).find(Boolean);
}

export interface Variant {
  readonly definitions: Record<string, unknown>;
  readonly environment: Record<string, unknown>;
  /** The name of the choice in each group, as `variant:group`, where that is certain. */
  readonly choices: Record<string, string>;
}

/**
 * CMake Tools tells only the build type of the active variant, which may fit several choices of a group. A value that
 * those choices disagree on is given as the reference `${variant:group}`, which stands for an unknown value.
 */
export function activeVariant(variants: unknown, buildType: string | undefined): Variant {
  const variant: Variant = { definitions: {}, environment: {}, choices: {} };
  const groups = Object.entries(fields(variants)).map(([group, options]) => ({
    group,
    all: Object.entries(fields(fields(options).choices)).map(([name, choice]) => ({ name, choice: fields(choice) })),
  }));
  // The build type of a later group replaces that of an earlier one, and then says nothing of the earlier choice.
  const naming = groups.filter(({ all }) => all.some(({ choice }) => choice.buildType));
  for (const { group, all } of groups) {
    const fitting = all.filter(({ choice }) => choice.buildType === buildType || !choice.buildType);
    const possible = group === naming.at(-1)?.group && fitting.length > 0 ? fitting : all;
    if (possible.length === 1) variant.choices[`variant:${group}`] = possible[0].name;
    const definitions = possible.map(({ choice: { linkage, settings } }) => ({
      ...(linkage !== undefined && { BUILD_SHARED_LIBS: linkage === 'shared' }),
      ...fields(settings),
    }));
    const environments = possible.map(({ choice }) => fields(choice.env));
    Object.assign(variant.definitions, agreed(definitions, `\${variant:${group}}`));
    Object.assign(variant.environment, agreed(environments, `\${variant:${group}}`));
  }
  return variant;
}

function agreed(records: ReadonlyArray<Record<string, unknown>>, otherwise: string): Record<string, unknown> {
  const isAgreed = (name: string): boolean => new Set(records.map((each) => JSON.stringify(each[name]))).size === 1;
  const names = records.flatMap((each) => Object.keys(each));
  return Object.fromEntries(names.map((name) => [name, isAgreed(name) ? records[0][name] : otherwise]));
}
