/** The LOCATION properties: where a target's file is. */
import { expandList } from '../../interpreter/lists';
import { collapsePath, joinPath } from '../../interpreter/paths';
import { Policy } from '../../interpreter/policies';
import { tolerated } from './policies';
import type { Target } from './target';
import { lift, type Raw } from './unknowns';

const LOCATION = /^(?:LOCATION(?:_(.*))?|(?!XCODE_ATTRIBUTE_|IMPORTED_LOCATION$)(.*)_LOCATION)$/s;

/** Undefined if the property is not LOCATION, LOCATION_<CONFIG> or <CONFIG>_LOCATION, or the target has no file. */
export function locationOf(target: Target, property: string): Raw {
  const match = LOCATION.exec(property);
  if (!match || ['UTILITY', 'INTERFACE_LIBRARY', 'OBJECT_LIBRARY'].includes(target.type)) return undefined;
  const configuration = match[1] ?? match[2] ?? '';
  const { cmake } = target.project;
  if (target.imported) {
    const location = lift(cmake, () => importedLocation(target, configuration.toUpperCase()));
    return location ?? reportNoLocation(target, configuration);
  }
  const text = (verb: string): string =>
    `The LOCATION property ${verb} not be read from target "${target.name}".  Use the target name directly with add_custom_command, or use the generator expression $<TARGET_FILE>, as appropriate.\n`;
  if (!tolerated(cmake, 26, text('may'), text('should'))) return undefined;
  return lift(cmake, () => builtLocation(target, configuration.toUpperCase()));
}

/** The endings of IMPORTED_LOCATION to try, in order. A mapped configuration allows no others. */
function suffixesFor({ table }: Target, configuration: string): string[] {
  const suffixOf = (name: string): string => (name === '' ? '' : `_${name.toUpperCase()}`);
  const wanted = configuration || 'NOCONFIG';
  const mapped = table.get(`MAP_IMPORTED_CONFIG_${wanted}`);
  if (mapped !== undefined) return mapped.split(';').map(suffixOf);
  return [wanted, '', ...expandList(table.get('IMPORTED_CONFIGURATIONS') ?? '')].map(suffixOf);
}

function importedLocation(target: Target, configuration: string): Raw {
  const { table } = target;
  const suffix = suffixesFor(target, configuration).find(
    (ending) => table.has(`IMPORTED_LOCATION${ending}`) || table.has(`IMPORTED_IMPLIB${ending}`),
  );
  if (suffix === undefined) return undefined;
  const holders = [`IMPORTED_LOCATION${suffix}`, 'IMPORTED_LOCATION', `IMPORTED_IMPLIB${suffix}`];
  return table.peek(holders.find((property) => table.has(property))!) || undefined;
}

function reportNoLocation({ name, type, policies, project: { cmake } }: Target, configuration: string): string {
  const either = type === 'SHARED_LIBRARY' && cmake.isAtLeast('3.28') ? ' or IMPORTED_IMPLIB' : '';
  const where = configuration && ` configuration "${configuration}"`;
  const text = `IMPORTED_LOCATION${either} not set for imported target "${name}"${where}.`;
  if (policies[111] !== Policy.Old) tolerated(cmake, 111, text, text, policies[111]);
  return `${name}-NOTFOUND`;
}

/** Only CMake 3.x tells it, under the old behaviour of CMP0026. */
function builtLocation({ name, type, table, origin, project: { cmake } }: Target, configuration: string): string {
  const first = (...properties: string[]): string | undefined =>
    properties.map((property) => table.get(property)).find((value) => value !== undefined);
  const isDll = type === 'SHARED_LIBRARY' && Boolean(cmake.get('CMAKE_IMPORT_LIBRARY_SUFFIX'));
  const kind = type === 'EXECUTABLE' || isDll ? 'RUNTIME' : type === 'STATIC_LIBRARY' ? 'ARCHIVE' : 'LIBRARY';
  const platform = `CMAKE_${type === 'MODULE_LIBRARY' ? 'SHARED_MODULE' : type}`;
  const folder =
    first(`${kind}_OUTPUT_DIRECTORY_${configuration}`, `${kind}_OUTPUT_DIRECTORY`) ??
    cmake.get(type === 'EXECUTABLE' ? 'EXECUTABLE_OUTPUT_PATH' : 'LIBRARY_OUTPUT_PATH');
  const parts = [
    first('PREFIX') ?? cmake.get(`${platform}_PREFIX`),
    first(`${kind}_OUTPUT_NAME`, `OUTPUT_NAME_${configuration}`, 'OUTPUT_NAME') ?? name,
    first(`${configuration}_POSTFIX`),
    first('SUFFIX') ?? cmake.get(`${platform}_SUFFIX`),
  ];
  return joinPath(collapsePath(folder ?? '.', origin.directory.binary), parts.join(''));
}
