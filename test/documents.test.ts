// No page of the manual, the walkthrough or the extension has a dead link or a missing picture.
import assert from 'node:assert/strict';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import MarkdownIt from 'markdown-it';
import { extensionPage } from '../scripts/extension-page.mjs';

const pages = ['.', 'docs', 'media/walkthrough'].flatMap((folder) =>
  readdirSync(folder).flatMap((name) => (name.endsWith('.md') ? path.join(folder, name) : [])),
);
const tokensOf = (text) => new MarkdownIt().parse(text, {});

function relativeTargets(text) {
  const inline = tokensOf(text).flatMap(({ children }) => children ?? []);
  const targets = inline.flatMap((token) => token.attrGet('href') ?? token.attrGet('src') ?? []);
  return targets.filter((target) => !/^\w+:/.test(target));
}

function anchorsIn(page) {
  const tokens = tokensOf(readFileSync(page, 'utf8'));
  const titles = tokens.filter((_, index) => tokens[index - 1]?.type === 'heading_open');
  return titles.map(({ content }) =>
    content
      .toLowerCase()
      .replace(/[^\w\- ]/g, '')
      .replaceAll(' ', '-'),
  );
}

test('each link leads to a file, and to a heading if it names one', () => {
  const dead = pages.flatMap((page) =>
    relativeTargets(readFileSync(page, 'utf8')).flatMap((target) => {
      const [name, anchor] = target.split('#');
      const file = name ? path.join(path.dirname(page), name) : page;
      return existsSync(file) && (!anchor || anchorsIn(file).includes(anchor)) ? [] : `${page}: ${target}`;
    }),
  );
  assert.deepEqual(dead, []);
});

test('the extension’s page keeps the words of the README, and refers to no file', () => {
  const readme = readFileSync('README.md', 'utf8');
  assert.ok(relativeTargets(readme).length > 0);
  assert.deepEqual(relativeTargets(extensionPage(readme)), []);
  assert.doesNotMatch(extensionPage(readme), /npm ci/);
  assert.equal(
    extensionPage('See [this](a.md).\n\n![x](b.png)\n\nMore').split('\n\nFor a tour')[0],
    'See this.\n\nMore',
  );
});
