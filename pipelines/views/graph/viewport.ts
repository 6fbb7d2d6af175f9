import { select } from "d3-selection";
import { type D3ZoomEvent, zoom, zoomIdentity, type ZoomTransform, zoomTransform } from "d3-zoom";
import type { Layout, Point, Size } from "./layout.js";

const MARGIN = 28;
/** Below this scale the text of a box cannot be read. */
export const READABLE_SCALE = 0.6;

export function scaleToFit(content: Size, room: Size): number {
  return Math.min(1, (room.width - 2 * MARGIN) / content.width, (room.height - 2 * MARGIN) / content.height);
}

/** The pan and zoom of one element. */
export class Viewport {
  /** Whether the user has chosen a view, which a redraw must then keep. */
  moved = false;
  private readonly behaviour = zoom<HTMLElement, unknown>().scaleExtent([0.02, 2.5]).clickDistance(4);

  /** In a page that scrolls, the wheel zooms only with Ctrl held, which is also how a pinch arrives. */
  constructor(
    private readonly element: HTMLElement,
    inScrollingPage: boolean,
    onChange: (transform: ZoomTransform) => void,
  ) {
    this.behaviour
      .filter((event: MouseEvent) =>
        event.type === "wheel" ? event.ctrlKey || !inScrollingPage : event.button !== 2,
      )
      .on("zoom", ({ transform, sourceEvent }: D3ZoomEvent<HTMLElement, unknown>) => {
        if (sourceEvent) this.moved = true;
        onChange(transform);
      });
    select(element).call(this.behaviour).on("dblclick.zoom", null);
  }

  /** Shows everything, unless that takes a scale under `least`: then it shows where the graph starts. */
  fit(layout: Layout, least = 0.02): void {
    const room = this.room();
    const scale = Math.max(least, scaleToFit(layout, room));
    const [first = { x: 0, y: 0, width: 0, height: 0 }] = layout.boxes.values();
    const place = (space: number, length: number, focus: number) => {
      const spare = space - length * scale;
      return spare >= 0 ? spare / 2 : Math.max(spare - MARGIN, Math.min(MARGIN, space / 2 - focus * scale));
    };
    const x = place(room.width, layout.width, first.x + first.width / 2);
    const y = place(room.height, layout.height, first.y + first.height / 2);
    this.moved = false;
    this.show(x, y, scale);
  }

  zoomBy(factor: number): void {
    this.moved = true;
    this.behaviour.scaleBy(select(this.element), factor);
  }

  /** Brings a box into view, large enough to read. */
  reveal({ x, y, width, height }: Point & Size): void {
    const room = this.room();
    const now = zoomTransform(this.element);
    const [left, top] = now.apply([x, y]);
    const [right, bottom] = now.apply([x + width, y + height]);
    if (now.k >= READABLE_SCALE && left >= 0 && top >= 0 && right <= room.width && bottom <= room.height)
      return;
    const scale = Math.max(now.k, READABLE_SCALE);
    this.moved = true;
    this.show(room.width / 2 - (x + width / 2) * scale, room.height / 2 - (y + height / 2) * scale, scale);
  }

  private room(): Size {
    return { width: this.element.clientWidth, height: this.element.clientHeight };
  }

  private show(x: number, y: number, scale: number): void {
    this.behaviour.transform(select(this.element), zoomIdentity.translate(x, y).scale(scale));
  }
}
