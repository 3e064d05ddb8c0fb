// Reads a project's configure presets, as cmake-presets(7) describes them.
import { collapsePath } from '../../interpreter/paths';
import { Expansion } from './expansion';
import { PresetFiles, type Definition } from './files';
import { applyInheritance } from './inheritance';
import { MacroError } from './macros';
import { Problems } from './problems';
import { isKnownCondition } from './schema';
import type { ConfigurePreset, PresetContext, Presets, UnusableReason } from './types';
import { NEWEST_VERSION } from './versions';

/** The preset, why it cannot be used, or nothing after a problem. Hidden and disabled ones must expand too. */
function resolve(
  definition: Definition,
  context: PresetContext,
  problems: Problems,
): ConfigurePreset | UnusableReason | undefined {
  const { fields, file, offset } = definition;
  const expansion = new Expansion(definition, context);
  // CMake has one more line for a fault in the environment or the condition.
  let lead = [`Invalid preset: "${fields.name}"`];
  try {
    expansion.environment();
    const condition = fields.condition ?? true;
    const enabled = !isKnownCondition(condition) || expansion.holds(condition);
    lead = [];
    const preset = expansion.preset();
    if (fields.hidden) return 'hidden';
    return enabled ? preset : 'disabled';
  } catch (error) {
    if (!(error instanceof MacroError)) throw error;
    // The notice about the file's version has been given.
    if (error.isVendor || file.version > NEWEST_VERSION) return fields.hidden ? 'hidden' : 'vendor';
    problems.reportAt(file, offset, ...lead, `Invalid macro expansion in "${fields.name}"`);
    return undefined;
  }
}

/** A version of CMake with which as many presets as possible are read, to find the folder whose CMake then judges them. */
export const ANY_VERSION = '9999.0.0';

export function readPresets(context: PresetContext): Presets {
  const { sourceDirectory } = context;
  const problems = new Problems();
  const files = new PresetFiles(context, problems);
  const projectPath = context.presetsFile ?? collapsePath('CMakePresets.json', sourceDirectory);
  const userFile = context.presetsFile ? undefined : files.load(collapsePath('CMakeUserPresets.json', sourceDirectory));
  for (const file of files.load(projectPath)?.reachable ?? []) userFile?.reachable.add(file);

  const presets: ConfigurePreset[] = [];
  const unusable = new Map<string, UnusableReason>();
  for (const definition of applyInheritance(files.definitions, problems, files.hasUnreadFile)) {
    const result = resolve(definition, context, problems);
    if (typeof result === 'string') unusable.set(definition.fields.name, result);
    else if (result) presets.push(result);
  }
  const hasFile = [...files.texts.values()].some((text) => text !== undefined);
  const failure = hasFile ? problems.firstReport : `File not found: ${projectPath}`;
  return {
    sourceDirectory,
    presets,
    unusable,
    files: [...files.texts.keys()],
    problems: problems.all,
    unrecognised: problems.unrecognised,
    failure,
  };
}
