/** The diagnostics of `check` in the formats that CI services read. */
import path from 'node:path';
import { DiagnosticSeverity, type Location } from 'vscode-languageserver-types';
import { version } from '../../../../package.json';
import type { Entry } from './check-output';
import { shownPath } from './options';
import { jsonText, printable } from './text';

/** CMake's own messages have no code. */
const NO_CODE = 'cmake';

function levelOf({ diagnostic: { severity } }: Entry, lowest: string): string {
  return severity === DiagnosticSeverity.Error ? 'error' : severity === DiagnosticSeverity.Warning ? 'warning' : lowest;
}

function messageOf({ diagnostic: { message }, presets }: Entry): string {
  return presets ? `${message}\nPresets: ${presets.join(', ')}` : message;
}

function sarifLocation({ uri, range: { start, end } }: Location): object {
  const shown = shownPath(uri);
  const artifactLocation = {
    uri: path.isAbsolute(shown) ? uri : shown.split(path.sep).map(encodeURIComponent).join('/'),
  };
  const region = {
    startLine: start.line + 1,
    startColumn: start.character + 1,
    endLine: end.line + 1,
    endColumn: end.character + 1,
  };
  return { physicalLocation: { artifactLocation, region } };
}

/** SARIF 2.1.0, for code scanning. */
export function asSarif(entries: readonly Entry[]): string {
  const ruleOf = ({ diagnostic }: Entry): string => String(diagnostic.code ?? NO_CODE);
  const rules = [...new Set(entries.map(ruleOf))].sort();
  const results = entries.map((entry) => ({
    ruleId: ruleOf(entry),
    ruleIndex: rules.indexOf(ruleOf(entry)),
    level: levelOf(entry, 'note'),
    message: { text: messageOf(entry) },
    locations: [sarifLocation({ uri: entry.uri, range: entry.diagnostic.range })],
    relatedLocations: entry.diagnostic.relatedInformation?.map(({ location, message }, id) => ({
      id,
      ...sarifLocation(location),
      message: { text: message },
    })),
  }));
  const driver = { name: 'CMake Lens', version, rules: rules.map((id) => ({ id })) };
  return jsonText({ version: '2.1.0', runs: [{ tool: { driver }, columnKind: 'utf16CodeUnits', results }] });
}

/** A line break in a message must not begin another workflow command. */
function escaped(text: string, special: RegExp): string {
  return text.split('\n').map(printable).join('\n').replace(special, encodeURIComponent);
}

/** Workflow commands, from which GitHub Actions makes annotations. */
export function asGitHub(entries: readonly Entry[]): string {
  const commands = entries.map((entry) => {
    const { range, code = NO_CODE } = entry.diagnostic;
    const isOneLine = range.start.line === range.end.line;
    const properties = {
      file: shownPath(entry.uri).split(path.sep).join('/'),
      line: range.start.line + 1,
      ...(isOneLine
        ? { col: range.start.character + 1, endColumn: range.end.character + 1 }
        : { endLine: range.end.line + 1 }),
      title: code,
    };
    const written = Object.entries(properties).map(([name, value]) => `${name}=${escaped(String(value), /[%\n:,]/g)}`);
    return `::${levelOf(entry, 'notice')} ${written.join(',')}::${escaped(messageOf(entry), /[%\n]/g)}\n`;
  });
  return commands.join('');
}
