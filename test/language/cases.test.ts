import assert from 'node:assert/strict';
import { test } from 'node:test';
import { cases } from './cases';
import { byCMake, byInterpreter } from './compare';

for (const input of cases) {
  test(input.name, { skip: input.skip }, () => assert.equal(byInterpreter(input), byCMake(input)));
}
