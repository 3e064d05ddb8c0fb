import { debug, type DebugSession } from 'vscode';
import { DEBUG_TYPE } from '../../../server/src/debug-protocol';

/** The active debug session, if it is one of CMake Lens. */
export function ourSession(): DebugSession | undefined {
  return debug.activeDebugSession?.type === DEBUG_TYPE ? debug.activeDebugSession : undefined;
}
