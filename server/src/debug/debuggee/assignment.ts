/** Sets a variable for the user. The script's `variable_watch()` callbacks do not hear of it. */
import type { Scope } from '../../interpreter/bindings';
import { toBytes } from '../../interpreter/bytes';
import type { Interpreter } from '../../interpreter/interpreter';
import type { Location } from '../locations';
import { RequestError } from '../messages';

/** `scope` is one that is open now. `value` is in bytes, and undefined unsets. */
export function assign(cmake: Interpreter, scope: Scope, location: Location, value: string | undefined): void {
  const { variables, cache, environment } = cmake;
  const name = toBytes(location.name);
  if (location.kind === 'property') throw new RequestError("A target's property cannot be set from the debugger.");
  if (location.kind === 'environment') return environment.set(name, value);
  if (location.kind === 'cache') {
    if (value === undefined) return cache.remove(name);
    return cache.has(name) ? cache.setValue(name, value) : cache.put(name, value, 'STRING', '');
  }
  if (scope === variables.scope) return variables.write(variables.named(name), value, false);
  let inner = variables.scope;
  while (inner.parent !== scope) inner = inner.parent!;
  // Scopes further in that inherit the variable should see the new value, which PARENT_SCOPE would hide from them.
  const variable = variables.named(name);
  const isInherited = (variable.normal.value?.scope.depth ?? 0) <= scope.depth;
  variables.writeParent(variable, value, false, inner);
  if (isInherited) cmake.log.set(variable.normal, variable.normal.value!.below);
}
