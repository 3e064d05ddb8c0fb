// Which CMake reads which version of the format, and which version has which field.
import { compareVersions } from '../../interpreter/values';
import { member, type Fault, type Node } from './json';
import { faultAt, SWITCHES_SINCE_12 } from './schema';

/** The CMake release that introduced each version of the format, from version 1 on. */
const RELEASES = ['3.19', '3.20', '3.21', '3.23', '3.24', '3.25', '3.27', '3.28', '3.30', '3.31', '4.3', '4.4'];
export const NEWEST_VERSION = RELEASES.length;

type Feature = readonly [field: string, version: number, label: string];

const ROOT_FEATURES: readonly Feature[] = [
  ['buildPresets', 2, 'build and test preset'],
  ['testPresets', 2, 'build and test preset'],
  ['packagePresets', 6, 'package preset'],
  ['workflowPresets', 6, 'workflow preset'],
  ['include', 4, 'include'],
  ['$schema', 8, '$schema'],
];
const PRESET_FEATURES: readonly Feature[] = [
  ['installDir', 3, 'installDir preset'],
  ['condition', 3, 'condition'],
  ['toolchainFile', 3, 'toolchainFile preset'],
  ['graphviz', 10, 'graphviz preset'],
  ['trace', 7, 'trace preset'],
];

function switchFaults(preset: Node, version: number): Fault[] {
  return Object.entries(SWITCHES_SINCE_12).flatMap(([group, added]) =>
    (version >= 12 ? ['dev'] : added).flatMap((name) => {
      const node = member(member(preset, group), name);
      const needed = version >= 12 ? '11 or lower' : '12 or higher';
      return node ? faultAt(node, `File version must be ${needed} for ${group}.${name} support`) : [];
    }),
  );
}

export function formatVersionFaults(root: Node, cmakeVersion: string): Fault[] {
  if (root.type !== 'object') return faultAt(root, 'Invalid root object');
  const node = member(root, 'version');
  if (!node) return [{ message: 'No "version" field', offset: root.offset, bare: true }];
  if (!Number.isInteger(node.value)) return faultAt(node, 'Invalid "version" field');
  const newest = RELEASES.filter((release) => compareVersions(cmakeVersion, release) >= 0).length;
  if (node.value >= 1 && node.value <= newest) return [];
  const [fault] = faultAt(node, `Unrecognized "version" ${node.value}: must be >=1 and <=${newest}`);
  return [node.value > newest ? { ...fault, novelty: `version ${node.value} of the presets format` } : fault];
}

export function minimumRequiredFaults(root: Node, cmakeVersion: string): Fault[] {
  const running = cmakeVersion.split('.').map((part) => parseInt(part, 10));
  for (const [index, part] of ['major', 'minor', 'patch'].entries()) {
    const node = member(member(root, 'cmakeMinimumRequired'), part);
    const actual = running[index] ?? 0;
    if ((node?.value ?? 0) < actual) break;
    if (node && node.value > actual) {
      return faultAt(node, `"cmakeMinimumRequired" ${part} version ${node.value} must be less than ${actual}`);
    }
  }
  return [];
}

/** The first field that is newer than the file's version. */
export function newerFieldFaults(root: Node, version: number): Fault[] {
  const faultsIn = (object: Node, features: readonly Feature[]): Fault[] =>
    features.flatMap(([field, needed, label]) => {
      const node = member(object, field);
      if (!node || version >= needed) return [];
      return {
        message: `File version must be ${needed} or higher for ${label} support`,
        offset: node.offset,
        bare: true,
      };
    });
  const presets = member(root, 'configurePresets')?.children ?? [];
  return [
    ...faultsIn(root, ROOT_FEATURES),
    ...presets.flatMap((preset) => [...faultsIn(preset, PRESET_FEATURES), ...switchFaults(preset, version)]),
  ].slice(0, 1);
}
