// Analysis of inline files, without a server. `‸` marks the cursor.
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { referenceCMake } from '../../scripts/reference.mjs';
import { Engine } from '../../server/src/engine';
import { localMachine } from '../../server/src/engine/machine';
import { diagnose } from '../../server/src/engine/diagnostics';
import { readSettings } from '../../server/src/settings';
import { scratchFolder } from './differential';

export const CURSOR = '‸';
export const PROJECT = 'cmake_minimum_required(VERSION 3.25)\nproject(Demo NONE)\n';

/** Splits the marks off a text: `{ text, positions }`. */
export function withoutCursors(marked) {
  const pieces = marked.split(CURSOR);
  const positions = pieces.slice(0, -1).map((_, index) => {
    const lines = pieces
      .slice(0, index + 1)
      .join('')
      .split(/\r?\n/);
    return { line: lines.length - 1, character: lines.at(-1).length };
  });
  return { text: pieces.join(''), positions };
}

/**
 * `input` is a script's text, or texts by relative path. The file with the cursor, else the first, is opened.
 * `context` is that file's, `position` is its first cursor, and `tidy` takes the scratch folder out of a text.
 */
export function analyse(input, settings = {}) {
  const marked = typeof input === 'string' ? { 'script.cmake': input } : input;
  const names = Object.keys(marked);
  const name = names.find((each) => marked[each].includes(CURSOR)) ?? names[0];
  const { text, positions } = withoutCursors(marked[name]);
  const root = scratchFolder({ ...marked, [name]: text });
  return open(root, name, text, positions, settings, new Engine(localMachine(path.resolve('dist'))));
}

function open(root, name, text, positions, settings, engine) {
  const uriOf = (relative) => pathToFileURL(path.join(root, relative)).href;
  const all = readSettings({ cmakePath: referenceCMake, ...settings });
  engine.configure([{ uri: pathToFileURL(root).href, settings: all }], all);
  const uri = uriOf(name);
  engine.setText(uri, text);
  return {
    engine,
    root,
    uri,
    uriOf,
    positions,
    position: positions[0],
    get context() {
      return engine.contextFor(uri);
    },
    /** The same files, as they were at the start, in another engine. */
    twin: (other = new Engine(localMachine(path.resolve('dist')))) =>
      open(root, name, text, positions, settings, other),
    /** Of one file, by relative path. */
    diagnostics: (relative = name) => diagnose(engine, engine.openUris).diagnostics.get(uriOf(relative)) ?? [],
    tidy: (output) => output.replaceAll(`${pathToFileURL(root).href}/`, '').replaceAll(root, '<root>'),
  };
}
