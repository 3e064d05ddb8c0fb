/** The fix for a source file that was deleted: taking it out of the list that names it. */
import { fromBytes } from '../../interpreter/bytes';
import { literalName, parseTemplate } from '../../syntax/references';
import type { Moment } from '../moment';
import type { RecordedVisit } from '../visit';
import { writesOf } from '../writes';
import type { Fix } from './finding';
import type { Item } from './roles';

/** The commands that wrote the variables which an argument refers to. */
function writersOf(moment: Moment, index: number): RecordedVisit[] {
  return parseTemplate(moment.visit.call.args[index].text)
    .references.flatMap((reference) => literalName(reference) ?? [])
    .flatMap((name) => writesOf(moment, 'variable', name))
    .flatMap(({ visit, fate }) => (visit && fate !== 'later' ? visit : []));
}

/** None unless exactly one argument, here or in a command that filled the list, gives that source and nothing else. */
export function removalOf(moment: Moment, { value, index }: Item): Fix[] {
  const isSource = (at: Moment, argument: number): boolean => at.argument(argument) === value;
  const isHere = isSource(moment, index) && !/^\$\{[^}]*\}$/.test(moment.visit.call.args[index].text);
  const places = isHere
    ? [{ call: moment.visit.call, at: index }]
    : [...new Set(writersOf(moment, index))].flatMap((visit) =>
        visit.call.args.flatMap((_, at) =>
          at > 0 && isSource(moment.evaluation.before(visit), at) ? { call: visit.call, at } : [],
        ),
      );
  if (places.length !== 1) return [];
  const [{ call, at }] = places;
  const { node, file } = call;
  const { offset, length } = node.args[at];
  const source = file.tree.text.slice(node.start, node.start + node.length);
  const [before, after] = [source.slice(0, offset), source.slice(offset + length)];
  // A line that holds nothing else goes as a whole. Otherwise a line break stays, since it may end a comment.
  const isAlone = /\n[ \t]*$/.test(before) && /^[ \t]*\r?\n/.test(after);
  const start = offset - /[ \t]*$/.exec(before)![0].length;
  const end = offset + length + (isAlone ? after.indexOf('\n') + 1 : 0);
  const edit = { path: file.path, node, offset: start, length: end - start, text: '' };
  return [{ title: `Remove ${fromBytes(value)} from the sources`, edit }];
}
