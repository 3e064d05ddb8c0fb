/** Finds a server's user and password in a .netrc file, for transfers that ask for that. */
import { CommandError } from '../../interpreter/errors';
import { attempt } from '../../interpreter/host';
import type { Interpreter } from '../../interpreter/interpreter';
import { inWorkingDirectory } from './locations';

function lookUp(text: string, hostName: string): string | undefined {
  for (const entry of text.replace(/^\s*#.*/gm, '').split(/(?<!\S)(?=machine\s|default(?!\S))/)) {
    const field = (name: string): string | undefined =>
      new RegExp(`(?<!\\S)${name}\\s+(?:"([^"]*)"|(\\S+))`).exec(entry)?.slice(1).join('');
    if (entry.startsWith('default') || field('machine')?.toLowerCase() === hostName.toLowerCase()) {
      return `${field('login') ?? ''}:${field('password') ?? ''}`;
    }
  }
  return undefined;
}

/** As `user:password`. The arguments are those of the NETRC and NETRC_FILE options. */
export function netrcCredentials(
  cmake: Interpreter,
  url: string,
  option?: string,
  fileOption?: string,
): string | undefined {
  const level = option ?? cmake.get('CMAKE_NETRC') ?? '';
  if (level === '' || level === 'IGNORED') return undefined;
  if (level !== 'OPTIONAL' && level !== 'REQUIRED') {
    throw new CommandError(`NETRC accepts OPTIONAL, IGNORED or REQUIRED but got: ${level}`);
  }
  const [, user, hostName] = /^https?:\/\/([^/]*@)?([^/:?#]+)/i.exec(url) ?? [];
  if (hostName === undefined || (user && level === 'OPTIONAL') || cmake.analyst) return undefined;
  const home = cmake.environment.get('HOME') ?? cmake.environment.get('USERPROFILE');
  const file = (fileOption ?? cmake.get('CMAKE_NETRC_FILE')) || `${home}/.netrc`;
  const text = attempt(() => cmake.host.readFile(inWorkingDirectory(cmake, file)));
  return typeof text === 'string' ? lookUp(text, hostName) : undefined;
}
