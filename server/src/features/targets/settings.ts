/** A target's settings as titled lists, in the order in which the hover and the views show them. */
import type { CompileGroup, TargetDescription } from '../../generate/description';
import { convertItems, type Item } from '../../generate/items';

export interface SettingList {
  readonly title: string;
  readonly items: readonly Item[];
  /** Its items are paths, which may be shown from the source folder. */
  readonly hasPaths?: true;
}

const withItems = (lists: SettingList[]): SettingList[] => lists.filter(({ items }) => items.length > 0);

export function compileSettings({ definitions, includeDirectories, flags }: CompileGroup): SettingList[] {
  return withItems([
    { title: 'Definitions', items: definitions },
    { title: 'Include folders', items: includeDirectories, hasPaths: true },
    { title: 'Flags', items: flags },
  ]);
}

export function linkSettings({ dependencies, links, linkOptions, linkDirectories }: TargetDescription): SettingList[] {
  return withItems([
    { title: 'Links', items: convertItems(dependencies, ({ name }) => [name]) },
    { title: 'Link line', items: links, hasPaths: true },
    { title: 'Link options', items: linkOptions },
    { title: 'Link folders', items: linkDirectories, hasPaths: true },
  ]);
}

export function usageSettings({ interface: usage }: TargetDescription): SettingList[] {
  return withItems([
    { title: 'Definitions', items: usage.definitions },
    { title: 'Include folders', items: usage.includeDirectories, hasPaths: true },
    { title: 'Flags', items: usage.options },
    { title: 'Features', items: usage.features },
    { title: 'Libraries', items: usage.libraries, hasPaths: true },
  ]);
}

export function outputSettings({ target, output }: TargetDescription): SettingList[] {
  return withItems([{ title: target.imported ? 'Location' : 'Output', items: output, hasPaths: true }]);
}

export function sourceSettings({ sources }: TargetDescription): SettingList[] {
  return withItems([{ title: 'Sources', items: convertItems(sources, ({ path }) => [path]), hasPaths: true }]);
}

export function languageName(language: string): string {
  return language.replace(/^(OBJ)?CXX$/, '$1C++').replace(/^OBJ/, 'Objective-');
}
