/** The requests and notifications that CMake Lens adds to LSP. This is all that the client shares with the server. */
import type { Location, Range } from 'vscode-languageserver-types';
import type { OtherPlatformName } from './platforms';
import type { RunOfLine } from './runs-protocol';

export * from './platforms';
export * from './runs-protocol';
export * from './what-if-protocol';

/** `cmakeLens/valueAt`, with `TextDocumentPositionParams`. Null where there is no variable. */
export const VALUE_AT = 'cmakeLens/valueAt';

export type StatedValue =
  | { state: 'known'; value: string; conditional?: true }
  | { state: 'unset'; conditional?: true }
  | { state: 'unknown'; reason: string };

export interface ValueAnswer {
  name: string;
  /** Distinct values; empty if the line is never reached. */
  values: StatedValue[];
  truncated?: true;
  /** Why evaluation stopped before the end, if it did. */
  incomplete?: string;
  /** The rest of the project is still being evaluated. No further run of this line is expected. */
  evaluating?: true;
}

/** `cmakeLens/trace`, with `TextDocumentPositionParams`. Null where there is no variable. */
export const TRACE = 'cmakeLens/trace';

export interface TraceAnswer {
  name: string;
  rows: Row[];
}

/** `cmakeLens/scopes`, with `TextDocumentPositionParams` or a `RunOfLine`: one row a scope, innermost first. */
export const SCOPES = 'cmakeLens/scopes';

export interface ScopesAnswer {
  rows: Row[];
  /** Why there are no rows, or which of several calls they show. */
  note?: string;
}

/** A row of a tree view. All of its texts are plain text. */
export interface Row {
  kind: RowKind;
  label: string;
  description?: string;
  tooltip?: string;
  location?: Location;
  children?: Row[];
  expanded?: true;
  /** The `id` of a target, whose rows are asked for when this row is opened. */
  target?: string;
  /** The whole text that the row stands for, to be copied. */
  copy?: string;
  /** The run of a command that the row is about, which the Scopes view can show. */
  run?: RunOfLine;
}

export type RowKind =
  | 'value' // What the variable holds at the cursor.
  | 'write'
  | 'unset'
  | 'cache-write'
  | 'lost-write' // A write that did not arrive at the cursor.
  | 'unknown'
  | 'call'
  | 'group'
  | 'scope'
  | 'cache'
  | 'variable'
  | 'hidden-variable'
  | 'added'
  | 'removed'
  | 'changed'
  | 'executable'
  | 'library'
  | 'interface'
  | 'imported'
  | 'custom-target'
  | 'file'
  | 'setting'
  | 'link'
  | 'rule';

/** The command behind the link in a hover. Its argument is a `TextDocumentPositionParams`. */
export const TRACE_COMMAND = 'cmakeLens.traceVariable';

/** `cmakeLens/configurations`, with `{ textDocument }`: what hover reflects there. Null outside any project. */
export const CONFIGURATIONS = 'cmakeLens/configurations';

export interface ConfigurationsAnswer {
  /** The URI of the project's source folder. */
  project: string;
  presets: Array<{ name: string; displayName?: string; description?: string }>;
  /** Whose configuration the values reflect. */
  owner: 'cmake-lens' | 'cmake-tools';
  /** The name of the active configuration of CMake Tools, if it has one for this project, whether followed or not. */
  cmakeTools?: string;
  /** The settings of ours that apply on top of the configuration, such as `definitions`. */
  overrides: string[];
  /** What CMake Tools gives to CMake but keeps from us, each as a reason for unknown values. */
  unknowns: string[];
  /** The name of the preset in use. */
  preset?: string;
  buildDirectory?: string;
  buildDirectorySource?: 'setting' | 'cmake-tools' | 'preset' | 'nearby';
  /** Set where values are those of another machine. */
  platform?: OtherPlatformName;
  /** Whether the build folder holds a cache. */
  configured: boolean;
  cmakeVersion: string;
}

/** Client notification `cmakeLens/selectConfiguration`. A field left out keeps its value; null clears it. */
export const SELECT_CONFIGURATION = 'cmakeLens/selectConfiguration';

export interface SelectConfigurationParams {
  /** The URI of the project's source folder. */
  project: string;
  /** Null or empty for none. The configuration of CMake Tools is then followed, if it has one. */
  preset?: string | null;
  /** The build folder of CMake Tools, from a client that does not give the `cmakeTools` setting. */
  cmakeToolsBuildDirectory?: string | null;
}

/** Server notification `cmakeLens/evaluated`, without parameters: values may have changed. */
export const EVALUATED = 'cmakeLens/evaluated';

/** `cmakeLens/inactiveRegions`, with `{ textDocument }`: the branches not taken in this configuration. */
export const INACTIVE_REGIONS = 'cmakeLens/inactiveRegions';

export type InactiveRegionsAnswer = Range[];

/** Parameters about a file that need not be CMake code, or be open in the server. */
export interface FileParams {
  uri: string;
}

export interface TemplateParams extends FileParams {
  /** The editor's text. Without it, the saved text is used. */
  text?: string;
}

/** `cmakeLens/templateHover`, with `TemplateParams` and a `position`: a hover in a template of `configure_file()`. */
export const TEMPLATE_HOVER = 'cmakeLens/templateHover';

/** `cmakeLens/configuredFiles`, with `TemplateParams`: each file that `configure_file()` makes of the template. */
export const CONFIGURED_FILES = 'cmakeLens/configuredFiles';

export interface ConfiguredFile {
  /** The path that it is written to. */
  output: string;
  /** What is not known stands in it as `‹unknown›`. */
  text: string;
  /** Why CMake cannot fill in the template. */
  error?: string;
}

/** Its argument is the `uri` of a template, and perhaps the `output` to show. */
export const PREVIEW_COMMAND = 'cmakeLens.previewConfiguredFile';

export interface TargetParams extends FileParams {
  /** The `id` of a target in the project that the file belongs to. */
  target?: string;
}

/** `cmakeLens/targetRows`, with `TargetParams`: one row a target, or the settings of the given one. */
export const TARGET_ROWS = 'cmakeLens/targetRows';

/** `cmakeLens/compilationRows`, with `FileParams`: how a source file is compiled, and why. */
export const COMPILATION_ROWS = 'cmakeLens/compilationRows';

export interface RowsAnswer {
  rows: Row[];
  /** The project's name and the configuration. */
  title?: string;
  /** Why there are no rows, or what they leave out. */
  note?: string;
}

/** `cmakeLens/linkGraph`, with `TargetParams`. An imported `target` is drawn even if nothing links it. Null outside any project. */
export const LINK_GRAPH = 'cmakeLens/linkGraph';

export interface LinkGraph {
  title: string;
  nodes: GraphNode[];
  /** From a target to what it links, as indexes into `nodes`. */
  edges: Array<{ from: number; to: number; visibility: 'PUBLIC' | 'PRIVATE' | 'INTERFACE'; conditional?: true }>;
}

export interface GraphNode {
  id: string;
  name: string;
  /** A `plain` node is a path, a flag or a name that is no target. */
  kind: 'executable' | 'library' | 'interface' | 'imported' | 'plain';
  /** Its type in words, and what is not known of it. */
  description: string;
  location?: Location;
}

/** Its argument is a `TargetParams`. */
export const GRAPH_COMMAND = 'cmakeLens.showLinkGraph';
