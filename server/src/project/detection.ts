/** Finds a compiler that no build folder describes: by a probe, or else by running CMake's modules for that. */
import { PlainError } from '../interpreter/errors';
import type { Interpreter } from '../interpreter/interpreter';
import { isAbsolute } from '../interpreter/paths';
import { isOff } from '../interpreter/values';
import { BuildFolder, putCacheEntry } from './build-folder';
import { hasStopped, isStandardLanguage, locateModule, reportBareError, runFile, runModule } from './modules';
import { ProbeSteps } from './probe-request';
import { type NoFacts, type ToolchainFacts, ToolchainInUse } from './toolchain';
import { makeLanguageUnknown } from './unknown-language';

export function compilerFile(language: string): string {
  return `CMake${language}Compiler.cmake`;
}

/** The detections of one `project()` or `enable_language()` call. */
export class Detection {
  private facts: ToolchainFacts | undefined = undefined;
  private readonly folder: BuildFolder;
  /** The languages whose modules ran here, and which are yet to be tested. */
  private readonly untested = new Set<string>();
  /** The compiler files that a probe gave, by language, until the point at which CMake would test the compiler. */
  private readonly adopted = new Map<string, string>();

  constructor(private readonly cmake: Interpreter) {
    this.folder = cmake.state(BuildFolder);
  }

  /** Defines what the language's compiler file defines. */
  determine(language: string): void {
    const { cmake } = this;
    const module = `CMakeDetermine${language}Compiler`;
    if (cmake.analyst && !locateModule(cmake, module)) return this.reject(language);
    // A probe runs none of the project's code, and shows nothing in a trace.
    if (!isStandardLanguage(cmake, language) || cmake.flags.trace?.mode !== undefined)
      return this.runModules(language, module);
    const facts = this.probe(language);
    if (cmake.analyst && 'reason' in facts) return makeLanguageUnknown(cmake, language, facts.reason);
    if (cmake.installation.bundled) {
      const text = `The ${language} compiler cannot be detected, because that needs an installed CMake and none is in use.  Put cmake on the PATH, or name it in CMAKE_LENS_CMAKE or the setting cmakeLens.cmakePath.`;
      throw new PlainError(text, true);
    }
    // What went wrong is best said by the modules themselves, with the project's own call stack.
    if ('reason' in facts || (facts.hadWarnings && !cmake.analyst)) return this.runModules(language, module);
    this.adopt(language, facts);
  }

  /** Runs once the language's information is loaded, and again after its linker's. */
  test(language: string, module: string): void {
    const path = this.adopted.get(language);
    if (path !== undefined) runFile(this.cmake, path);
    this.adopted.delete(language);
    if (this.untested.has(language)) this.inOutputFolder(() => runModule(this.cmake, module, { optional: true }));
  }

  /** Reports a compiler that is missing, and returns whether it is there. */
  check(language: string): boolean {
    const { cmake } = this;
    // Analysis can use the facts about a compiler that is on another machine.
    if (cmake.analyst || hasStopped(cmake)) return true;
    const variable = `CMAKE_${language}_COMPILER`;
    const compiler = cmake.get(variable);
    const fault = faultOf(cmake, variable, compiler);
    if (fault === undefined) return true;
    const environment = cmake.get(`${variable}_ENV_VAR`);
    const either = environment ? `either the environment variable "${environment}" or ` : '';
    const advice = `Tell CMake where to find the compiler by setting ${either}the CMake cache entry ${variable} to the full path to the compiler, or to the compiler name if it is in the PATH.`;
    cmake.emit({ type: 'problem', kind: 'error', text: `${fault}${advice}`, backtrace: cmake.backtrace() });
    this.untested.delete(language);
    cmake.host.remove(`${this.folder.outputFolder}/${compilerFile(language)}`);
    return false;
  }

  /** Leaves behind what CMake's own detection does. */
  finish(): void {
    const { cmake, facts } = this;
    for (const language of this.untested) {
      const works = cmake.getRaw(`CMAKE_${language}_COMPILER_WORKS`);
      if (isOff(works) && !cmake.analyst) cmake.host.remove(`${this.folder.outputFolder}/${compilerFile(language)}`);
    }
    for (const [name, value] of Object.entries(facts?.leftovers ?? {})) {
      if (cmake.getRaw(name) === undefined) cmake.set(name, value);
    }
  }

  /** CMake prints five errors for a language that it has no modules for. One is enough in an editor. */
  private reject(language: string): void {
    const { cmake } = this;
    if (!cmake.analyst!.hasRunUnknownCode && !cmake.isPartial(cmake.getRaw('CMAKE_MODULE_PATH'))) {
      throw new PlainError(`Could not find cmake module file: CMakeDetermine${language}Compiler.cmake`, true);
    }
    makeLanguageUnknown(
      cmake,
      language,
      `the modules for the language ${language} may be in a folder that is not known`,
    );
  }

  private probe(language: string): ToolchainFacts | NoFacts {
    const { cmake } = this;
    const toolchain = cmake.state(ToolchainInUse).value;
    if (this.facts) return this.facts;
    if (cmake.installation.bundled || !toolchain) {
      return { reason: 'no build folder describes the compiler, and no CMake is installed to detect it' };
    }
    const request = cmake.state(ProbeSteps).request(language);
    return 'reason' in request ? request : toolchain.probe(request);
  }

  private adopt(language: string, facts: ToolchainFacts): void {
    const { cmake, folder } = this;
    if (facts !== this.facts) this.begin(facts);
    const name = compilerFile(language);
    let path = `${facts.folder}/${name}`;
    if (!cmake.analyst) {
      const content = cmake.host.readFile(path);
      cmake.host.makeDirectory(folder.outputFolder);
      cmake.host.writeFile((path = `${folder.outputFolder}/${name}`), content);
    }
    folder.files.put(name, path);
    // CMake learns the pointer size only by testing the compiler, after the modules for the platform have run.
    const pointerSize = cmake.getRaw('CMAKE_SIZEOF_VOID_P');
    runFile(cmake, path);
    cmake.set('CMAKE_SIZEOF_VOID_P', pointerSize);
    this.adopted.set(language, path);
    this.exportCompiler(language);
  }

  private begin(facts: ToolchainFacts): void {
    const { cmake } = this;
    this.facts = facts;
    for (const [name, value] of Object.entries(facts.generatorVariables)) cmake.set(name, value);
    for (const entry of facts.cache) {
      const isOpen = !cmake.cache.mayHave(entry.name) || cmake.cache.type(entry.name) === 'UNINITIALIZED';
      if (isOpen || entry.name.endsWith('_COMPILER')) putCacheEntry(cmake, entry);
      else if (entry.properties.ADVANCED) cmake.cache.property('ADVANCED').put(entry.name, entry.properties.ADVANCED);
      cmake.cache.markUsed(cmake.variable(entry.name));
    }
    if (cmake.analyst) return;
    for (const text of facts.statusMessages) cmake.commands.builtIn.message.run(cmake, ['STATUS', text]);
  }

  private runModules(language: string, module: string): void {
    const { cmake, folder } = this;
    const [name, variable] = [compilerFile(language), `CMAKE_${language}_COMPILER`];
    const path = `${folder.outputFolder}/${name}`;
    this.inOutputFolder(() => runModule(cmake, module));
    if (hasStopped(cmake)) return;
    for (const required of [`${variable}_ENV_VAR`, variable]) {
      if (cmake.getRaw(required) !== undefined) continue;
      const text = 'Error required internal CMake variable not set, cmake may not be built correctly.';
      reportBareError(cmake, `${text}\nMissing variable is:\n${required}`);
    }
    this.exportCompiler(language);
    folder.files.put(name, path);
    if (!runFile(cmake, path)) reportBareError(cmake, `Could not find cmake module file: ${path}`);
    this.untested.add(language);
  }

  /** Before CMP0132, a first configure step puts the compiler in the environment. */
  private exportCompiler(language: string): void {
    const { cmake } = this;
    const name = cmake.getRaw(`CMAKE_${language}_COMPILER_ENV_VAR`);
    if (!name || cmake.isPartial(name) || (cmake.isAtLeast('3.24') && cmake.policies.isNew(132))) return;
    cmake.environment.set(name, cmake.getRaw(`CMAKE_${language}_COMPILER`));
  }

  private inOutputFolder(action: () => void): void {
    this.cmake.set('CMAKE_PLATFORM_INFO_DIR', this.folder.outputFolder);
    action();
    this.cmake.set('CMAKE_PLATFORM_INFO_DIR', this.folder.platformFolder);
  }
}

function faultOf({ host }: Interpreter, variable: string, compiler: string | undefined): string | undefined {
  if (!compiler || isOff(compiler)) return `No ${variable} could be found.\n`;
  const named = `The ${variable}:\n  ${compiler}\nis not a full path`;
  if (variable === 'CMAKE_RC_COMPILER' || variable === 'CMAKE_ASM_MASM_COMPILER') return undefined;
  if (!isAbsolute(compiler)) return `${named} and was not found in the PATH.\n`;
  return host.kindOf(compiler) ? undefined : `${named} to an existing compiler tool.\n`;
}
