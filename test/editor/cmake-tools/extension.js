// Stands in for CMake Tools: its API, its settings and its language services. Tests steer it through `use`.
const fs = require('node:fs');
const path = require('node:path');
const vscode = require('vscode');
const { registerLanguageServices } = require('./language-services');

const API_VERSION = 5;
const [KIT, CONFIGURE_PRESET] = [0, 1];

exports.activate = (context) => {
  const selected = new vscode.EventEmitter();
  const never = new vscode.EventEmitter().event;
  /** By source folder: `{ preset }` with an expanded preset, or `{ kit, buildType, buildDirectory }`. */
  const states = new Map();
  let prompts = 0;

  function use(source, state) {
    if (state) states.set(source, state);
    else states.delete(source);
    selected.fire(state?.preset ? CONFIGURE_PRESET : KIT);
  }

  /** As the real one does, it answers for any folder below a project, and with a new object each time. */
  async function getProject({ fsPath }) {
    const state = () => {
      const around = [...states.keys()].filter((source) => `${fsPath}${path.sep}`.startsWith(source + path.sep));
      return states.get(around.sort().at(-1)) ?? {};
    };
    return {
      onCodeModelChanged: never,
      onSelectedConfigurationChanged: selected.event,
      onConfigureResult: never,
      get useCMakePresets() {
        return state().preset !== undefined;
      },
      get configurePreset() {
        return state().preset;
      },
      getBuildDirectory: async () => state().preset?.binaryDir ?? state().buildDirectory,
      getActiveBuildType: async () => state().preset?.cacheVariables?.CMAKE_BUILD_TYPE ?? state().buildType,
    };
  }

  /** The real command prompts for a kit when none is active. */
  function buildKit() {
    const kit = [...states.values()].find((state) => state.kit)?.kit;
    if (!kit) prompts++;
    return kit ?? null;
  }

  /** For a person at the editor. It expands only `${sourceDir}`, and knows no inheritance. */
  async function selectConfigurePreset() {
    const source = vscode.workspace.workspaceFolders[0].uri.fsPath;
    const text = fs.readFileSync(path.join(source, 'CMakePresets.json'), 'utf8');
    const presets = JSON.parse(text.replaceAll('${sourceDir}', source.replaceAll('\\', '/'))).configurePresets;
    const name = await vscode.window.showQuickPick(presets.map((preset) => preset.name));
    const preset = presets.find((each) => each.name === name);
    if (preset) use(source, { preset: { ...preset, environment: { ...process.env, ...preset.environment } } });
  }

  let services;
  function updateServices() {
    services?.dispose();
    if (vscode.workspace.getConfiguration('cmake').get('enableLanguageServices')) services = registerLanguageServices();
  }
  updateServices();

  context.subscriptions.push(
    vscode.commands.registerCommand('cmake.buildKit', buildKit),
    vscode.commands.registerCommand('cmake.selectConfigurePreset', selectConfigurePreset),
    vscode.workspace.onDidChangeConfiguration(
      (change) => change.affectsConfiguration('cmake.enableLanguageServices') && updateServices(),
    ),
  );
  return {
    getApi: () => ({
      version: API_VERSION,
      onActiveProjectChanged: never,
      getProject,
      getActiveFolderPath: () => [...states.keys()].at(-1) ?? '',
    }),
    use,
    prompts: () => prompts,
  };
};
