/** Completes targets, properties, modules, packages and paths. */
import { CompletionItemKind } from 'vscode-languageserver-types';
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
import { concrete, documented, item, Rank, type Suggestion } from './items';

const MOST_ENTRIES = 2000;

export function targetNames({ evaluation, document }: FeatureContext): Suggestion[] {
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

export function propertyNames({ reference }: FeatureContext, scope: PropertyScope | undefined): Suggestion[] {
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
  modules(): Suggestion[] {
    const standard = this.context.reference
      .modules()
      .filter(({ name }) => !name.startsWith('Find') || name.startsWith('FindPackage'));
    return [
      ...this.named(this.list('CMAKE_MODULE_PATH'), /^(?!Find)(.+)\.cmake$/),
      ...standard.map((entry) => documented(entry, CompletionItemKind.Module)),
    ];
  }

  /** Those with a Find module, and those installed with a config file. */
  packages(): Suggestion[] {
    return [
      ...this.named(this.list('CMAKE_MODULE_PATH'), /^Find(.+)\.cmake$/),
      // A package may come with a config file, so the age of its Find module says nothing.
      ...this.context.reference
        .packages()
        .map((entry) => documented({ ...entry, added: undefined }, CompletionItemKind.Module, Rank.Known)),
      ...this.installed().map((name) => item(name, CompletionItemKind.Module, Rank.Own, { detail: 'installed' })),
    ];
  }

  /**
   * Those that the package's Find module documents, those that real projects ask it for, and those that are installed as
   * packages of their own, as `Qt6Widgets` and `boost_filesystem` are.
   */
  components(name: string): Suggestion[] {
    const { reference } = this.context;
    const prefix = name.toLowerCase();
    const siblings = this.installed()
      .filter((other) => other.toLowerCase().startsWith(prefix) && /^[A-Z_]/.test(other.slice(name.length)))
      .map((other) => other.slice(name.length).replace(/^_/, ''));
    // Keywords are in capitals.
    const usual = [...reference.commonUses(`find_package(${name}`).keys()].filter((word) => /[a-z]/.test(word));
    return [...(reference.package(name)?.components ?? []), ...usual, ...(name ? siblings : [])].map((component) =>
      item(component, CompletionItemKind.EnumMember, Rank.Own),
    );
  }

  /** What is in the folder that `typed` leads to. Folders are always offered, and files if `wanted`. */
  paths(typed: string, wanted: (name: string) => boolean): Suggestion[] {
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

  /** The names of the packages that have a config file below a prefix. */
  private installed(): string[] {
    const { files } = this.context;
    const chosen = [...this.list('CMAKE_PREFIX_PATH'), ...this.prefixesOfEnvironment()];
    const libraries = [
      'lib',
      'lib64',
      'share',
      ...this.list('CMAKE_LIBRARY_ARCHITECTURE').map((name) => `lib/${name}`),
    ];
    const below = (folder: string): string[] =>
      files
        .readDirectory(collapsePath(folder, this.source))
        .slice(0, MOST_ENTRIES)
        .map((name) => `${folder}/${name}`);
    const usual = [...chosen, ...this.list('CMAKE_SYSTEM_PREFIX_PATH')].flatMap((prefix) =>
      libraries.flatMap((library) => below(`${prefix}/${library}/cmake`)),
    );
    // The system's prefixes are too large to search for the other layouts, which vcpkg, Conan and ROS use.
    const others = chosen
      .flatMap((prefix) => [prefix, ...below(`${prefix}/share`)])
      .flatMap((folder) => [folder, `${folder}/cmake`]);
    return this.named([...usual, ...others], /^(.+?)(?:Config|-config)\.cmake$/).map(({ label }) => label);
  }

  private prefixesOfEnvironment(): string[] {
    const { moment, context } = this;
    const value = moment
      ? moment.certain(moment.value('environment', 'CMAKE_PREFIX_PATH'))
      : context.evaluation?.initialEnvironment('CMAKE_PREFIX_PATH');
    // Windows divides them by semicolons, and has colons after its drive letters.
    const isWindows = /^(?:[A-Za-z]:|\/\/)/.test(context.path);
    const prefixes = isWindows ? value?.replaceAll('\\', '/').split(';') : value?.split(':');
    return prefixes?.filter(Boolean) ?? [];
  }

  private list(variable: string): string[] {
    return expandList(this.moment?.certain(this.moment.value('variable', variable)) ?? '');
  }

  private named(folders: readonly string[], pattern: RegExp): Suggestion[] {
    const names = folders.flatMap((folder) => this.context.files.readDirectory(collapsePath(folder, this.source)));
    return names
      .flatMap((name) => pattern.exec(name)?.[1] ?? [])
      .map((name) => item(fromBytes(name), CompletionItemKind.Module, Rank.Own));
  }
}
