/** Evaluates the expressions in a directory's install rules and tests. */
import { isOn } from '../../interpreter/values';
import type { DirectoryModel } from '../../project/model/directory-model';
import type { Build } from '../build';
import type { Step } from './step';

export function checkInstallRules(step: Step, build: Build, directory: DirectoryModel): void {
  for (const { texts, origin, isCertain } of step.given('install rule')) {
    if (!isCertain || origin.directory !== directory.directory) continue;
    for (const text of texts) step.evaluate(build, text, { directory }, undefined, origin);
  }
}

export function checkTests(step: Step, build: Build, directory: DirectoryModel): void {
  if (!step.attempt(() => isOn(step.generation.variable(directory, 'CMAKE_TESTING_ENABLED')))) return;
  for (const { texts, testName, origin, isCertain } of step.given('test')) {
    if (!isCertain || origin.directory !== directory.directory) continue;
    for (const text of texts) step.evaluate(build, text, { directory }, origin, origin);
    const test = step.attempt(() => directory.tests.get(testName!));
    for (const name of test?.table.possibleKeys().sort() ?? [])
      step.check(build, test!, name, { directory }, () => origin);
  }
}
