import type { Subcommands } from '../../data/subcommands';
import { PERMISSIONS } from '../permissions';
import { Copier } from './copier';
import { Installer } from './installer';
import { parseCopyRequest } from './request';

const FORM =
  `<file:file>... [DESTINATION <dir:directory>] [NO_SOURCE_PERMISSIONS|USE_SOURCE_PERMISSIONS] [FILE_PERMISSIONS ${PERMISSIONS}] ` +
  `[DIRECTORY_PERMISSIONS ${PERMISSIONS}] [FOLLOW_SYMLINK_CHAIN] [FILES_MATCHING] [PATTERN <pattern>] [REGEX <regex>] ` +
  `[EXCLUDE] [PERMISSIONS ${PERMISSIONS}]`;

export const copySubcommands: Subcommands = {
  COPY: { forms: [FORM], run: (cmake, args) => new Copier(cmake, parseCopyRequest(cmake, args)).run() },
  INSTALL: {
    forms: [`${FORM} -> CMAKE_INSTALL_MANIFEST_FILES`],
    run: (cmake, args) => new Installer(cmake, parseCopyRequest(cmake, args)).run(),
  },
};
