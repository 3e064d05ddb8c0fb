/** What a CMake that is newer than the interpreter adds to the language, as the Help folder of its installation tells. */
import { POLICY_COUNT, policyName } from './policies';
import { compareVersions } from './values';

/** The newest release whose language the interpreter implements. */
export const NEWEST_KNOWN_RELEASE = '4.4';

/** A development build has its date as the patch number, and already has features of the next release. */
const FIRST_DATED_PATCH = 20000000;

export interface CommandPage {
  /** Keywords that the page dates later than the newest known release. */
  readonly addedKeywords: readonly string[];
  /** Every word on the page that could be a keyword or a named value. */
  readonly words: readonly string[];
}

export interface Additions {
  /** By command. Undefined where the installation has no Help for its own release, so that anything may be new. */
  readonly pages: ReadonlyMap<string, CommandPage> | undefined;
  /** The release that introduced each policy after those that the interpreter knows, in order. */
  readonly policyReleases: readonly string[];
}

/** Paths and text are in bytes. Neither method throws. */
export interface HelpFiles {
  read(path: string): string | undefined;
  readDirectory(path: string): readonly string[];
}

/** Pages that list values which a command accepts, beside the command's own page. */
const RELATED_PAGES: Readonly<Record<string, RegExp | undefined>> = {
  cmake_diagnostic: /^diagnostic\//,
  cmake_instrumentation: /^manual\/cmake-instrumentation/,
  target_compile_features: /^prop_gbl\/.*_KNOWN_FEATURES/,
};

const VERSION_NOTE = /\.\. versionadded:: *(\d+\.\d+)/;
const DEFINED_TERM = /^\s*``[A-Z].*``\s*(?:\n|$)/;
const KEYWORD = /(?<![\w<{$-])[A-Z][A-Z\d_]+(?![\w>{-])/g;

export function releaseOf(version: string): string {
  return /^\d+\.\d+/.exec(version)?.[0] ?? version;
}

export function isNewerThanKnown(version: string): boolean {
  return compareVersions(version, `${NEWEST_KNOWN_RELEASE}.${FIRST_DATED_PATCH}`) >= 0;
}

/** Undefined for a release that the interpreter knows. */
export function readAdditions(files: HelpFiles, root: string, version: string): Additions | undefined {
  if (!isNewerThanKnown(version)) return undefined;
  const help = `${root}/Help`;
  const policyReleases: string[] = [];
  for (let policy = POLICY_COUNT; ; policy++) {
    const release = VERSION_NOTE.exec(files.read(`${help}/policy/${policyName(policy)}.rst`) ?? '')?.[1];
    if (release === undefined) break;
    policyReleases.push(release);
  }
  // Help from another release cannot show that this one lacks a command.
  const isCurrent = files.read(`${help}/release/${releaseOf(version)}.rst`) !== undefined;
  return { pages: isCurrent ? readCommandPages(files, help) : undefined, policyReleases };
}

function readCommandPages(files: HelpFiles, help: string): Map<string, CommandPage> {
  const pagesIn = (folder: string): string[] =>
    files.readDirectory(`${help}/${folder}`).flatMap((name) => (name.endsWith('.rst') ? `${folder}/${name}` : []));
  const others = ['diagnostic', 'manual', 'prop_gbl'].flatMap(pagesIn);
  return new Map(
    pagesIn('command').map((page) => {
      const name = page.slice('command/'.length, -'.rst'.length);
      const text = withIncludes(files, `${help}/command`, files.read(`${help}/${page}`) ?? '');
      const related = others.filter((other) => RELATED_PAGES[name]?.test(other));
      const all = [text, ...related.map((other) => files.read(`${help}/${other}`) ?? '')].join('\n');
      const words = [...new Set(all.match(/\b\w+[A-Z_]\w*/g))];
      return [name, { addedKeywords: addedKeywords(name, text), words }];
    }),
  );
}

function withIncludes(files: HelpFiles, folder: string, text: string): string {
  return text.replace(/^ *\.\. include:: (\S+)/gm, (_, name: string) => files.read(`${folder}/${name}`) ?? '');
}

/** The words that stand in a usage line or open a definition, and also beside the note of an unknown release. */
function addedKeywords(command: string, page: string): string[] {
  const paragraphs = page.split(/\n\s*\n/);
  const call = new RegExp(`^\\s*(?:\\.\\. signature::\\s+)?${command} ?\\(`);
  const usageIn = (paragraph: string): string =>
    call.test(paragraph) && paragraph.includes('<') ? paragraph : (DEFINED_TERM.exec(paragraph)?.[0] ?? '');
  const keywords = new Set(paragraphs.map(usageIn).join('\n').match(KEYWORD));
  const dated = paragraphs.flatMap((paragraph, at) => {
    const release = VERSION_NOTE.exec(paragraph)?.[1];
    if (release === undefined || !isNewerThanKnown(release)) return [];
    // A note with nothing else in its paragraph is about the text around it.
    const isAlone = paragraph.trim().replace(VERSION_NOTE, '') === '';
    const around = isAlone ? paragraphs.slice(Math.max(0, at - 1), at + 2) : [paragraph];
    return around.join('\n').match(KEYWORD) ?? [];
  });
  return [...new Set(dated)].filter((word) => keywords.has(word));
}
