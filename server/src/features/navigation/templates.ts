/** Where a variable is used by text that is configured: template files, and `@NAME@` in arguments. */
import type { Location } from 'vscode-languageserver-types';
import { fillsInTemplate } from '../../analysis/occurrences';
import type { CommandInFile } from '../../analysis/samples';
import { collapsePath, directoryOf } from '../../interpreter/paths';
import type { FeatureContext } from '../context';
import type { Document } from '../document';
import { commandsIn, isUsersFile, type Source } from './corpus';
import { pathArgument } from './links';

export interface TemplateUses {
  readonly locations: Location[];
  /** A template in which the name is also that of a C macro. */
  readonly definedIn: Document | undefined;
}

/** `sees` tells whether a command has the variable in view. */
export function templateUses(
  context: FeatureContext,
  sources: readonly Source[],
  name: string,
  sees: (place: CommandInFile) => boolean,
): TemplateUses {
  const literal = name.replace(/\W/g, '\\$&');
  const find = (document: Document, pattern: string, from = 0, to?: number): Location[] =>
    [...document.tree.text.slice(from, to).matchAll(new RegExp(pattern, 'g'))].map(({ index }) => ({
      uri: document.uri,
      range: document.rangeBetween(from + index, from + index + name.length),
    }));
  const atName = `(?<=@)${literal}(?=@)`;

  const templates = new Map<Document, boolean>();
  for (const place of commandsIn(
    sources,
    () => true,
    (node) => fillsInTemplate(node) && node.args.length > 0,
  )) {
    const options = place.node.args.map(({ text }) => text);
    if (options.includes('COPYONLY') || !sees(place)) continue;
    for (const { text, directory } of pathArgument(context, place, 0)) {
      const path = collapsePath(text, directory || directoryOf(place.path));
      const document = isUsersFile(context, path) ? context.files.document(path) : undefined;
      const atOnly = options.includes('@ONLY') || place.node.lowerName !== 'configure_file';
      if (document) templates.set(document, atOnly && templates.get(document) !== false);
    }
  }
  const hasAtName = (text: string): boolean => text.includes(`@${name}@`);
  const inArguments = commandsIn(sources, hasAtName, ({ args }) => args.some(({ text }) => hasAtName(text))).filter(
    sees,
  );
  return {
    locations: [
      ...[...templates].flatMap(([document, atOnly]) =>
        find(document, atOnly ? atName : `${atName}|(?<=\\$\\{)${literal}(?=\\})`),
      ),
      ...inArguments.flatMap(({ path, node }) =>
        find(context.files.document(path)!, atName, node.start, node.start + node.length),
      ),
    ],
    definedIn: [...templates.keys()].find(
      (document) => find(document, `#[ \\t]*cmakedefine(?:01)?[ \\t]+${literal}\\b`).length > 0,
    ),
  };
}
