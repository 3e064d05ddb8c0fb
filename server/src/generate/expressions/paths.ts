/** `$<PATH:...>`, `$<PATH_EQUAL:...>` and `$<SHELL_PATH:...>`. */
import { PATH_COMPONENTS } from '../../commands/data/path/queries';
import { type PathSyntax, pathSyntax } from '../../commands/data/path/syntax';
import { expandList } from '../../interpreter/lists';
import { generatorOf } from '../../project/generator';
import { type ExpressionContext, ExpressionError } from './context';
import { bit, type Definitions, type Operation, withOperations } from './definition';

const syntaxOf = ({ cmake }: ExpressionContext): PathSyntax => pathSyntax(cmake.host.platform);

type Change = (syntax: PathSyntax, path: string, inputs: readonly string[], hasOption: boolean) => string;

/** From CMake 3.27 on, the first parameter is a list, and each of its paths is changed. */
function eachPath(count: number, option: string | undefined, change: Change): Operation {
  return {
    parameters: count === Infinity ? [1, Infinity] : [count, count],
    option,
    evaluate: ([paths, ...inputs], context, hasOption) =>
      (context.cmake.isAtLeast('3.27') ? expandList(paths) : [paths])
        .map((path) => change(syntaxOf(context), path, inputs, hasOption))
        .join(';'),
  };
}

function test(holds: (syntax: PathSyntax, path: string) => boolean): Operation {
  return { parameters: [1, 1], evaluate: ([path], context) => bit(holds(syntaxOf(context), path)) };
}

const normalIf = (normalizes: boolean, syntax: PathSyntax, path: string): string =>
  normalizes ? syntax.normal(path) : path;

const componentOperations = [...PATH_COMPONENTS].flatMap(([name, component]): Array<[string, Operation]> => {
  const option = name === 'EXTENSION' || name === 'STEM' ? 'LAST_ONLY' : undefined;
  return [
    [`GET_${name}`, eachPath(1, option, (syntax, path, _, lastOnly) => component(syntax, path, lastOnly))],
    [`HAS_${name}`, test((syntax, path) => component(syntax, path, false) !== '')],
  ];
});

function shellPath([list]: readonly string[], context: ExpressionContext): string {
  const syntax = syntaxOf(context);
  const paths = expandList(list);
  const isFull = (path: string): boolean => (syntax.windows ? /^(?:.:|[/\\])/ : /^[/~]/).test(path);
  const relative = paths.length === 0 ? '' : paths.find((path) => !isFull(path));
  if (relative !== undefined) throw new ExpressionError(`"${relative}" is not an absolute path.`);
  const generator = generatorOf(context.cmake).name;
  if (generator === 'MSYS Makefiles') return paths.map((path) => path.replace(/^(.):/, '/$1')).join(':');
  if (!syntax.windows || generator === 'Unix Makefiles') return paths.join(':');
  return paths.map((path) => syntax.native(path)).join(';');
}

export const pathExpressions: Definitions = {
  PATH: withOperations('3.24', 2, {
    ...Object.fromEntries(componentOperations),
    IS_ABSOLUTE: test((syntax, path) => syntax.isAbsolute(path)),
    IS_RELATIVE: test((syntax, path) => !syntax.isAbsolute(path)),
    IS_PREFIX: {
      parameters: [2, 2],
      option: 'NORMALIZE',
      evaluate(paths, context, normalizes) {
        const syntax = syntaxOf(context);
        const [prefix, path] = paths.map((each) => normalIf(normalizes, syntax, each));
        return bit(syntax.isPrefix(prefix, path));
      },
    },
    CMAKE_PATH: eachPath(1, 'NORMALIZE', (syntax, path, _, normalizes) =>
      normalIf(normalizes, syntax, syntax.fromNative(path)),
    ),
    NATIVE_PATH: {
      ...eachPath(1, 'NORMALIZE', (syntax, path, _, normalizes) => syntax.native(normalIf(normalizes, syntax, path))),
      since: '4.0',
    },
    APPEND: eachPath(Infinity, undefined, (syntax, path, inputs) =>
      inputs.reduce((joined, input) => syntax.generic(syntax.append(joined, input)), path),
    ),
    REMOVE_FILENAME: eachPath(1, undefined, (syntax, path) => syntax.removeFileName(path)),
    REPLACE_FILENAME: eachPath(2, undefined, (syntax, path, [name]) =>
      syntax.fileName(path) === '' ? path : syntax.append(syntax.removeFileName(path), name),
    ),
    REMOVE_EXTENSION: eachPath(1, 'LAST_ONLY', (syntax, path, _, lastOnly) => syntax.removeExtension(path, lastOnly)),
    REPLACE_EXTENSION: eachPath(
      2,
      'LAST_ONLY',
      (syntax, path, [extension], lastOnly) =>
        syntax.removeExtension(path, lastOnly) + extension.replace(/^[^.]/, '.$&'),
    ),
    NORMAL_PATH: eachPath(1, undefined, (syntax, path) => syntax.normal(path)),
    RELATIVE_PATH: eachPath(2, undefined, (syntax, path, [base]) => syntax.relative(path, base)),
    ABSOLUTE_PATH: eachPath(2, 'NORMALIZE', (syntax, path, [base], normalizes) =>
      normalIf(normalizes, syntax, syntax.isAbsolute(path) ? path : syntax.generic(syntax.append(base, path))),
    ),
  }),
  PATH_EQUAL: {
    since: '3.24',
    parameters: [2, 2],
    evaluate: ([left, right], context) => bit(syntaxOf(context).areEqual(left, right)),
  },
  SHELL_PATH: { since: '3.4', parameters: [1, 1], evaluate: shellPath },
};
