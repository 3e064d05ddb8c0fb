/** What CMake has against some changes of a target's properties. */
import { isOn } from '../../interpreter/values';
import { tolerated } from './policies';
import type { Target } from './target';
import type { Raw } from './unknowns';

/** Gives an error's text, or false if it has reported one itself. */
type Check = (target: Target, property: string, value: Raw, appends: boolean) => string | false | undefined;

/** CMake 3.29 reworded these errors, and lost a space. */
function named({ name, project }: Target): string {
  return `${project.cmake.isAtLeast('3.29') ? '' : ' '}("${name}")\n`;
}

const readOnly = (target: Target, property: string): string =>
  `${property} property is read-only${target.project.cmake.isAtLeast('3.29') ? ` for target${named(target)}` : '\n'}`;

const readOnlyByPolicy: Check = (target, property) => {
  const text = readOnly(target, property);
  return tolerated(target.project.cmake, 160, text, text, target.policies[160]) ? undefined : false;
};

const notForImported: Check = (target, property) =>
  target.imported ? `${property} property can't be set on imported targets${named(target)}` : undefined;

const promotion: Check = (target, property, value, appends) => {
  const { name, project } = target;
  if (!target.imported) return `${property} property can't be set on non-imported targets${named(target)}`;
  if (appends) return `${property} property can't be appended, only set on imported targets ("${name}")\n`;
  if (!isOn(project.cmake.known(value))) return `${property} property can't be set to FALSE on targets ("${name}")\n`;
  if (target.owner === project.current || target.isImportedGlobal) return undefined;
  return `Attempt to promote imported target "${name}" to global scope (by setting IMPORTED_GLOBAL) which is not built in this directory.`;
};

const onlyForObjects: Check = ({ type, name, project }, property) => {
  const shown = project.cmake.isAtLeast('3.27') ? `(${name})` : ` ("${name}")`;
  return type === 'OBJECT_LIBRARY' ? undefined : `${property} property can only be applied to OBJECT targets${shown}\n`;
};

const libraryName: Check = ({ type, imported, project }, property, value, appends) => {
  if (appends) return `${property} property may not be APPENDed.`;
  if (type !== 'INTERFACE_LIBRARY' || !imported) {
    return `${property} property may be set only on imported INTERFACE library targets.`;
  }
  if (value === undefined || project.cmake.isPartial(value)) return undefined;
  const bad = /[:/\\;]/.exec(value);
  const fault = value.startsWith('-') ? "start with '-'" : bad && `contain '${bad[0]}'`;
  return fault ? `${property} property value\n  ${value}\nmay not ${fault}.` : undefined;
};

const LINK_MODE_ADVICE =
  "  Alternatively, an IMPORTED library may be created, configured with a per-configuration location, and then named in the property value.  See the add_library command's IMPORTED mode for details.\n" +
  'If you have a list of libraries that already contains the keyword, use the target_link_libraries command with its LINK_INTERFACE_LIBRARIES mode to set the property.  The command automatically recognizes link-type keywords and sets the LINK_INTERFACE_LIBRARIES and LINK_INTERFACE_LIBRARIES_DEBUG properties accordingly.';

/** The value is stored in spite of the error. */
const noLinkKeywords: Check = ({ project }, property, value) => {
  const keyword = /(?:^|;)(debug|optimized|general)(?:;|$)/.exec(value ?? '')?.[1];
  if (keyword === undefined) return undefined;
  const base = property.replace(/(?<=_LIBRARIES)_.*/, '');
  const advice =
    base === 'INTERFACE_LINK_LIBRARIES'
      ? 'may contain configuration-sensitive generator-expressions'
      : `has a per-configuration version called ${base}_<CONFIG>`;
  const text = `Property ${property} may not contain link-type keyword "${keyword}".  The ${base} property ${advice} which may be used to specify per-configuration rules.`;
  project.cmake.report('error', base === 'LINK_INTERFACE_LIBRARIES' ? text + LINK_MODE_ADVICE : text);
  return undefined;
};

const moduleSets: Check = (target, ...rest) =>
  target.project.cmake.isAtLeast('3.29') ? readOnlyByPolicy(target, ...rest) : readOnly(target, rest[0]);

const sourceSets: Check = (target, property) =>
  target.project.cmake.isAtLeast('4.4') ? readOnly(target, property) : undefined;

const each = (properties: string, check: Check): Array<[string, Check]> =>
  properties.split(' ').map((property) => [property, check]);

const CHECKS = new Map<string, Check>([
  ...each('SOURCE_SETS INTERFACE_SOURCE_SETS', sourceSets),
  ...each('NAME TYPE MANUALLY_ADDED_DEPENDENCIES HEADER_SETS INTERFACE_HEADER_SETS', readOnly),
  ...each('ALIAS_GLOBAL BINARY_DIR SOURCE_DIR IMPORTED LOCATION LOCATION_CONFIG', readOnlyByPolicy),
  ...each('CXX_MODULE_SETS INTERFACE_CXX_MODULE_SETS', moduleSets),
  ...each('EXPORT_NAME SOURCES', notForImported),
  ...each('CUDA_PTX_COMPILATION CUDA_CUBIN_COMPILATION CUDA_FATBIN_COMPILATION CUDA_OPTIX_COMPILATION', onlyForObjects),
  ['SYMBOLIC', (target, property) => (target.project.cmake.isAtLeast('4.2') ? readOnly(target, property) : undefined)],
  ['IMPORTED_GLOBAL', promotion],
  ['INTERFACE_LINK_LIBRARIES', noLinkKeywords],
]);

function checkFor(property: string): Check | undefined {
  if (property.startsWith('IMPORTED_LIBNAME')) return libraryName;
  return /^(?:IMPORTED_)?LINK_INTERFACE_LIBRARIES/.test(property) ? noLinkKeywords : CHECKS.get(property);
}

/** Reports what is wrong with a change, and returns whether to make it. */
export function checkChange(target: Target, property: string, value: Raw, appends: boolean): boolean {
  const fault = checkFor(property)?.(target, property, value, appends);
  if (fault) target.project.cmake.report('error', fault);
  return fault === undefined;
}
