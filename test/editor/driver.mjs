// Uses the packaged extension as a person does, in code-server. Run `npm run package`, then a script like this:
//
//   import { withEditor } from './test/editor/driver.mjs';
//
//   await withEditor({ folder: 'examples/greeter' }, async (editor) => {
//     await editor.open('CMakeLists.txt');
//     console.log(await editor.hover(26, 'WARNINGS'));       // a line, and text on it
//     await editor.screenshot('hover.png');
//     await editor.goTo(26, 'WARNINGS');
//     await editor.command('CMake Lens: Trace Variable');
//     await editor.waitForText('.part.panel', '-Wshadow');
//     await editor.theme('light');
//     await editor.goTo(12);                                 // the end of the line
//     await editor.type('\nmessage(${WAR');
//     await editor.press('Control+Space');
//     await editor.screenshot('completion.png', '.part.editor');
//   });
//
// Options: `folder`, `vsix`, `settings`, `trusted`, `width` and `height`. Edits are not saved unless the script saves
// them. `editor.page` is Playwright's page. If the script fails, the window is saved as .cache/failure.png.
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { startCodeServer } from './code-server.mjs';

const root = fileURLToPath(new URL('../..', import.meta.url));
const { name, version } = JSON.parse(readFileSync(path.join(root, 'package.json'), 'utf8'));

const THEMES = { dark: ['Default Dark Modern', 'vs-dark'], light: ['Default Light Modern', 'vs'] };
const EDITOR = '.editor-group-container.active .monaco-editor';
const HOVER = '.monaco-hover:not(.hidden):visible';
const PICKER = '.quick-input-widget';

/** Runs in the page: the place of a text in a line of the editor, two characters into it. */
function pointOf(editor, [line, text]) {
  const number = [...editor.querySelectorAll('.line-numbers')].find((node) => node.textContent === String(line));
  const { top } = number.parentElement.style;
  const row = [...editor.querySelectorAll('.view-line')].find((node) => node.style.top === top);
  const walker = document.createTreeWalker(row, NodeFilter.SHOW_TEXT);
  const nodes = [];
  while (walker.nextNode()) nodes.push(walker.currentNode);
  let at = row.textContent.replaceAll('\u00a0', ' ').indexOf(text);
  if (at < 0) throw new Error(`Line ${line} has no "${text}": ${row.textContent}`);
  at += Math.min(2, text.length - 1);
  while (at >= nodes[0].length) at -= nodes.shift().length;
  const range = document.createRange();
  range.setStart(nodes[0], at);
  range.setEnd(nodes[0], at + 1);
  const { x, y, height } = range.getBoundingClientRect();
  return { x: x + 2, y: y + height / 2 };
}

/** For what shows only if it is asked for at the right time, such as after the extension has started. */
async function persist(action) {
  for (let attempt = 1; ; attempt++) {
    try {
      return await action({ timeout: 5000 });
    } catch (error) {
      if (attempt === 12) throw error;
    }
  }
}

class Editor {
  constructor({ page, profile }) {
    Object.assign(this, { page, profile });
  }

  press(key) {
    return this.page.keyboard.press(key);
  }

  type(text) {
    return this.page.keyboard.type(text, { delay: 30 });
  }

  /** Chooses an item of the open quick pick. */
  async pick(label) {
    await this.page.locator(`${PICKER} .monaco-list-row`, { hasText: label }).first().click();
  }

  async #ask(text) {
    await this.press('F1');
    await this.page.locator(`${PICKER} input[type=text]`).fill(text);
  }

  /** Runs a command of the palette by its title. */
  async command(title) {
    await persist(async (options) => {
      await this.#ask(`>${title}`);
      await this.page
        .locator(`${PICKER} .monaco-list-row`, { hasText: title })
        .first()
        .waitFor(options)
        .catch(async (error) => {
          await this.press('Escape');
          throw error;
        });
    });
    await this.pick(title);
  }

  /** Opens a file by its path in the folder. */
  async open(file) {
    await this.#ask(path.resolve(this.folder, file));
    await this.pick(path.basename(file));
    await this.page.locator(`${EDITOR}[data-uri$="/${file}"] .view-line`).first().waitFor();
  }

  /** Puts the cursor in a text on a line, or at the line's end. */
  async goTo(line, text) {
    await this.#ask(`:${line}`);
    await this.waitForText(PICKER, `Go to line ${line}`);
    await this.press('Enter');
    if (text === undefined) await this.press('End');
    await this.page.locator(`${EDITOR} .active-line-number`, { hasText: String(line) }).waitFor();
    if (text === undefined) return undefined;
    const point = await this.page.locator(EDITOR).first().evaluate(pointOf, [line, text]);
    await this.page.mouse.click(point.x, point.y);
    return point;
  }

  /** Rests the mouse on a text until a hover shows, and returns what that says. */
  async hover(line, text) {
    const hover = this.page.locator(HOVER, { hasNotText: 'Loading...' }).first();
    return persist(async (options) => {
      await this.page.mouse.move(0, 0);
      const { x, y } = await this.goTo(line, text);
      await this.page.mouse.move(x + 1, y);
      return hover.innerText(options);
    });
  }

  /** Waits until a part of the window shows a text, and returns all of its text. */
  waitForText(selector, text) {
    return this.page.locator(`${selector}:visible`, { hasText: text }).first().innerText();
  }

  /** `light` or `dark`. */
  async theme(kind) {
    const [theme, className] = THEMES[kind];
    await this.command('Preferences: Color Theme');
    await this.waitForText(PICKER, 'themes');
    await this.type(theme.replace('Default ', ''));
    await this.pick(theme);
    await this.page.locator(`.monaco-workbench.${className}`).waitFor();
  }

  /** Of the window, or of the part that a selector names. */
  async screenshot(file, selector) {
    await (selector ? this.page.locator(selector).first() : this.page).screenshot({
      path: file,
      animations: 'disabled',
    });
  }
}

export async function withEditor({ folder, vsix = path.join(root, `${name}-${version}.vsix`), ...options }, script) {
  const settings = { 'workbench.colorTheme': THEMES.dark[0], ...options.settings };
  const server = await startCodeServer({ ...options, vsix, settings });
  const editor = Object.assign(new Editor(server), { folder: path.resolve(folder) });
  try {
    await server.page.goto(`http://${server.authority}/?folder=${encodeURIComponent(editor.folder)}`);
    await server.page.locator('.explorer-folders-view .monaco-list-row').first().waitFor();
    return await script(editor);
  } catch (error) {
    await editor.screenshot(path.join(root, '.cache/failure.png'));
    throw error;
  } finally {
    await server.close();
  }
}
