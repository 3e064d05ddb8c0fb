/** `string(JSON)`. */
import { CommandError } from '../../../interpreter/errors';
import type { Interpreter } from '../../../interpreter/interpreter';
import { wholeUnsigned32 } from '../integers';
import type { Subcommand } from '../subcommands';
import { JsonSyntaxFault, readJson } from './read';
import { areEqual, isArray, isContained, isObject, type Json, objectOf, sizeOf, typeOf } from './value';
import { writeJson } from './write';

type Path = readonly string[];

/** A failure that ERROR_VARIABLE can catch. The result then names `path`. */
class JsonFault {
  constructor(
    readonly text: string,
    readonly path?: Path,
  ) {}
}

const KEPT_DOCUMENTS = 8;

/** A loop tends to query the same few documents again and again. */
class RecentDocuments {
  private readonly documents: Array<{ text: string; root: Json }> = [];

  get(text: string): Json {
    const { documents } = this;
    const at = documents.findIndex((document) => document.text === text);
    if (at === 0) return documents[0].root;
    return this.add(text, at < 0 ? readJson(text) : documents.splice(at, 1)[0].root);
  }

  /** The text of an edited document, which is likely to be edited again. */
  write(root: Json): string {
    const text = writeJson(root);
    // Bytes that are no UTF-8 do not read back as they were.
    if (!text.includes('\\u')) this.add(text, root);
    return text;
  }

  private add(text: string, root: Json): Json {
    if (this.documents.unshift({ text, root }) > KEPT_DOCUMENTS) this.documents.pop();
    return root;
  }
}

function parse(cmake: Interpreter, text: string): Json {
  try {
    return cmake.memo(RecentDocuments).get(text);
  } catch (fault) {
    if (!(fault instanceof JsonSyntaxFault)) throw fault;
    throw new JsonFault(`failed parsing json string:${cmake.isAtLeast('4.0') ? `\n${text}\n` : ' '}${fault.text}`);
  }
}

function required(argument: string | undefined, what: string): string {
  if (argument === undefined) throw new JsonFault(`missing ${what}`);
  return argument;
}

function readIndex(text: string, path: Path, length = 2 ** 32 - 1): number {
  const index = wholeUnsigned32(text);
  if (index === undefined) throw new JsonFault(`expected an array index, got: '${text}'`, path);
  if (index >= length) throw new JsonFault(`expected an index less than ${length} got '${text}'`, path);
  return index;
}

/** The element of `parent` that the last step of `path` names. */
function childOf(parent: Json, path: Path): Json {
  const step = path.at(-1)!;
  if (isArray(parent)) return parent[readIndex(step, path, parent.length)];
  if (!isObject(parent)) {
    const need = `need element of OBJECT or ARRAY type to lookup '${step}' got ${typeOf(parent)}`;
    throw new JsonFault(`invalid path '${path.join(' ')}', ${need}`, path);
  }
  if (!parent.has(step)) throw new JsonFault(`member '${path.join(' ')}' not found`, path);
  return parent.get(step)!;
}

function resolve(root: Json, path: Path): Json {
  return path.reduce<Json>((parent, _, at) => childOf(parent, path.slice(0, at + 1)), root);
}

function wrongType(mode: string, wanted: string, value: Json, path?: Path): JsonFault {
  return new JsonFault(`${mode} needs to be called with an element of type ${wanted}, got ${typeOf(value)}`, path);
}

/** A copy of `parent` with `child` at the last step of `path`. An index past the end appends. */
function withChild(parent: Json, path: Path, child: Json): Json {
  const step = path.at(-1)!;
  if (isObject(parent)) return objectOf([...parent, [step, child]]);
  if (!isArray(parent)) throw wrongType('SET', 'OBJECT or ARRAY', parent);
  return parent.toSpliced(readIndex(step, path), 1, child);
}

function withoutChild(parent: Json, path: Path): Json {
  const step = path.at(-1)!;
  if (isObject(parent)) return new Map([...parent].filter(([name]) => name !== step));
  if (!isArray(parent)) throw wrongType('REMOVE', 'ARRAY or OBJECT', parent, path.slice(0, -1));
  return parent.toSpliced(readIndex(step, path, parent.length), 1);
}

/** A copy of `value` with the parent of the element at `path` changed. Parsed documents are shared, and stay intact. */
function edit(value: Json, path: Path, change: (parent: Json) => Json, depth = 1): Json {
  if (depth === path.length) return change(value);
  const here = path.slice(0, depth);
  return withChild(value, here, edit(childOf(value, here), path, change, depth + 1));
}

function plainText(value: Json): string {
  if (typeof value === 'boolean') return value ? 'ON' : 'OFF';
  return value === null ? '' : typeof value === 'string' ? value : writeJson(value);
}

type Query = (root: Json, args: Path, cmake: Interpreter) => string;

const member: Query = (root, args) => {
  const index = required(args.at(-1), 'member index');
  const object = resolve(root, args.slice(0, -1));
  if (!isObject(object)) throw wrongType('MEMBER', 'OBJECT', object, args.slice(0, -1));
  return [...object.keys()][readIndex(index, args, object.size)];
};

const length: Query = (root, path) => {
  const value = resolve(root, path);
  if (sizeOf(value) === undefined) throw wrongType('LENGTH', 'ARRAY or OBJECT', value, path);
  return String(sizeOf(value));
};

const remove: Query = (root, path, cmake) => {
  required(path.at(-1), 'member or index to remove');
  return cmake.memo(RecentDocuments).write(edit(root, path, (parent) => withoutChild(parent, path)));
};

const set: Query = (root, args, cmake) => {
  const text = required(args.at(-1), 'new value remove');
  required(args.at(-2), 'member name to add');
  const value = parse(cmake, text);
  const path = args.slice(0, -1);
  return cmake.memo(RecentDocuments).write(edit(root, path, (parent) => withChild(parent, path, value)));
};

const equal: Query = (root, [other], cmake) =>
  plainText(areEqual(root, parse(cmake, required(other, 'second json string argument'))));

const partialEqual: Query = (root, [other], cmake) =>
  plainText(isContained(root, parse(cmake, required(other, 'second json string argument'))));

interface Mode {
  readonly notation: string;
  readonly query: Query;
  readonly since?: string;
  /** Its input is a string as it stands, and no JSON. */
  readonly takesText?: boolean;
}

const LOOKUP = '<json-string> [<member|index>...]';
const MODES = new Map<string, Mode>([
  ['GET', { notation: LOOKUP, query: (root, path) => plainText(resolve(root, path)) }],
  ['GET_RAW', { notation: LOOKUP, query: (root, path) => writeJson(resolve(root, path)), since: '4.3' }],
  ['TYPE', { notation: LOOKUP, query: (root, path) => typeOf(resolve(root, path)) }],
  ['MEMBER', { notation: `${LOOKUP} <index>`, query: member }],
  ['LENGTH', { notation: LOOKUP, query: length }],
  ['REMOVE', { notation: '<json-string> <member|index>...', query: remove }],
  ['SET', { notation: '<json-string> <member|index>... <value>', query: set }],
  ['EQUAL', { notation: '<json-string1> <json-string2>', query: equal }],
  ['PARTIAL_EQUAL', { notation: '<json-pattern> <json-actual>', query: partialEqual, since: '4.4' }],
  ['STRING_ENCODE', { notation: '<string>', query: (text) => writeJson(text), since: '4.3', takesText: true }],
]);

function evaluate(cmake: Interpreter, [name, input, ...args]: readonly string[]): string {
  const exists = ({ since }: Mode): boolean => since === undefined || cmake.isAtLeast(since);
  const mode = MODES.get(required(name, 'mode argument'));
  if (!mode || !exists(mode)) {
    const names = [...MODES].filter((entry) => exists(entry[1])).map((entry) => entry[0]);
    const listed = names.join(', ').replace('EQUAL', ' EQUAL');
    // ERROR_VARIABLE must not get an error that a newer CMake may not have.
    if (cmake.newer?.isDocumented === false) throw new CommandError(`sub-command JSON got an invalid mode '${name}'.`);
    throw new JsonFault(`got an invalid mode '${name}', expected one of ${listed}`);
  }
  const text = required(input, 'json string argument');
  return mode.query(mode.takesText ? text : parse(cmake, text), args, cmake);
}

export const jsonSubcommand: Subcommand = {
  forms: [...MODES].map(
    ([name, mode]) => `<out-var:write> [ERROR_VARIABLE <error-var:write>] ${name} ${mode.notation}`,
  ),
  run(cmake, args) {
    let errorVariable: string | undefined;
    try {
      required(args[1], 'out-var argument');
      if (args[2] === 'ERROR_VARIABLE')
        cmake.set((errorVariable = required(args[3], 'error-var argument')), 'NOTFOUND');
      cmake.set(args[1], evaluate(cmake, args.slice(errorVariable === undefined ? 2 : 4)));
    } catch (fault) {
      if (!(fault instanceof JsonFault)) throw fault;
      if (args.length > 1) cmake.set(args[1], fault.path ? `${fault.path.join('-')}-NOTFOUND` : 'NOTFOUND');
      if (errorVariable === undefined) throw new CommandError(`sub-command JSON ${fault.text}.`);
      cmake.set(errorVariable, fault.text);
    }
  },
};
