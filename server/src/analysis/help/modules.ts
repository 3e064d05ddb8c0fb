// What the pages of the standard modules say only in prose: which keywords commands share, and a package's components.
import type { CommandDraft } from './command';
import { termLiterals } from './entry';
import type { Page } from './page';
import { walk } from './rst';

/** FetchContent takes the options of the download, update and patch steps, and a few of the directories. */
const CONTENT_OPTION =
  /^(?:DOWNLOAD|URL|HTTP|TLS|NETRC|GIT|SVN|HG|CVS|UPDATE|PATCH|SOURCE)(?:_|$)|TIMEOUT$|^(?:BINARY_DIR|LIST_SEPARATOR)$/;

/** By command: the command whose keywords it takes too, and which of them. */
const SHARED_KEYWORDS = new Map<string, [string, RegExp]>([
  ['FetchContent_Declare', ['ExternalProject_Add', CONTENT_OPTION]],
  ['FetchContent_Populate', ['ExternalProject_Add', CONTENT_OPTION]],
  ['pkg_search_module', ['pkg_check_modules', /./]],
]);

export function withSharedKeywords(commands: readonly CommandDraft[]): CommandDraft[] {
  return commands.map((command) => {
    const [source, pattern] = SHARED_KEYWORDS.get(command.name) ?? [];
    if (!pattern) return command;
    const shared = (commands.find(({ name }) => name === source)?.keywords ?? []).filter(
      ({ name }) => pattern.test(name) && !command.keywords.some((own) => own.name === name),
    );
    return { ...command, keywords: [...command.keywords, ...shared] };
  });
}

/** The terms of a section on components, and the items of a list that is introduced as one of components. */
export function componentsOf({ title, blocks }: Page): string[] | undefined {
  if (!title.startsWith('Find')) return undefined;
  const names: string[] = [];
  let introduction = '';
  for (const { block, parents } of walk(blocks)) {
    const section = parents.findLast(({ type }) => type === 'section');
    const isTopLevel = parents.every(({ type }) => type === 'section');
    if (block.type === 'section') introduction = '';
    else if (block.type === 'paragraph' && isTopLevel) introduction = block.text!;
    const isListed = section?.title?.endsWith('Components') || /(?:following|supported) components/i.test(introduction);
    if (!isListed || /Variables|Targets/.test(section?.title ?? '')) continue;
    if (block.type === 'definition' && isTopLevel) names.push(...termLiterals(block.term!));
    else if (block.marker !== undefined) names.push(/^``([^`]+)``/.exec(block.blocks?.[0]?.text ?? '')?.[1] ?? '');
  }
  const components = names.filter((name) => /^[A-Za-z][\w.+-]*$/.test(name) && !name.endsWith('_FOUND'));
  return components.length > 0 ? [...new Set(components)] : undefined;
}
