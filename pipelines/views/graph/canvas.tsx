import type { ComponentChildren } from "preact";
import { useLayoutEffect, useMemo, useRef } from "preact/hooks";
import { type Layout, layOut, type Link, maybeNeighbour, type Point, type Size } from "./layout.js";
import { Button } from "../controls.js";
import { useSize } from "../hooks.js";
import { READABLE_SCALE, scaleToFit, Viewport } from "./viewport.js";

export interface GraphNode {
  id: string;
  /** What a screen reader says. */
  label: string;
  class: string;
  content: ComponentChildren;
}

interface CanvasProps {
  name: string;
  nodes: GraphNode[];
  links: Link[];
  nodeSize: Size;
  selected?: string;
  inScrollingPage?: boolean;
  /** Links to draw strongly. Default: those of the selected node. */
  isMarked?: (link: Link) => boolean;
  onSelect: (id: string | undefined) => void;
  onOpen: (id: string) => void;
  onKey?: (id: string, key: string) => void;
}

const ARROWS: Partial<Record<string, Point>> = {
  ArrowLeft: { x: -1, y: 0 },
  ArrowRight: { x: 1, y: 0 },
  ArrowUp: { x: 0, y: -1 },
  ArrowDown: { x: 0, y: 1 },
};
const ZOOM_STEP = 1.3;
/** A graph with more nodes gets a box to find one by name. */
const FEW_NODES = 15;

/** A graph that pans, zooms and works by keyboard. It runs across or down, whichever draws it larger. */
export function Canvas(props: CanvasProps) {
  const { name, nodes, links, nodeSize, selected, onSelect, onOpen } = props;
  const frame = useRef<HTMLDivElement>(null);
  const sheet = useRef<HTMLDivElement>(null);
  const viewport = useRef<Viewport>();
  const room = useSize(frame);
  const ids = nodes.map(({ id }) => id);
  const [across, down] = useMemo(
    () => [layOut(ids, links, nodeSize, "across"), layOut(ids, links, nodeSize, "down")],
    [JSON.stringify([ids, links, nodeSize])],
  );
  const direction = useRef(across.direction);
  if (!viewport.current?.moved)
    direction.current = scaleToFit(down, room) > 1.1 * scaleToFit(across, room) ? "down" : "across";
  const layout = direction.current === "down" ? down : across;

  useLayoutEffect(() => {
    if (!frame.current || room.width === 0) return;
    viewport.current ??= new Viewport(frame.current, props.inScrollingPage ?? false, ({ x, y, k }) => {
      sheet.current?.style.setProperty("transform", `translate(${x}px, ${y}px) scale(${k})`);
      frame.current?.classList.toggle("far", k < 0.4);
    });
    if (!viewport.current.moved)
      viewport.current.fit(layout, nodes.length > FEW_NODES ? READABLE_SCALE : undefined);
  }, [layout, room]);

  function show(id: string | undefined) {
    const box = layout.boxes.get(id ?? "");
    if (box) viewport.current?.reveal(box);
    onSelect(id);
  }

  const focus = (id: string | undefined) =>
    sheet.current?.querySelectorAll<HTMLElement>(".node")[ids.indexOf(id ?? "")]?.focus();
  const find = (text: string) =>
    text ? ids.find((id) => id.toLowerCase().includes(text.toLowerCase())) : undefined;

  function onKeyDown(id: string, event: KeyboardEvent) {
    if (event.ctrlKey || event.metaKey || event.altKey || event.key === "Tab") return;
    event.preventDefault();
    const way = ARROWS[event.key];
    if (way) focus(maybeNeighbour(layout, id, way));
    else if (event.key === "Enter" || event.key === " ") onOpen(id);
    else if (event.key === "Escape") onSelect(undefined);
    else if (event.key === "+" || event.key === "=") viewport.current?.zoomBy(ZOOM_STEP);
    else if (event.key === "-") viewport.current?.zoomBy(1 / ZOOM_STEP);
    else if (event.key === "0") viewport.current?.fit(layout);
    else props.onKey?.(id, event.key.toLowerCase());
  }

  const tabStop = selected !== undefined && ids.includes(selected) ? selected : ids[0];
  return (
    <div class="graph">
      <div
        class="frame"
        ref={frame}
        role="group"
        aria-label={`${name}. Arrow keys move, and Enter opens.`}
        onClick={() => onSelect(undefined)}
      >
        <div class="sheet" ref={sheet}>
          <Routes
            layout={layout}
            isMarked={props.isMarked ?? (({ from, to }) => from === selected || to === selected)}
          />
          {nodes.map(({ id, label, content, class: classes }) => (
            <div
              key={id}
              class={`node ${classes} ${id === selected ? "selected" : ""}`}
              role="button"
              aria-label={label}
              tabIndex={id === tabStop ? 0 : -1}
              style={{ left: layout.boxes.get(id)?.x, top: layout.boxes.get(id)?.y, ...nodeSize }}
              onFocus={({ currentTarget }) => currentTarget.matches(":focus-visible") && show(id)}
              onKeyDown={(event) => onKeyDown(id, event)}
              onClick={(event) => {
                event.stopPropagation();
                onSelect(id);
                onOpen(id);
              }}
              onContextMenu={(event) => {
                event.preventDefault();
                onSelect(id);
              }}
            >
              {content}
            </div>
          ))}
        </div>
      </div>
      <div class="zooming">
        {nodes.length > FEW_NODES && (
          <input
            type="search"
            placeholder="Find by name"
            aria-label="Find by name"
            onInput={({ currentTarget }) => show(find(currentTarget.value))}
            onKeyDown={({ key }) => key === "Enter" && focus(selected)}
          />
        )}
        <Button icon="plus" label="Zoom in" onClick={() => viewport.current?.zoomBy(ZOOM_STEP)} />
        <Button icon="dash" label="Zoom out" onClick={() => viewport.current?.zoomBy(1 / ZOOM_STEP)} />
        <Button icon="fit" label="Fit" onClick={() => viewport.current?.fit(layout)} />
      </div>
    </div>
  );
}

function Routes({ layout, isMarked }: { layout: Layout; isMarked: (link: Link) => boolean }) {
  const across = layout.direction === "across";
  const curve = (from: Point, to: Point) => {
    const [x, y] = [(from.x + to.x) / 2, (from.y + to.y) / 2];
    return `C${across ? `${x} ${from.y} ${x} ${to.y}` : `${from.x} ${y} ${to.x} ${y}`} ${to.x} ${to.y}`;
  };
  return (
    <svg class="routes" width={layout.width} height={layout.height} aria-hidden="true">
      {layout.routes.map((route) => {
        const [start = { x: 0, y: 0 }, ...rest] = route.points;
        const end = rest.at(-1) ?? start;
        const before = rest.at(-2) ?? start;
        return (
          <g class={isMarked(route) ? "marked" : ""}>
            <path
              d={`M${start.x} ${start.y}${rest.map((point, i) => curve(rest[i - 1] ?? start, point)).join("")}`}
            />
            <path class="head" d={`M${end.x} ${end.y}${across ? "l-6 -3.5v7z" : "l-3.5 -6h7z"}`} />
            {route.label && (
              <text x={(before.x + end.x) / 2} y={(before.y + end.y) / 2}>
                {route.label}
              </text>
            )}
          </g>
        );
      })}
    </svg>
  );
}
