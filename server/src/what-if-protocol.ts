/** What CMake Lens adds to LSP for trying out other options, presets and platforms. */
import type { Location, TextDocumentIdentifier } from 'vscode-languageserver-types';
import type { PlatformName } from './platforms';
import type { Row } from './protocol';

/** Further fields of `cmakeLens/selectConfiguration`. A field left out keeps its value; null clears it. */
export interface WhatIf {
  /** In place of `cmakeLens.platform`. */
  platform?: PlatformName | null;
  /** On top of `cmakeLens.definitions`, by `NAME` or `NAME:TYPE`. They replace those that were sent before. */
  definitions?: Record<string, string> | null;
}

/** `cmakeLens/options`, with `{ textDocument }`. Null outside any project. */
export const OPTIONS = 'cmakeLens/options';

export interface OptionsAnswer {
  /** The URI of the project's source folder. */
  project: string;
  /** In the order of their declarations. */
  options: OptionDescription[];
}

/** A cache entry that users may set. All of its texts are plain text. */
export interface OptionDescription {
  name: string;
  /** BOOL, STRING, PATH or FILEPATH. */
  type: string;
  help: string;
  /** Missing where it is unknown. `unknown` then says why. */
  value?: string;
  unknown?: string;
  /** What the value means to a BOOL. */
  isOn?: boolean;
  /** Missing where it is not certain. */
  default?: string;
  /** Such as "the default" or "from the preset". */
  origin: string;
  isWhatIf: boolean;
  /** Why a value that the user gives has no effect, if it has none. */
  overruled?: string;
  /** Its STRINGS property. */
  choices: string[];
  /** `cmake` for those of CMake's own modules, and `advanced` for the project's that are marked so. */
  group: 'project' | 'advanced' | 'cmake';
  location?: Location;
}

/** `cmakeLens/diff`: what would differ from the present configuration. Null outside any project. */
export const DIFF = 'cmakeLens/diff';

export interface DiffParams {
  textDocument: TextDocumentIdentifier;
  /** On top of the present ones. */
  definitions?: Record<string, string>;
  /** Empty for none. */
  preset?: string;
  platform?: PlatformName;
  /** Instead: what the present what-if changes. */
  ofWhatIf?: true;
}

export interface DiffAnswer {
  rows: Row[];
  /** Such as "3 targets and 1 package differ." */
  summary: string;
}

/** Links in hovers lead to these commands. This one takes a platform, and the URI of a project or script. */
export const SELECT_PLATFORM_COMMAND = 'cmakeLens.selectPlatform';
/** These take an option's name, and the URI of its project. */
export const CHANGE_OPTION_COMMAND = 'cmakeLens.changeOption';
export const COMPARE_OPTION_COMMAND = 'cmakeLens.compareOption';

export const WHAT_IF_COMMANDS = [SELECT_PLATFORM_COMMAND, CHANGE_OPTION_COMMAND, COMPARE_OPTION_COMMAND];
