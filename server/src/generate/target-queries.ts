/** Answers what generator expressions ask about targets. */
import type { Target } from '../project/model';
import { lift } from '../project/model/unknowns';
import { artifactOf } from './artifacts';
import type { Build } from './build';
import type { ExpressionContext, TargetQueries } from './expressions/context';
import type { Generation } from './generation';
import { importedConfiguration } from './imported';
import { convertItems, withoutRepeats } from './items';
import { directLinks, linkClosure, linkInterface } from './link-graph';
import { linkLanguage } from './link-language';
import { objectFileOf } from './object-files';
import { requireCertain } from './paths';
import { sourcesOf } from './sources';
import { standardOf } from './standards';

export function targetQueries(generation: Generation): TargetQueries {
  const answer = <Value>({ configuration }: ExpressionContext, compute: (build: Build) => Value): Value =>
    generation.assuming(() => compute({ generation, config: configuration }));
  return {
    variable: (directory, name) => generation.variable(directory, name),
    findName: (name, directory) => generation.findName(name, directory),
    typeOf: (target) => generation.typeOf(target),
    lift: (compute) => lift(generation.cmake, compute),
    importedConfiguration: (target, context) =>
      answer(context, (build) => importedConfiguration(build, target)?.slice(1)),
    linkedTargets: (target, side, usage, context) =>
      answer(context, (build) => {
        const links =
          side === 'own'
            ? directLinks(build, target, usage)
            : linkInterface(build, target, context.head ?? target, usage);
        return requireCertain(convertItems(links, (library): Target[] => (library.target ? [library.target] : [])));
      }),
    linkClosure: (target, context) => answer(context, (build) => requireCertain(linkClosure(build, target, 'link'))),
    linkLanguage: (target, context) => answer(context, (build) => linkLanguage(build, target) ?? ''),
    artifact: (target, kind, context) => answer(context, (build) => artifactOf(build, target, kind)),
    objectFiles: (target, context) =>
      answer(context, (build) => {
        const compiled = convertItems(sourcesOf(build, target), (source) =>
          source.language && !source.unityFile ? [source] : [],
        );
        return requireCertain(withoutRepeats(compiled)).map(({ path, language }) => ({
          source: path,
          object: objectFileOf(build, target, path, language!),
        }));
      }),
    languageStandard: (target, language, context) =>
      answer(context, (build) => standardOf(build, target, language)?.level),
  };
}
