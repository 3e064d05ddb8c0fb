/** The flags that all sources of a target get in one language, in CMake's order. */
import { splitUnixCommand } from '../commands/data/command-line';
import { expandList } from '../interpreter/lists';
import { isOn } from '../interpreter/values';
import { OTHER_FLAGS } from '../project/model/directory-model';
import { hasNewPolicy, withConfig } from './build';
import { type Consumer, evaluate, evaluatedProperty, propertyItems } from './entries';
import { flagItems } from './flag-text';
import { carried, convertItems, isKnown, type Item, type Step, withoutRepeats } from './items';
import { linkClosure } from './link-graph';
import { onEachPath } from './paths';
import { itemsWith, ruleStep, settingSteps, shellWords, TargetSettings, variableStep } from './settings';
import { standardFlags } from './standards';
import { requirements } from './usage-requirements';

/** Options without repeats, where one that starts with SHELL: then gives several arguments. */
export function expandOptions(options: readonly Item[]): Item[] {
  return convertItems(withoutRepeats(options), (option) =>
    option.startsWith('SHELL:') ? splitUnixCommand(option.slice('SHELL:'.length)) : [option],
  );
}

/** The properties that choose among a compiler's options by name. Each has a variable for its default. */
const CHOICES = [
  'MSVC_RUNTIME_LIBRARY',
  'WATCOM_RUNTIME_LIBRARY',
  'MSVC_RUNTIME_CHECKS',
  'MSVC_DEBUG_INFORMATION_FORMAT',
];

/** Each method gives one part of the flags, and may throw `Undecided`. */
class FlagParts extends TargetSettings {
  constructor(
    private readonly consumer: Consumer,
    private readonly language: string,
  ) {
    super(consumer.build, consumer.head);
  }

  /** The compiler's options for a feature, as CMake's modules give them. */
  private options(feature: string, steps: readonly Step[]): Item[] {
    return itemsWith(steps, this.list(`CMAKE_${this.language}_COMPILE_OPTIONS_${feature}`));
  }

  private ifOn(property: string, feature: string): Item[] {
    return this.isOn(property) ? this.options(feature, settingSteps(this.target, property)) : [];
  }

  fromVariable(name: string): Item[] {
    const { generation, target } = this;
    return flagItems(generation, generation.rawVariable(target.owner, name), [variableStep(target, name)]);
  }

  choice(property: string): Item[] {
    const defaultName = `CMAKE_${property}_DEFAULT`;
    const usual = this.variable(defaultName);
    if (!usual) return [];
    const given = this.property(property);
    const steps = given === undefined ? [variableStep(this.target, defaultName)] : settingSteps(this.target, property);
    const chosen = expandList(evaluate(this.consumer, this.target, property, given ?? usual));
    return chosen.flatMap((name) => this.options(`${property}_${name}`, steps));
  }

  interproceduralOptimization(): Item[] {
    if (!this.target.table.possibleKeys().some((name) => name.startsWith('INTERPROCEDURAL_OPTIMIZATION'))) return [];
    const property = withConfig(this.build, 'INTERPROCEDURAL_OPTIMIZATION').findLast(
      (name) => this.property(name) !== undefined,
    );
    const applies =
      property && hasNewPolicy(this.target, 69) && ['C', 'CXX', 'CUDA', 'Fortran'].includes(this.language);
    return applies ? this.ifOn(property, 'IPO') : [];
  }

  appleArchitecture(): Item[] {
    if (!isOn(this.variable('APPLE')) || !/^(?:C|F|OBJC|ASM)/.test(this.language)) return [];
    const { target, language } = this;
    const property = withConfig(this.build, 'OSX_ARCHITECTURES').findLast((name) => this.property(name) !== undefined);
    const architectures = expandList((property && this.property(property)) ?? '').flatMap((name) => ['-arch', name]);
    const sysroot = this.variable('_CMAKE_OSX_SYSROOT_PATH') || this.variable('CMAKE_OSX_SYSROOT');
    const sysrootFlag = sysroot && sysroot !== '/' && this.variable(`CMAKE_${language}_SYSROOT_FLAG`);
    const version = this.variable('CMAKE_OSX_DEPLOYMENT_TARGET');
    const versionFlag = version && this.variable(`CMAKE_${language}_OSX_DEPLOYMENT_TARGET_FLAG`);
    return [
      ...(property ? itemsWith(settingSteps(target, property), architectures) : []),
      ...itemsWith([variableStep(target, 'CMAKE_OSX_SYSROOT')], sysrootFlag ? [sysrootFlag, sysroot!] : []),
      ...itemsWith([variableStep(target, 'CMAKE_OSX_DEPLOYMENT_TARGET')], versionFlag ? [versionFlag + version] : []),
    ];
  }

  positionIndependence(): Item[] {
    const { build, target, generation } = this;
    const property = 'POSITION_INDEPENDENT_CODE';
    const flags = (steps: readonly Step[]): Item[] => {
      const forPrograms = target.type === 'EXECUTABLE' ? this.options('PIE', steps) : [];
      return forPrograms.length > 0 ? forPrograms : this.options('PIC', steps);
    };
    if (this.property(property) !== undefined) {
      if (!this.isOn(property)) return [];
      const isImplied = !target.lastWriter(property) && ['SHARED_LIBRARY', 'MODULE_LIBRARY'].includes(this.type);
      return flags(
        isImplied ? [ruleStep(target, `${target.name} is loaded dynamically`)] : settingSteps(target, property),
      );
    }
    const required = linkClosure(build, target, 'compile').flatMap((reached) => {
      if (!isKnown(reached)) return [];
      const name = `INTERFACE_${property}`;
      const text = generation.property(reached.value, name);
      const isRequired = text !== undefined && isOn(evaluate(this.consumer, reached.value, name, text));
      return isRequired ? flags(settingSteps(reached.value, name)).map((item) => carried(item, reached)) : [];
    });
    return withoutRepeats(required);
  }

  visibility(): Item[] {
    const { target, language } = this;
    const property = `${language}_VISIBILITY_PRESET`;
    const preset = this.property(property);
    const hidesInlines = ['CXX', 'OBJCXX'].includes(language) && this.isOn('VISIBILITY_INLINES_HIDDEN');
    if (!preset && !hidesInlines) return [];
    // Before CMP0063, only targets that export symbols got these flags.
    const exports = (): boolean =>
      ['SHARED_LIBRARY', 'MODULE_LIBRARY'].includes(this.type) || this.isExecutableWithExports;
    if (!hasNewPolicy(target, 63) && !exports()) return [];
    const flag = preset && this.variable(`CMAKE_${language}_COMPILE_OPTIONS_VISIBILITY`);
    return [
      ...itemsWith(settingSteps(target, property), flag ? [flag + preset] : []),
      ...(hidesInlines ? this.ifOn('VISIBILITY_INLINES_HIDDEN', 'VISIBILITY_INLINES_HIDDEN') : []),
    ];
  }

  colours(): Item[] {
    const name = 'CMAKE_COLOR_DIAGNOSTICS';
    const wanted = this.variable(name);
    if (wanted === undefined) return [];
    return this.options(isOn(wanted) ? 'COLOR_DIAGNOSTICS' : 'COLOR_DIAGNOSTICS_OFF', [
      variableStep(this.target, name),
    ]);
  }

  /** The flags of `add_definitions()` that define nothing. */
  directoryFlags(): Item[] {
    const flags = propertyItems(this.consumer, this.target.owner, OTHER_FLAGS);
    const named = flags.map((item): Item => ({
      ...item,
      steps: item.steps.map((step) => ({ ...step, name: 'DEFINITIONS' })),
    }));
    return convertItems(named, (flag) => shellWords(this.generation, flag));
  }

  compileFlags(): Item[] {
    const { generation, target } = this;
    return flagItems(generation, target.held('COMPILE_FLAGS'), settingSteps(target, 'COMPILE_FLAGS'));
  }

  warningsAsErrors(): Item[] {
    return this.ifOn('COMPILE_WARNING_AS_ERROR', 'WARNING_AS_ERROR');
  }

  justMyCode(): Item[] {
    const property = 'VS_JUST_MY_CODE_DEBUGGING';
    const isWanted = isOn(evaluatedProperty(this.build, this.target, property));
    return isWanted ? this.options('JMC', settingSteps(this.target, property)) : [];
  }

  /** What CMake adds for these languages is not modelled, so their flags are never complete. */
  ofOtherLanguages(): Item[] {
    const { language } = this;
    if (!['CUDA', 'HIP', 'ISPC', 'Swift', 'Rust', 'CSharp', 'Fortran'].includes(language)) return [];
    return [{ unknown: `CMake Lens does not work out the flags that are special to ${language}`, steps: [] }];
  }
}

/** It does not throw `Undecided`. */
export function compileFlags(consumer: Consumer, language: string): Item[] {
  const { build, head } = consumer;
  const { generation } = build;
  const parts = new FlagParts(consumer, language);
  const variable = `CMAKE_${language}_FLAGS`;
  const standard = (): Item[] => standardFlags(build, head, language);
  const isStandardEarly = generation.cmake.isAtLeast('3.26');
  const inOrder: Array<() => Item[]> = [
    () => parts.fromVariable(variable),
    () =>
      withConfig(build, variable)
        .slice(1)
        .flatMap((name) => parts.fromVariable(name)),
    () => (isStandardEarly ? standard() : []),
    () => parts.ofOtherLanguages(),
    () => parts.interproceduralOptimization(),
    ...CHOICES.map((property) => () => parts.choice(property)),
    () => parts.appleArchitecture(),
    () => parts.positionIndependence(),
    () => parts.visibility(),
    () => parts.colours(),
    () => parts.directoryFlags(),
    () => parts.compileFlags(),
    () => expandOptions(requirements(consumer, 'COMPILE_OPTIONS')),
    () => (isStandardEarly ? [] : standard()),
    () => parts.warningsAsErrors(),
    () => parts.justMyCode(),
  ];
  const flags = inOrder.flatMap((part) => onEachPath(generation, part));
  return flags.filter((flag, at) => isKnown(flag) || flag.unknown !== flags[at - 1]?.unknown);
}
