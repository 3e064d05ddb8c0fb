import assert from 'node:assert/strict';
import { test } from 'node:test';
import { cases } from './cases';
import { byCMake } from './compare';

for (const input of cases) {
  test(input.name, { skip: input.skip }, () => assert.equal(input.evaluate(input), byCMake(input)));
}
