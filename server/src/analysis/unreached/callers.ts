/** Works out how a file is meant to be used when no project reaches it: included, run by a command, or run by hand. */
import { builtInCommands } from '../../commands';
import { fromBytes } from '../../interpreter/bytes';
import { directoryOf, fileNameOf } from '../../interpreter/paths';
import { isFlowControl } from '../../syntax/blocks';
import type { CommandNode, Tree } from '../../syntax/tree';
import type { Evaluation } from '../evaluation';
import { factsOf, type Sources } from '../lint/survey';
import type { Disk } from '../surroundings';

/** What starts a file. A script that the user runs by hand has no caller. */
export type Caller =
  /** Code that analysis does not have includes it. `cacheNames` are the entries that it reads as `CACHE{NAME}`. */
  | { readonly kind: 'includer'; readonly cacheNames: readonly string[] }
  /** A command runs it with `cmake -P` and `-D` definitions of these names, in which `*` is any text. */
  | { readonly kind: 'command'; readonly definitions: readonly string[] };

/** Find modules, package files, and the files that CMake writes into a build folder. */
const MODULE_PATH =
  /\/Find[^/]+\.cmake$|(?:Config|-config|Targets|-targets)(?:-?[vV]ersion)?\.cmake$|\/CTestTestfile\.cmake$|\/CMakeFiles\//;
const MODULES_FOLDER = /\/cmake[^/]*\/modules\//i;
const SCRIPT_ONLY = /^\ufeff?#!|\bCMAKE_(?:ARG[CV]|SCRIPT_MODE_FILE)/;

/** Whether the file's name or commands show that `cmake -P` cannot be what runs it. */
export function isEvidentlyModule(path: string, tree: Tree): boolean {
  const { commands, definitions } = factsOf(tree);
  const needsHost = ({ lowerName, args }: CommandNode): boolean => {
    // A toolchain file is read with the definitions of the project that names it.
    if (lowerName === 'set') return args[0]?.text === 'CMAKE_SYSTEM_NAME';
    if (Object.hasOwn(builtInCommands, lowerName)) return builtInCommands[lowerName].projectOnly === true;
    return lowerName.startsWith('ctest_') && !definitions.commands.mayHave(lowerName);
  };
  return MODULE_PATH.test(path) || commands.some(needsHost);
}

export class Callers {
  /** By path, the commands of other files that name the file. */
  private readonly mentions = new Map<string, readonly CommandNode[]>();

  constructor(
    private readonly disk: Disk,
    private readonly sources: () => Sources,
  ) {}

  /** Call it when a file has changed, or without a path when any may have. */
  forget(changed?: string): void {
    for (const path of this.mentions.keys()) if (path !== changed) this.mentions.delete(path);
  }

  /** `projects` are those that were searched for the file. */
  of(path: string, projects: readonly Evaluation[]): Caller | undefined {
    const tree = this.sources().document(path)?.tree;
    if (!tree) return undefined;
    if (isEvidentlyModule(path, tree)) return includerOf(tree);
    const mentions = this.mentionsOf(path);
    const runs = mentions.filter(({ args }) => args.some(({ text }) => text.startsWith('-P')));
    if (runs.length > 0) return { kind: 'command', definitions: [...new Set(runs.flatMap(definitionsIn))] };
    if (SCRIPT_ONLY.test(tree.text)) return undefined;
    return mentions.some(includesFile) || looksLikeModule(path, tree, projects) ? includerOf(tree) : undefined;
  }

  private mentionsOf(path: string): readonly CommandNode[] {
    let found = this.mentions.get(path);
    if (!found) {
      const sources = this.sources();
      const stem = fileNameOf(path).replace(/\.cmake$/, '');
      found = sources.listFiles().flatMap((other) => {
        // Looking at the bytes first spares parsing nearly all of the workspace.
        const tree = other !== path && this.disk.read(other)?.includes(stem) && sources.document(other)?.tree;
        return tree ? factsOf(tree).commands.filter((node) => namesFile(node, fromBytes(fileNameOf(path)))) : [];
      });
      this.mentions.set(path, found);
    }
    return found;
  }
}

function includerOf({ text }: Tree): Caller {
  const cacheNames = [...text.matchAll(/\bCACHE\{([\w.+-]+)\}/g)].map(([, name]) => name);
  return { kind: 'includer', cacheNames: [...new Set(cacheNames)] };
}

function namesFile({ args, lowerName }: CommandNode, name: string): boolean {
  const endsIn = (text: string): boolean =>
    text.endsWith(name) && /(?:^|^-P|[/\\}=])$/.test(text.slice(0, -name.length));
  return args.some(({ text }) => endsIn(text)) || (lowerName === 'include' && endsIn(`${args[0]?.text}.cmake`));
}

/** `include()`, `install(SCRIPT)`, or a variable that tells CMake to include a file, such as CMAKE_PROJECT_INCLUDE. */
function includesFile({ lowerName, args }: CommandNode): boolean {
  if (lowerName === 'include') return true;
  if (lowerName === 'install') return args.some(({ text }) => text === 'SCRIPT');
  return args.some(({ text }) =>
    /^(?:-D)?(?:CMAKE|CPACK)_\w*(?:INCLUDE|TOOLCHAIN_FILE|OVERRIDE|CONFIG_FILE)/.test(text),
  );
}

function looksLikeModule(path: string, tree: Tree, projects: readonly Evaluation[]): boolean {
  const { commands, definitions } = factsOf(tree);
  const calls = (name: string): boolean => commands.some(({ lowerName }) => lowerName === name);
  const readsProject = ['PROJECT_SOURCE_DIR', 'PROJECT_BINARY_DIR'].some(
    (name) => factsOf(tree).mentions(name).length > 0 && !definitions.variables.mayHave(name),
  );
  if (readsProject || calls('include_guard')) return true;
  if (calls('cmake_minimum_required')) return false;
  const isFromProject = ({ lowerName }: CommandNode): boolean =>
    !Object.hasOwn(builtInCommands, lowerName) &&
    !isFlowControl(lowerName) &&
    !definitions.commands.mayHave(lowerName) &&
    projects.some(({ final }) => final.command(lowerName));
  if (!calls('include') && !calls('find_package') && commands.some(isFromProject)) return true;
  return MODULES_FOLDER.test(path) || projects.some((project) => searchesForModules(project, directoryOf(path)));
}

function searchesForModules(project: Evaluation, folder: string): boolean {
  const modulePath = project.end()?.value('variable', 'CMAKE_MODULE_PATH') ?? '';
  return modulePath.split(';').some((item) => item.replace(/\/+$/, '') === folder);
}

/** The names that a command line defines. A reference that stands alone before `-P` may hold any definitions. */
function definitionsIn({ args }: CommandNode): string[] {
  const words = args.map(({ text }) => text);
  const beforeScript = words.slice(
    0,
    words.findLastIndex((word) => word.startsWith('-P')),
  );
  return beforeScript.flatMap((word, index) => {
    const previous = words[index - 1];
    const definition = previous === '-D' ? word : /^-D(.+)/s.exec(word)?.[1];
    if (definition !== undefined) return [definition.replace(/^"|[:=].*/gs, '').replace(/\$.*/s, '*')];
    const isList = /^\$(?:\{\w+\}|<.*-D.*>)$/s.test(word) && word !== '${CMAKE_COMMAND}';
    return isList && beforeScript.slice(0, index).some((each) => /cmake/i.test(each)) ? ['*'] : [];
  });
}
