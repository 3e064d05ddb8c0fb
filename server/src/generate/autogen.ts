/** What AUTOMOC, AUTOUIC and AUTORCC add to a target that uses Qt. Nothing here throws `Undecided`. */
import { createHash } from 'node:crypto';
import { collapsePath, directoryOf, fileNameOf, isInside, relativePath } from '../interpreter/paths';
import type { Target } from '../project/model';
import { type Build, hasNewPolicy } from './build';
import type { Source } from './description';
import { carried, isKnown, type Item } from './items';
import { linkClosure } from './link-graph';
import { onEachPath } from './paths';
import { settingSteps, TargetSettings } from './settings';

const QT_VERSION_VARIABLES = ['Qt6Core_VERSION_MAJOR', 'Qt5Core_VERSION_MAJOR', 'QT_VERSION_MAJOR'];

/** The first of the properties that is on. CMake ignores them all where it finds no Qt. */
function enabledBy(settings: TargetSettings, properties: readonly string[]): string | undefined {
  const { build, target, generation } = settings;
  if (target.imported || target.type === 'UTILITY' || target.type === 'INTERFACE_LIBRARY') return undefined;
  const property = properties.find((name) => settings.isOn(name));
  if (property === undefined) return undefined;
  const hasQt =
    QT_VERSION_VARIABLES.some((name) => settings.variable(name) || generation.property(target.owner, name)) ||
    linkClosure(build, target, 'compile').some(({ value }) => value?.held('INTERFACE_QT_MAJOR_VERSION'));
  return hasQt ? property : undefined;
}

function buildFolder(settings: TargetSettings): string {
  const { name, owner } = settings.target;
  return collapsePath(settings.property('AUTOGEN_BUILD_DIR') || `${name}_autogen`, owner.directory.binary);
}

function configEnding({ generation, config }: Build): string {
  return generation.isMultiConfig ? `_${config}` : '';
}

/** The folder of the generated headers, which goes before the target's other include directories. */
export function autogenIncludes(build: Build, target: Target): Item[] {
  const settings = new TargetSettings(build, target);
  return onEachPath(build.generation, () => {
    const property = enabledBy(settings, ['AUTOMOC', 'AUTOUIC']);
    if (property === undefined) return [];
    const isChosen = settings.property('AUTOGEN_USE_SYSTEM_INCLUDE') !== undefined;
    const system = isChosen ? settings.isOn('AUTOGEN_USE_SYSTEM_INCLUDE') : hasNewPolicy(target, 151);
    const value = `${buildFolder(settings)}/include${configEnding(build)}`;
    return [{ value, system, steps: settingSteps(target, property) }];
  });
}

/** The name of the folder for what is generated from a file: a checksum of where that file is in the project. */
function folderChecksum({ owner, project }: Target, path: string): string {
  const { topDirectory } = project.cmake;
  const bases = Object.entries({
    CurrentSource: owner.directory.source,
    CurrentBinary: owner.directory.binary,
    ProjectSource: topDirectory.source,
    ProjectBinary: topDirectory.binary,
  });
  const [seed, base] = bases.find(([, folder]) => isInside(path, folder)) ?? ['FileSystemRoot', '/'];
  const digest = createHash('sha256')
    .update(seed + directoryOf(relativePath(base, path)), 'latin1')
    .digest();
  const bits = digest.readBigUInt64BE();
  const digit = (at: number): string => 'ABCDEFGHIJKLMNOPQRSTUVWXYZ234567'[Number((bits >> BigInt(59 - 5 * at)) & 31n)];
  return Array.from({ length: 10 }, (_, at) => digit(at)).join('');
}

/** The generated sources that go before and after the listed ones. */
export function autogenSources(
  build: Build,
  target: Target,
  listed: ReadonlyArray<Item<Source>>,
): Record<'before' | 'after', Array<Item<Source>>> {
  const { generation } = build;
  const settings = new TargetSettings(build, target);
  const generated = (name: string, property: string): Item<Source> => ({
    value: { path: `${buildFolder(settings)}/${name}`, language: 'CXX', exists: undefined, generated: true },
    steps: settingSteps(target, property),
  });
  const mocs = (): Array<Item<Source>> =>
    enabledBy(settings, ['AUTOMOC']) ? [generated(`mocs_compilation${configEnding(build)}.cpp`, 'AUTOMOC')] : [];
  const isResource = ({ path }: Source): boolean => {
    if (!/\.qrc$/i.test(path)) return false;
    const file = target.owner.sources.find(path);
    return !file || !['SKIP_AUTORCC', 'SKIP_AUTOGEN'].some((name) => generation.isOn(file, name));
  };
  const resources = (): Array<Item<Source>> =>
    (enabledBy(settings, ['AUTORCC']) ? listed : []).flatMap((item) => {
      if (!isKnown(item) || !isResource(item.value)) return [];
      const { path } = item.value;
      const name = `${folderChecksum(target, path)}/qrc_${fileNameOf(path).replace(/\.qrc$/i, '')}.cpp`;
      return [carried(generated(name, 'AUTORCC'), item)];
    });
  const pathOf = ({ path }: Source): string => path;
  return { before: onEachPath(generation, mocs, [], pathOf), after: onEachPath(generation, resources, [], pathOf) };
}
