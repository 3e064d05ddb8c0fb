/** Puts into words where a value comes from that was there before the first command ran. All of it is plain text. */
import type { Moment } from '../analysis/moment';
import { type Source, sourceName } from '../analysis/sources';
import type { Binding } from '../interpreter/bindings';

/** For a binding that no command made. */
export function sourceOf(moment: Moment, name: string, initial: Binding): Source {
  // Such an environment variable has a binding only where CMake Tools keeps some of its environment from us.
  if (initial.scope.kind === 'environment')
    return environmentSource(moment, name) ?? { ofCMakeTools: 'the configuration' };
  return initial.scope.kind === 'cache' ? moment.evaluation.initialSource(name, initial) : 'CMake';
}

export function setBy(source: Source): string {
  if (source === 'command line') return 'set on the command line';
  return `${source === 'build folder' ? 'read from' : 'set by'} ${sourceName(source)}`;
}

export function comesFrom(source: Source): string {
  return source === 'build folder' ? setBy(source) : `from ${sourceName(source)}`;
}

function environmentSource({ evaluation }: Moment, name: string): Source | undefined {
  const keyOf = (each: string): string => evaluation.keyOf('environment', each);
  return evaluation.configuration.environmentChanges.findLast((change) => keyOf(change.name) === keyOf(name))?.source;
}

/** For an environment variable that no command has set. Undefined if nothing has to do with it. */
export function environmentOrigin(moment: Moment, name: string, isSet: boolean): string | undefined {
  const source = environmentSource(moment, name);
  if (source) return `${isSet ? 'From' : 'Removed by'} ${sourceName(source)}`;
  if (!isSet) return undefined;
  return `From the environment that ${moment.evaluation.configuration.settings.fromCommandLine ? 'cmake-lens' : 'the editor'} was started in`;
}
