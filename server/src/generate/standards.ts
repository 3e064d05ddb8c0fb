/** The language standard that a target is compiled with, and the flag that selects it. */
import { Undecided } from '../interpreter/unknown';
import { isOn } from '../interpreter/values';
import type { Target } from '../project/model';
import { knownFeatures } from '../project/model/compile-features';
import { type Build, hasNewDirectoryPolicy } from './build';
import { isKnown, type Item, type Step } from './items';
import { settingSteps, TargetSettings } from './settings';
import { requirements } from './usage-requirements';

const C_LEVELS = ['90', '99', '11', '17', '23'];
const CXX_LEVELS = ['98', '11', '14', '17', '20', '23', '26'];
/** Oldest first. */
const LEVELS: Readonly<Record<string, readonly string[]>> = {
  C: C_LEVELS,
  OBJC: C_LEVELS,
  CXX: CXX_LEVELS,
  OBJCXX: CXX_LEVELS,
  HIP: CXX_LEVELS,
  CUDA: ['03', ...CXX_LEVELS.slice(1)],
};
/** Where a language's properties are not set, those of this one apply. */
const FALLBACKS: Readonly<Record<string, string>> = { OBJC: 'C', OBJCXX: 'CXX', CUDA: 'CXX', HIP: 'CXX' };

export interface Standard {
  /** Such as `17`. */
  readonly level: string;
  readonly steps: readonly Step[];
}

/** The name of a property such as CXX_STANDARD, if it is set. */
function languageProperty(settings: TargetSettings, language: string, ending: string): string | undefined {
  const names = [language, FALLBACKS[language]].map((each) => `${each}_${ending}`);
  return names.find((name) => settings.property(name) !== undefined);
}

/** The standard that brought a feature, if it is one of that language. */
function levelOf({ generation }: Build, language: string, feature: string): string | undefined {
  if (!feature.startsWith(`${language.toLowerCase()}_`)) return undefined;
  return LEVELS[language].find(
    (level) => feature.endsWith(`_std_${level}`) || knownFeatures(generation.cmake, language, level)?.includes(feature),
  );
}

/** Undefined if nothing asks for another than the compiler's default. May throw `Undecided`. */
export function standardOf(build: Build, target: Target, language: string): Standard | undefined {
  const levels = LEVELS[language];
  if (!levels) return undefined;
  const settings = new TargetSettings(build, target);
  const property = languageProperty(settings, language, 'STANDARD');
  let standard: Standard | undefined;
  if (property) standard = { level: settings.property(property)!, steps: settingSteps(target, property) };
  const rank = (level: string | undefined): number => levels.indexOf(level ?? '');
  const raises = (level: string | undefined): boolean =>
    level !== undefined &&
    rank(level) > rank(standard?.level ?? settings.variable(`CMAKE_${language}_STANDARD_DEFAULT`));
  const features = requirements({ build, head: target }, 'COMPILE_FEATURES');
  for (const { value, steps, conditional } of features.filter(isKnown)) {
    const level = levelOf(build, language, value);
    if (conditional === undefined && raises(level)) standard = { level: level!, steps };
  }
  const open = features.find((item) => isKnown(item) && raises(levelOf(build, language, item.value)));
  if (open) throw new Undecided(open.conditional!);
  return standard;
}

/** The flags for the standard and for the compiler's extensions. May throw `Undecided`. */
export function standardFlags(build: Build, target: Target, language: string): Item[] {
  const settings = new TargetSettings(build, target);
  const levels = LEVELS[language];
  const usual = levels && settings.variable(`CMAKE_${language}_STANDARD_DEFAULT`);
  if (!usual) return [];
  // Since CMP0128, CMake adds a flag only if the compiler's defaults are not what is asked for.
  const isSparing = hasNewDirectoryPolicy(target, 128);
  const usualExtensions = !isSparing || isOn(settings.variable(`CMAKE_${language}_EXTENSIONS_DEFAULT`));
  const extensionsProperty = languageProperty(settings, language, 'EXTENSIONS');
  const extensions = extensionsProperty ? settings.isOn(extensionsProperty) : usualExtensions;
  const flagsFor = (level: string): string[] =>
    settings.list(`CMAKE_${language}${level}_${extensions ? 'EXTENSION' : 'STANDARD'}_COMPILE_OPTION`);
  const standard = standardOf(build, target, language);
  const unknown = requirements({ build, head: target }, 'COMPILE_FEATURES').filter((item) => !isKnown(item));
  // A feature that is not known may ask for a later standard.
  const told = (steps: readonly Step[], flags: readonly string[]): Item[] => [
    ...flags.map((value) => ({ value, steps, conditional: unknown[0]?.unknown, unlessReplaced: unknown.length > 0 })),
    ...unknown.slice(0, 1),
  ];
  if (!standard) {
    if (!isSparing) return told([], extensions ? flagsFor('') : []);
    return extensions === usualExtensions
      ? told([], [])
      : told(settingSteps(target, extensionsProperty!), flagsFor(usual));
  }
  const { steps } = standard;
  const level = language === 'CUDA' && standard.level === '98' ? '03' : standard.level;
  const required = languageProperty(settings, language, 'STANDARD_REQUIRED');
  const [wanted, byDefault] = [levels.indexOf(level), levels.indexOf(usual)];
  const needsExactly = isSparing ? wanted < byDefault || extensions !== usualExtensions : wanted <= byDefault;
  if (needsExactly || (required && settings.isOn(required))) return told(steps, flagsFor(level));
  // A standard that is not required decays to the latest one that the compiler has.
  const available = levels.slice(byDefault + 1, wanted + 1).map(flagsFor);
  return told(steps, available.findLast((flags) => flags.length > 0) ?? []);
}
