/** The command line that compiles one source: CMake's rule for the language, with its placeholders filled in. */
import { relativePath } from '../interpreter/paths';
import { generatorOf } from '../project/generator';
import type { Target } from '../project/model';
import { artifactOf } from './artifacts';
import { type Build, configOf, hasNewPolicy, withConfig } from './build';
import type { DividedGroup } from './compile-groups';
import { usableDefinitions } from './definitions';
import type { CompileCommand } from './description';
import { evaluatedProperty, propertyStep } from './entries';
import { includeArguments } from './include-directories';
import { convertItems, type Item } from './items';
import { objectFileOf, supportFolder } from './object-files';
import { onEachPath } from './paths';
import { itemsWith, ruleStep, shellWords, TargetSettings, variableStep } from './settings';

/** Each option of the compiler that belongs to its name, with the variables that may give its value. */
const COMPILER_OPTIONS = {
  TARGET: ['CMAKE_*_COMPILER_TARGET'],
  EXTERNAL_TOOLCHAIN: ['CMAKE_*_COMPILER_EXTERNAL_TOOLCHAIN'],
  SYSROOT: ['CMAKE_SYSROOT_COMPILE', 'CMAKE_SYSROOT'],
};

/** Its methods may throw `Undecided`. */
class Rule extends TargetSettings {
  constructor(
    build: Build,
    target: Target,
    private readonly group: DividedGroup,
  ) {
    super(build, target);
  }

  /** The words of the rule. A rule of several commands compiles with its first. */
  template(): string[] {
    const [rule = ''] = this.list(`CMAKE_${this.group.language}_COMPILE_OBJECT`);
    // NMake has marks for the part that goes into a response file.
    return shellWords(this.generation, rule.replace(/@<<|<<|\n/g, ' '));
  }

  compiler(language: string): Item[] {
    const name = `CMAKE_${language}_COMPILER`;
    const items = itemsWith(
      [variableStep(this.target, name)],
      [this.variable(name) ?? '', ...this.words(`${name}_ARG1`)],
    );
    for (const [option, patterns] of Object.entries(COMPILER_OPTIONS)) {
      const source = patterns.map((pattern) => pattern.replace('*', language)).find((each) => this.variable(each));
      const flag = source && this.variable(`CMAKE_${language}_COMPILE_OPTIONS_${option}`);
      if (!flag) continue;
      const value = this.variable(source)!;
      items.push(
        ...itemsWith([variableStep(this.target, source)], flag.endsWith(' ') ? [flag.trim(), value] : [flag + value]),
      );
    }
    return items;
  }

  defines(): Item[] {
    const { language, ofTarget, ofSource } = this.group;
    const flag = this.variable(`CMAKE_${language}_DEFINE_FLAG`) || '-D';
    const steps = [ruleStep(this.target, 'the generator has several configurations')];
    const folder = this.generation.isMultiConfig ? itemsWith(steps, [`CMAKE_INTDIR="${this.build.config}"`]) : [];
    return convertItems(
      [...ofTarget.definitions, ...usableDefinitions([...folder, ...ofSource.definitions])],
      (definition) => [flag + definition],
    );
  }

  includes(): Item[] {
    const { language, ofTarget, ofSource } = this.group;
    return [ofSource, ofTarget].flatMap(({ includeDirectories }) =>
      includeArguments(this, language, includeDirectories),
    );
  }

  /** Since CMP0119, the compiler is told of a source's LANGUAGE property. */
  explicitLanguage(path: string): Item[] {
    const file = this.target.owner.sources.find(path);
    if (!file || !hasNewPolicy(this.target, 119) || !this.generation.property(file, 'LANGUAGE')) return [];
    const flags = this.list(`CMAKE_${this.group.language}_COMPILE_OPTIONS_EXPLICIT_LANGUAGE`);
    return itemsWith([propertyStep(file, 'LANGUAGE', file.lastWriter('LANGUAGE'))], flags);
  }

  /** The file in which Microsoft's compiler collects debug information, or its folder. */
  compilePdb(): string {
    const { build, target } = this;
    const first = (name: string): string | undefined =>
      withConfig(build, name)
        .map((each) => evaluatedProperty(build, target, each))
        .findLast(Boolean);
    const name = first('COMPILE_PDB_NAME');
    const own = supportFolder(target) + (this.generation.isMultiConfig ? `/${build.config}` : '');
    if (!name) return `${own}/${this.type === 'STATIC_LIBRARY' ? `${target.name}.pdb` : ''}`;
    const folder = first('COMPILE_PDB_OUTPUT_DIRECTORY') ?? target.owner.directory.binary;
    return `${folder}/${artifactOf(build, target, 'main')?.prefix ?? ''}${name}.pdb`;
  }
}

/** It does not throw `Undecided`. */
export function compileCommand(build: Build, target: Target, group: DividedGroup, file: string): CompileCommand {
  const { generation } = build;
  const { cmake } = generation;
  const rule = new Rule(build, target, group);
  const usesMakefiles = generatorOf(cmake).name.includes('Makefiles');
  const directory = (usesMakefiles ? target.owner.directory : cmake.topDirectory).binary;
  const object = (): string => {
    const isLinked = group.precompiledOutput === undefined || rule.variable('CMAKE_LINK_PCH');
    return isLinked ? objectFileOf(build, target, file, group.language) : group.precompiledOutput;
  };
  const fromHere = (path: string): string =>
    path.startsWith(`${directory}/`) ? relativePath(directory, path) + (path.endsWith('/') ? '/' : '') : path;
  const texts: Readonly<Record<string, () => string>> = {
    SOURCE: () => file,
    OBJECT: () => fromHere(object()),
    OBJECT_DIR: () => fromHere(supportFolder(target)),
    TARGET_COMPILE_PDB: () => fromHere(rule.compilePdb()),
    TARGET_NAME: () => target.name,
    CONFIG: () => configOf(build),
  };
  const fill = (word: string): readonly Item[] => {
    if (word === '<DEFINES>') return rule.defines();
    if (word === '<INCLUDES>') return rule.includes();
    if (word === '<FLAGS>') return [...onEachPath(generation, () => rule.explicitLanguage(file)), ...group.flags];
    const language = /^<CMAKE_(\w+)_COMPILER>$/.exec(word)?.[1];
    if (language) return rule.compiler(language);
    const value = word.replace(/<(\w+)>/g, (_, name: string) => texts[name]?.() ?? rule.variable(name) ?? '');
    return value === '' ? [] : [{ value, steps: [] }];
  };
  // The other words are the same for all sources of a group.
  const filled = (word: string): readonly Item[] => {
    const compute = (): Item[] => onEachPath(generation, () => fill(word));
    return /<(?:SOURCE|OBJECT|FLAGS)>/.test(word) ? compute() : generation.remember(group, word, compute);
  };
  const args = onEachPath(generation, () => generation.remember(group, 'rule', () => rule.template()).flatMap(filled));
  return { directory, file, output: generation.outcomes(object).values[0] ?? '', arguments: args };
}
