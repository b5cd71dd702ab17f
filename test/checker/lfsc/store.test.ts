import fc from "fast-check";
import { expect, test } from "vitest";
import { type Node, Store, Tag } from "../../../checker/lfsc/store.js";
import { defaultLimits } from "../../../checker/limits.js";
import { ratio } from "../../../checker/rational.js";

test("equal nodes have one address and unequal ones do not, however often the store is released", () => {
  const batch = fc.record({
    kind: fc.constantFrom("grow", "mark", "release"),
    size: fc.noBias(fc.nat(2500)),
    seed: fc.nat(),
  });
  const property = fc.property(fc.array(batch, { minLength: 6, maxLength: 12 }), (batches) => {
    const store = new Store(defaultLimits);
    const heads = [store.constant(0), store.constant(1)];
    // The model: each live node, with a text that describes it and the way to make it again.
    const live = heads.map((node) => ({ node, text: `constant ${node}`, make: (): Node => node }));
    const marks: { top: Node; count: number }[] = [];
    for (const { kind, size, seed } of batches) {
      if (kind === "mark") marks.push({ top: store.top, count: live.length });
      const mark = kind === "release" ? marks.pop() : undefined;
      if (mark !== undefined) {
        store.release(mark.top);
        live.length = mark.count;
      }
      let state = seed;
      const pick = (count: number) => ((state = Math.imul(state, 1664525) + 1013904223) >>> 8) % count;
      for (let i = 0; i < size; i++) {
        const [choice, n, head] = [pick(12), pick(50), heads[pick(2)]];
        const args = Array.from({ length: 1 + pick(3) }, () => live[pick(live.length)].node);
        const [text, make] = (
          [
            [`bound ${n}`, () => store.bound(n)],
            [`integer ${n}`, () => store.number(Tag.Integer, n)],
            [`rational ${n}/3`, () => store.number(Tag.Rational, ratio(n, 3))],
          ] as const
        ).at(choice) ?? [`${head} ${args.join()}`, () => store.make(head, ...args)];
        live.push({ node: make(), text, make });
      }
      expect(live.every(({ node, make }) => node < store.top && make() === node)).toBe(true);
      const count = (key: (entry: (typeof live)[0]) => unknown) => new Set(live.map(key)).size;
      const pairs = count(({ node, text }) => `${node}: ${text}`);
      expect([count(({ node }) => node), count(({ text }) => text)]).toEqual([pairs, pairs]);
    }
  });
  fc.assert(property, { seed: 7, numRuns: 8 });
});
