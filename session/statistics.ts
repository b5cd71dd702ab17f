export const PHASES = ["read", "solve", "localise", "write", "check"] as const;
export type Phase = (typeof PHASES)[number];

/** Counters, and the time spent in each phase. */
export class Statistics {
  readonly counts = new Map<string, number>();
  readonly seconds: Record<Phase, number> = { read: 0, solve: 0, localise: 0, write: 0, check: 0 };
  /** The innermost phase that is running. */
  current: Phase | undefined;
  #since = 0;

  count(name: string, amount = 1): void {
    this.counts.set(name, (this.counts.get(name) ?? 0) + amount);
  }

  /** Times some work. Phases nest, and an inner one's time is not the outer one's. */
  readonly phase = <T>(name: Phase, work: () => T): T => {
    const outer = this.current;
    this.#enter(name);
    try {
      return work();
    } finally {
      this.#enter(outer);
    }
  };

  /** The pieces of a certificate, counted, with the time to make each of them charged to a phase. */
  *measured(name: Phase, pieces: () => Iterable<Uint8Array>): Generator<Uint8Array> {
    const iterator = this.phase(name, () => pieces()[Symbol.iterator]());
    for (let next; (next = this.phase(name, () => iterator.next())).done !== true;) {
      this.count("certificate-bytes", next.value.length);
      yield next.value;
    }
  }

  #enter(phase: Phase | undefined): void {
    const now = performance.now();
    if (this.current !== undefined) this.seconds[this.current] += (now - this.#since) / 1000;
    this.current = phase;
    this.#since = now;
  }
}
