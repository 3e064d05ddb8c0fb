/** The sandbox as on another machine: it has the project's files and CMake's, and all else about it is unknown. */
import type { Installation } from '../../interpreter/interpreter';
import { pathStyle } from '../../interpreter/path-style';
import { collapsePath, directoryOf, fileNameOf, isInside } from '../../interpreter/paths';
import { Undecided } from '../../interpreter/unknown';
import { OTHER_PLATFORMS } from '../../platforms';
import { dependsOnMachine } from '../../project/other-platform';
import type { Configuration } from '../configuration';
import type { Disk, Sandbox, Surroundings } from '../surroundings';
import type { OtherMachine } from './configuration';

/** On this machine, they are `here`. Another machine takes nothing from this one but its files and its CMake. */
export function surroundingsOf({ otherMachine, installation }: Configuration, here: Surroundings): Surroundings {
  if (!otherMachine) return here;
  const { disk, watchdog } = here;
  return {
    disk,
    watchdog,
    results: here.results,
    installation: here.installation,
    sandbox: (folder, environment) => restricted(here.sandbox(folder, environment), disk, otherMachine, installation),
    toolchain: () => ({ probe: () => ({ reason: dependsOnMachine(otherMachine.platform, 'the compiler') }) }),
  };
}

function restricted(
  sandbox: Sandbox,
  disk: Disk,
  { platform, sharedFolders }: OtherMachine,
  installation: Installation,
): Sandbox {
  const { system, title } = OTHER_PLATFORMS[platform];
  const style = pathStyle({ platform: system });
  const unknown = (what: string): never => {
    throw new Undecided(dependsOnMachine(platform, what));
  };
  const isShared = (path: string): boolean => {
    const full = collapsePath(path, sandbox.workingDirectory);
    return sharedFolders.some((folder) => isInside(full, folder) || isInside(folder, full));
  };
  const listedName = (path: string): string | undefined => {
    const name = fileNameOf(path);
    if (disk.kindOf(path) !== undefined) return name;
    return disk.readDirectory(directoryOf(path)).find((other) => style.keyOf(other) === style.keyOf(name));
  };
  /** The path of the file on this disk, which may tell letter cases apart where that machine's does not. */
  const respell = (given: string): string => {
    if (pathStyle(disk).ignoresCase) return sandbox.actualCase(given);
    const path = style.isWindows ? given.replaceAll('\\', '/') : given;
    if (!style.ignoresCase || !isShared(path) || disk.kindOf(path) !== undefined) return path;
    const [parent, name] = [directoryOf(path), fileNameOf(path)];
    if (parent === path || parent === '') return path;
    const folder = respell(parent).replace(/\/$/, '');
    return `${folder}/${listedName(`${folder}/${name}`) ?? name}`;
  };
  const here = (path: string): string => (isShared(path) ? respell(path) : unknown('the files'));

  const overrides: Partial<Sandbox> = {
    platform: system,
    attach: (cmake) => sandbox.attach(cmake),
    actualCase: respell,
    kindOf: (path) => sandbox.kindOf(here(path)),
    kindOfModule: (path) => sandbox.kindOfModule!(here(path)),
    isLink: (path) => sandbox.isLink(here(path)),
    canAccess: (path, mode) => sandbox.canAccess(here(path), mode),
    modifiedTime: () => unknown('the files'),
    realPath: (path) => sandbox.realPath(here(path)),
    readDirectory: (path) => sandbox.readDirectory(here(path)),
    readFile: (path, range) => sandbox.readFile(here(path), range),
    readLink: (path) => sandbox.readLink(here(path)),
    sizeOf: (path) => sandbox.sizeOf(here(path)),
    permissionsOf: (path) => sandbox.permissionsOf(here(path)),
    copyFile: (from, to) => sandbox.copyFile(here(from), to),
    editableContent: (path) => sandbox.editableContent(here(path)),
    system: () => unknown('the system'),
    hardware: () => unknown('the hardware'),
    run(pipeline) {
      const isCMakesTool = pipeline.commands.every(
        ([program, option]) => program === installation.command && option === '-E',
      );
      if (isCMakesTool) return sandbox.run(pipeline);
      throw new Undecided(`it is the output of ${fileNameOf(pipeline.commands.at(-1)![0])} on the ${title} machine`);
    },
  };
  return Object.assign(Object.create(sandbox) as Sandbox, overrides);
}
