import { Graph, layout } from "@dagrejs/dagre";
import { type Edge, MIXED, type QueryData, type TermId } from "../data.js";
import { chip, el, painted } from "./dom.js";
import { termColour, termText } from "./terms.js";

interface Box {
  width: number;
  height: number;
  x: number;
  y: number;
}

const SIGNS = { literal: "=", congruence: "≅", refuted: "≠" };
const [LETTER, HEIGHT, RADIUS, LABEL] = [7.3, 24, 9, 28];

function shape(tag: string, attributes: Record<string, string | number>, ...children: (Node | string)[]): SVGElement {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.append(...children);
  return element;
}

/**
 * Draws a congruence graph. Each edge is laid out as a node below its two ends, which puts the terms of a path in one
 * row; a congruence's parents hang below it, and the refuted disequality spans its path from above.
 */
export function drawing(query: QueryData, edges: readonly Edge[]): HTMLElement {
  const graph = new Graph().setGraph({ nodesep: 26, ranksep: 22, marginx: 8, marginy: 8 });
  const boxes = new Map<string, Box>();
  const place = (name: string, width: number, height: number): void => {
    boxes.set(name, { width, height, x: 0, y: 0 });
    graph.setNode(name, boxes.get(name));
  };
  const box = (name: string): Box => boxes.get(name) as Box;
  const vertices = new Set(edges.flatMap(({ ends, parents }) => [...ends, ...parents.flat()]));
  for (const id of vertices) place(`t${id}`, 16 + LETTER * termText(query, id, LABEL).length, HEIGHT);
  edges.forEach(({ kind, ends, parents }, i) => {
    place(`e${i}`, 2 * RADIUS, 2 * RADIUS);
    for (const end of ends)
      if (kind === "refuted") graph.setEdge(`e${i}`, `t${end}`, { weight: 1 });
      else graph.setEdge(`t${end}`, `e${i}`, { weight: 8 });
    for (const parent of parents.flat())
      if (!ends.includes(parent)) graph.setEdge(`e${i}`, `t${parent}`, { weight: 1 });
  });
  layout(graph);

  const wire = (from: Box, to: Box, kind: string): SVGElement => {
    const y = to.y + (Math.sign(from.y - to.y) * to.height) / 2;
    const bend =
      kind === "parent" ? `C${from.x} ${(from.y + y) / 2} ${to.x} ${(from.y + y) / 2}` : `Q${to.x} ${from.y}`;
    return shape("path", { class: kind, d: `M${from.x} ${from.y}${bend} ${to.x} ${y}` });
  };
  const lines = edges.map(({ kind, ends, parents, colour }, i) => {
    const middle = box(`e${i}`);
    const text = (pair: readonly TermId[], sign: string): string =>
      pair.map((id) => termText(query, id, 200)).join(` ${sign} `);
    const reason = kind === "congruence" ? `, since ${parents.map((pair) => text(pair, "=")).join(" and ")}` : "";
    const owner = colour === MIXED ? "" : `${query.partitions[colour].label}: `;
    const parts = [
      shape("title", {}, owner + text(ends, kind === "refuted" ? "≠" : "=") + reason),
      ...parents.flat().map((id) => wire(middle, box(`t${id}`), "parent")),
      ...ends.map((id) => wire(middle, box(`t${id}`), "link")),
      shape("circle", { cx: middle.x, cy: middle.y, r: RADIUS }),
      shape("text", { x: middle.x, y: middle.y }, SIGNS[kind]),
    ];
    return painted(shape("g", { class: `edge ${kind}` }, ...parts), colour);
  });
  const labels = Array.from(vertices, (id) => {
    const { x, y, width, height } = box(`t${id}`);
    const parts = [
      shape("title", {}, termText(query, id, 1000)),
      shape("rect", { x: x - width / 2, y: y - height / 2, width, height, rx: 5 }),
      shape("text", { x, y }, termText(query, id, LABEL)),
    ];
    return painted(shape("g", { class: "vertex" }, ...parts), termColour(query, id));
  });
  const all = [...boxes.values()];
  const width = 8 + Math.max(...all.map((it) => it.x + it.width / 2));
  const height = 8 + Math.max(...all.map((it) => it.y + it.height / 2));
  const colours = [...new Set(edges.map(({ colour }) => colour))].filter((colour) => colour !== MIXED);
  return el(
    "figure",
    el(
      "div.canvas",
      shape("svg", { width, height, role: "img", "aria-label": "congruence graph" }, ...lines, ...labels),
    ),
    el(
      "figcaption",
      ...colours.sort((a, b) => a - b).map((colour) => chip(query, colour)),
      " = literal · ≅ congruence, with dotted lines to the ends of its parent paths · ≠ refuted · grey terms are shared",
    ),
  );
}
