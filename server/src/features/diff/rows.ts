/** Puts a difference into rows, which the editor shows as a tree and the command line as indented text. */
import type { Row } from '../../protocol';
import { oneLine } from '../markdown';
import { count } from '../wording';
import type { Change, Difference, TargetChange } from './compare';
import { PROJECT_PARTS, type ProjectPart, TARGET_PARTS, type TargetPart } from './facts';

const TITLES: Readonly<Record<TargetPart | ProjectPart, string>> = {
  sources: 'Sources',
  definitions: 'Definitions',
  includeDirectories: 'Include directories',
  flags: 'Flags',
  libraries: 'Libraries',
  linkOptions: 'Link options',
  options: 'Options',
  packages: 'Packages',
  messages: 'Messages',
  problems: 'Errors and warnings',
};
/** A group with more rows than this starts closed. */
const MOST_OPEN = 12;

function typeName(type: string): string {
  return type === 'UTILITY' ? 'custom target' : type.toLowerCase().replaceAll('_', ' ');
}

function rowOf({ change, value, uncertain, location }: Change, description?: string): Row {
  return {
    kind: change,
    label: oneLine(value.replace(/\s*\n\s*/g, ' '), 300),
    description: [description, uncertain && 'perhaps'].filter(Boolean).join(', ') || undefined,
    tooltip: uncertain ? `${value}\nWhether it is ${change} is not known, because ${uncertain}.` : value,
    location,
  };
}

function group(label: string, children: Row[]): Row[] {
  if (children.length === 0) return [];
  return [
    {
      kind: 'group',
      label,
      description: String(children.length),
      children,
      expanded: children.length <= MOST_OPEN || undefined,
    },
  ];
}

/** The certain ones come first. */
function changeRows(changes: readonly Change[]): Row[] {
  return changes.toSorted((a, b) => Number(!!a.uncertain) - Number(!!b.uncertain)).map((change) => rowOf(change));
}

function targetRow(target: TargetChange, isOpen: boolean): Row {
  const { change, name, type, formerType, location } = target;
  if (change !== 'changed') return rowOf({ ...target, change, value: name }, typeName(type));
  return {
    kind: 'changed',
    label: name,
    description: formerType ? `${typeName(formerType)} → ${typeName(type)}` : typeName(type),
    location,
    children: TARGET_PARTS.flatMap((part) => group(TITLES[part], changeRows(target[part]))),
    expanded: isOpen || undefined,
  };
}

export function differenceRows(difference: Difference): Row[] {
  const { targets, unknown } = difference;
  const isFew = targets.filter(({ change }) => change === 'changed').length <= 2;
  return [
    ...group(
      'Targets',
      targets.map((target) => targetRow(target, isFew)),
    ).map((row): Row => ({ ...row, expanded: true })),
    ...PROJECT_PARTS.flatMap((part) => group(TITLES[part], changeRows(difference[part]))),
    ...group(
      'More may differ, because',
      unknown.map((label) => ({ kind: 'unknown', label })),
    ).map((row) => ({ ...row, expanded: undefined })),
  ];
}

export function differenceSummary({ targets, options, packages, messages, problems, unknown }: Difference): string {
  // An option whose value has changed is listed with the old and with the new one.
  const optionNames = new Set(options.map(({ value }) => value.split('=')[0]));
  const packageNames = new Set(packages.map(({ value }) => value.split(' (')[0]));
  const counts = {
    target: targets.length,
    option: optionNames.size,
    package: packageNames.size,
    message: messages.length,
    problem: problems.length,
  };
  const parts = Object.entries(counts).flatMap(([noun, number]) => (number > 0 ? count(number, noun) : []));
  if (parts.length > 0) return `Differences: ${parts.join(', ')}.`;
  return unknown.length > 0 ? 'Nothing differs in what is known.' : 'Nothing differs.';
}
