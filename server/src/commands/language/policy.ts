/** `cmake_policy()` and `cmake_minimum_required()`. */
import type { Commands } from '../../interpreter/command';
import { CommandError, PlainError } from '../../interpreter/errors';
import type { Interpreter } from '../../interpreter/interpreter';
import { Policy } from '../../interpreter/policies';
import { policyWarning } from '../../interpreter/policy-warning';
import { compareVersions } from '../../interpreter/values';
import { applyPolicyVersion, parseVersion, setPolicy } from './policy-version';

type Subcommand = (cmake: Interpreter, args: string[]) => void;

function splitRange(range: string, subject: string): [minimum: string, maximum: string | undefined] {
  const dots = range.indexOf('...');
  if (dots < 0) return [range, undefined];
  if (dots > 0 && dots + 3 < range.length) return [range.slice(0, dots), range.slice(dots + 3)];
  throw new CommandError(`${subject} "${range}" does not have a version on both sides of "...".`);
}

const set: Subcommand = (cmake, args) => {
  if (args.length !== 2) throw new CommandError('SET must be given exactly 2 additional arguments.');
  const [id, status] = args;
  if (status !== 'OLD' && status !== 'NEW') throw new CommandError(`SET given unrecognized policy status "${status}"`);
  const policy = cmake.policies.parse(id);
  if (policy === undefined) throw new PlainError(`Policy "${id}" is not known to this version of CMake.`);
  setPolicy(cmake, policy, status === 'NEW' ? Policy.New : Policy.Old);
};

function knownPolicy(cmake: Interpreter, subcommand: string, id: string): number {
  const policy = cmake.policies.parse(id);
  if (policy !== undefined) return policy;
  throw new CommandError(`${subcommand} given policy "${id}" which is not known to this version of CMake.`);
}

const get: Subcommand = (cmake, args) => {
  // CMake's own modules use PARENT_SCOPE, which is not documented, to see their caller's setting.
  const ofParent = args.length === 3 && args[2] === 'PARENT_SCOPE';
  if (args.length !== 2 && !ofParent) throw new CommandError('GET must be given exactly 2 additional arguments.');
  const policy = knownPolicy(cmake, 'GET', args[0]);
  const { top } = cmake.policies;
  const { states } = (ofParent && top.below) || top;
  cmake.set(args[1], ['', 'OLD', 'NEW'][states[policy]]);
};

const getWarning: Subcommand = (cmake, args) => {
  if (args.length !== 2) throw new CommandError('GET_WARNING must be given exactly 2 additional arguments.');
  cmake.set(args[1], policyWarning(knownPolicy(cmake, 'GET_WARNING', args[0])));
};

/** It is not documented. The modules of CMake 4.4 use it, with text to go before or after the policy's warning. */
const issueWarning: Subcommand = (cmake, [id, ...rest]) => {
  if (id === undefined) throw new CommandError('ISSUE_WARNING must be given at least 1 additional argument.');
  const warning = policyWarning(knownPolicy(cmake, 'ISSUE_WARNING', cmake.known(id)));
  const texts = { PRE: '', POST: '' };
  let place: keyof typeof texts | undefined;
  for (const word of rest) {
    if (word === 'PRE' || word === 'POST') place = word;
    else if (place) texts[place] += word;
    else throw new CommandError(`ISSUE_WARNING given unknown argument "${word}"`);
  }
  cmake.diagnose('CMD_POLICY', [texts.PRE, warning, texts.POST].filter(Boolean).join('\n'));
};

const push: Subcommand = ({ policies }, args) => {
  if (args.length > 0) throw new CommandError('PUSH may not be given additional arguments.');
  policies.push(false, policies.top.states, 'pushed');
};

const pop: Subcommand = ({ policies }, args) => {
  if (args.length > 0) throw new CommandError('POP may not be given additional arguments.');
  if (!policies.pop()) throw new PlainError('cmake_policy POP without matching PUSH');
};

const version: Subcommand = (cmake, args) => {
  if (args.length !== 1)
    throw new CommandError(`VERSION ${args.length === 0 ? 'not given an argument' : 'given too many arguments'}`);
  applyPolicyVersion(cmake, ...splitRange(args[0], 'VERSION'));
};

const SUBCOMMANDS = new Map(
  Object.entries({ SET: set, GET: get, GET_WARNING: getWarning, PUSH: push, POP: pop, VERSION: version }),
);

function cmakePolicy(cmake: Interpreter, [name, ...args]: string[]): void {
  if (name === undefined) throw new CommandError('requires at least one argument.');
  const subcommand = name === 'ISSUE_WARNING' && cmake.isAtLeast('4.4') ? issueWarning : SUBCOMMANDS.get(name);
  if (!subcommand) throw new CommandError(`given unknown first argument "${name}"`);
  subcommand(cmake, args);
}

function minimumRequired(cmake: Interpreter, args: string[]): void {
  let range = '';
  let unknown: string | undefined;
  let expectsVersion = false;
  for (const argument of args) {
    if (argument === 'VERSION') expectsVersion = true;
    else if (argument === 'FATAL_ERROR') {
      if (expectsVersion) break;
    } else if (expectsVersion) [range, expectsVersion] = [argument, false];
    else unknown ??= argument;
  }
  if (expectsVersion) throw new CommandError('called with no value for VERSION.');
  const [minimum, maximum] = splitRange(range, 'VERSION');
  if (range !== '') requireVersion(cmake, minimum);
  // A later release may have options that this one does not know.
  const allowsLater = compareVersions(maximum ?? '', cmake.installation.version) > 0;
  if (unknown !== undefined && !allowsLater) throw new CommandError(`called with unknown argument "${unknown}".`);
  if (range === '') return;
  const isAncient = compareVersions(minimum, '2.4') < 0;
  if (isAncient) cmake.report('dev-warning', 'Compatibility with CMake < 2.4 is not supported by CMake >= 3.0.');
  applyPolicyVersion(cmake, isAncient ? '2.4' : minimum, maximum);
}

function requireVersion(cmake: Interpreter, minimum: string): void {
  cmake.set('CMAKE_MINIMUM_REQUIRED_VERSION', minimum);
  const required = parseVersion(minimum);
  if (required === undefined) throw new CommandError(`could not parse VERSION "${minimum}".`);
  const { version: running } = cmake.installation;
  if (compareVersions(required, running) <= 0) return;
  throw new PlainError(`CMake ${minimum} or higher is required.  You are running version ${running}`, true);
}

export const policyCommands: Commands = {
  cmake_policy: {
    signature: [
      'VERSION <version>',
      'SET <policy:policy> {NEW|OLD}',
      'GET <policy:policy> <variable:write>',
      'GET_WARNING <policy:policy> <variable:write>',
      'ISSUE_WARNING <policy:policy> [PRE <text>...] [POST <text>...]',
      'PUSH',
      'POP',
    ],
    effects: ['policies', 'project'],
    run: cmakePolicy,
    carriesUnknowns: ([name]) => name === 'ISSUE_WARNING',
  },
  cmake_minimum_required: {
    signature: ['VERSION <version> [FATAL_ERROR] -> CMAKE_MINIMUM_REQUIRED_VERSION'],
    effects: ['policies', 'project'],
    run: minimumRequired,
  },
};
