/** The places that hold a value, and how the console and data breakpoints name them. */
import type { DebugProtocol } from '@vscode/debugprotocol';
import type { Namespace } from '../syntax/references';

export type Location =
  | { readonly kind: Namespace; readonly name: string }
  | { readonly kind: 'property'; readonly target: string; readonly name: string };

/** Undefined if the text names no single place. */
export function parseLocation(text: string): Location | undefined {
  const property = /^\$<TARGET_PROPERTY:([^,<>$]+),([^,<>$]+)>$/.exec(text);
  if (property) return { kind: 'property', target: property[1], name: property[2] };
  const [, prefix, name] = /^\$?(CACHE|ENV)\{([^{}$]+)\}$/.exec(text) ?? /^\$()\{([^{}$]+)\}$/.exec(text) ?? [];
  if (name) return { kind: prefix === '' ? 'variable' : prefix === 'ENV' ? 'environment' : 'cache', name };
  return /^[^ \t\r\n"$(){}]+$/.test(text) ? { kind: 'variable', name: text } : undefined;
}

export function formatLocation(location: Location): string {
  const { kind, name } = location;
  if (kind === 'property') return `$<TARGET_PROPERTY:${location.target},${name}>`;
  if (kind !== 'variable') return `$${kind === 'cache' ? 'CACHE' : 'ENV'}{${name}}`;
  return /[ \t"()]/.test(name) ? `\${${name}}` : name;
}

/** The innermost variable reference around a place in a line, or else the name that stands there. */
export function expressionAt(text: string, character: number): { start: number; end: number } | undefined {
  const starts: number[] = [];
  for (const { 0: token, index } of text.matchAll(/\\.|\$(?:ENV|CACHE)?\{|\}/g)) {
    if (token.startsWith('$')) starts.push(index);
    const start = token === '}' ? starts.pop() : undefined;
    if (start !== undefined && start <= character && character <= index) return { start, end: index + 1 };
  }
  for (const { 0: name, index } of text.matchAll(/(?:ENV|CACHE)\{[^{}$]+\}|[\w/.+-]+/g)) {
    if (index <= character && character < index + name.length) return { start: index, end: index + name.length };
  }
  return undefined;
}

/** A data breakpoint's id is the name of its location, so it holds for later sessions too. */
export function describeDataBreakpoint(
  location: Location | undefined,
): DebugProtocol.DataBreakpointInfoResponse['body'] {
  if (!location) {
    return { dataId: null, description: "Only a variable, a cache entry or a target's property can be watched." };
  }
  const dataId = formatLocation(location);
  return { dataId, description: dataId, accessTypes: ['write'], canPersist: true };
}
