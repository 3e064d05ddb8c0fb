// What the client tells the server of a project of CMake Tools.
import path from 'node:path';
import { invocationOf } from '../../client/src/cmake-tools/invocation';

/** `state` is what CMake Tools and its settings say: see `ProjectState`. `source` is relative to `root`. */
export function toolsProject(root, { source = '.', environment = {}, isWindows = false, ...state } = {}) {
  return invocationOf({
    sourceDirectory: path.join(root, source),
    workspaceFolder: root,
    buildDirectory: path.join(root, 'theirs'),
    kit: { name: '__unspec__' },
    settings: {},
    substitutions: { variables: { workspaceFolder: root }, environment, inherited: environment, isWindows },
    ...state,
  });
}
