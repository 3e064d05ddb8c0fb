// Reads the files in cases/. A case starts with "## name | option ...", and "#### path" starts another file of it.
// The options are arguments for CMake, NAME=value for the environment, and these:
//   project  the text follows cmake_minimum_required() and project() in a CMakeLists.txt
//   bare     the text is the whole CMakeLists.txt
//   each     each line is a case of its own, with " & " for a line break
//   cmake3   it runs with CMake 3 as the installation
//   built    it runs through the built command, not in this process
//   traced   it runs a second time with --trace-expand, which turns the specialized forms of commands off
import { readdirSync, readFileSync } from 'node:fs';
import { byInterpreter, byProduct, cmake3 } from './compare';

const FOLDER = 'test/language/cases';
const PREAMBLE = 'cmake_minimum_required(VERSION 3.25)\nproject(P NONE)\n';

function casesIn(section) {
  const [, name, optionText = '', content] = /^(.*?)(?: \| (.*))?\n([^]*)$/.exec(section);
  const options = optionText.split(' ');
  const has = (option) => options.includes(option);
  const [main, ...others] = content.split(/^#### (.*)\n/m);
  const files = Object.fromEntries(others.flatMap((path, at) => (at % 2 === 0 ? [[path, others[at + 1]]] : [])));
  const env = Object.fromEntries(options.filter((option) => /^\w+=/.test(option)).map((option) => option.split('=')));
  const isProject = has('project') || has('bare');
  const args = [
    ...options.filter((option) => option.startsWith('-')),
    ...(isProject ? ['-S.', '-Bbuild'] : ['-P', 'main.cmake']),
  ];
  const texts = has('each') ? main.trim().split('\n') : [main];
  return texts.flatMap((text) =>
    [[], ...(has('traced') ? [['--trace-expand', ...(isProject ? ['--trace-source=CMakeLists.txt'] : [])]] : [])].map(
      (tracing) => ({
        name: [name, has('each') && text, tracing[0]].filter(Boolean).join(': '),
        skip: has('cmake3') && !cmake3 && 'needs CMake 3',
        evaluate: has('built') ? byProduct : byInterpreter,
        cmake: has('cmake3') ? cmake3 : undefined,
        args: [...tracing, ...args],
        env,
        files: {
          ...files,
          [isProject ? 'CMakeLists.txt' : 'main.cmake']:
            `${has('project') ? PREAMBLE : ''}${has('each') ? text.replaceAll(' & ', '\n') : text}\n`,
        },
      }),
    ),
  );
}

export const cases = readdirSync(FOLDER).flatMap((file) =>
  readFileSync(`${FOLDER}/${file}`, 'utf8').split(/^## /m).slice(1).flatMap(casesIn),
);
