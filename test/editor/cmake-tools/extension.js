// The part of the CMake Tools API that the client uses, and a way for tests to steer it.
const { EventEmitter } = require('vscode');

exports.activate = () => {
  const changed = new EventEmitter();
  let buildDirectory;
  const project = { onCodeModelChanged: changed.event, getBuildDirectory: async () => buildDirectory };
  return {
    getApi: () => ({ getProject: async () => project }),
    useBuildDirectory(folder) {
      buildDirectory = folder;
      changed.fire();
    },
  };
};
