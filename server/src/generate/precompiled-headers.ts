/** The source that CMake makes of a target's precompiled headers, and the flags that create and use them. */
import type { Target } from '../project/model';
import type { Build } from './build';
import { carried, convertItems, isKnown, type Item, withoutRepeats } from './items';
import { supportFolder } from './object-files';
import { itemsWith, settingSteps, TargetSettings } from './settings';
import { requirements } from './usage-requirements';

/** By language, the endings of the generated header and of the source that includes it. */
const ENDINGS: Readonly<Record<string, readonly [header: string, source: string]>> = {
  C: ['.h', '.c'],
  CXX: ['.hxx', '.cxx'],
  OBJC: ['.objc.h', '.m'],
  OBJCXX: ['.objcxx.hxx', '.mm'],
};

export interface PrecompiledHeader {
  /** Undefined where the target reuses the header of another. */
  readonly source: string | undefined;
  /** What compiling the source gives. */
  readonly output: string;
  readonly creatingFlags: readonly Item[];
  readonly usingFlags: readonly Item[];
}

/** The target that makes the header, after any chain of REUSE_FROM. */
function makerOf({ generation }: Build, target: Target): Target {
  const chain = new Set([target]);
  for (const each of chain) {
    const name = generation.property(each, 'PRECOMPILE_HEADERS_REUSE_FROM');
    const other = name && generation.findTarget(name, each.owner);
    if (other) chain.add(other);
  }
  return [...chain].at(-1)!;
}

/** Undefined if the target has none for the language. May throw `Undecided`. */
export function precompiledHeader(build: Build, target: Target, language: string): PrecompiledHeader | undefined {
  const settings = new TargetSettings(build, target);
  const endings = ENDINGS[language];
  if (!endings || settings.isOn('DISABLE_PRECOMPILE_HEADERS')) return undefined;
  const maker = makerOf(build, target);
  const headers = requirements({ build, head: maker, language }, 'PRECOMPILE_HEADERS');
  // The first header that is certain explains the flags. Failing that, any does.
  const [cause] = withoutRepeats(convertItems(headers.filter(isKnown), () => [''])).filter(isKnown);
  if (!cause) return undefined;
  const folder = supportFolder(maker) + (build.generation.isMultiConfig ? `/${build.config}` : '');
  const header = `${folder}/cmake_pch${endings[0]}`;
  const source = `${supportFolder(maker)}/cmake_pch${endings[0]}${endings[1]}`;
  const extension = settings.variable('CMAKE_PCH_EXTENSION') ?? '';
  const output = settings.variable('CMAKE_LINK_PCH')
    ? `${folder}/cmake_pch${endings[1]}${extension}`
    : header + extension;
  const options = (feature: string): string[] =>
    settings
      .list(`CMAKE_${language}_COMPILE_OPTIONS_${feature}_PCH`)
      .map((option) => option.replaceAll('<PCH_HEADER>', () => header).replaceAll('<PCH_FILE>', () => output));
  const reuse = maker === target ? [] : settingSteps(target, 'PRECOMPILE_HEADERS_REUSE_FROM');
  const flags = (...features: string[]): Item[] =>
    itemsWith(cause.steps, features.flatMap(options)).map((item) =>
      carried(item, { steps: reuse, conditional: cause.conditional }),
    );
  const warning = settings.isOn('PCH_WARN_INVALID') ? ['INVALID'] : [];
  const templates = settings.isOn('PCH_INSTANTIATE_TEMPLATES') ? ['INSTANTIATE_TEMPLATES'] : [];
  return {
    source: maker === target ? source : undefined,
    output,
    creatingFlags: flags(...warning, ...templates, 'CREATE'),
    usingFlags: flags(...warning, 'USE'),
  };
}
