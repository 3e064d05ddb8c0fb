/** `add_custom_command()` and `add_custom_target()`. Configuring notes the files that they make. */
import type { Commands } from '../../../interpreter/command';
import { CommandError, PlainError, wrongArgumentCount } from '../../../interpreter/errors';
import type { Interpreter } from '../../../interpreter/interpreter';
import { collapsePath } from '../../../interpreter/paths';
import { Policy } from '../../../interpreter/policies';
import { policyWarning } from '../../../interpreter/policy-warning';
import { hasUnknown } from '../../../interpreter/unknown';
import { GenerateInputs } from '../../../project/generate-inputs';
import { Alias, Project, type Target } from '../../../project/model';
import { tolerated } from '../../../project/model/policies';
import { projectCommand } from '../carrying';
import { forgetProperties } from '../properties/scopes';
import { addBuiltTarget, checkName, forgetTarget } from './create';

const words = (text: string): string[] => text.split(' ');

const SHARED_OPTIONS = words('COMMAND DEPENDS BYPRODUCTS WORKING_DIRECTORY COMMENT JOB_POOL JOB_SERVER_AWARE');
const SHARED_FLAGS = words('VERBATIM USES_TERMINAL COMMAND_EXPAND_LISTS');
const STAGES = words('PRE_BUILD PRE_LINK POST_BUILD');
const COMMAND_OPTIONS = [
  ...SHARED_OPTIONS,
  ...words('OUTPUT OUTPUTS TARGET SOURCE MAIN_DEPENDENCY IMPLICIT_DEPENDS DEPFILE'),
];
const COMMAND_FLAGS = [...SHARED_FLAGS, ...STAGES, ...words('APPEND ARGS CODEGEN DEPENDS_EXPLICIT_ONLY')];

/** What each form supports, according to CMP0175. */
const SUPPORTED = {
  'APPEND with add_custom_command(OUTPUT)': words(
    'OUTPUT APPEND ARGS COMMAND COMMENT DEPENDS IMPLICIT_DEPENDS MAIN_DEPENDENCY WORKING_DIRECTORY',
  ),
  'add_custom_command(OUTPUT)': [...COMMAND_OPTIONS, ...COMMAND_FLAGS].filter(
    (word) => ![...STAGES, 'OUTPUTS', 'SOURCE', 'TARGET'].includes(word),
  ),
  'add_custom_command(TARGET)': [
    ...STAGES,
    ...SHARED_FLAGS,
    ...words('TARGET ARGS COMMAND COMMENT BYPRODUCTS WORKING_DIRECTORY'),
  ],
};

/** The arguments of a rule, by keyword. */
class Rule {
  private readonly lists = new Map<string, string[]>();
  /** The first word of each command line. */
  readonly programs: string[] = [];

  /** Custom targets start inside a command line, and end it at a flag. */
  constructor(args: readonly string[], options: readonly string[], flags: readonly string[], isTarget: boolean) {
    let current = isTarget ? 'COMMAND' : undefined;
    let startsLine = true;
    for (const word of args) {
      const isFlag = flags.includes(word);
      if (isFlag || options.includes(word)) {
        if (!this.lists.has(word)) this.lists.set(word, []);
        if (!isFlag || isTarget) current = isFlag ? undefined : word;
        if (word === 'COMMAND') startsLine = true;
      } else if (current === undefined) throw new CommandError('Wrong syntax. Unknown type of argument.');
      else {
        if (!this.lists.has(current)) this.lists.set(current, []);
        this.lists.get(current)!.push(word);
        if (current === 'COMMAND' && startsLine) this.programs.push(word);
        if (current === 'COMMAND') startsLine = false;
      }
    }
  }

  get keywords(): string[] {
    return [...this.lists.keys()].sort();
  }

  has(keyword: string): boolean {
    return this.lists.has(keyword);
  }

  all(keyword: string): string[] {
    return this.lists.get(keyword) ?? [];
  }

  last(keyword: string): string {
    return this.all(keyword).at(-1) ?? '';
  }

  checkJobPool(): void {
    if (this.has('USES_TERMINAL') && this.last('JOB_POOL'))
      throw new CommandError('JOB_POOL is shadowed by USES_TERMINAL.');
  }

  checkPrograms(): void {
    const quoted = this.programs.find((program) => program.startsWith('"'));
    if (quoted !== undefined) throw new PlainError(`COMMAND may not contain literal quotes:\n  ${quoted}\n`);
  }
}

/** Notes files that the build makes. A relative name is in the binary folder. */
export function markGenerated(cmake: Interpreter, names: readonly string[]): void {
  const project = cmake.state(Project);
  for (const name of names) {
    if (cmake.isPartial(name)) {
      const unknown = cmake.analyst!.unknown('the name of a generated file is not known');
      project.uncertainNames['generated file'].add(unknown + name, unknown);
      forgetProperties(cmake, 'SOURCE', [name], ['GENERATED'], unknown);
    } else if (!name.includes('$<')) {
      project.current.sources.add(collapsePath(name, cmake.directory.binary)).markGenerated();
    }
  }
}

/** `target` is undefined for a command that runs for its outputs. */
function noteRule(cmake: Interpreter, rule: Rule, target: Target | undefined, isEvent: boolean): void {
  cmake.state(GenerateInputs).add({
    kind: 'custom command',
    target,
    isEvent,
    outputs: [...rule.all('OUTPUT'), ...rule.all('BYPRODUCTS')],
    commandArguments: rule.all('COMMAND'),
    depends: [...rule.all('MAIN_DEPENDENCY'), ...rule.all('DEPENDS')],
    workingDirectory: rule.last('WORKING_DIRECTORY'),
    comment: rule.last('COMMENT'),
  });
}

/** The faults that CMP0175 turns into errors. */
function faultsOf(rule: Rule, form: keyof typeof SUPPORTED): Array<[error: string, warning?: string]> {
  const faults: Array<[string, string?]> = [];
  if (rule.all('COMMENT').length > 1) {
    faults.push(['COMMENT requires exactly one argument, but multiple values or COMMENT keywords have been given.']);
  }
  const unsupported = rule.keywords.filter((word) => !SUPPORTED[form].includes(word));
  const refusal = `The following keywords are not supported when using ${form}: ${unsupported.join(', ')}`;
  if (unsupported.length > 0) faults.push([refusal, `${refusal}.`]);
  if (form !== 'add_custom_command(TARGET)') return faults;
  const stage = 'Exactly one of PRE_BUILD, PRE_LINK, or POST_BUILD must be given.';
  const stages = STAGES.filter((word) => rule.has(word));
  const assumed = `${stage} Assuming ${stages.at(-1) ?? 'POST_BUILD'} to preserve backward compatibility.`;
  if (stages.length !== 1) faults.push([stage, assumed]);
  if (rule.programs.length === 0) faults.push(['At least one COMMAND must be given.']);
  return faults;
}

function checkForm(cmake: Interpreter, rule: Rule, form: keyof typeof SUPPORTED): void {
  const policy = cmake.policies.get(175);
  for (const [error, warning = error] of policy === Policy.Old ? [] : faultsOf(rule, form)) {
    if (policy === Policy.New) throw new PlainError(error);
    cmake.report('dev-warning', `${warning}\n${policyWarning(175)}`);
  }
}

function checkCodegen(cmake: Interpreter, rule: Rule): void {
  if (!cmake.policies.isNew(171)) throw new CommandError('CODEGEN option requires policy CMP0171 be set to NEW!');
  if (rule.all('OUTPUT').length === 0) throw new CommandError('CODEGEN requires at least 1 OUTPUT.');
  if (rule.has('APPEND')) throw new CommandError('CODEGEN may not be used with APPEND.');
  if (rule.all('IMPLICIT_DEPENDS').length > 0)
    throw new CommandError('CODEGEN is not compatible with IMPLICIT_DEPENDS.');
}

/** Returns whether the target can take a build event. */
function checkEventTarget(cmake: Interpreter, name: string): boolean {
  const project = cmake.state(Project);
  const found = project.findName(name);
  const target = found instanceof Alias ? found.target : found;
  const refuse = (text: string): false => {
    tolerated(cmake, 40, text);
    return false;
  };
  if (!target) return refuse(`No TARGET '${name}' has been created in this directory.`);
  if (target.imported) return refuse(`TARGET '${name}' is IMPORTED and does not build here.`);
  if (target.owner !== project.current || (found !== target && !cmake.isAtLeast('3.29'))) {
    return refuse(`TARGET '${name}' was not created in this directory.`);
  }
  if (target.type !== 'OBJECT_LIBRARY' && target.type !== 'INTERFACE_LIBRARY') return true;
  throw new PlainError(
    `Target "${name}" is an ${target.type.split('_')[0]} library that may not have PRE_BUILD, PRE_LINK, or POST_BUILD commands.`,
  );
}

function addCustomCommand(cmake: Interpreter, args: string[]): void {
  if (args.length < 4) throw new CommandError('called with wrong number of arguments.');
  const flags = cmake.isAtLeast('3.31') ? COMMAND_FLAGS : COMMAND_FLAGS.filter((word) => word !== 'CODEGEN');
  const rule = new Rule(args, COMMAND_OPTIONS, flags, false);
  const outputs = rule.all('OUTPUT');
  const target = rule.last('TARGET');
  if (rule.has('CODEGEN')) checkCodegen(cmake, rule);
  if (outputs.length === 0 && !target) throw new CommandError('Wrong syntax. A TARGET or OUTPUT must be specified.');
  const isOldForm = rule.last('SOURCE') !== '' && target !== '';
  if (outputs.length > 0 && target && !isOldForm) {
    throw new CommandError('Wrong syntax. A TARGET and OUTPUT can not both be specified.');
  }
  if (rule.has('APPEND') && outputs.length === 0) throw new CommandError('given APPEND option with no OUTPUT.');
  if (rule.last('DEPFILE') && rule.all('IMPLICIT_DEPENDS').length > 0) {
    throw new CommandError('IMPLICIT_DEPENDS and DEPFILE can not both be specified.');
  }
  if (!rule.has('APPEND')) rule.checkJobPool();

  if (isOldForm) {
    if (!tolerated(cmake, 50, 'The SOURCE signatures of add_custom_command are no longer supported.')) return;
  } else if (cmake.analyst === undefined || !args.some(hasUnknown)) {
    const form = target ? 'add_custom_command(TARGET)' : 'add_custom_command(OUTPUT)';
    checkForm(cmake, rule, rule.has('APPEND') ? 'APPEND with add_custom_command(OUTPUT)' : form);
  }
  if (target && !isOldForm && !checkEventTarget(cmake, cmake.known(target))) return;
  rule.checkPrograms();
  const isEvent = target !== '' && !isOldForm;
  noteRule(cmake, rule, isEvent ? cmake.state(Project).findTarget(target) : undefined, isEvent);
  if (!rule.has('APPEND')) markGenerated(cmake, [...outputs, ...rule.all('OUTPUTS'), ...rule.all('BYPRODUCTS')]);
}

function addCustomTarget(cmake: Interpreter, args: string[]): void {
  if (args.length === 0) throw wrongArgumentCount();
  const name = cmake.known(args[0]);
  if (/[/\\]/.test(name)) {
    throw new CommandError(
      `called with invalid target name "${name}".  Target names may not contain a slash.  Use ADD_CUSTOM_COMMAND to generate files.`,
    );
  }
  const inAll = args[1] === 'ALL';
  const rule = new Rule(args.slice(inAll ? 2 : 1), [...SHARED_OPTIONS, 'SOURCES'], SHARED_FLAGS, true);
  const [forbidden] = /[#<>]/.exec(name) ?? [];
  if (forbidden && !cmake.isAtLeast('4.0')) {
    throw new CommandError(`called with target name containing a "${forbidden}".  This character is not allowed.`);
  }
  if (!checkName(cmake, name, false)) return;
  const needsCommand = ['BYPRODUCTS', 'USES_TERMINAL', 'COMMAND_EXPAND_LISTS'].find((word) =>
    word === 'BYPRODUCTS' ? rule.all(word).length > 0 : rule.has(word),
  );
  if (needsCommand && rule.programs.length === 0) {
    throw new PlainError(`${needsCommand} may not be specified without any COMMAND`);
  }
  rule.checkJobPool();
  const target = addBuiltTarget(cmake, name, 'UTILITY', !inAll);
  target.addSources(rule.all('SOURCES').filter(Boolean));
  rule.checkPrograms();
  noteRule(cmake, rule, target, false);
  markGenerated(cmake, rule.all('BYPRODUCTS'));
}

const COMMAND = 'COMMAND <command> [<arg>...]';
const COMMON =
  '[BYPRODUCTS <file:output>...] [WORKING_DIRECTORY <dir:directory>] [COMMENT <comment>] [VERBATIM] [USES_TERMINAL] [COMMAND_EXPAND_LISTS]';
const JOBS = '[DEPENDS <depend>...] [JOB_POOL <job_pool>] [JOB_SERVER_AWARE <bool>]';

export const customCommands: Commands = {
  add_custom_command: projectCommand({
    signature: [
      `OUTPUT <output:output>... [${COMMAND}] [ARGS <arg>...] [MAIN_DEPENDENCY <depend>] ${JOBS} [IMPLICIT_DEPENDS (<lang> <depend>)...] [DEPFILE <depfile:output>] ${COMMON} [APPEND] [CODEGEN] [DEPENDS_EXPLICIT_ONLY]`,
      `TARGET <target:target> ${STAGES.join('|')} ${COMMAND} [ARGS <arg>...] ${COMMON}`,
    ],
    effects: ['project', 'own state'],
    run: addCustomCommand,
    onUnknown(cmake, args, unknown) {
      if (args[0] !== 'TARGET' || args.includes('BYPRODUCTS')) markGenerated(cmake, [unknown]);
    },
  }),
  add_custom_target: projectCommand({
    signature: [`<name:new-target> [ALL] [<command>...] [${COMMAND}] ${JOBS} ${COMMON} [SOURCES <source:source>...]`],
    effects: ['project', 'own state'],
    run: addCustomTarget,
    onUnknown: forgetTarget,
  }),
};
