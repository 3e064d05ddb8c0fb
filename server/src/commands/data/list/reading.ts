/** The subcommands of `list()` that leave the list as it is. */
import { CommandError } from '../../../interpreter/errors';
import { joinItems } from '../../../interpreter/recent-lists';
import type { Handler, Subcommands } from '../subcommands';
import { positionOf, readIndex, readItems, readPositions } from './items';

const length: Handler = (cmake, args) => {
  if (args.length !== 3) throw new CommandError('sub-command LENGTH requires two arguments.');
  cmake.set(args[2], String(readItems(cmake, args[1])?.length ?? 0));
};

const get: Handler = (cmake, args) => {
  if (args.length < 4) throw new CommandError('sub-command GET requires at least three arguments.');
  const last = args.length - 1;
  const items = readItems(cmake, args[1]);
  if (!items) return cmake.set(args[last], 'NOTFOUND');
  if (items.length === 0) throw new CommandError('GET given empty list');
  if (last === 3) return cmake.set(args[last], items[positionOf(cmake, readIndex(cmake, args[2]), items.length)]);
  const chosen = readPositions(cmake, args.slice(2, last), items.length).map((position) => items[position]);
  cmake.set(args[last], chosen.join(';'));
};

const join: Handler = (cmake, args) => {
  if (args.length !== 4)
    throw new CommandError(`sub-command JOIN requires three arguments (${args.length - 1} found).`);
  cmake.set(args[3], joinItems(readItems(cmake, args[1]) ?? [], args[2]));
};

const sublist: Handler = (cmake, args) => {
  if (args.length !== 5)
    throw new CommandError(`sub-command SUBLIST requires four arguments (${args.length - 1} found).`);
  const items = readItems(cmake, args[1]);
  if (!items?.length) return cmake.set(args[4], '');
  const begin = readIndex(cmake, args[2]);
  const count = readIndex(cmake, args[3]);
  const badCount = count < -1;
  // Since 3.27, a bad length is reported ahead of a start that is too large.
  if (begin < 0 || (begin >= items.length && !(badCount && cmake.isAtLeast('3.27')))) {
    throw new CommandError(`begin index: ${begin} is out of range 0 - ${items.length - 1}`);
  }
  if (badCount) throw new CommandError(`length: ${count} should be -1 or greater`);
  cmake.set(args[4], joinItems(items.slice(begin, count === -1 ? items.length : begin + count)));
};

const find: Handler = (cmake, args) => {
  if (args.length !== 4) throw new CommandError('sub-command FIND requires three arguments.');
  cmake.set(args[3], String(readItems(cmake, args[1])?.indexOf(args[2]) ?? -1));
};

export const readingSubcommands: Subcommands = {
  LENGTH: { forms: ['<list:read> <out-var:write>'], run: length },
  GET: { forms: ['<list:read> <index>... <out-var:write>'], run: get },
  JOIN: { forms: ['<list:read> <glue> <out-var:write>'], run: join },
  SUBLIST: { forms: ['<list:read> <begin> <length> <out-var:write>'], run: sublist },
  FIND: { forms: ['<list:read> <value> <out-var:write>'], run: find },
};
