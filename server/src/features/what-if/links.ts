import { link } from '../markdown';

/** Put it in a paragraph of its own, which is removed for an editor that lacks the command. */
export function commandLink(label: string, command: string, ...args: readonly string[]): string {
  return link(label, `command:${command}?${encodeURIComponent(JSON.stringify(args))}`);
}
