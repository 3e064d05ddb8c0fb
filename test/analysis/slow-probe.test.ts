import assert from 'node:assert/strict';
import path from 'node:path';
import { test } from 'node:test';
import { referenceCMake } from '../../scripts/reference.mjs';
import { LimitReached } from '../../server/src/analysis/budget';
import { StoredResults } from '../../server/src/engine/results';
import { Workspace } from '../../server/src/engine/workspace';
import { DiskView } from '../../server/src/host/disk-view';
import { realSurroundings } from '../../server/src/engine/surroundings';
import { readSettings } from '../../server/src/settings';
import { scratchFolder } from '../support/differential';

test('the time that a compiler probe takes does not count against the evaluation', () => {
  let seconds = 0;
  const watchdog = () => {
    const started = seconds;
    return () => {
      if (seconds - started > 30) throw new LimitReached('it took too long');
    };
  };
  const probe = () => {
    seconds += 60;
    return { reason: 'there is no compiler' };
  };
  const view = new DiskView();
  const surroundings = realSurroundings(view, new StoredResults(view, () => []), path.resolve('dist'), watchdog);
  const workspace = new Workspace({ ...surroundings, toolchain: () => ({ probe }) }, undefined, () => seconds * 1000, {
    noteChange() {},
    checkFeature() {},
  });
  const root = scratchFolder({
    'CMakeLists.txt':
      'cmake_minimum_required(VERSION 3.25)\nproject(P C)\nforeach(i RANGE 2000)\nset(A 1)\nendforeach()',
  });
  const settings = readSettings({ cmakePath: referenceCMake });
  workspace.setFolders([{ path: root, settings }], settings);
  assert.equal(workspace.evaluationFor(`${root}/CMakeLists.txt`).cutShort, undefined);
  assert.ok(seconds >= 60);
});
