/** Completes targets, properties, modules, packages and paths. */
import { type CompletionItem, CompletionItemKind } from 'vscode-languageserver-types';
import type { Moment } from '../../analysis/moment';
import { PROPERTY_SCOPES, type PropertyScope } from '../../analysis/reference';
import { fromBytes, toBytes } from '../../interpreter/bytes';
import { expandList } from '../../interpreter/lists';
import { collapsePath, directoryOf } from '../../interpreter/paths';
import { hasUnknown } from '../../interpreter/unknown';
import { Alias } from '../../project/model/target';
import { parseTemplate } from '../../syntax/references';
import type { FeatureContext } from '../context';
import { typeName } from '../targets/identity';
import { concrete, documented, item, Rank } from './items';

const MOST_ENTRIES = 2000;

export function targetNames({ evaluation, document }: FeatureContext): CompletionItem[] {
  const made = (evaluation?.final.targets() ?? [])
    .filter(({ name }) => !hasUnknown(name))
    .map((target) =>
      item(fromBytes(target.name), CompletionItemKind.Class, Rank.Own, {
        detail: target instanceof Alias ? `alias of ${fromBytes(target.target.name)}` : typeName(target),
      }),
    );
  const written = document.tree.nodes.flatMap((node) =>
    node.kind === 'command' && /^add_(?:library|executable|custom_target)$/.test(node.lowerName)
      ? (node.args[0]?.text ?? [])
      : [],
  );
  return [
    ...made,
    ...written.filter((name) => !name.includes('$')).map((name) => item(name, CompletionItemKind.Class, Rank.Own)),
  ];
}

export function propertyNames({ reference }: FeatureContext, scope: PropertyScope | undefined): CompletionItem[] {
  const entries = (scope ? [scope] : PROPERTY_SCOPES).flatMap((each) => reference.properties(each));
  return concrete(entries).map((entry) => documented(entry, CompletionItemKind.Property, Rank.Known));
}

/** The folders that a command's paths are relative to. */
export class Folders {
  readonly source: string;

  constructor(
    private readonly context: FeatureContext,
    private readonly moment: Moment | undefined,
  ) {
    this.source = this.list('CMAKE_CURRENT_SOURCE_DIR')[0] ?? directoryOf(context.path);
  }

  /** The modules along CMAKE_MODULE_PATH, then the standard ones. */
  modules(): CompletionItem[] {
    const standard = this.context.reference
      .modules()
      .filter(({ name }) => !name.startsWith('Find') || name.startsWith('FindPackage'));
    return [
      ...this.named(this.list('CMAKE_MODULE_PATH'), /^(?!Find)(.+)\.cmake$/),
      ...standard.map((entry) => documented(entry, CompletionItemKind.Module)),
    ];
  }

  /** Those with a Find module, and those installed with a config file. */
  packages(): CompletionItem[] {
    const prefixes = [...this.list('CMAKE_PREFIX_PATH'), ...this.list('CMAKE_SYSTEM_PREFIX_PATH')];
    const libraries = [
      'lib',
      'lib64',
      'share',
      ...this.list('CMAKE_LIBRARY_ARCHITECTURE').map((name) => `lib/${name}`),
    ];
    const installed = prefixes
      .flatMap((prefix) => libraries.map((library) => collapsePath(`${prefix}/${library}/cmake`, this.source)))
      .flatMap((folder) => this.context.files.readDirectory(folder).map((name) => `${folder}/${name}`));
    return [
      ...this.named(this.list('CMAKE_MODULE_PATH'), /^Find(.+)\.cmake$/),
      ...this.context.reference.packages().map((entry) => documented(entry, CompletionItemKind.Module, Rank.Known)),
      ...this.named(installed, /^(.+?)(?:Config|-config)\.cmake$/).map((each) => ({ ...each, detail: 'installed' })),
    ];
  }

  /** What is in the folder that `typed` leads to. Folders are always offered, and files if `wanted`. */
  paths(typed: string, wanted: (name: string) => boolean): CompletionItem[] {
    const { files, path } = this.context;
    const written = toBytes(typed.slice(0, typed.lastIndexOf('/') + 1));
    const expanded = this.moment
      ? this.moment.certain(this.moment.expand(parseTemplate(written).parts))
      : written.replace(/^\$\{CMAKE_CURRENT_(?:SOURCE|LIST)_DIR\}/, directoryOf(path));
    if (typeof expanded !== 'string' || expanded.includes('$')) return [];
    const folder = collapsePath(expanded || '.', this.source);
    return files
      .readDirectory(folder)
      .filter((name) => !name.startsWith('.'))
      .slice(0, MOST_ENTRIES)
      .flatMap((name) => {
        if (files.kindOf(`${folder}/${name}`) === 'directory')
          return [item(fromBytes(name), CompletionItemKind.Folder, Rank.Own)];
        return wanted(name) ? [item(fromBytes(name), CompletionItemKind.File, Rank.Own)] : [];
      });
  }

  private list(variable: string): string[] {
    return expandList(this.moment?.certain(this.moment.value('variable', variable)) ?? '');
  }

  private named(folders: readonly string[], pattern: RegExp): CompletionItem[] {
    const names = folders.flatMap((folder) => this.context.files.readDirectory(collapsePath(folder, this.source)));
    return names
      .flatMap((name) => pattern.exec(name)?.[1] ?? [])
      .map((name) => item(fromBytes(name), CompletionItemKind.Module, Rank.Own));
  }
}
