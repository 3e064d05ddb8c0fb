import type { Definition } from './files';
import type { Problems } from './problems';
import type { PresetFields } from './schema';
import { DIAGNOSTIC_SWITCHES } from './types';

const TEXT_FIELDS = ['generator', 'binaryDir', 'installDir', 'toolchainFile', 'graphviz'] as const;
// CMake does not pass on `debug` and `trace`, although the manual says that it does.
const MERGED_FIELDS = ['cacheVariables', 'environment', 'warnings', 'errors'] as const;
const DEEPEST_INHERITANCE = 1000;

export function generatorSetting(
  setting: PresetFields['toolset'],
): Exclude<PresetFields['toolset'], string | undefined> {
  return typeof setting === 'string' ? { value: setting } : (setting ?? {});
}

function inherit(child: PresetFields, parent: PresetFields): PresetFields {
  const fields = { ...child };
  // An empty string does not override.
  for (const name of TEXT_FIELDS) fields[name] ||= parent[name];
  for (const name of MERGED_FIELDS) Object.assign(fields, { [name]: { ...parent[name], ...child[name] } });
  for (const name of ['architecture', 'toolset'] as const) {
    const [own, inherited] = [generatorSetting(child[name]), generatorSetting(parent[name])];
    fields[name] = { value: own.value || inherited.value, strategy: own.strategy ?? inherited.strategy };
  }
  // A null condition shuts out the parents' conditions, but is not itself passed on.
  if (fields.condition === undefined) fields.condition = parent.condition ?? undefined;
  return fields;
}

/** What is wrong with a preset that has all its fields. */
function complaints(fields: PresetFields, version: number): string[] {
  const invalid = `Invalid preset: "${fields.name}"`;
  if (Object.hasOwn(fields.environment ?? {}, '')) return [invalid];
  if (fields.hidden) return [];
  const missing = version < 3 && (['generator', 'binaryDir'] as const).find((name) => !fields[name]);
  if (missing) return [`Preset "${fields.name}" missing field "${missing}"`, invalid];
  const contradicts = DIAGNOSTIC_SWITCHES.some((kind) => fields.warnings?.[kind] === false && fields.errors?.[kind]);
  return contradicts || Object.hasOwn(fields.cacheVariables ?? {}, '') ? [invalid] : [];
}

/** Gives each definition the fields that it inherits. One that is faulty, or whose parent is, is left out. */
export function applyInheritance(
  definitions: ReadonlyMap<string, Definition>,
  problems: Problems,
  hasUnreadFile: boolean,
): Definition[] {
  const complete = new Map<string, PresetFields | undefined>();
  const visiting = new Set<string>();
  // A parent that is missing then may only be in a damaged file, which has been named already.
  const filesAreDamaged = problems.all.length > 0 || hasUnreadFile;

  function reject({ file, offset }: Definition, ...messages: string[]): undefined {
    problems.reportAt(file, offset, ...messages);
    return undefined;
  }

  function merge(definition: Definition): PresetFields | undefined {
    let { fields } = definition;
    for (const name of [fields.inherits ?? []].flat()) {
      const parent = definitions.get(name);
      if (!parent) return filesAreDamaged ? undefined : reject(definition, `Invalid preset: "${fields.name}"`);
      if (!definition.file.reachable.has(parent.file)) {
        return reject(definition, `Inherited preset "${fields.name}" is unreachable from preset's file`);
      }
      const inherited = visit(parent);
      if (!inherited) return undefined;
      fields = inherit(fields, inherited);
    }
    const messages = complaints(fields, definition.file.version);
    return messages.length > 0 ? reject(definition, ...messages) : fields;
  }

  function visit(definition: Definition): PresetFields | undefined {
    const { name } = definition.fields;
    if (complete.has(name)) return complete.get(name);
    if (visiting.has(name) || visiting.size > DEEPEST_INHERITANCE) {
      return reject(definition, `Cyclic preset inheritance for preset "${name}"`);
    }
    visiting.add(name);
    complete.set(name, merge(definition));
    visiting.delete(name);
    return complete.get(name);
  }

  // CMake goes by name, which decides the fault that it reports.
  for (const [, definition] of sortedByName(definitions)) visit(definition);
  return [...definitions].flatMap(([name, definition]) => {
    const fields = complete.get(name);
    return fields ? { ...definition, fields } : [];
  });
}

export function sortedByName<T>(entries: Iterable<readonly [string, T]>): Array<readonly [string, T]> {
  return [...entries].sort(([a], [b]) => (a < b ? -1 : 1));
}
