/** The package has no types. These cover what the profile's page uses. */
declare module 'd3-flame-graph' {
  import type { Selection } from 'd3-selection';

  export interface FlameNode<Data> {
    readonly data: Data;
    /** It matches the search. */
    readonly highlight?: boolean;
  }

  export interface FlameChart<Data> {
    (container: Selection<HTMLElement, Data, null, undefined>): void;
    width(pixels: number): this;
    cellHeight(pixels: number): this;
    minFrameSize(pixels: number): this;
    inverted(isInverted: boolean): this;
    resetHeightOnZoom(resets: boolean): this;
    transitionDuration(milliseconds: number): this;
    getValue(valueOf: (data: Data) => number): this;
    setColorMapper(colourOf: (node: FlameNode<Data>) => string): this;
    setLabelHandler(tooltipOf: (node: FlameNode<Data>) => string): this;
    setSearchMatch(matches: (node: FlameNode<Data>, term: string) => boolean): this;
    setDetailsElement(element: HTMLElement): this;
    setSearchHandler(handler: () => void): this;
    onClick(handler: (node: FlameNode<Data>) => void): this;
    search(term: string): void;
    update(): this;
    destroy(): this;
  }

  export default function flamegraph<Data>(): FlameChart<Data>;
}
