#!/usr/bin/env node
/** The cmake-lens command. */
import { writeSync } from 'node:fs';
import { builtInCommands } from '../commands';
import { RealHost } from '../host/real';
import { toBytes } from '../interpreter/bytes';
import { Interpreter } from '../interpreter/interpreter';
import { formatMessage, streamOf } from '../interpreter/messages';
import { collapsePath } from '../interpreter/paths';
import { applyDefinition, configureProject, defineStandardVariables, runScript } from '../project/session';

const host = new RealHost();
const args = process.argv.slice(2).map(toBytes);
const here = host.workingDirectory;
const isScript = args.includes('-P');
const folder = (flag: string): string => collapsePath(args.find((arg) => arg.startsWith(flag))?.slice(2) ?? '.', here);
const cmake = new Interpreter({
  mode: isScript ? 'script' : 'project',
  host,
  observer: {
    message: (message) =>
      writeSync(streamOf(message) === 'stdout' ? 1 : 2, formatMessage(message, folder('-S')), null, 'latin1'),
  },
  commands: builtInCommands,
  installation: { version: '4.3.1', root: `${__dirname}/cmake`, command: process.argv[1], bundled: true },
  sourceDirectory: folder('-S'),
  binaryDirectory: folder('-B'),
});
defineStandardVariables(cmake);
for (const argument of args) {
  const [, name, value] = /^-D([^=]*)=([^]*)$/.exec(argument) ?? [];
  if (name) applyDefinition(cmake, { name, type: 'UNINITIALIZED', value });
}
if (isScript) runScript(cmake, collapsePath(args[args.indexOf('-P') + 1], here), args);
else configureProject(cmake);
process.exitCode = cmake.hadError ? 1 : 0;
