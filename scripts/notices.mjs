// Gathers the licences of all that the product carries of others.
import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';

const PACKAGE_FOLDER = /^.*node_modules\/(?:@[^/]+\/)?[^/]+/;

function noticeOf(folder) {
  const { name, version, license } = JSON.parse(readFileSync(path.join(folder, 'package.json'), 'utf8'));
  const files = readdirSync(folder).filter((file) => /^(?:licen[cs]e|copying|notice)/i.test(file));
  if (files.length === 0) throw new Error(`${name} is bundled, but has no licence file`);
  const texts = files.map((file) => readFileSync(path.join(folder, file), 'utf8').trim());
  return [`${name} ${version} (${license})`, ...texts].join('\n\n');
}

/** `inputs` are the source files of the bundles. */
export function thirdPartyNotices(inputs, cmakeLicense) {
  const folders = new Set(inputs.flatMap((file) => PACKAGE_FOLDER.exec(file) ?? []));
  const notices = [
    'CMake Lens includes the following work of others.',
    `CMake: the modules and templates in dist/cmake, and the documentation in dist/reference\n\n${cmakeLicense.trim()}`,
    ...new Set([...folders].map(noticeOf).sort()),
  ];
  return `${notices.join(`\n\n${'='.repeat(80)}\n\n`)}\n`;
}
