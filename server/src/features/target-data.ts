/** A project's targets as plain data, for `cmake-lens targets` and the request `cmakeLens/targets`. */
import type { Evaluation } from '../analysis/evaluation';
import type { TargetDescription } from '../generate/description';
import { isKnown, type Item, type Step } from '../generate/items';
import { describeStep } from '../generate/step-text';
import type { TargetDescriptions } from '../generate/target-descriptions';
import { fromBytes, toBytes } from '../interpreter/bytes';
import type { FileLine, ItemData, OriginData, TargetData, TargetsParams } from '../targets-protocol';
import type { FeatureContext } from './context';
import { Refusal } from './refusal';

/** Throws `Refusal` for a configuration that the project does not have. */
export function descriptionsFor({ final }: Evaluation, configuration: string | undefined): TargetDescriptions {
  const usual = final.targetDescriptions();
  if (configuration === undefined) return usual;
  const chosen = usual.configurations.find((each) => each.toUpperCase() === toBytes(configuration).toUpperCase());
  if (chosen !== undefined) return final.targetDescriptions(chosen);
  const remedy = final.generation.isMultiConfig
    ? `It has ${fromBytes(usual.configurations.join(', '))}.`
    : 'With this generator, CMAKE_BUILD_TYPE chooses the configuration.';
  throw new Refusal(`The project has no configuration "${configuration}". ${remedy}`);
}

const fileLine = ({ path, line = 1 }: { path: string; line?: number }): FileLine => ({ file: fromBytes(path), line });

function originData(step: Step): OriginData[] {
  if (!step.origin) return [];
  const [place, ...callers] = step.origin.backtrace.filter(({ line }) => line !== undefined).map(fileLine);
  return [{ ...place, what: fromBytes(describeStep(step)), ...(callers.length > 0 && { calledFrom: callers }) }];
}

function itemData<Value>(item: Item<Value>, textOf: (value: Value) => string): ItemData {
  if (!isKnown(item)) return { unknown: fromBytes(item.unknown) };
  const [first] = item.steps;
  return {
    value: fromBytes(textOf(item.value)),
    origins: item.steps.flatMap(originData),
    ...(first && !first.origin && { from: fromBytes(describeStep(first)) }),
    ...(item.conditional !== undefined && { conditional: true }),
    ...(item.system && { system: true }),
  };
}

const listData = (items: readonly Item[]): ItemData[] => items.map((item) => itemData(item, (text) => text));

function dependencyData({ dependencies }: TargetDescription): TargetData['dependencies'] {
  return dependencies.map((item) => ({
    ...itemData(item, ({ name, target }) => target?.name ?? name),
    ...(item.value && { visibility: item.value.visibility }),
    ...(item.value?.target && { isTarget: true }),
  }));
}

export function targetData(description: TargetDescription): TargetData {
  const { target } = description;
  return {
    name: fromBytes(description.name),
    type: description.type,
    definedAt: fileLine(target.origin.backtrace[0]),
    ...(target.imported && { imported: true }),
    ...(description.conditional !== undefined && { conditional: true }),
    output: listData(description.output),
    sources: description.sources.map((item) => itemData(item, ({ path }) => path)),
    dependencies: dependencyData(description),
    compile: description.compile.map((group) => ({
      language: group.language,
      sources: group.sources.map(fromBytes),
      definitions: listData(group.definitions),
      includeDirectories: listData(group.includeDirectories),
      flags: listData(group.flags),
    })),
    links: listData(description.links),
    linkOptions: listData(description.linkOptions),
    linkDirectories: listData(description.linkDirectories),
    interface: {
      definitions: listData(description.interface.definitions),
      includeDirectories: listData(description.interface.includeDirectories),
      options: listData(description.interface.options),
      features: listData(description.interface.features),
    },
  };
}

export function targets({ evaluation }: FeatureContext, params?: TargetsParams): TargetData[] | null {
  if (evaluation?.configuration.kind !== 'project') return null;
  return descriptionsFor(evaluation, params?.configuration).all().map(targetData);
}
