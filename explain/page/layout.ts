import { Graph, layout } from "@dagrejs/dagre";
import type { Edge, TermId } from "../data.js";

/** A rectangle by its centre. */
export interface Box {
  width: number;
  height: number;
  x: number;
  y: number;
}

export interface Layout {
  readonly vertices: ReadonlyMap<TermId, Box>;
  readonly width: number;
  readonly height: number;
}

/** A box that holds one class of equal terms. Their positions are relative to its corner. */
interface Row extends Box {
  readonly members: ReadonlyMap<TermId, Box>;
}

/** The room above and below the rows, for the arcs. */
export const MARGIN = 44;
const HEIGHT = 24;

/** Each class of equal terms is laid out from left to right, and then the classes, parents below their congruences. */
export function arrange(edges: readonly Edge[], widthOf: (id: TermId) => number): Layout {
  const neighbours = new Map<TermId, TermId[]>();
  // The ends of the paths come first, so that a row starts with one if it can.
  for (const id of edges.flatMap(({ kind, ends, parents }) => (kind === "refuted" ? ends : parents.flat())))
    neighbours.set(id, []);
  for (const { kind, ends } of edges)
    if (kind !== "refuted") ends.forEach((id, i) => neighbours.set(id, [...(neighbours.get(id) ?? []), ends[1 - i]]));
  const rows: Row[] = [];
  const rowOf = (id: TermId): number => rows.findIndex(({ members }) => members.has(id));
  for (const [id] of [...neighbours].sort(([, a], [, b]) => a.length - b.length))
    if (rowOf(id) < 0) rows.push(row(id, neighbours, widthOf));

  const graph = new Graph().setGraph({ nodesep: 40, ranksep: MARGIN + 8, marginx: 14, marginy: MARGIN });
  rows.forEach((one, i) => graph.setNode(`${i}`, one));
  for (const { ends, parents } of edges)
    for (const [parent] of parents)
      if (rowOf(parent) !== rowOf(ends[0])) graph.setEdge(`${rowOf(ends[0])}`, `${rowOf(parent)}`, {});
  layout(graph);
  const vertices = new Map<TermId, Box>();
  for (const { members, x, y, width, height } of rows)
    for (const [id, box] of members) vertices.set(id, { ...box, x: box.x + x - width / 2, y: box.y + y - height / 2 });
  const { width, height } = extent([...vertices.values()]);
  return { vertices, width: width + 14, height: height + MARGIN / 2 };
}

function row(start: TermId, neighbours: ReadonlyMap<TermId, TermId[]>, widthOf: (id: TermId) => number): Row {
  const graph = new Graph().setGraph({ rankdir: "LR", nodesep: 24, ranksep: 48 });
  const box = (id: TermId): Box => ({ width: widthOf(id), height: HEIGHT, x: 0, y: 0 });
  const members = new Map([[start, box(start)]]);
  for (const [id, own] of members) {
    graph.setNode(`${id}`, own);
    for (const next of neighbours.get(id) ?? []) {
      if (!members.has(next)) members.set(next, box(next));
      if (!graph.hasEdge(`${next}`, `${id}`)) graph.setEdge(`${id}`, `${next}`, {});
    }
  }
  layout(graph);
  return { ...extent([...members.values()]), x: 0, y: 0, members };
}

function extent(boxes: readonly Box[]): Pick<Box, "width" | "height"> {
  return {
    width: Math.max(0, ...boxes.map(({ x, width }) => x + width / 2)),
    height: Math.max(0, ...boxes.map(({ y, height }) => y + height / 2)),
  };
}
