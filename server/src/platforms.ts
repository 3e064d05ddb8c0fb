/** The values of `cmakeLens.platform`. `host` is this machine, and each other one is some machine of that kind. */

export const PLATFORMS = ['host', 'linux', 'windows', 'macos'] as const;

export type PlatformName = (typeof PLATFORMS)[number];
export type OtherPlatformName = Exclude<PlatformName, 'host'>;

export interface PlatformDescription {
  readonly title: string;
  readonly compiler: string;
  /** Node's name for it. */
  readonly system: 'linux' | 'win32' | 'darwin';
}

export const OTHER_PLATFORMS: Readonly<Record<OtherPlatformName, PlatformDescription>> = {
  linux: { title: 'Linux', compiler: 'GCC', system: 'linux' },
  windows: { title: 'Windows', compiler: 'MSVC', system: 'win32' },
  macos: { title: 'macOS', compiler: 'AppleClang', system: 'darwin' },
};

export function isPlatformName(value: unknown): value is PlatformName {
  return (PLATFORMS as readonly unknown[]).includes(value);
}

/** "Windows", or "this machine". */
export function platformTitle(platform: PlatformName): string {
  return platform === 'host' ? 'this machine' : OTHER_PLATFORMS[platform].title;
}
