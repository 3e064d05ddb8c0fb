import assert from 'node:assert/strict';
import { test } from 'node:test';
import { cachedDataVersionTag } from 'node:v8';
import {
  restoreV8Defaults,
  tuneV8ForLargeHeap,
  tuneV8ForRun,
  tuneV8ForServerStart,
} from '../../server/src/host/v8-flags';

const skip = !/^11\.3\./.test(process.versions.v8) && 'this V8 is not tuned';

test("the defaults that we restore are V8's own, so that it accepts the code cache", { skip }, () => {
  const original = cachedDataVersionTag();
  for (const tune of [tuneV8ForRun, tuneV8ForServerStart, tuneV8ForLargeHeap]) {
    tune();
    assert.notEqual(cachedDataVersionTag(), original);
    restoreV8Defaults();
    assert.equal(cachedDataVersionTag(), original);
  }
});
