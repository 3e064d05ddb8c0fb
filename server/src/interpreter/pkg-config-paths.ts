/** Where the pkg-config program looks for its answers. */
import type { Host } from './host';
import { directoryOf, fileNameOf, isAbsolute, joinPath, toForwardSlashes } from './paths';

type Files = Pick<Host, 'platform' | 'kindOf' | 'readDirectory'>;

/** A cross toolchain's has a prefix. */
export function isPkgConfig(program: string): boolean {
  return /^(?:[\w.-]+-)?(?:pkg-config|pkgconf)(?:\.exe)?$/i.test(fileNameOf(program));
}

/** The folders that the environment adds. Some may be relative. */
export function pkgConfigFolders({ platform }: Files, environment: ReadonlyMap<string, string>): string[] {
  return ['PKG_CONFIG_PATH', 'PKG_CONFIG_LIBDIR']
    .flatMap((name) => environment.get(name)?.split(platform === 'win32' ? ';' : ':') ?? [])
    .filter(Boolean)
    .map(toForwardSlashes);
}

/** Its usual folders, which change when a package is installed, and each file in those that the environment adds. */
export function pkgConfigPaths(files: Files, program: string, environment: ReadonlyMap<string, string>): string[] {
  const added = pkgConfigFolders(files, environment).filter(isAbsolute);
  const prefixes = new Set([directoryOf(directoryOf(program)), '/usr', '/usr/local'].filter(isAbsolute));
  const usual = [...prefixes].flatMap((prefix) => {
    const architectures = files.readDirectory(joinPath(prefix, 'lib')).filter((name) => name.includes('-linux-'));
    return ['share', 'lib', 'lib64', ...architectures.map((name) => `lib/${name}`)].map((name) =>
      joinPath(prefix, `${name}/pkgconfig`),
    );
  });
  const descriptions = added.flatMap((folder) =>
    files.readDirectory(folder).flatMap((name) => (name.endsWith('.pc') ? [joinPath(folder, name)] : [])),
  );
  return [...usual, ...added, ...descriptions];
}
