/** Checks the sources and file sets of a target. */
import { isGeneratedFile } from '../../commands/files/generate';
import { projectPath } from '../../interpreter/path-spelling';
import { collapsePath, fileNameOf, isAbsolute, isInside, joinPath } from '../../interpreter/paths';
import { Policy } from '../../interpreter/policies';
import { GenerateInputs } from '../../project/generate-inputs';
import type { Target } from '../../project/model';
import { type FileSet, fileSetsOf } from '../../project/model/file-sets';
import { knownExtensions } from '../../project/model/source-files';
import type { Build } from '../build';
import { isCertain } from '../items';
import { linkClosure } from '../link-graph';
import { reachedFrom } from './requirements';
import { inheritedScope, isCompiled, ownScope, type Step, type Value, type Values } from './step';

const OBJECT_FILE = /\.(?:o|obj)$/;

export class SourceChecks {
  /** The outputs of custom commands whose names have generator expressions. */
  readonly generated = new Set<string>();

  constructor(private readonly step: Step) {}

  /** Reports what is wrong with the sources. Returns those that CMake accepts: it gives up a list at a bad item. */
  evaluate(build: Build, target: Target): Values {
    const { step } = this;
    const own = step.values(build, target, 'SOURCES', ownScope(target, 'SOURCES'));
    const accepted = this.untilMissing(target, own.values);
    let isComplete = own.isComplete && linkClosure(build, target, 'compile').every(isCertain);
    this.checkOwnObjects(target);
    for (const { target: linked, direct, linkedAt } of reachedFrom(build, target, 'compile')) {
      if (linked === direct && linked.type === 'OBJECT_LIBRARY')
        accepted.push({ text: `${linked.name}.o`, origin: linkedAt });
      if (linked.held('INTERFACE_SOURCES') === undefined) continue;
      const inherited = step.values(
        build,
        linked,
        'INTERFACE_SOURCES',
        inheritedScope(target, linked, 'SOURCES'),
        () => linkedAt,
      );
      const relative = inherited.values.find(({ text }) => !isAbsolute(text));
      isComplete &&= inherited.isComplete;
      if (!relative) accepted.push(...this.untilMissing(target, inherited.values));
      else {
        const text = `Target "${direct.name}" contains relative path in its INTERFACE_SOURCES:\n  "${relative.text}"`;
        step.error(text, target.owner, relative.origin);
      }
    }
    const inFileSets = this.evaluateFileSets(build, target);
    if (target.type === 'OBJECT_LIBRARY') this.checkObjectLibrary(target, accepted);
    return { values: [...accepted, ...inFileSets.values], isComplete: isComplete && inFileSets.isComplete };
  }

  evaluateFileSets(build: Build, target: Target): Values {
    const sets = this.step.attempt(() => fileSetsOf(target));
    const lists = sets?.map((set) => this.evaluateFileSet(build, target, set)) ?? [];
    return {
      values: lists.flatMap(({ values }) => values),
      isComplete: sets !== undefined && lists.every((list) => list.isComplete),
    };
  }

  /** Returns whether the target has what it needs to be built. */
  requireSources(target: Target, lists: readonly Values[]): boolean {
    const { step } = this;
    const lacksSources = step.attempt(() => {
      if (!isCompiled(target) || lists.some(({ values, isComplete }) => values.length > 0 || !isComplete)) return false;
      step.missing();
      // Qt's moc always gives the target a source.
      return !step.generation.isOn(target, 'AUTOMOC');
    });
    if (lacksSources) step.error(`No SOURCES given to target: ${target.name}`, target.origin, target.origin);
    return !lacksSources;
  }

  private evaluateFileSet(build: Build, target: Target, { lists }: FileSet): Values {
    const { step } = this;
    const { source } = target.owner.directory;
    const [bases, files] = ['DIRS', 'SET'].map((list) => step.values(build, lists, list, ownScope(target, 'SOURCES')));
    const full = (path: string): string => (isAbsolute(path) ? path : joinPath(source, path));
    const holds = (folder: string, path: string): boolean =>
      isInside(collapsePath(path, source), collapsePath(folder, source));
    let folders = bases.values.map(({ text }) => full(text));
    for (const [at, folder] of folders.entries()) {
      const other = folders.slice(0, at).find((each) => holds(each, folder) !== holds(folder, each));
      if (other === undefined) continue;
      const { origin } = bases.values[at];
      step.error(
        `Base directories in file set cannot be subdirectories of each other:\n  ${other}\n  ${folder}`,
        origin,
        origin,
      );
      folders = [];
      break;
    }
    const stray = bases.isComplete
      ? files.values.find(({ text }) => !folders.some((folder) => holds(folder, text)))
      : undefined;
    if (!stray) return { values: this.untilMissing(target, files.values), isComplete: files.isComplete };
    const listed = folders.map((folder) => `\n  ${folder}`).join('');
    step.error(
      `File:\n  ${full(stray.text)}\nmust be in one of the file set's base directories:${listed}`,
      stray.origin,
      stray.origin,
    );
    return { values: [], isComplete: files.isComplete };
  }

  /** In analysis the lint rule `missing-file` looks for sources, since it can also offer the name that was meant. */
  private untilMissing(target: Target, sources: readonly Value[]): Value[] {
    const { step } = this;
    if (!step.isRun) return [...sources];
    const policies = step.cmake.state(GenerateInputs).policiesAtEnd(target.owner.directory);
    const extensions =
      policies[115] === Policy.New ? [] : knownExtensions(step.cmake).map((extension) => `.${extension}`);
    const at = sources.findIndex(({ text }) => !this.exists(target, text, extensions));
    if (at < 0) return [...sources];
    const { text, origin } = sources[at];
    if (step.isFirst(target.owner, `missing ${text}`)) {
      const tried = extensions.length > 0 ? `\nTried extensions ${extensions.join(' ')}` : '';
      const hint =
        text === 'FILE_SET' && step.cmake.isAtLeast('3.27')
          ? '\nHint: the FILE_SET keyword may only appear after a visibility specifier or another FILE_SET within the target_sources() command.'
          : '';
      step.error(`Cannot find source file:\n  ${text}${tried}${hint}`, origin, origin);
    }
    // CMake drops all that the same command listed.
    return sources.slice(0, at).filter((source) => source.origin !== origin);
  }

  private exists(target: Target, name: string, extensions: readonly string[]): boolean {
    const { cmake, project } = this.step.generation;
    const { source, binary } = target.owner.directory;
    const isThere = (path: string): boolean =>
      cmake.host.kindOf(path) !== undefined ||
      project.generatedFiles.has(path) ||
      this.generated.has(path) ||
      isGeneratedFile(cmake, path);
    const places = [source, binary].map((base) => projectPath(cmake, name, base));
    if (places.some((place) => ['', ...extensions].some((extension) => isThere(place + extension)))) return true;
    // The build makes the object files of other targets, and what Qt's tools write.
    const isTargetObject = OBJECT_FILE.test(name) && !target.table.peek('SOURCES')?.includes(name);
    return isTargetObject || /_autogen\//.test(name);
  }

  private checkOwnObjects(target: Target): void {
    const entry = target.table.peek('SOURCES')?.includes('$<TARGET_OBJECTS:')
      ? target
          .entries('SOURCES')
          .find(
            ({ text, conditions }) =>
              !conditions?.length && text.split(';').includes(`$<TARGET_OBJECTS:${target.name}>`),
          )
      : undefined;
    const text = `The SOURCES of "${target.name}" use a generator expression that depends on the SOURCES themselves.`;
    if (entry) this.step.error(text, target.origin, entry.origin);
  }

  private checkObjectLibrary(target: Target, sources: readonly Value[]): void {
    const unfit = sources.filter(({ text }) => /\.def$/i.test(text));
    if (unfit.length === 0) return;
    const names = unfit.map(({ text }) => `  ${fileNameOf(text)}\n`).join('');
    this.step.error(
      `OBJECT library "${target.name}" contains:\n${names}but may contain only sources that compile, header files, and other files that would not affect linking of a normal library.`,
      target.origin,
      unfit[0].origin,
    );
  }
}
