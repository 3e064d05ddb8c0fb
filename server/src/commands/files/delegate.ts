/** Hands one command to the installed CMake, for work that needs a native library. */
import { CommandError } from '../../interpreter/errors';
import { type ExternalStep, outcomeOf } from '../../interpreter/external-step';
import type { Interpreter } from '../../interpreter/interpreter';
import type { ProblemKind } from '../../interpreter/messages';
import { Policy, policyName, policySetting } from '../../interpreter/policies';
import { pathsNamedIn } from './program-paths';

export interface Delegation {
  /** What messages call the work, if not by the first argument. */
  readonly subject?: string;
  /** Its errors stop a configure step. */
  readonly isFatal?: boolean;
  /** The variables and policies that the command reads. */
  readonly variables?: readonly string[];
  readonly policies?: readonly number[];
  /** The files that it writes, where they may not look like paths. */
  readonly writes?: readonly string[];
}

const KINDS: Readonly<Record<string, ProblemKind>> = {
  Error: 'error',
  Warning: 'warning',
  'Warning (dev)': 'dev-warning',
};
const PROBLEM =
  /^CMake (Error|Warning(?: \(dev\))?) at .*:\n((?:(?: .*)?\n)*)(?:This warning is for project developers.*\n\n)?/m;

function quote(text: string): string {
  return `"${text.replace(/[\\"$]/g, '\\$&').replaceAll('\r', '\\r')}"`;
}

/** After the command, the script writes each variable that is new as two hexadecimal words. */
function scriptFor(
  cmake: Interpreter,
  command: string,
  args: readonly string[],
  delegation: Delegation,
  results: string,
): string {
  const lines = [`cmake_policy(VERSION 3.18)`];
  for (const policy of delegation.policies ?? []) {
    const state = policy < cmake.policies.known ? cmake.policies.get(policy) : Policy.Unset;
    if (state !== Policy.Unset) lines.push(policySetting(policyName(policy), state === Policy.New));
  }
  for (const name of delegation.variables ?? []) {
    const value = cmake.get(name);
    if (value !== undefined) lines.push(`set(${name} ${quote(value)})`);
  }
  return `${lines.join('\n')}
get_directory_property(.before VARIABLES)
${command}(${args.map(quote).join(' ')})
get_directory_property(.after VARIABLES)
list(REMOVE_ITEM .after .before \${.before})
file(WRITE ${quote(results)} "")
foreach(.name IN LISTS .after)
  string(HEX "\${\${.name}}" .value)
  string(HEX "\${.name}" .name)
  file(APPEND ${quote(results)} "\${.name} \${.value}\\n")
endforeach()
`;
}

/** Undoes CMake's wrapping of a message. Lines that are indented further were kept as they were. */
function unwrap(printed: string): string {
  const paragraphs = printed.replace(/^ {2}/gm, '').trimEnd().split('\n\n');
  return paragraphs.map((text) => (text.startsWith(' ') ? text : text.replaceAll('\n', ' '))).join('\n');
}

/** Problems become ours, so that they name the user's file rather than the script that we wrote. */
function passOnErrors(cmake: Interpreter, printed: string): void {
  const parts = printed.split(PROBLEM);
  for (let at = 0; at < parts.length; at += 3) {
    if (parts[at] !== '') cmake.observer.message({ type: 'output', stream: 'stderr', text: parts[at] });
    if (at + 1 < parts.length) cmake.report(KINDS[parts[at + 1]], unwrap(parts[at + 2]));
  }
}

/** What the installed CMake did with a command. */
interface DelegatedOutcome {
  readonly errors: string;
  /** Why it failed, if it did. */
  readonly failure?: string;
  readonly variables: ReadonlyArray<readonly string[]>;
}

function carryOut(cmake: Interpreter, scriptWith: (results: string) => string): DelegatedOutcome {
  const { host, installation } = cmake;
  const folder = host.makeTemporaryDirectory();
  try {
    const [script, results] = [`${folder}/command.cmake`, `${folder}/results`];
    host.writeFile(script, scriptWith(results));
    let errors = '';
    const { exits, failure } = host.run({
      commands: [[installation.command, '-P', script]],
      workingDirectory: host.workingDirectory,
      environment: () => cmake.environment.all(),
      onOutput: (stream, text) =>
        stream === 'stderr' ? (errors += text) : cmake.observer.message({ type: 'output', stream, text }),
    });
    if (exits[0] !== 0) return { errors, failure: String(failure ?? exits[0]), variables: [] };
    const variables = [...host.readFile(results).matchAll(/(\w+) (\w*)/g)].map(([, ...words]) =>
      words.map((word) => Buffer.from(word, 'hex').toString('latin1')),
    );
    return { errors, variables };
  } finally {
    host.remove(folder, true);
  }
}

export function delegate(
  cmake: Interpreter,
  command: string,
  args: readonly string[],
  delegation: Delegation = {},
): void {
  const { host, installation } = cmake;
  const { subject = args[0], writes = [] } = delegation;
  const scriptWith = (results: string): string => scriptFor(cmake, command, args, delegation, results);
  const named = (): string[] => pathsNamedIn(cmake, args, host.workingDirectory);
  const step: ExternalStep = {
    kind: 'command',
    inputs: () => [installation.command, scriptWith('')],
    environment: () => cmake.environment.all(),
    reads: () => named().filter((path) => !writes.includes(path)),
    writes: () => [...named(), ...writes],
  };
  const perform = (): DelegatedOutcome => {
    const reason = `it comes from ${command}(${subject}), which analysis does not carry out`;
    cmake.requireRun(reason, { settledByRunning: !installation.bundled && !isLogged });
    if (!installation.bundled) return carryOut(cmake, scriptWith);
    throw new CommandError(
      `${subject} needs CMake to be installed. Put cmake on the PATH, or set cmakeLens.cmakePath or CMAKE_LENS_CMAKE.`,
      true,
    );
  };
  // The log of a transfer holds the request's headers, which may be secret, and so is never stored.
  const isLogged = args.includes('LOG');
  const { errors, failure, variables } = isLogged ? perform() : outcomeOf(cmake, step, perform);
  passOnErrors(cmake, errors.replaceAll('\r\n', '\n'));
  if (failure !== undefined && errors === '')
    throw new CommandError(`${subject} failed in ${installation.command}: ${failure}`, true);
  if (failure !== undefined) return cmake.fail(delegation.isFatal ?? false);
  for (const [name, value] of variables) cmake.set(name, value);
}
