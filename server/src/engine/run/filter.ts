/** Which of a run's messages the user sees, and in which form. */
import { LOG_LEVELS } from '../../interpreter/messages';
import type { RunFilter } from '../../run-protocol';
import type { Entry } from './job';

export type Visibility = Pick<Entry, 'level' | 'hidden'>;

export function isShown({ level, hidden }: Visibility, { logLevel }: RunFilter): boolean {
  if (level === undefined) return true;
  return logLevel ? LOG_LEVELS.indexOf(level) <= LOG_LEVELS.indexOf(logLevel) : !hidden;
}

export function textOf(
  { text, textWithContext }: Pick<Entry, 'text' | 'textWithContext'>,
  { showContext }: RunFilter,
): string {
  return (showContext && textWithContext) || text;
}
