/** Where the object files of a target go. Each function may throw `Undecided`. */
import { createHash } from 'node:crypto';
import { directoryOf, fileNameOf, isInside, relativePath } from '../interpreter/paths';
import { isOn } from '../interpreter/values';
import type { Target } from '../project/model';
import type { Build } from './build';
import { TargetSettings } from './settings';

/** The folder of the files that CMake generates for a target. */
export function supportFolder({ owner, name }: Target): string {
  return `${owner.directory.binary}/CMakeFiles/${name}.dir`;
}

/** The source's path from the target's source or binary folder, whichever is the closer. */
function relativeName({ owner, project }: Target, source: string): string {
  const { topDirectory } = project.cmake;
  const from = (folder: string, top: string): string | undefined =>
    isInside(source, folder) || (isInside(source, top) && isInside(folder, top))
      ? relativePath(folder, source)
      : undefined;
  const names = [from(owner.directory.source, topDirectory.source), from(owner.directory.binary, topDirectory.binary)];
  const relative = names.filter((name) => name !== undefined);
  const below = relative.filter((name) => !name.startsWith('../'));
  return (below.length > 0 ? below : relative).sort((a, b) => a.length - b.length)[0] ?? source;
}

export function objectFileOf(build: Build, target: Target, source: string, language: string): string {
  const settings = new TargetSettings(build, target);
  const folder = supportFolder(target) + (build.generation.isMultiConfig ? `/${build.config}` : '');
  const isSupportFile = isInside(source, supportFolder(target));
  let name = (isSupportFile ? relativePath(supportFolder(target), source) : relativeName(target, source))
    .replace(/^\/+/, '')
    .replaceAll('../', '__/')
    .replace(/[: ]/g, '_');
  if (isOn(settings.variable(`CMAKE_${language}_OUTPUT_EXTENSION_REPLACE`))) name = name.replace(/\.[^./]*$/, '');
  name += settings.variable(`CMAKE_${language}_OUTPUT_EXTENSION`) ?? '.o';
  const limit =
    Number(settings.variable('CMAKE_OBJECT_PATH_MAX')) ||
    (build.generation.cmake.host.platform === 'win32' ? 250 : 1000);
  if (folder.length + 1 + name.length <= limit || directoryOf(name).length <= 32) return `${folder}/${name}`;
  // A path that is too long gets a checksum in place of its folders.
  return `${folder}/${createHash('md5').update(directoryOf(name), 'latin1').digest('hex')}/${fileNameOf(name)}`;
}
