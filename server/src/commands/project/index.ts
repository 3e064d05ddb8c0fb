import type { Commands } from '../../interpreter/command';
import { buildTreeCommands } from './build-tree';
import { deprecatedCommands } from './deprecated';
import { directoryCommands } from './directory';
import { exportCommand } from './install/export';
import { install } from './install/install';
import { defineProperty } from './properties/define-property';
import { getProperty } from './properties/get-property';
import { getterCommands } from './properties/getters';
import { setProperty } from './properties/set-property';
import { setterCommands } from './properties/setters';
import { queryCommands } from './queries';
import { removedCommands } from './removed';
import { sourceListCommands } from './source-lists';
import { addTargetCommands } from './targets/add-target';
import { customCommands } from './targets/custom';
import { targetLinkLibraries } from './targets/link-libraries';
import { usageRequirementCommands } from './targets/usage-requirements';
import { testCommands } from './tests';

export const projectCommands: Commands = {
  define_property: defineProperty,
  get_property: getProperty,
  set_property: setProperty,
  ...getterCommands,
  ...setterCommands,
  ...addTargetCommands,
  ...customCommands,
  ...usageRequirementCommands,
  target_link_libraries: targetLinkLibraries,
  ...directoryCommands,
  ...testCommands,
  ...sourceListCommands,
  install,
  export: exportCommand,
  ...buildTreeCommands,
  ...queryCommands,
  ...deprecatedCommands,
  ...removedCommands,
};
