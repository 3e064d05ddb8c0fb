/** What a target's settings are evaluated for. */
import { Policy } from '../interpreter/policies';
import { GenerateInputs } from '../project/generate-inputs';
import type { Target } from '../project/model';
import type { Generation } from './generation';

/** One configuration of a project's build. */
export interface Build {
  readonly generation: Generation;
  /** As the project spells it, such as `Debug`. Empty without a build type. A build type may hold placeholders. */
  readonly config: string;
  /** The libraries decide the link language, so while it is being chosen they cannot depend on it. */
  readonly isChoosingLinkLanguage?: boolean;
}

/** Libraries are followed for what they require of a compilation, or to be linked. */
export type Usage = 'compile' | 'link';

/** As `Generation.remember`, for a result that depends on the configuration. */
export function remember<Value>(
  build: Build,
  owner: object,
  key: string,
  compute: () => Value,
  inCycle?: Value,
): Value {
  const { generation, config, isChoosingLinkLanguage } = build;
  return generation.remember(owner, `${key}\n${config}${isChoosingLinkLanguage ? '\n' : ''}`, compute, inCycle);
}

/** Throws `Undecided` where the build type is not known, and so do the next two functions. */
export function configOf({ generation, config }: Build): string {
  return generation.cmake.known<string | undefined>(config) ?? '';
}

/** The ending of a per-configuration property or variable, such as `_DEBUG`. Undefined without a configuration. */
export function configSuffix(build: Build): string | undefined {
  const config = configOf(build);
  return config === '' ? undefined : `_${config.toUpperCase()}`;
}

/** A name, and then the same for the configuration if there is one. */
export function withConfig(build: Build, name: string): string[] {
  const suffix = configSuffix(build);
  return suffix === undefined ? [name] : [name, name + suffix];
}

/** For the policies that CMake reads at the end of the target's directory. */
export function hasNewDirectoryPolicy({ project, owner }: Target, policy: number): boolean {
  return project.cmake.state(GenerateInputs).policiesAtEnd(owner.directory)[policy] === Policy.New;
}

/** As the policy was when the target was made. */
export function hasNewPolicy({ policies }: Target, policy: number): boolean {
  return policies[policy] === Policy.New;
}
