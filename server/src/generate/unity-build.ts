/** The files into which UNITY_BUILD combines a target's sources. Nothing here throws `Undecided`. */
import type { Target } from '../project/model';
import type { Build } from './build';
import type { Source } from './description';
import { isKnown, type Item, type KnownItem, uncertaintyOf } from './items';
import { supportFolder } from './object-files';
import { onEachPath } from './paths';
import { settingSteps, TargetSettings } from './settings';

/** By language, the extension of a unity file. */
const EXTENSIONS: Readonly<Record<string, string>> = { C: 'c', CXX: 'cxx', CUDA: 'cu', OBJC: 'm', OBJCXX: 'mm' };
/** A source with one of these is not compiled like the others. */
const OWN_SETTINGS = ['COMPILE_OPTIONS', 'COMPILE_DEFINITIONS', 'COMPILE_FLAGS', 'INCLUDE_DIRECTORIES'];

/** The name of the batch of each source that is in one. May throw `Undecided`. */
function batchesOf(settings: TargetSettings, sources: readonly Source[]): Map<Source, string> {
  const { generation, target } = settings;
  const isByGroup = settings.property('UNITY_BUILD_MODE') === 'GROUP';
  const size = Number(settings.property('UNITY_BUILD_BATCH_SIZE')) || Infinity;
  const batches = new Map<Source, string>();
  for (const source of sources) {
    const file = target.owner.sources.find(source.path);
    const hasOwnSettings = file && OWN_SETTINGS.some((name) => generation.property(file, name) !== undefined);
    if (hasOwnSettings || (file && generation.isOn(file, 'SKIP_UNITY_BUILD_INCLUSION'))) continue;
    const batch = isByGroup
      ? file && generation.property(file, 'UNITY_GROUP')
      : String(Math.floor(batches.size / size));
    if (batch) batches.set(source, batch);
  }
  return batches;
}

/** The unity files, and then the given sources, where each that is in a unity file names it. */
export function withUnityFiles(
  build: Build,
  target: Target,
  sources: ReadonlyArray<Item<Source>>,
): ReadonlyArray<Item<Source>> {
  if (target.held('UNITY_BUILD') === undefined) return sources;
  const settings = new TargetSettings(build, target);
  const steps = settingSteps(target, 'UNITY_BUILD');
  const compute = (): ReadonlyArray<Item<Source>> => {
    if (!settings.isOn('UNITY_BUILD')) return sources;
    // How many files there are depends on every source.
    const conditional = uncertaintyOf(sources);
    const unityFiles = new Map<string, KnownItem<Source>>();
    const includers = new Map<Source, string>();
    for (const [language, extension] of Object.entries(EXTENSIONS)) {
      const own = sources.flatMap(({ value }) => (value?.language === language ? [value] : []));
      for (const [source, batch] of batchesOf(settings, own)) {
        const path = `${supportFolder(target)}/Unity/unity_${batch}_${extension}.${extension}`;
        unityFiles.set(path, { value: { path, language, exists: undefined, generated: true }, steps, conditional });
        includers.set(source, path);
      }
    }
    const marked = sources.map((item) =>
      isKnown(item) ? { ...item, value: { ...item.value, unityFile: includers.get(item.value) } } : item,
    );
    return [...[...unityFiles.values()].reverse(), ...marked];
  };
  const { unknown } = build.generation.outcomes(compute);
  if (unknown !== undefined) return [...sources, { unknown, steps }];
  return onEachPath(build.generation, compute, steps, ({ path }) => path);
}
