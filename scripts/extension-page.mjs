// The text of the extension's page in an editor. Such a page can show only pictures and links with a public address,
// which the project does not have yet.

const RELATIVE = String.raw`\((?!https:)[^)\s]+\)`;

/** The README without its pictures, its links to other files, its list of those files, and how to build and test. */
export function extensionPage(readme) {
  const sections = readme.split(/^(?=## )/m).filter((section) => !section.startsWith('## Documentation'));
  const text = sections
    .join('')
    .replace(/^From a checkout[^]*?(?=^## )/m, '')
    .replace(new RegExp(String.raw`!\[[^\]]*\]${RELATIVE}\n*`, 'g'), '')
    .replace(new RegExp(String.raw`\[([^\]]*)\]${RELATIVE}`, 'g'), '$1');
  return `${text.trimEnd()}\n\nFor a tour with pictures, run **Welcome: Open Walkthrough** and choose CMake Lens.\n`;
}
