/** What commands leave for the generate step, apart from targets and their properties. */
import type { Directory } from '../interpreter/directory';
import type { Interpreter } from '../interpreter/interpreter';
import type { PolicyStates } from '../interpreter/policies';
import { RecordedMap } from '../interpreter/recorded';

export class GenerateInputs {
  private readonly endPolicies: RecordedMap<Directory, PolicyStates>;

  constructor(private readonly cmake: Interpreter) {
    this.endPolicies = new RecordedMap(cmake);
  }

  /** Call it when the current directory's list file has run. */
  notePolicies(): void {
    this.endPolicies.set(this.cmake.directory, this.cmake.policies.top.states);
  }

  policiesAtEnd(directory: Directory): PolicyStates {
    return this.endPolicies.get(directory) ?? this.cmake.policies.top.states;
  }
}
