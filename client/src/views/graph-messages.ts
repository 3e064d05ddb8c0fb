/** What the extension and the page of the link graph say to each other. */
import type { LinkGraph } from '../../../server/src/protocol';

export interface ToPage {
  readonly graph: LinkGraph;
  /** The id of the node to focus on, or null for the whole graph. Left out, the page keeps its own choice. */
  readonly focus?: string | null;
}

export type FromPage =
  | { readonly type: 'ready' }
  | { readonly type: 'drawn'; readonly names: readonly string[] }
  | { readonly type: 'open'; readonly id: string };
