/**
 * The generate step, without the build system: it reports what CMake finds after the list files have run, in CMake's
 * order, and writes the outputs of `file(GENERATE)`. In analysis it reports only what holds on every undecided path.
 */
import { Undecided } from '../../interpreter/unknown';
import type { Target } from '../../project/model';
import type { Build } from '../build';
import type { Generation } from '../generation';
import { CompatibilityChecks } from './compatibility';
import { checkCompiling, checkFeatures } from './compiling';
import { CustomCommands } from './custom-commands';
import { checkDependencies } from './dependencies';
import { checkBuildExports, checkExportedFileSets, checkInstalledExports } from './exports';
import { evaluateOutputNames, generateFiles } from './generated-files';
import { LinkItemChecks } from './link-items';
import { checkImportedLibraries, checkLinkOptions, requireLinkLanguage } from './linking';
import { checkNotFound } from './not-found';
import { warnOfDeduplication, warnOfLinkFragment } from './policy-warnings';
import { checkInstallRules, checkTests } from './rules';
import { SourceChecks } from './sources';
import { type GenerateProblem, isCompiled, Step, type Values } from './step';

export type { GenerateProblem } from './step';

/**
 * CMake works out each target's sources three times, and with them its own libraries (`own`) or all that it links
 * (`all`). It reports their errors each time, and a run prints the same. Analysis needs only one round.
 */
type Round = ReadonlyArray<'own' | 'all'>;
const ROUNDS_OF_RUN: readonly Round[] = [
  ['all', 'all', 'own'],
  ['own', 'own'],
  ['all', 'all'],
];
const ROUNDS_OF_ANALYSIS: readonly Round[] = [['all']];

class GenerateStep {
  private readonly sources: SourceChecks;
  private readonly links: LinkItemChecks;
  private readonly compatibility: CompatibilityChecks;
  private readonly commands: CustomCommands;
  /** By target, for each configuration. */
  private readonly acceptedSources = new Map<Target, readonly Values[]>();

  constructor(private readonly step: Step) {
    this.sources = new SourceChecks(step);
    this.links = new LinkItemChecks(step);
    this.compatibility = new CompatibilityChecks(step, this.links);
    this.commands = new CustomCommands(step);
  }

  run(): void {
    const { step } = this;
    if (!checkExportedFileSets(step) && step.isRun) return;
    const unfit = this.examineTargets();
    // CMake stops here. Analysis goes on, since the other targets are still worth checking.
    if (step.isRun && unfit.size > 0) return;
    if (!checkDependencies(step) && step.isRun) return;
    generateFiles(step);
    for (const directory of step.directories) {
      for (const target of step.targets) {
        if (target.owner === directory && !unfit.has(target))
          for (const build of step.builds) this.checkTarget(build, target);
      }
      for (const build of step.builds) checkInstallRules(step, build, directory);
      checkInstalledExports(step, directory);
      for (const build of step.builds) checkTests(step, build, directory);
    }
    checkBuildExports(step);
    for (const build of step.builds) this.links.checkNames(build);
  }

  /** Finds each target's sources, libraries and custom commands. Returns the targets that cannot be built. */
  private examineTargets(): Set<Target> {
    const { step, sources, commands } = this;
    checkNotFound(step);
    for (const build of step.builds) for (const path of commands.evaluateOutputs(build)) sources.generated.add(path);
    for (const [number, round] of (step.isRun ? ROUNDS_OF_RUN : ROUNDS_OF_ANALYSIS).entries()) {
      for (const target of step.targets) {
        this.acceptedSources.set(
          target,
          step.builds.map((build) => this.examine(build, target, round, number === 0)),
        );
      }
    }
    evaluateOutputNames(step);
    for (const [target, lists] of this.acceptedSources) {
      step.generation.checkpoint();
      for (const [at, build] of step.builds.entries())
        commands.trace(
          build,
          target,
          lists[at].values.map(({ text }) => text),
        );
    }
    const isFit = (target: Target): boolean =>
      sources.requireSources(target, this.acceptedSources.get(target)!) &&
      step.builds.every((build) => checkFeatures(step, build, target));
    return new Set(step.targets.filter((target) => !isFit(target)));
  }

  private examine(build: Build, target: Target, round: Round, isFirstRound: boolean): Values {
    this.step.generation.checkpoint();
    const accepted = this.sources.evaluate(build, target);
    for (const libraries of round) {
      this.links.evaluateOwn(build, target);
      if (libraries === 'all') this.links.evaluateInterfaces(build, target, isFirstRound);
    }
    return accepted;
  }

  /** What CMake finds while it writes the rules of a target. */
  private checkTarget(build: Build, target: Target): void {
    const { step, commands, compatibility } = this;
    step.generation.checkpoint();
    const isLinked = isCompiled(target) && target.type !== 'OBJECT_LIBRARY';
    if (isLinked && !requireLinkLanguage(step, build, target)) return;
    commands.write(build, target, false);
    if (isCompiled(target)) {
      // Once for the rules of the files, and once for their dependencies.
      for (let time = 0; step.isRun && time < 2; time++) this.sources.evaluateFileSets(build, target);
      checkCompiling(step, build, target);
      compatibility.checkPositionIndependence(build, target);
    }
    if (isLinked) this.checkLinking(build, target);
    commands.write(build, target, true);
  }

  private checkLinking(build: Build, target: Target): void {
    const { step, compatibility } = this;
    const isProgram = target.type === 'EXECUTABLE';
    if (!isProgram) warnOfLinkFragment(step, build, target);
    warnOfDeduplication(step, build, target);
    checkImportedLibraries(step, build, target);
    compatibility.checkDeclared(build, target);
    checkLinkOptions(step, build, target);
    if (!isProgram) return;
    warnOfLinkFragment(step, build, target);
    // A program's link flags depend on it too.
    if (step.isRun) compatibility.checkPositionIndependence(build, target);
  }
}

export function runGenerateStep(generation: Generation, report: (problem: GenerateProblem) => void): void {
  try {
    generation.assuming(() => new GenerateStep(new Step(generation, report)).run());
  } catch (error) {
    // What was found until then still holds.
    if (!(error instanceof Undecided)) throw error;
  }
}
