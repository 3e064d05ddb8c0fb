/** One running `find_package()` call: its request, its debug log and the variables that it must restore. */
import { Flow } from '../../../interpreter/frames';
import type { Interpreter } from '../../../interpreter/interpreter';
import { includeFile } from '../../../interpreter/run-file';
import { type ConfigRecord, type PackageRecord, recordSearch } from '../search-log';
import type { PackageRequest } from './request';
import { defineRequest } from './version';

export class Lookup {
  /** Undefined unless the search is logged. */
  log: string | undefined;
  /** The find module that ran. */
  module: string | undefined = undefined;
  /** How Config mode's search went, if there was one. */
  config: ConfigRecord | undefined = undefined;
  private readonly saved = new Map<string, string | undefined>();

  constructor(
    readonly cmake: Interpreter,
    readonly request: PackageRequest,
    debug: boolean,
    /** Searches for a package that this one requires, and returns whether it has a file. */
    readonly findDependency: (request: PackageRequest) => boolean,
  ) {
    this.log = debug ? '' : undefined;
  }

  get debug(): boolean {
    return this.log !== undefined;
  }

  /** A fatal error has ended the evaluation. */
  get stopped(): boolean {
    return this.cmake.flow === Flow.Stop;
  }

  note(text: string): void {
    if (this.log !== undefined) this.log += text;
  }

  /** Runs a find module or a configuration file. False if it cannot be read. */
  run(path: string): boolean {
    return includeFile(this.cmake, path, { policyScope: !this.request.flags.has('NO_POLICY_SCOPE') });
  }

  /** Tells the package's files what was asked for. */
  defineInterface(): void {
    const { name, flags, version, options, components, requiredComponents, optionalComponents } = this.request;
    const find = `${name}_FIND`;
    this.define('CMAKE_FIND_PACKAGE_NAME', name);
    // It is meant for the project's own searches, not for those that a package makes.
    if (this.cmake.isAtLeast('4.1')) this.define('CMAKE_FIND_REQUIRED', '');
    this.define(`${find}_COMPONENTS`, components.join(';'));
    for (const component of requiredComponents) this.define(`${find}_REQUIRED_${component}`, '1');
    for (const component of optionalComponents) this.define(`${find}_REQUIRED_${component}`, '0');
    if (flags.has('QUIET')) this.define(`${find}_QUIETLY`, '1');
    if (this.request.required) this.define(`${find}_REQUIRED`, '1');
    if (options.registryView) this.define(`${find}_REGISTRY_VIEW`, options.registryView);
    if (!version) return;
    defineRequest(`${find}_VERSION`, version, (variable, value) => this.define(variable, value));
    this.define(`${find}_VERSION_EXACT`, flags.has('EXACT') ? '1' : '0');
  }

  restoreInterface(): void {
    for (const [variable, value] of this.saved) this.cmake.set(variable, value);
  }

  /** Notes for analysis how the call ended. */
  record(way: PackageRecord['way']): void {
    const { cmake, request, module, config } = this;
    recordSearch(cmake, (visit) => ({
      kind: 'package',
      visit,
      name: request.name,
      way,
      requestedVersion: request.version?.complete,
      exclusions: request.options.exclusions,
      allowsModule: request.allowsModule,
      module,
      config,
      endTime: cmake.log.now,
    }));
  }

  private define(variable: string, value: string): void {
    if (!this.saved.has(variable)) this.saved.set(variable, this.cmake.getRaw(variable));
    this.cmake.set(variable, value);
  }
}
