/** The expressions about the files that a target makes: `$<TARGET_FILE:...>` and its many relatives. */
import { upperCase } from '../../interpreter/bytes';
import { expandList } from '../../interpreter/lists';
import { projectPath } from '../../interpreter/path-spelling';
import { directoryOf, fileNameOf, joinPath } from '../../interpreter/paths';
import { Undecided } from '../../interpreter/unknown';
import { isOn } from '../../interpreter/values';
import { generatorOf } from '../../project/generator';
import type { Target } from '../../project/model/target';
import { type Artifact, type ExpressionContext, ExpressionError } from './context';
import type { Definition, Definitions } from './definition';
import {
  findTarget,
  isValidTargetName,
  isWarningRequested,
  outermostProperty,
  propertyOf,
  variableOf,
  warnOfPolicy,
} from './lookup';

function requireBinary(name: string, context: ExpressionContext): Target {
  if (!isValidTargetName(name)) throw new ExpressionError('Expression syntax not recognized.');
  const target = findTarget(context, name);
  if (!target) throw new ExpressionError(`No target "${name}"`);
  if (/^(?:OBJECT|INTERFACE|UTILITY)/.test(context.targets.typeOf(target))) {
    throw new ExpressionError(`Target "${name}" is not an executable or library.`);
  }
  const { name: property, target: owner } = outermostProperty(context) ?? {};
  if (owner === target && (property === 'SOURCES' || property === 'LINK_LIBRARIES') && !target.imported) {
    throw new ExpressionError(
      'Expressions which require the linker language may not be used while evaluating link libraries',
    );
  }
  return target;
}

function warnOfDependency(target: Target, context: ExpressionContext): void {
  if (isWarningRequested(context, 112, target.policies))
    warnOfPolicy(context, 112, `Dependency being added to target:\n  "${target.name}"\n`);
}

const isDllPlatform = (context: ExpressionContext): boolean =>
  variableOf(context, 'CMAKE_IMPORT_LIBRARY_SUFFIX') !== '';

/** Checks that the target may have the file, and finds it. `subject` is how an error names the expression. */
type Finder = (target: Target, subject: string, context: ExpressionContext) => Artifact | undefined;

function requireLinkable(target: Target, subject: string, executables: boolean): void {
  if (target.type !== 'EXECUTABLE' || (executables && isOn(propertyOf(target, 'ENABLE_EXPORTS')))) return;
  throw new ExpressionError(
    `${subject} is allowed only for libraries ${executables ? 'and executables ' : ''}with ENABLE_EXPORTS.`,
  );
}

function requireSoname(target: Target, subject: string, context: ExpressionContext): void {
  if (isDllPlatform(context)) throw new ExpressionError(`${subject} is not allowed for DLL target platforms.`);
  if (context.targets.typeOf(target) !== 'SHARED_LIBRARY')
    throw new ExpressionError(`${subject} is allowed only for SHARED libraries.`);
}

const findDebugDatabase: Finder = (target, subject, context) => {
  if (target.imported) throw new ExpressionError(`${subject} not allowed for IMPORTED targets.`);
  const language = context.targets.linkLanguage(target, context);
  if (!isOn(variableOf(context, `CMAKE_${language}_LINKER_SUPPORTS_PDB`)))
    throw new ExpressionError(`${subject} is not supported by the target linker.`);
  if (context.targets.typeOf(target) !== 'STATIC_LIBRARY') return context.targets.artifact(target, 'pdb', context);
  throw new ExpressionError(`${subject} is allowed only for targets with linker created artifacts.`);
};

const findImport: Finder = (target, _, context) => context.targets.artifact(target, 'import', context);

const findLinked: Finder = (target, subject, context) => {
  requireLinkable(target, subject, true);
  return context.targets.artifact(target, 'linker', context);
};

const findLinkedLibrary: Finder = (target, subject, context) => {
  requireLinkable(target, subject, false);
  if (isDllPlatform(context) && context.targets.typeOf(target) !== 'STATIC_LIBRARY') return undefined;
  return context.targets.artifact(target, findImport(target, subject, context) ? 'main' : 'linker', context);
};

const findLinkedImport: Finder = (target, subject, context) => {
  requireLinkable(target, subject, true);
  return findImport(target, subject, context);
};

const findSoname: Finder = (target, subject, context) => {
  requireSoname(target, subject, context);
  return context.targets.artifact(target, 'soname', context);
};

const findSonameImport: Finder = (target, subject, context) => {
  requireSoname(target, subject, context);
  const file = findImport(target, subject, context);
  const version = propertyOf(target, 'SOVERSION') ?? propertyOf(target, 'VERSION');
  if (!file || target.imported || !version) return file;
  const { prefix, base, postfix, suffix } = file;
  return { ...file, path: joinPath(directoryOf(file.path), `${prefix}${base}${postfix}.${version}${suffix}`) };
};

const PATH_PARTS = ['', '_NAME', '_DIR'] as const;
const ALL_PARTS = [...PATH_PARTS, '_BASE_NAME', '_PREFIX', '_SUFFIX'] as const;
type Part = (typeof ALL_PARTS)[number];

const PART_OF: Readonly<Record<Part, (file: Artifact) => string>> = {
  '': ({ path }) => path,
  _NAME: ({ path }) => fileNameOf(path),
  _DIR: ({ path }) => directoryOf(path),
  _BASE_NAME: ({ base, postfix }) => base + postfix,
  _PREFIX: ({ prefix }) => prefix,
  _SUFFIX: ({ suffix }) => suffix,
};

function excludesPostfix(options: readonly string[], { name }: { name: string }, context: ExpressionContext): boolean {
  if (options.length === 0) return false;
  if (!context.cmake.isAtLeast('4.2'))
    throw new ExpressionError(`$<${name}> expression requires exactly one parameter.`);
  if (options.length > 1) throw new ExpressionError('Unexpected parameters, require one or two parameters.');
  if (/^POSTFIX:(?:IN|EX)CLUDE$/.test(options[0])) return options[0] === 'POSTFIX:EXCLUDE';
  throw new ExpressionError('Wrong second parameter: "POSTFIX:INCLUDE" or "POSTFIX:EXCLUDE" is expected');
}

/** The expressions for the parts of one kind of file. */
function family(stem: string, parts: readonly Part[], find: Finder, since?: string): Definitions {
  const definitionOf = (part: Part): Definition => {
    const isOfPath = (PATH_PARTS as readonly Part[]).includes(part);
    return {
      since: isOfPath || since === '3.27' ? since : '3.15',
      parameters: [1, part === '_BASE_NAME' ? Infinity : 1],
      evaluate([name, ...options], context, call) {
        const withoutPostfix = excludesPostfix(options, call, context);
        const target = requireBinary(name, context);
        if (part === '_NAME' || part === '_DIR') warnOfDependency(target, context);
        const file = find(target, isOfPath ? stem : call.name, context);
        if (!file) return target.imported && stem === 'TARGET_FILE' && part === '' ? `${target.name}-NOTFOUND` : '';
        return withoutPostfix ? file.base : PART_OF[part](file);
      },
    };
  };
  return Object.fromEntries(parts.map((part) => [stem + part, definitionOf(part)]));
}

const BUNDLE_KINDS: Readonly<Record<string, readonly [property: string, innerFolders: RegExp]>> = {
  EXECUTABLE: ['MACOSX_BUNDLE', /\/Contents\/MacOS$/],
  MODULE_LIBRARY: ['BUNDLE', /\/Contents\/MacOS$/],
  SHARED_LIBRARY: ['FRAMEWORK', /\/Versions\/[^/]+$/],
  STATIC_LIBRARY: ['FRAMEWORK', /\/Versions\/[^/]+$/],
};

function ofBundle(since: string, select: (bundle: string, content: string) => string): Definition {
  return {
    since,
    parameters: [1, 1],
    evaluate([name], context, call) {
      const target = requireBinary(name, context);
      warnOfDependency(target, context);
      if (target.imported) throw new ExpressionError(`${call.name} not allowed for IMPORTED targets.`);
      const [property, innerFolders] = BUNDLE_KINDS[context.targets.typeOf(target)];
      if (!isOn(variableOf(context, 'APPLE')) || !isOn(propertyOf(target, property))) {
        throw new ExpressionError(`${call.name} is allowed only for Bundle targets.`);
      }
      const folder = directoryOf(context.targets.artifact(target, 'main', context)!.path);
      const bundle = folder.replace(innerFolders, '');
      return select(bundle, property === 'FRAMEWORK' ? bundle : folder.replace(/\/MacOS$/, ''));
    },
  };
}

function requireCompiled(name: string, types: readonly string[], context: ExpressionContext): Target {
  const target = findTarget(context, name);
  const subject = `Objects of target "${name}" referenced but`;
  if (!target) throw new ExpressionError(`${subject} no such target exists.`);
  if (types.includes(context.targets.typeOf(target).replace('_LIBRARY', ''))) return target;
  throw new ExpressionError(`${subject} is not one of the allowed target types (${types.join(', ')}).`);
}

const objects: Definition['evaluate'] = ([name, ...options], context) => {
  const { cmake, targets } = context;
  if (options.length > 0 && !cmake.isAtLeast('4.4'))
    throw new ExpressionError('$<TARGET_OBJECTS> expression requires exactly one parameter.');
  const target = requireCompiled(name, ['EXECUTABLE', 'STATIC', 'SHARED', 'MODULE', 'OBJECT'], context);
  if (target.imported) {
    const selected = targets.importedConfiguration(target, context) ?? upperCase(context.configuration);
    return propertyOf(target, `IMPORTED_OBJECTS_${selected}`) ?? propertyOf(target, 'IMPORTED_OBJECTS') ?? '';
  }
  const { source, binary } = target.owner.directory;
  const wanted = options
    .flatMap((option) => expandList(option.replace(/^SOURCE_FILES:/, '')))
    .flatMap((file) => [source, binary].map((base) => projectPath(cmake, file, base)));
  return targets
    .objectFiles(target, context)
    .filter((file) => options.length === 0 || wanted.includes(file.source))
    .map(({ object }) => object)
    .join(';');
};

function runtimeLibraries(name: string, context: ExpressionContext): string[] {
  const { targets } = context;
  const target = requireCompiled(name, ['EXECUTABLE', 'SHARED', 'MODULE'], context);
  if (!isDllPlatform(context)) return [];
  const shared = targets.linkClosure(target, context).filter((each) => targets.typeOf(each) === 'SHARED_LIBRARY');
  return shared.flatMap((each) => targets.artifact(each, 'main', context)?.path ?? []);
}

const intermediateDirectory: Definition['evaluate'] = ([name], context) => {
  if (name === '')
    throw new ExpressionError('$<TARGET_INTERMEDIATE_DIR:tgt> expression requires a non-empty target name.');
  if (!isValidTargetName(name)) throw new ExpressionError('Target name not supported.');
  const target = findTarget(context, name);
  if (!target) throw new ExpressionError(`Target "${name}" not found.`);
  const generator = generatorOf(context.cmake).name;
  if (
    context.cmake.analyst &&
    (generator === 'Xcode' || variableOf(context, 'CMAKE_INTERMEDIATE_DIR_STRATEGY') === 'SHORT')
  ) {
    throw new Undecided('the generator chooses the name of that folder');
  }
  const folder = generator.startsWith('Visual Studio') ? '' : 'CMakeFiles/';
  return joinPath(target.owner.directory.binary, `${folder}${target.name}.dir`);
};

export const artifactExpressions: Definitions = {
  ...family('TARGET_FILE', ALL_PARTS, (target, _, context) => context.targets.artifact(target, 'main', context)),
  ...family('TARGET_IMPORT_FILE', ALL_PARTS, findImport, '3.27'),
  ...family('TARGET_LINKER_FILE', ALL_PARTS, findLinked),
  ...family('TARGET_LINKER_LIBRARY_FILE', ALL_PARTS, findLinkedLibrary, '3.27'),
  ...family('TARGET_LINKER_IMPORT_FILE', ALL_PARTS, findLinkedImport, '3.27'),
  ...family('TARGET_SONAME_FILE', PATH_PARTS, findSoname),
  ...family('TARGET_SONAME_IMPORT_FILE', PATH_PARTS, findSonameImport, '3.27'),
  ...family('TARGET_PDB_FILE', [...PATH_PARTS, '_BASE_NAME'], findDebugDatabase, '3.1'),
  TARGET_BUNDLE_DIR: ofBundle('3.9', (bundle) => bundle),
  TARGET_BUNDLE_DIR_NAME: ofBundle('3.24', fileNameOf),
  TARGET_BUNDLE_CONTENT_DIR: ofBundle('3.9', (_, content) => content),
  TARGET_OBJECTS: { parameters: [1, Infinity], evaluate: objects },
  TARGET_RUNTIME_DLLS: {
    since: '3.21',
    parameters: [1, 1],
    evaluate: ([name], context) => runtimeLibraries(name, context).join(';'),
  },
  TARGET_RUNTIME_DLL_DIRS: {
    since: '3.27',
    parameters: [1, 1],
    evaluate: ([name], context) => [...new Set(runtimeLibraries(name, context).map(directoryOf))].join(';'),
  },
  TARGET_INTERMEDIATE_DIR: { since: '4.2', parameters: [1, 1], evaluate: intermediateDirectory },
};
