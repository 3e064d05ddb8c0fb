/** Makes the outputs of a command unknown, as its signature names them, when the command cannot run. */
import { type Command, effectsOf } from '../../interpreter/command';
import { collapsePath } from '../../interpreter/paths';
import { implicitWrites, matchSignature } from '../../interpreter/signature-match';
import { hasUnknown, type UnknownShape } from '../../interpreter/unknown';
import { cellOf } from '../../interpreter/variables';
import type { Namespace } from '../../syntax/references';
import { type Cause, consequenceOf } from '../unknowns/decisions';
import type { Raw } from '../unknowns/placeholders';
import { namesMatching, type Wildcard } from '../unknowns/wildcards';
import { carrying, type Context, isInStandardModule } from './context';

const MATCH_VARIABLES = ['COUNT', ...'0123456789'].map((suffix) => `CMAKE_MATCH_${suffix}`);
/** The forms of `file()` that take a relative output path from the source folder. */
const FROM_SOURCE = /^(?:WRITE|APPEND|TOUCH\w*|RENAME|COPY_FILE)$/;
const NAME = /^[A-Za-z_]\w*$/;

/** `groups` is how many the regular expression may have. The variables of higher ones are at most emptied. */
export function forgetMatches({ cmake, unknowns }: Context, cause: Cause, groups = Infinity): void {
  MATCH_VARIABLES.forEach((name, index) => {
    const before = cmake.getRaw(name);
    if (index > groups + 1 && !before) return;
    cmake.set(name, unknowns.placeholders.mayBeUnset(before) ? unknowns.opaqueOrUnset(cause) : unknowns.opaque(cause));
  });
}

export interface WildcardWrite {
  readonly namespace: Namespace;
  /** `*` is any text. */
  readonly pattern: string;
  readonly cause: Cause;
  readonly inParent?: boolean;
  /** Variables that are set keep their values. */
  readonly onlyUnset?: boolean;
}

export function writeWildcard(
  context: Context,
  { namespace, pattern, cause, inParent, onlyUnset }: WildcardWrite,
): void {
  const { cmake, unknowns, visit } = context;
  // A half-typed or failing command does nothing in CMake, and is no reason to doubt every variable.
  if (/^\*+$/.test(pattern) && (visit?.failed || visit?.call.broken)) return;
  const { variables } = cmake;
  const current = namespace === 'variable' ? variables.scope : variables.globalScopes[namespace];
  const scope = (inParent ? current.parent : undefined) ?? current;
  const names = namesMatching(pattern);
  const wildcard: Wildcard = { namespace, names, scope, time: cmake.log.now, cause };
  const hit = [...variables.all()].filter((variable) => {
    const binding = cellOf(variable, namespace)?.value;
    return binding !== undefined && !(onlyUnset && binding.isSet) && names.test(variable.name);
  });
  for (const variable of hit.sort((a, b) => (a.name < b.name ? -1 : 1))) {
    const binding = cellOf(variable, namespace)!.value!;
    const value = unknowns.wildcards.perhaps(wildcard, binding.value);
    if (namespace !== 'variable') variables.writeGlobal(namespace, variable, value, true);
    else if (scope === current) variables.write(variable, value, true);
    else if (binding.scope !== current || binding.below) variables.writeParent(variable, value, true);
  }
  unknowns.wildcards.add(wildcard);
}

/** `check_language()` has another CMake configure a project, and includes the variables that this writes down. */
function forgetLanguageCheck({ cmake, unknowns }: Context, language: string, { origin }: Cause): void {
  const cause = {
    reason: `check_language() starts CMake to look for a ${language} compiler`,
    origin,
    settledByConfiguring: true,
  };
  const extras: Record<string, string[] | undefined> = { CUDA: ['HOST_COMPILER'], HIP: ['HOST_COMPILER', 'PLATFORM'] };
  for (const suffix of ['COMPILER', ...(extras[language] ?? [])]) {
    cmake.set(`CMAKE_${language}_${suffix}`, unknowns.opaque(cause, { single: suffix === 'COMPILER' }));
  }
}

const EXTERNAL_PROJECT = /\/ExternalProject(?:\/shared_internal_commands)?\.cmake$/;

/** The code that ExternalProject evaluates, and its recursive functions, declare rules and targets but set no variable. */
export function declaresBuildSteps(context: Context): boolean {
  return isInStandardModule(context) && EXTERNAL_PROJECT.test(context.visit!.call.file.path);
}

/** Makes unknown what code that could not be read may have set. Returns whether it may define commands and targets too. */
export function forgetAfterUnknownCode(context: Context, cause: Cause): boolean {
  const { cmake, visit } = context;
  const command = visit?.call.node.lowerName ?? '';
  // A package's variables are named by the command's signature.
  if (command === 'find_package') return true;
  if (declaresBuildSteps(context)) return true;
  // A standard module that includes what it wrote among CMake's own files reads back the results that the file is named for.
  const included =
    command === 'include' && isInStandardModule(context) ? carrying(cmake, () => visit!.call.expand(cmake))[0] : '';
  const language = /\/CMakeFiles\/Check([\w-]+)\/result\.cmake$/.exec(included)?.[1];
  if (language !== undefined) {
    forgetLanguageCheck(context, language, cause);
    return false;
  }
  const results = /\/CMakeFiles\/.*\/(\w+)\.cmake$/.exec(included)?.[1];
  const running = visit?.call.command;
  const hasOwnScope = running !== undefined && effectsOf(running, []).includes('subdirectory');
  const onlyUnset = results !== undefined || hasOwnScope;
  const unread = {
    ...consequenceOf(cause, (root) => `code that could not be read may set it: ${root}`),
    origin: visit,
  };
  writeWildcard(context, {
    namespace: 'variable',
    pattern: `${results ?? ''}*`,
    cause: results ? cause : unread,
    onlyUnset,
  });
  return results === undefined;
}

/** For a command without a signature: any argument that looks like a name may be the name of an output. */
export function forgetNamedVariables({ cmake, unknowns }: Context, args: readonly string[], cause: Cause): void {
  for (const name of args) {
    if (NAME.test(name) && cmake.getRaw(name) === undefined) cmake.set(name, unknowns.opaqueOrUnset(cause));
  }
}

export function forgetOutputs(
  context: Context,
  command: Command,
  args: readonly string[],
  cause: Cause,
  shape: UnknownShape,
): void {
  const { cmake, unknowns } = context;
  const words = args.map((argument) => (hasUnknown(argument) ? undefined : argument));
  const match = matchSignature(command.signature, words);
  if (!match) return forgetNamedVariables(context, args, cause);
  const inParent = args.includes('PARENT_SCOPE');
  const unknown = (): Raw => (shape.single ? unknowns.opaque(cause, shape) : unknowns.opaqueOrUnset(cause));

  const causeOfName = (name: string): Cause =>
    hasUnknown(name) ? consequenceOf(cause, (root) => `a write to a computed name may set it: ${root}`) : cause;

  function forget(namespace: Namespace, name: string): void {
    const pattern = unknowns.patternOf(name);
    const environment = /^ENV\{(.*)\}$/.exec(pattern)?.[1];
    if (environment !== undefined) forget('environment', environment);
    else if (pattern === 'CMAKE_MATCH_*') forgetMatches(context, cause);
    else if (pattern.includes('*')) writeWildcard(context, { namespace, pattern, cause: causeOfName(name), inParent });
    else if (namespace === 'environment') cmake.environment.set(name, unknown());
    else if (namespace === 'cache') cmake.cache.put(name, unknown(), 'STRING', '');
    else if (inParent) cmake.setInParent(name, unknown());
    else cmake.set(name, unknown());
  }

  match.args.forEach(({ parameter }, index) => {
    const role = parameter?.role;
    const argument = args[index];
    if (role === 'write' || role === 'update') forget('variable', argument);
    else if (role === 'cache') forget('cache', argument);
    else if (role === 'result') {
      const isNormal = args.includes('NO_CACHE') || (!hasUnknown(argument) && cmake.mayHaveNormal(argument));
      if (!args.includes('NO_CACHE')) forget('cache', argument);
      if (isNormal) forget('variable', argument);
    } else if (role === 'output' && !hasUnknown(argument)) {
      const { source, binary } = cmake.directory;
      const base = context.visit?.call.node.lowerName === 'file' && FROM_SOURCE.test(args[0]) ? source : binary;
      cmake.host.markUnknown?.(collapsePath(argument, base), unknowns.opaque(cause));
    }
  });
  for (const pattern of implicitWrites(match, words)) forget('variable', pattern);
}
