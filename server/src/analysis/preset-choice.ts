/** Reads a project's presets for an evaluation, and finds the chosen one or says why it cannot be used. */
import { fromBytes, toBytes } from '../interpreter/bytes';
import { HostError } from '../interpreter/host';
import { fileNameOf, joinPath } from '../interpreter/paths';
import type { ConfigurePreset, Presets } from '../project/presets';
import { readPresetsFrom } from '../project/presets-on-host';
import type { SetupProblem } from './configuration';
import type { Inherited } from './environment';
import type { Disk } from './surroundings';

const PRESET_FILES = ['CMakePresets.json', 'CMakeUserPresets.json'];

const REASONS = {
  hidden: 'it is hidden',
  disabled: 'its condition is false here',
  vendor: 'it uses a macro that CMake Lens cannot expand',
};

export interface PresetChoice {
  readonly presets: readonly ConfigurePreset[];
  readonly preset: ConfigurePreset | undefined;
  /** Why the wanted preset cannot be used, where there is more to say than that no preset has its name. */
  readonly refusal: string | undefined;
  /** In bytes: the first thing in the files that only a CMake newer than the interpreter may know, and its place. */
  readonly unrecognised: string | undefined;
  readonly problems: readonly SetupProblem[];
  /** The files that were asked for, present or not. */
  readonly files: readonly string[];
}

export function hasPresetFiles(disk: Disk, source: string): boolean {
  return PRESET_FILES.some((name) => disk.kindOf(joinPath(source, name)) !== undefined);
}

function read(disk: Disk, { environment, platform }: Inherited, source: string, cmakeVersion: string): Presets {
  const readFile = (path: string): string => {
    const bytes = disk.read(path);
    if (bytes === undefined) throw new HostError('ENOENT', 'No such file or directory');
    return bytes;
  };
  return readPresetsFrom({ readFile, environment, platform }, source, cmakeVersion);
}

export function choosePreset(
  disk: Disk,
  machine: Inherited,
  source: string,
  wanted: string | null,
  cmakeVersion: string,
): PresetChoice {
  const { presets, unusable, unrecognised, files, problems: faults } = read(disk, machine, source, cmakeVersion);
  const lineOf = (file: string, offset = 0): number =>
    fromBytes(disk.read(toBytes(file)) ?? '')
      .slice(0, offset)
      .split('\n').length;
  const problems: SetupProblem[] = faults.map(({ file, offset, message }) => ({
    path: toBytes(file),
    line: lineOf(file, offset),
    message,
  }));
  const preset = presets.find(({ name }) => name === wanted);
  let refusal: string | undefined;
  if (wanted && !preset && hasPresetFiles(disk, source)) {
    const reason = unusable.get(wanted);
    const [fault] = problems;
    const cause = reason ? `${REASONS[reason]}.` : fault && `${fromBytes(fault.path!)}:${fault.line}: ${fault.message}`;
    refusal = cause && `The configure preset "${wanted}" cannot be used: ${cause}`;
    problems.push({ message: refusal ?? `There is no usable configure preset "${wanted}".` });
  }
  const place = unrecognised && `${fileNameOf(unrecognised.file)}:${lineOf(unrecognised.file, unrecognised.offset)}`;
  return {
    presets,
    preset,
    refusal,
    unrecognised: unrecognised && toBytes(`${unrecognised.construct} at ${place}`),
    problems,
    files: files.map(toBytes),
  };
}
