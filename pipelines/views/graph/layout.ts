import { type EdgeLabel, Graph, type GraphLabel, layout, type NodeLabel } from "@dagrejs/dagre";

export interface Point {
  x: number;
  y: number;
}

export interface Size {
  width: number;
  height: number;
}

export interface Link {
  from: string;
  to: string;
  label?: string;
}

export type Direction = "across" | "down";

export interface Layout extends Size {
  direction: Direction;
  /** `x` and `y` are the top left corner. */
  boxes: Map<string, Point & Size>;
  /** Each route starts on one box's edge and ends on another's. */
  routes: (Link & { points: Point[] })[];
}

/** Up to this many boxes, laying out takes so little time that several tries are affordable. */
const FEW_BOXES = 24;

/** Places boxes of one size in ranks, so that every link runs the same way. */
export function layOut(ids: string[], links: Link[], size: Size, direction: Direction): Layout {
  // dagre's search for few crossings ends near the order of links that it starts from.
  const byTarget = links.toSorted((a, b) => a.to.localeCompare(b.to));
  const orders =
    ids.length > FEW_BOXES ? [links] : [links, links.toReversed(), byTarget, byTarget.toReversed()];
  const tidiest = orders
    .map((order) => layOutOnce(ids, order, size, direction))
    .reduce((best, layout) => (untidiness(layout) < untidiness(best) ? layout : best));
  return readsBackwards(tidiest) ? mirror(tidiest) : tidiest;
}

/** The axis that links run along, and the other one. */
function axesOf(direction: Direction) {
  return direction === "across" ? (["x", "y"] as const) : (["y", "x"] as const);
}

/** Whether most pairs of boxes that share a rank stand against the order of their ids. */
function readsBackwards({ boxes, direction }: Layout): boolean {
  const [along, aside] = axesOf(direction);
  const all = [...boxes.values()];
  const pairs = all.flatMap((box, i) =>
    all
      .slice(i + 1)
      .filter((later) => later[along] === box[along])
      .map((later) => later[aside] < box[aside]),
  );
  return pairs.filter(Boolean).length > pairs.length / 2;
}

function mirror(layout: Layout): Layout {
  const [, aside] = axesOf(layout.direction);
  const extent = aside === "x" ? "width" : "height";
  const flip = <T extends Point>(point: T, size = 0): T => ({
    ...point,
    [aside]: layout[extent] - point[aside] - size,
  });
  return {
    ...layout,
    boxes: new Map([...layout.boxes].map(([id, box]) => [id, flip(box, box[extent])])),
    routes: layout.routes.map((route) => ({ ...route, points: route.points.map((point) => flip(point)) })),
  };
}

/** The number of crossings, and as a fraction of one, how far the routes stray sideways. */
function untidiness({ routes, direction }: Layout): number {
  const [along, aside] = axesOf(direction);
  const steps = routes.flatMap(({ points }) =>
    points.slice(1).map((end, i) => ({ start: points[i] ?? end, end })),
  );
  const crossings = steps.flatMap((a) =>
    steps.filter(
      (b) =>
        a.start[along] === b.start[along] && a.start[aside] < b.start[aside] && a.end[aside] > b.end[aside],
    ),
  );
  const straying = steps.reduce((sum, { start, end }) => sum + Math.abs(start[aside] - end[aside]), 0);
  return crossings.length + straying / (straying + 1000);
}

function layOutOnce(ids: string[], links: Link[], size: Size, direction: Direction): Layout {
  const across = direction === "across";
  const graph = new Graph<GraphLabel, NodeLabel, EdgeLabel>();
  graph.setGraph({ rankdir: across ? "LR" : "TB", nodesep: 24, edgesep: 8, ranksep: across ? 48 : 36 });
  // Positions stand in for the ids, which dagre keeps as the keys of plain objects.
  const keys = new Map(ids.map((id, i) => [id, `n${i}`]));
  const keyOf = (id: string) => keys.get(id) ?? "";
  const known = links.filter(({ from, to }) => from !== to && keys.has(from) && keys.has(to));
  for (const key of keys.values()) graph.setNode(key, { ...size });
  for (const { from, to } of known) graph.setEdge(keyOf(from), keyOf(to), {});
  if (ids.length > 0) layout(graph);

  const centerOf = (id: string) => {
    const { x = 0, y = 0 } = graph.node(keyOf(id));
    return { x, y };
  };
  const portOf = (id: string, side: 1 | -1) => {
    const { x, y } = centerOf(id);
    return across ? { x: x + (side * size.width) / 2, y } : { x, y: y + (side * size.height) / 2 };
  };
  const routes = known.map((link) => {
    // dagre bends a link once in every gap and once in every rank that it crosses. Only the second kind matters.
    const bends = (graph.edge(keyOf(link.from), keyOf(link.to)).points ?? []).slice(1, -1);
    const reach = across ? { x: size.width / 2, y: 0 } : { x: 0, y: size.height / 2 };
    const lanes = bends
      .filter((_, i) => i % 2 === 1)
      .flatMap(({ x, y }) => [-1, 1].map((side) => ({ x: x + side * reach.x, y: y + side * reach.y })));
    return { ...link, points: [portOf(link.from, 1), ...lanes, portOf(link.to, -1)] };
  });
  const toBox = (id: string) => ({
    x: centerOf(id).x - size.width / 2,
    y: centerOf(id).y - size.height / 2,
    ...size,
  });
  const { width = 0, height = 0 } = graph.graph();
  return { direction, width, height, boxes: new Map(ids.map((id) => [id, toBox(id)])), routes };
}

/** The nearest box that lies the way of an arrow key. Straying to the side counts double. */
export function maybeNeighbour({ boxes }: Layout, id: string, way: Point): string | undefined {
  const from = boxes.get(id) ?? { x: 0, y: 0 };
  const candidates = [...boxes].flatMap(([other, { x, y }]) => {
    const ahead = (x - from.x) * way.x + (y - from.y) * way.y;
    const aside = Math.abs((x - from.x) * way.y + (y - from.y) * way.x);
    return ahead > 1 ? [{ other, cost: ahead + 2 * aside }] : [];
  });
  return candidates.sort((a, b) => a.cost - b.cost)[0]?.other;
}
