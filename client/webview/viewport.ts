/** Pans and zooms a picture. */
import type { Point } from './layout';

const SMALLEST_SCALE = 0.02;
const LARGEST_SCALE = 3;
/** Names cannot be read below this. */
const READABLE_SCALE = 0.65;
/** A pointer that moves further than this many pixels is dragging, not clicking. */
const DRAG_DISTANCE = 4;

export class Viewport {
  /** Whether the pointer has dragged since it was last pressed. */
  wasDragged = false;
  private offset: Point = { x: 0, y: 0 };
  private scale = 1;
  private size = { width: 0, height: 0 };

  constructor(
    private readonly frame: Element,
    private readonly picture: Element,
  ) {
    frame.addEventListener('wheel', (event) => this.onWheel(event as WheelEvent), { passive: false });
    frame.addEventListener('pointerdown', (event) => this.drag(event as PointerEvent));
    frame.addEventListener('focusin', ({ target }) => this.bringIntoView(target as Element));
  }

  /** Shows all of a new picture if that leaves it readable, and else the part around `centre`. */
  open(size: { width: number; height: number }, centre: Point): void {
    this.size = size;
    if (this.fittingScale() >= READABLE_SCALE) return this.fit();
    const { width, height } = this.frame.getBoundingClientRect();
    const place = (frame: number, whole: number, wanted: number): number => {
      const spare = frame - whole * READABLE_SCALE;
      return spare > 0 ? spare / 2 : Math.min(0, Math.max(spare, frame / 2 - wanted * READABLE_SCALE));
    };
    this.move({ x: place(width, size.width, centre.x), y: place(height, size.height, centre.y) }, READABLE_SCALE);
  }

  /** For a picture that replaces a similar one. */
  resize(size: { width: number; height: number }): void {
    this.size = size;
  }

  fit(): void {
    const { width, height } = this.frame.getBoundingClientRect();
    const scale = this.fittingScale();
    this.move({ x: (width - this.size.width * scale) / 2, y: (height - this.size.height * scale) / 2 }, scale);
  }

  /** `around` is the point of the frame that stays in place. By default, its centre. */
  zoom(factor: number, around?: Point): void {
    const { width, height } = this.frame.getBoundingClientRect();
    const { x, y } = around ?? { x: width / 2, y: height / 2 };
    const scale = Math.min(LARGEST_SCALE, Math.max(SMALLEST_SCALE, this.scale * factor));
    const ratio = scale / this.scale;
    this.move({ x: x - (x - this.offset.x) * ratio, y: y - (y - this.offset.y) * ratio }, scale);
  }

  private fittingScale(): number {
    const { width, height } = this.frame.getBoundingClientRect();
    return Math.min(1.2, width / (this.size.width || 1), height / (this.size.height || 1));
  }

  private move(offset: Point, scale = this.scale): void {
    this.offset = offset;
    this.scale = scale;
    this.picture.setAttribute('transform', `translate(${offset.x},${offset.y}) scale(${scale})`);
  }

  /** For a node that the Tab key has reached. */
  private bringIntoView(node: Element): void {
    const [box, frame] = [node, this.frame].map((each) => each.getBoundingClientRect());
    if (box.right > frame.left && box.left < frame.right && box.bottom > frame.top && box.top < frame.bottom) return;
    const { x, y } = this.offset;
    this.move({ x: x + frame.left + frame.width / 2 - box.left, y: y + frame.top + frame.height / 2 - box.top });
  }

  private onWheel(event: WheelEvent): void {
    event.preventDefault();
    const { left, top } = this.frame.getBoundingClientRect();
    if (event.ctrlKey || event.metaKey) {
      this.zoom(Math.exp(-event.deltaY / 300), { x: event.clientX - left, y: event.clientY - top });
    } else {
      this.move({ x: this.offset.x - event.deltaX, y: this.offset.y - event.deltaY });
    }
  }

  private drag(press: PointerEvent): void {
    const start = this.offset;
    const released = new AbortController();
    const { signal } = released;
    this.wasDragged = false;
    const follow = ({ clientX, clientY, buttons }: PointerEvent): void => {
      if (buttons === 0) return released.abort();
      const [x, y] = [clientX - press.clientX, clientY - press.clientY];
      this.wasDragged ||= Math.hypot(x, y) > DRAG_DISTANCE;
      if (this.wasDragged) this.move({ x: start.x + x, y: start.y + y });
    };
    window.addEventListener('pointermove', follow, { signal });
    window.addEventListener('pointerup', () => released.abort(), { signal });
  }
}
