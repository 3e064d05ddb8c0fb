/** The page of a profile: where the time went, the flame graph and the ranked lists. media/profile.html has the markup. */
import type { FlameFrame, Profile, ProfileEntry } from '../../server/src/profile-protocol';
import { formatCount, formatParts, formatTime, interpreterTime } from '../src/profile/format';
import type { FromPage, ToPage } from '../src/profile/messages';
import { FlameGraph } from './flame-graph';

declare function acquireVsCodeApi(): { postMessage(message: FromPage): void };

type ListName = keyof Profile['rankings'];

const LISTS: Record<ListName, string> = {
  functions: 'Functions',
  packages: 'Packages',
  checks: 'Checks',
  programs: 'Programs',
};
const OWN_RUN =
  'CMake runs the same checks and programs. The interpreter is that of CMake Lens, so its time differs from CMake’s.';

const editor = acquireVsCodeApi();
const byId = (id: string): HTMLElement => document.querySelector(`#${id}`)!;
const search = byId('search') as HTMLInputElement;
const graph = new FlameGraph(byId('flame'), { details: byId('details'), describe, onClick: open });

let profile: Profile | undefined;
let chosenList: ListName = 'functions';

/** Strings become text nodes, so no name is ever read as markup. */
function element(tag: string, className: string, ...content: Array<string | Node>): HTMLElement {
  const made = Object.assign(document.createElement(tag), { className });
  made.append(...content);
  return made;
}

function open({ location }: ProfileEntry): void {
  if (location) editor.postMessage({ type: 'open', location });
}

/** The file's name and its folder's, since most list files have the same name. */
function placeOf({ location }: ProfileEntry): string {
  if (!location || !profile) return '';
  const names = profile.files[location.file].split('/').slice(-2);
  return `${decodeURIComponent(names.join('/'))}:${location.line}`;
}

function describe(frame: FlameFrame): string {
  const { name, time, count, location, kind } = frame;
  const runs = location ? `, ${formatCount(count)}×` : '';
  // The generate step is no part of the interpreter's time.
  const hasGenerating = kind === 'generating' || (frame === profile?.root && profile.generating > 0);
  const parts = hasGenerating ? '' : ` (${formatParts(frame)})`;
  return [name, `${formatTime(time)}${runs}${parts}`, placeOf(frame)].filter(Boolean).join(' · ');
}

function showTotals({ root, generating }: Profile): void {
  const parts: Array<[kind: FlameFrame['kind'], label: string, time: number]> = [
    ['checks', 'Compiler checks', root.checks],
    ['programs', 'Programs', root.programs],
    ['interpreter', 'Interpreter', Math.max(0, interpreterTime(root) - generating)],
  ];
  if (generating > 0) parts.push(['generating', 'Generating', generating]);
  byId('bar').replaceChildren();
  byId('legend').replaceChildren();
  for (const [kind, label, time] of parts) {
    const share = root.time > 0 ? (100 * time) / root.time : 0;
    byId('bar').appendChild(element('i', kind)).style.width = `${share}%`;
    byId('legend').append(
      element('span', '', element('i', kind), `${label} ${formatTime(time)} (${share.toFixed(0)}%)`),
    );
  }
}

function rowOf(entry: ProfileEntry): HTMLElement {
  const { name, time, count, checks, programs } = entry;
  const link = Object.assign(element('button', 'link', name), { title: `${name}\n${placeOf(entry)}` });
  link.addEventListener('click', () => open(entry));
  const times = [time, checks, programs, interpreterTime(entry)].map((part) =>
    part >= 0.0005 ? formatTime(part) : '',
  );
  const numbers = [times[0], formatCount(count), ...times.slice(1)].map((text) => element('td', 'number', text));
  return element('tr', '', element('td', 'name', link), ...numbers);
}

function showList(): void {
  if (!profile) return;
  const { rankings } = profile;
  for (const tab of byId('tabs').querySelectorAll('button')) {
    const list = tab.value as ListName;
    tab.textContent = `${LISTS[list]} (${formatCount(rankings[list].total)})`;
    tab.ariaPressed = String(list === chosenList);
  }
  const { entries, total } = rankings[chosenList];
  const term = search.value.toLowerCase();
  const rows = entries.filter(({ name }) => name.toLowerCase().includes(term)).map(rowOf);
  byId('rows').replaceChildren(...rows);
  const remark = total > entries.length ? `Only the ${entries.length} most costly are listed.` : '';
  byId('remark').textContent = rows.length === 0 && total === entries.length ? 'None.' : remark;
}

function show(shown: ToPage): void {
  const { root, notes } = (profile = shown.profile);
  const commands = `${formatCount(root.count)} command${root.count === 1 ? '' : 's'}`;
  byId('title').textContent = `${shown.title}: ${formatTime(root.time)}, ${commands}`;
  byId('notes').replaceChildren(...notes.map((note) => element('p', 'note', note)));
  byId('origin').textContent = shown.isOwnRun ? OWN_RUN : '';
  search.value = '';
  showTotals(profile);
  showList();
  graph.draw(root);
  editor.postMessage({ type: 'drawn', frames: graph.drawn });
}

for (const list of Object.keys(LISTS) as ListName[]) {
  const tab = byId('tabs').appendChild(Object.assign(element('button', '', LISTS[list]), { value: list }));
  tab.addEventListener('click', () => {
    chosenList = list;
    showList();
  });
}
search.addEventListener('input', () => {
  graph.highlight(search.value);
  showList();
});
window.addEventListener('message', ({ data }: MessageEvent<ToPage>) => show(data));
editor.postMessage({ type: 'ready' });
