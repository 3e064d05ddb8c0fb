/** The files that `configure_file()` makes of a template. */
import { toBytes } from '../../interpreter/bytes';
import { fileNameOf } from '../../interpreter/paths';
import { type ConfiguredFile, PREVIEW_COMMAND } from '../../protocol';
import type { FeatureContext } from '../context';
import { link, plain } from '../markdown';
import { Refusal } from '../refusal';
import { readable } from '../wording';
import { fillLine, type TemplateUse, usesOfTemplate } from './uses';

/** Of several runs that write one file, the last counts. */
export function configuredFiles(context: FeatureContext, path: string, text?: string): ConfiguredFile[] {
  const uses = new Map(usesOfTemplate(context, path).map((use) => [use.output, use]));
  if (uses.size === 0) return [];
  const template = text ?? context.files.document(path)?.tree.text;
  if (template === undefined) throw new Refusal(`The template ${readable(path)} cannot be read, or is too large.`);
  return [...uses.values()].map((use) => configured(use, template));
}

function configured(use: TemplateUse, template: string): ConfiguredFile {
  const output = readable(use.output);
  if (use.copyOnly || template === '') return { output, text: template };
  const lines = toBytes(template)
    .replace(/\r?\n$/, '')
    .split(/\r?\n/)
    .map((line) => fillLine(use, line));
  const faulty = lines.findIndex(({ error }) => error !== undefined);
  const text = lines.map((line) => `${line.text}\n`).join('');
  return faulty < 0 ? { output, text } : { output, text, error: `Line ${faulty + 1}: ${lines[faulty].error}` };
}

/** A paragraph of a hover. */
export function previewLink({ files }: FeatureContext, { input, output }: TemplateUse): string {
  const argument = encodeURIComponent(JSON.stringify([{ uri: files.uriOf(input), output: readable(output) }]));
  return link(`Preview ${plain(readable(fileNameOf(output)))}`, `command:${PREVIEW_COMMAND}?${argument}`);
}
