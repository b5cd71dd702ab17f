// The package's own declarations import each other without extensions, which NodeNext cannot resolve.
declare module "@dagrejs/dagre" {
  export class Graph {
    setGraph(options: { rankdir?: "LR"; nodesep: number; ranksep: number; marginx?: number; marginy?: number }): this;
    /** `layout` writes the node's centre into the box. */
    setNode(name: string, box: { width: number; height: number; x: number; y: number }): this;
    setEdge(from: string, to: string, options: object): this;
    hasEdge(from: string, to: string): boolean;
  }
  export function layout(graph: Graph): void;
}
