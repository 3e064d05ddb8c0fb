/** Carries out `file(GENERATE)`. Analysis only looks for its errors. */
import { HostError } from '../../interpreter/host';
import { collapsePath, directoryOf, isAbsolute } from '../../interpreter/paths';
import { Policy } from '../../interpreter/policies';
import { policyWarning } from '../../interpreter/policy-warning';
import { writtenAsText } from '../../interpreter/text-mode';
import { Undecided } from '../../interpreter/unknown';
import type { Given } from '../../project/generate-inputs';
import { enabledLanguages } from '../../project/languages';
import type { Build } from '../build';
import type { Step } from './step';

type Request = Given<'generated file'>;

/** A request is evaluated for each configuration and each enabled language. */
function variantsOf(step: Step): Array<readonly [Build, string]> {
  const languages = enabledLanguages(step.cmake);
  return step.builds.flatMap((build) => languages.map((language) => [build, language] as const));
}

function evaluate(
  step: Step,
  { origin, target, policies }: Request,
  text: string,
  [build, language]: readonly [Build, string],
): string {
  const directory = step.directoryOf(origin);
  const head = target === undefined ? undefined : (step.generation.findTarget(target, directory) ?? step.missing());
  const value = step.evaluate(build, text, { directory, head, language, policies }, origin, origin);
  if (value === undefined) throw new Undecided('an expression of file(GENERATE) is not known');
  return value;
}

function fullPath(step: Step, { origin, policies }: Request, path: string, role: 'INPUT' | 'OUTPUT'): string {
  const { source, binary } = origin.directory;
  if (policies[70] === Policy.Unset && !isAbsolute(path)) {
    const text = `file(GENERATE) given relative ${role} path:\n  ${path}\nThis is not defined behavior unless CMP0070 is set to NEW.  For compatibility with older versions of CMake, the previous undefined behavior will be used.`;
    step.report('dev-warning', `${policyWarning(70)}\n${text}`, step.directoryOf(origin), origin);
  }
  return collapsePath(
    path,
    policies[70] !== Policy.New ? step.cmake.host.workingDirectory : role === 'INPUT' ? source : binary,
  );
}

/** CMake works out the names early, since they may be sources. */
export function evaluateOutputNames(step: Step): void {
  for (const request of step.isRun ? step.given('generated file') : []) {
    for (const variant of variantsOf(step))
      fullPath(step, request, evaluate(step, request, request.output, variant), 'OUTPUT');
  }
}

/** Undefined after an error. */
function readInput(step: Step, request: Request): { text: string; mode: number | undefined } | undefined {
  if (request.input === undefined) return { text: request.content, mode: request.mode };
  const { host } = step.cmake;
  const path = fullPath(step, request, request.input, 'INPUT');
  try {
    return {
      text: host.readFile(path).replaceAll('\r\n', '\n'),
      mode: request.mode ?? (step.isRun ? host.permissionsOf(path) : undefined),
    };
  } catch (error) {
    if (!(error instanceof HostError)) throw error;
    // Analysis writes nothing here, so it lacks an input that an earlier call makes.
    const mayBeMade =
      !step.isRun && step.given('generated file')[0] !== request && path.startsWith(step.cmake.topDirectory.binary);
    if (!mayBeMade && !step.missing())
      step.error(`Evaluation file "${path}" cannot be read.`, step.directoryOf(request.origin), request.origin);
    return undefined;
  }
}

/** Leaves an unchanged file alone, so that nothing is built again for it. */
function write(
  { cmake: { host } }: Step,
  path: string,
  text: string,
  newline: string | undefined,
  mode: number | undefined,
): void {
  const content =
    newline === undefined ? writtenAsText(host, text) : text.replace(/[^\n]$/, '$&\n').replaceAll('\n', newline);
  if (host.kindOf(path) === 'file' && host.readFile(path) === content) return;
  host.makeDirectory(directoryOf(path));
  // An earlier output may be read-only.
  if (host.kindOf(path) === 'file') host.remove(path);
  host.writeFile(path, content);
  if (mode !== undefined) host.setPermissions(path, mode);
}

/** Returns the paths of its outputs. */
function generate(step: Step, request: Request): string[] {
  const { origin, condition, newline } = request;
  const input = readInput(step, request);
  const contents = new Map<string, string>();
  const fail = (text: string): string[] => {
    step.error(text, step.directoryOf(origin), origin);
    return [...contents.keys()];
  };
  for (const variant of input ? variantsOf(step) : []) {
    const holds = condition === undefined ? '1' : evaluate(step, request, condition, variant);
    if (holds === '0') continue;
    if (holds !== '1')
      return fail(`Evaluation file condition "${condition}" did not evaluate to valid content. Got "${holds}".`);
    const path = fullPath(step, request, evaluate(step, request, request.output, variant), 'OUTPUT');
    const content = evaluate(step, request, input!.text, variant);
    if (contents.get(path) === content) continue;
    if (contents.has(path)) {
      return fail(
        `Evaluation file to be written multiple times with different content. This is generally caused by the content evaluating the configuration type, language, or location of object files:\n ${path}`,
      );
    }
    contents.set(path, content);
    try {
      if (step.isRun) write(step, path, content, newline, input!.mode);
    } catch (error) {
      if (!(error instanceof HostError)) throw error;
      return fail(`Evaluation file "${path}" cannot be written: ${error.message}`);
    }
  }
  return [...contents.keys()];
}

export function generateFiles(step: Step): void {
  for (const request of step.given('generated file')) {
    const paths = (request.isCertain && step.attempt(() => generate(step, request))) || [];
    const repeated = paths.filter((path) => !step.isFirst(request.origin.directory, `generated ${path}`));
    if (repeated.length === 0) continue;
    step.error(
      `Files to be generated by multiple different commands: "${repeated.join('" "')}"`,
      'bare',
      request.origin,
    );
  }
}
