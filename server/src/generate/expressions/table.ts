/** Every generator expression, by the name that CMake's manual gives it. `0` and `1` are the conditional expression. */
import { artifactExpressions } from './artifacts';
import { configurationExpressions } from './configuration';
import type { Definition } from './definition';
import { linkingExpressions } from './linking';
import { listExpressions } from './lists';
import { logicExpressions } from './logic';
import { pathExpressions } from './paths';
import { sourceExpressions } from './sources';
import { stringExpressions } from './strings';
import { propertyExpressions } from './target-properties';
import { targetExpressions } from './targets';
import { toolchainExpressions } from './toolchain';

export const EXPRESSIONS: ReadonlyMap<string, Definition> = new Map(
  Object.entries({
    ...logicExpressions,
    ...stringExpressions,
    ...listExpressions,
    ...pathExpressions,
    ...configurationExpressions,
    ...toolchainExpressions,
    ...linkingExpressions,
    ...sourceExpressions,
    ...targetExpressions,
    ...propertyExpressions,
    ...artifactExpressions,
  }),
);
