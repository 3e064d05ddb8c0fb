/** Completes the names of commands, and whole blocks. */
import { CompletionItemKind, InsertTextFormat, type TextEdit } from 'vscode-languageserver-types';
import { builtInCommands } from '../../commands';
import { commandsOf } from '../../syntax/lookup';
import type { CommandNode, Tree } from '../../syntax/tree';
import type { FeatureContext } from '../context';
import type { Document } from '../document';
import { commandsDefinedIn, isBuiltIn, notationOf } from '../user-commands';
import { documented, item, Rank, type Suggestion } from './items';

const BLOCKS = {
  'if … endif': 'if(${1:condition})\n\t$0\nendif()',
  'if … else … endif': 'if(${1:condition})\n\t$2\nelse()\n\t$0\nendif()',
  'foreach … endforeach': 'foreach(${1:item} IN LISTS ${2:list})\n\t$0\nendforeach()',
  'foreach RANGE … endforeach': 'foreach(${1:index} RANGE ${2:stop})\n\t$0\nendforeach()',
  'while … endwhile': 'while(${1:condition})\n\t$0\nendwhile()',
  'function … endfunction': 'function(${1:name})\n\t$0\nendfunction()',
  'function with keywords … endfunction':
    'function(${1:name})\n\tcmake_parse_arguments(PARSE_ARGV 0 arg "${2:OPTION}" "${3:NAME}" "${4:SOURCES}")\n\t$0\nendfunction()',
  'macro … endmacro': 'macro(${1:name})\n\t$0\nendmacro()',
  'block … endblock': 'block()\n\t$0\nendblock()',
};

const BLOCK_START = /^(?:if|foreach|while|function|macro|block)$/;
/** The commands that continue or end a block. The group is the kind of block, unless that is `if`. */
const BLOCK_PARTS = /^(?:else|elseif|end(if|foreach|while|function|macro|block))$/;
/** After these, the cursor belongs behind the parentheses. */
const WITHOUT_ARGUMENTS = /^(?:else|end(?:if|foreach|while|function|macro|block)|break|continue|enable_testing)$/;

export function commandNames({ evaluation, reference, path, document }: FeatureContext): Suggestion[] {
  const files = [
    { path, tree: document.tree },
    ...(evaluation?.listFiles().filter((file) => !evaluation.isCMakesOwn(file.path)) ?? []),
  ];
  const own = files
    .flatMap((file) => [...commandsDefinedIn(file.path, file.tree).values()])
    .filter(({ name }) => /^\w+$/.test(name));
  // The commands of CTest scripts are documented among the rest, but CMake itself does not have them.
  const exists = (name: string): boolean => evaluation?.final.command(name) !== undefined;
  const entries = reference
    .commands()
    .filter(({ name, modules }) => modules || isBuiltIn(name.toLowerCase()) || exists(name));
  const builtIn = Object.keys(builtInCommands).filter((name) => !builtInCommands[name].since || exists(name));
  const rankOf = (name: string): Rank => (exists(name.toLowerCase()) || isBuiltIn(name) ? Rank.Known : Rank.Documented);
  return [
    ...own.map((command) =>
      item(command.name, CompletionItemKind.Function, Rank.Own, {
        detail: `${command.kind}(${notationOf(command)})`,
        documentation: command.comment || undefined,
      }),
    ),
    ...entries.map((entry) => documented(entry, CompletionItemKind.Function, rankOf(entry.name))),
    ...builtIn.map((name) =>
      item(name, CompletionItemKind.Function, Rank.Known, { added: builtInCommands[name].since }),
    ),
  ];
}

/** At the start of a statement that has no parentheses yet. */
export function newStatements(context: FeatureContext, offset: number): Suggestion[] {
  const open = innermostOpenBlock(context.document.tree, offset);
  const awaited = awaitedCommand(context.document.tree, offset);
  const names = commandNames(context).map((each) => {
    const block = BLOCK_PARTS.exec(each.label);
    if (!block) return each.label === awaited ? { ...each, rank: Rank.Awaited } : each;
    if ((block[1] ?? 'if') !== open?.lowerName) return { ...each, rank: Rank.Unlikely };
    return { ...each, rank: Rank.Expected, additionalTextEdits: indentingLike(context.document, open, offset) };
  });
  if (!context.settings.snippets) return names;
  const insertTextFormat = InsertTextFormat.Snippet;
  const calls = names.map((each) => ({
    ...each,
    insertTextFormat,
    insertText: WITHOUT_ARGUMENTS.test(each.label) ? `${each.label}()` : `${each.label}($0)`,
  }));
  const blocks = Object.entries(BLOCKS).map(([label, insertText]) =>
    item(label, CompletionItemKind.Snippet, Rank.Known, {
      insertTextFormat,
      insertText,
      filterText: label.split(' ')[0],
      added: builtInCommands[label.split(' ')[0]].since,
    }),
  );
  return [...calls, ...blocks];
}

/** Content that has been declared is next made available. */
function awaitedCommand(tree: Tree, offset: number): string | undefined {
  const last = commandsOf(tree).findLast(
    ({ start, args, lowerName }) => start < offset && args.length > 0 && lowerName.startsWith('fetchcontent_'),
  );
  return last?.lowerName === 'fetchcontent_declare' ? 'FetchContent_MakeAvailable' : undefined;
}

/** Gives the line at the offset the indentation of `head`. The editor does that for a typed `endif()`, but not a completed one. */
function indentingLike(document: Document, head: CommandNode, offset: number): TextEdit[] | undefined {
  const { text } = document.tree;
  const lineStart = (at: number): number => text.slice(0, at).lastIndexOf('\n') + 1;
  const indentation = (at: number): string => /^[ \t]*/.exec(text.slice(lineStart(at), at))![0];
  const [own, wanted, start] = [indentation(offset), indentation(head.start), lineStart(offset)];
  return own === wanted ? undefined : [{ range: document.rangeBetween(start, start + own.length), newText: wanted }];
}

/** Its first command. Only the text before the offset counts, since the block may have no end yet. */
function innermostOpenBlock(tree: Tree, offset: number): CommandNode | undefined {
  const open: CommandNode[] = [];
  for (const node of commandsOf(tree)) {
    const { lowerName, start, length } = node;
    if (start + length >= offset) break;
    if (BLOCK_START.test(lowerName)) open.push(node);
    else if (lowerName === `end${open.at(-1)?.lowerName}`) open.pop();
  }
  return open.at(-1);
}
