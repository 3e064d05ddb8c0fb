/** The flame graph of a profile. The library sets each name as text, never as markup. */
import flamegraph, { type FlameChart } from 'd3-flame-graph';
import { select } from 'd3-selection';
import type { FlameFrame } from '../../server/src/profile-protocol';

const ROW_HEIGHT = 20;

export interface FlameGraphOptions {
  /** The element that describes the frame under the mouse. */
  readonly details: HTMLElement;
  readonly describe: (frame: FlameFrame) => string;
  readonly onClick: (frame: FlameFrame) => void;
}

export class FlameGraph {
  private chart: FlameChart<FlameFrame> | undefined = undefined;

  constructor(
    private readonly container: HTMLElement,
    private readonly options: FlameGraphOptions,
  ) {
    // A hidden page has no width.
    new ResizeObserver(() => container.clientWidth > 0 && this.chart?.width(container.clientWidth).update()).observe(
      container,
    );
  }

  draw(root: FlameFrame): void {
    const { container, options } = this;
    this.chart?.destroy();
    this.chart = flamegraph<FlameFrame>()
      .width(container.clientWidth)
      .cellHeight(ROW_HEIGHT)
      .minFrameSize(1)
      .inverted(true)
      .resetHeightOnZoom(true)
      .transitionDuration(0)
      .getValue(({ time }) => time)
      .setColorMapper(({ data, highlight }) => `var(--${highlight ? 'found' : data.kind})`)
      .setLabelHandler(({ data }) => options.describe(data))
      .setSearchMatch(({ data }, term) => term !== '' && data.name.toLowerCase().includes(term.toLowerCase()))
      .setSearchHandler(() => undefined)
      .setDetailsElement(options.details)
      .onClick(({ data }) => options.onClick(data));
    this.chart(select(container).datum(root));
  }

  highlight(term: string): void {
    this.chart?.search(term);
  }

  /** The names of the frames that are wide enough to be drawn. */
  get drawn(): string[] {
    return [...this.container.querySelectorAll('.frame')].map((frame) => frame.getAttribute('name') ?? '');
  }
}
