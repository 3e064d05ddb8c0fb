/** Links from arguments to the modules, subdirectories, packages and source files that they name. */
import type { DocumentLink, Position } from 'vscode-languageserver-types';
import type { Moment } from '../../analysis/moment';
import { matchBuiltIn } from '../../analysis/occurrences';
import type { CommandInFile } from '../../analysis/samples';
import { toBytes } from '../../interpreter/bytes';
import { expandList } from '../../interpreter/lists';
import { collapsePath, directoryOf } from '../../interpreter/paths';
import type { Role } from '../../interpreter/signature';
import { argumentAt } from '../../syntax/lookup';
import { commandAt, type FeatureContext } from '../context';
import { contentOf } from '../extents';

const MOST_LINKS = 5000;
const MOST_VISITS = 10;
const FILE_NAME = /^[^\s;<>*]*[^\s;<>*./]\.[A-Za-z][\w+]{0,9}$|^[^\s;<>*]*\bCMakeLists\.txt$/;
/** On a line that never ran, these can be taken from elsewhere in the file. */
const FOLDER_VARIABLE = /\$\{(\w+_(?:SOURCE|LIST)_DIR)\}/g;

export interface PathArgument {
  /** In bytes. */
  readonly text: string;
  /** The current source folder. */
  readonly directory: string;
  readonly moment: Moment | undefined;
}

/** What an argument certainly came to, or on a line that never ran, what it would. */
export function pathArgument(
  { evaluation }: FeatureContext,
  { path, node }: CommandInFile,
  index: number,
): PathArgument[] {
  const certain = (moment: Moment | undefined, name: string): string | undefined =>
    moment?.certain(moment.value('variable', name)) ?? undefined;
  const at = (moment: Moment | undefined, text: string | null | undefined): PathArgument[] =>
    text ? [{ text, moment, directory: certain(moment, 'CMAKE_CURRENT_SOURCE_DIR') ?? directoryOf(path) }] : [];
  const moments =
    evaluation
      ?.visitsOf(path, node)
      .slice(0, MOST_VISITS)
      .map((visit) => evaluation.before(visit)) ?? [];
  if (moments.length > 0) return moments.flatMap((moment) => at(moment, moment.certain(moment.argument(index))));

  const last = evaluation?.visitsIn(path).findLast(({ frame }) => frame.name === path);
  const moment = last && evaluation!.before(last);
  const folder = (_: string, name: string): string =>
    certain(moment, name) ?? (name.startsWith('CMAKE_CURRENT_') ? directoryOf(path) : '$');
  const text = toBytes(node.args[index].text).replace(FOLDER_VARIABLE, folder);
  return at(moment, text.includes('$') ? undefined : text);
}

function moduleFiles({ evaluation }: FeatureContext, { directory, moment }: PathArgument, fileName: string): string[] {
  const own = expandList(moment?.certain(moment.value('variable', 'CMAKE_MODULE_PATH')) ?? '');
  const standard = evaluation ? [`${evaluation.configuration.installation.root}/Modules`] : [];
  return [...own, ...standard].map((folder) => collapsePath(`${folder}/${fileName}`, directory));
}

function candidates(context: FeatureContext, role: Role | undefined, argument: PathArgument): string[] {
  const { text, directory, moment } = argument;
  const path = collapsePath(text, directory);
  if (role === 'subdirectory') return [`${path}/CMakeLists.txt`];
  if (role === 'module') return [...moduleFiles(context, argument, `${text}.cmake`), path];
  if (role !== 'package') return [path];
  const after = moment?.evaluation.after(moment.visit);
  const config = after?.certain(after.value('variable', `${text}_CONFIG`));
  return [...(config ? [config] : []), ...moduleFiles(context, argument, `Find${text}.cmake`)];
}

export function linkedFile(
  context: FeatureContext,
  place: CommandInFile,
  index: number,
  role: Role | undefined,
): string | undefined {
  const namesFile =
    role === 'module' || role === 'subdirectory' || role === 'package' || role === 'file' || role === 'source';
  // Sources are mostly listed in variables and in calls of functions, so any word that looks like a file counts.
  if (!namesFile && ((role !== undefined && role !== 'value') || !FILE_NAME.test(place.node.args[index].text)))
    return undefined;
  const found = pathArgument(context, place, index).map((argument) =>
    candidates(context, role, argument).find((path) => context.files.kindOf(path) === 'file'),
  );
  return found.every((path) => path === found[0]) ? found[0] : undefined;
}

export function rolesOf({ node }: CommandInFile): Array<Role | undefined> {
  return matchBuiltIn(node)?.args.map(({ parameter, isKeyword }) => (isKeyword ? 'property' : parameter?.role)) ?? [];
}

export function linkedFileAt(context: FeatureContext, position: Position): string | undefined {
  const place = commandAt(context, position);
  const index = place?.node.args.indexOf(argumentAt(place.node, context.document.offsetAt(position))!) ?? -1;
  return index < 0 ? undefined : linkedFile(context, place!, index, rolesOf(place!)[index]);
}

export function documentLinks(context: FeatureContext): DocumentLink[] {
  const { document, path, files } = context;
  const { tree } = document;
  const links: DocumentLink[] = [];
  for (const node of tree.nodes) {
    if (node.kind !== 'command' || links.length >= MOST_LINKS) continue;
    const place = { path, tree, node };
    const roles = rolesOf(place);
    node.args.forEach((argument, index) => {
      const file = linkedFile(context, place, index, roles[index]);
      if (!file) return;
      // A reference keeps its own hover and definition, so only the text after the last one is the link.
      const { offset, length } = contentOf(tree.text, node, argument);
      const skipped = argument.delimiter === 'bracket' ? 0 : argument.text.lastIndexOf('}') + 1;
      if (skipped < length)
        links.push({
          range: document.rangeOf(node, { offset: offset + skipped, length: length - skipped }),
          target: files.uriOf(file),
        });
    });
  }
  return links;
}
