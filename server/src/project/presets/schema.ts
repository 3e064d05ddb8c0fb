// The shape of a preset file. Fields are listed in the order in which CMake reports their faults.
import { member, members, type Fault, type Node } from './json';
import type { PresetSwitches } from './types';

export type Condition =
  | boolean
  | { type: 'const'; value: boolean }
  | { type: 'equals' | 'notEquals'; lhs: string; rhs: string }
  | { type: 'inList' | 'notInList'; string: string; list: string[] }
  | { type: 'matches' | 'notMatches'; string: string; regex: string }
  | { type: 'anyOf' | 'allOf'; conditions: Condition[] }
  | { type: 'not'; condition: Condition };

export type CacheValue = null | boolean | string | { type?: string; value: boolean | string };

/** A configure preset as it is written. */
export interface PresetFields extends Partial<Omit<PresetSwitches, 'architecture' | 'toolset'>> {
  name: string;
  inherits?: string | string[];
  hidden?: boolean;
  displayName?: string;
  description?: string;
  generator?: string;
  architecture?: string | PresetSwitches['architecture'];
  toolset?: string | PresetSwitches['toolset'];
  toolchainFile?: string;
  graphviz?: string;
  binaryDir?: string;
  installDir?: string;
  cacheVariables?: Record<string, CacheValue>;
  environment?: Record<string, string | null>;
  condition?: Condition | null;
}

interface FieldContext {
  readonly field: string;
  readonly preset: string;
  readonly allowsComments: boolean;
  /** Whether the CMake that reads the file knows version 12. */
  readonly knowsVersion12: boolean;
}

type Check = (node: Node, place: FieldContext) => Fault[];
type Fields = Readonly<Record<string, Check>>;

export const faultAt = (node: Node, message: string): Fault[] => [
  { message, offset: node.offset, bare: node.type === 'null' },
];

/** The fields of `warnings` and of `errors` that came with version 12, which also renamed `dev` to `author`. */
const NEW_WARNINGS = ['author', 'experimental', 'installAbsoluteDestination', 'policy'];
export const SWITCHES_SINCE_12 = { warnings: NEW_WARNINGS, errors: [...NEW_WARNINGS, 'uninitialized', 'unusedCli'] };

const about = (novelty: string, faults: Fault[]): Fault[] => faults.map((fault) => ({ ...fault, novelty }));

const fail =
  (message: string): Check =>
  (node) =>
    faultAt(node, message);
const anything: Check = () => [];
const invalidPreset = fail('Invalid preset');

/** Picks the check by the node's JSON type. */
const byType =
  (checks: Partial<Record<Node['type'], Check>>, otherwise: Check): Check =>
  (node, place) =>
    (checks[node.type] ?? otherwise)(node, place);

const expected =
  (what: string): Check =>
  (node, { field }) =>
    faultAt(node, `"${field}" expected ${what}${node.children ? '' : `, got: ${node.value ?? ''}`}`);
const string = byType({ string: anything }, expected('a string'));
const boolean = byType({ boolean: anything }, expected('a bool'));

const oneOf =
  (...values: string[]): Check =>
  (node, place) => {
    if (values.includes(node.value)) return [];
    const faults = invalidPreset(node, place);
    return node.type === 'string' ? about(`the ${place.field} "${node.value}"`, faults) : faults;
  };

const arrayOf = (item: Check, otherwise: Check): Check =>
  byType(
    {
      array: (node, place) =>
        (node.children ?? []).flatMap((child, index) => item(child, { ...place, field: `$vector_item_${index}` })),
    },
    otherwise,
  );

const mapOf = (value: Check): Check =>
  byType(
    { object: (node, place) => members(node).flatMap(([key, child]) => value(child, { ...place, field: key.value })) },
    invalidPreset,
  );

function object(describe: (place: FieldContext) => string, fields: Fields, required: readonly string[] = []): Check {
  return (node, place) => {
    const what = describe(place);
    if (node.type !== 'object') return faultAt(node, `Invalid ${what}`);
    const known = Object.entries(fields).flatMap(([field, check]) => {
      const child = member(node, field);
      if (child) return check(child, { ...place, field });
      return required.includes(field) ? faultAt(node, `Missing required field "${field}" in ${what}`) : [];
    });
    const extra = members(node)
      .filter(([key]) => !Object.hasOwn(fields, key.value) && !(key.value === '$comment' && place.allowsComments))
      .sort(([a], [b]) => (a.value < b.value ? -1 : 1))
      .flatMap(([key, child]) =>
        about(`the field "${key.value}"`, faultAt(child, `Invalid extra field "${key.value}" in ${what}`)),
      );
    return [...known, ...extra];
  };
}

const group = (fields: Fields): Check => object(({ field }) => `"${field}"`, fields);
const switches = (...names: string[]): Check => group(Object.fromEntries(names.map((name) => [name, boolean])));
const diagnosticSwitches =
  (field: keyof typeof SWITCHES_SINCE_12, ...names: string[]): Check =>
  (node, place) =>
    switches(...names, ...(place.knowsVersion12 ? SWITCHES_SINCE_12[field] : []))(node, place);
const strings = byType({ string: anything }, arrayOf(string, invalidPreset));
const generatorSetting = byType(
  { string: anything, object: group({ value: string, strategy: oneOf('set', 'external') }) },
  invalidPreset,
);

const describeVariable = ({ field, preset }: FieldContext): string => `variable "${field}" for preset "${preset}"`;
const cacheVariable = byType(
  {
    null: anything,
    boolean: anything,
    string: anything,
    object: object(describeVariable, { type: string, value: byType({ boolean: anything }, string) }, ['value']),
  },
  (node, place) => faultAt(node, `Invalid CMake ${describeVariable(place)}`),
);

const invalidCondition: Check = (node, { preset }) => faultAt(node, `Invalid condition for preset "${preset}"`);
const condition: Check = (node, place) => {
  if (node.type === 'boolean') return [];
  const type: unknown = member(node, 'type')?.value;
  const fields = CONDITION_FIELDS.get(type as string);
  if (!fields && typeof type === 'string') return about(`the condition "${type}"`, invalidCondition(node, place));
  if (!fields) return invalidCondition(node, place);
  const describe = (): string => ` condition for preset "${place.preset}"`;
  return object(describe, { type: anything, ...fields }, Object.keys(fields))(node, place);
};
const EQUALS = { lhs: string, rhs: string };
const IN_LIST = { string, list: arrayOf(string, invalidCondition) };
const MATCHES = { string, regex: string };
const AGGREGATE = { conditions: arrayOf(condition, invalidCondition) };
const CONDITION_FIELDS = new Map<string, Fields>([
  ['const', { value: boolean }],
  ['equals', EQUALS],
  ['notEquals', EQUALS],
  ['inList', IN_LIST],
  ['notInList', IN_LIST],
  ['matches', MATCHES],
  ['notMatches', MATCHES],
  ['anyOf', AGGREGATE],
  ['allOf', AGGREGATE],
  ['not', { condition }],
]);

/** False if it has a part that only a newer CMake knows. */
export function isKnownCondition(written: Condition): boolean {
  if (typeof written === 'boolean') return true;
  if (written.type === 'not') return isKnownCondition(written.condition);
  if (written.type === 'anyOf' || written.type === 'allOf') return written.conditions.every(isKnownCondition);
  return CONDITION_FIELDS.has(written.type);
}

const presetName: Check = (node) => {
  if (node.type === 'string' && node.value) return [];
  return faultAt(node, `Invalid Preset Name${node.value ? `: ${node.value}` : ''}`);
};

const presetFields = object(
  () => 'Preset',
  {
    name: presetName,
    inherits: strings,
    hidden: boolean,
    vendor: byType({ object: anything }, invalidPreset),
    displayName: string,
    description: string,
    generator: string,
    architecture: generatorSetting,
    toolset: generatorSetting,
    toolchainFile: string,
    graphviz: string,
    binaryDir: string,
    installDir: string,
    cmakeExecutable: string,
    cacheVariables: mapOf(cacheVariable),
    environment: mapOf(byType({ null: anything, string: anything }, invalidPreset)),
    warnings: diagnosticSwitches('warnings', 'dev', 'deprecated', 'uninitialized', 'unusedCli', 'systemVars'),
    errors: diagnosticSwitches('errors', 'dev', 'deprecated'),
    debug: switches('output', 'tryCompile', 'find'),
    trace: group({
      mode: oneOf('on', 'off', 'expand'),
      format: oneOf('human', 'json-v1'),
      source: strings,
      redirect: string,
    }),
    condition: byType({ null: anything }, condition),
  },
  ['name'],
);

const configurePreset: Check = (node, place) =>
  presetFields(node, { ...place, preset: member(node, 'name')?.value ?? '' });
/** Build, test, package and workflow presets do not bear on configuring, so their fields are not checked. */
const otherPresets = arrayOf(
  byType({ object: anything }, fail('Invalid Preset')),
  fail('Invalid "configurePresets" field'),
);
const versionPart: Check = (node) =>
  Number.isInteger(node.value) && node.value >= 0 ? [] : faultAt(node, 'Invalid "version" field');
const invalidInclude = fail('Invalid "include" field');

const root = object(() => 'root object', {
  version: anything,
  configurePresets: arrayOf(configurePreset, fail('Invalid "configurePresets" field')),
  buildPresets: otherPresets,
  testPresets: otherPresets,
  packagePresets: otherPresets,
  workflowPresets: otherPresets,
  cmakeMinimumRequired: group({ major: versionPart, minor: versionPart, patch: versionPart }),
  include: arrayOf(byType({ string: anything }, invalidInclude), invalidInclude),
  vendor: byType({ object: anything }, fail('Invalid root object')),
  $schema: string,
});

export function shapeFaults(node: Node, version: number, knowsVersion12: boolean): Fault[] {
  return root(node, { field: '', preset: '', allowsComments: version >= 10, knowsVersion12 });
}
