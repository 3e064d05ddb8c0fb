import assert from 'node:assert/strict';
import { test } from 'node:test';
import { builtInCommands } from '../../server/src/commands';
import { commandsForRun } from '../../server/src/commands/on-demand';

const describe = (commands) =>
  Object.keys(commands)
    .sort()
    .map((name) => {
      const { signature, since, projectOnly, expandsItself, specialize } = commands[name];
      return { name, signature, since, projectOnly, expandsItself, specializes: specialize !== undefined };
    });

test('a run has the same commands as analysis', () => {
  assert.deepEqual(describe(commandsForRun), describe(builtInCommands));
});
