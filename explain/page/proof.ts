import { CAPS, type QueryData, type StepData } from "../data.js";
import { type Child, button, chip, count, el, fold, paged, painted } from "./dom.js";
import { drawing } from "./drawing.js";
import { clause, formulaAt, term } from "./terms.js";

/** A proof of at most so many steps starts unfolded. */
const SMALL = 40;
const ROWS = 50;
/** Past this depth a step is opened as a proof of its own, since its rows would be too narrow. */
const DEEPEST = 12;

/** A query's steps as rows that are made when their parent is unfolded. */
export class Proof {
  readonly element = el("div.proof");
  #cut = 0;
  /** A step that is used twice starts unfolded only the first time. */
  readonly #unfolded = new Set<number>();

  constructor(readonly query: QueryData) {
    this.#show([]);
  }

  /** Shows the partial interpolants of another cut, in all rows. */
  setCut(cut: number): void {
    this.#cut = cut;
    for (const cell of document.querySelectorAll<HTMLElement>(".partial[data-step]"))
      cell.replaceChildren(...this.#partial(this.query.steps[Number(cell.dataset.step)]));
  }

  /** The premises and the derivation of a step. */
  body(step: NonNullable<QueryData["failing"]>, trail: readonly number[] = [], depth = 0): Child[] {
    const { facts, omittedFacts, premises, omittedPremises } = step;
    const lines = (): Child[] => [
      el("div.facts", ...facts.flatMap(([rule, formula]) => [el("span.muted", rule), term(this.query, formula)])),
      omittedFacts > 0 && el("p.muted", `${count(omittedFacts, "more line")} left out.`),
    ];
    return [
      facts.length > 0 &&
        fold("details", [`Derivation, ${count(facts.length + omittedFacts, "line")}`], lines, depth === 0),
      this.#rows(premises, trail, depth),
      omittedPremises > 0 &&
        el("p.muted", `${count(omittedPremises, "premise")} left out: a page holds ${count(CAPS.steps, "step")}.`),
    ];
  }

  /** `trail` is the steps that have been opened as proofs of their own. */
  #show(trail: readonly number[]): void {
    const { query } = this;
    const lemmas = query.steps.flatMap(({ graph }, position) => (typeof graph === "object" ? position : []));
    const back = (): void => this.#show(trail.slice(0, -1));
    this.#unfolded.clear();
    const parts = el(
      "div",
      trail.length > 0 && button("← back", back),
      el(
        "div.row.heading",
        el("span", "Step and clause"),
        el("span", query.partitions.length > 1 && "Partial interpolant"),
      ),
      this.#rows(trail.length > 0 ? trail.slice(-1) : query.roots, trail, 0),
      lemmas.length > 0 &&
        query.steps.length > SMALL &&
        fold("details.lemmas", [`Congruence graphs: ${count(lemmas.length)}`], () => [this.#rows(lemmas, trail, 1)]),
    );
    this.element.replaceChildren(parts);
  }

  #rows(positions: readonly number[], trail: readonly number[], depth: number): HTMLElement {
    return paged("div", positions, ROWS, (position) => this.#row(position, trail, depth, positions.length === 1));
  }

  #row(position: number, trail: readonly number[], depth: number, alone: boolean): HTMLElement {
    const { query } = this;
    const step = query.steps[position];
    const partial = el("span.partial", ...this.#partial(step));
    partial.dataset.step = String(position);
    const tags = [el("span.muted", `${step.number}`), chip(query, step.colour), el("span.kind", step.kind)];
    const title = `${step.rule}, on line ${step.line} of the certificate`;
    const row = el(
      "span.row",
      el("span.claim", Object.assign(el("span.tags", ...tags), { title }), clause(query, step.clause)),
      partial,
    );
    const content = (): Child[] => {
      if (depth >= DEEPEST)
        return [button(`open step ${step.number} on its own`, () => this.#show([...trail, position]))];
      return [
        step.graph === "too large" &&
          el("p.muted", `The congruence graph is too large to draw: the most is ${CAPS.edges} edges.`),
        typeof step.graph === "object" && drawing(query, step.graph),
        step.graph === undefined && step.premises.length + step.omittedPremises === 0 && el("p.muted", `By ${title}.`),
        ...this.body(step, trail, depth + 1),
      ];
    };
    const inviting = step.premises.length > 0 || typeof step.graph === "object";
    const small = query.steps.length <= SMALL && query.status === "certified";
    const open = inviting && !this.#unfolded.has(position) && (small || (depth === 0 && alone));
    if (open) this.#unfolded.add(position);
    return painted(fold("details.step", [row], content, open), step.colour);
  }

  #partial({ partials, asked }: StepData): (Node | string)[] {
    const { query } = this;
    if (query.partitions.length === 1) return [];
    const formula = term(query, formulaAt(query, partials, this.#cut));
    return asked === undefined ? [formula] : [formula, el("span.muted", " asking for "), term(query, asked)];
  }
}
