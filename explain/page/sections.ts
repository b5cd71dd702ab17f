import { CAPS, MIXED, type PageData, type QueryData } from "../data.js";
import { type Child, chip, count, el, fold, menu, paged, painted } from "./dom.js";
import { Proof } from "./proof.js";
import { term } from "./terms.js";

/** Everything about one query. A rejection in it comes first. */
export function querySections(query: QueryData, rejection: PageData["rejection"]): Child[] {
  const proof = new Proof(query);
  const failure =
    query.status === "rejected" && rejection && rejectionSection(rejection, query.failing && proof.body(query.failing));
  if (query.uniform !== undefined) return [failure, partitionsSection(query)];
  const symbols = el("div", symbolGroups(query, 0));
  const cuts = query.partitions.slice(0, -1).map(({ label }) => label);
  const choose = (cut: number): void => {
    symbols.replaceChildren(symbolGroups(query, cut));
    proof.setCut(cut);
  };
  const shown = query.steps.length < query.totalSteps ? `, of which this page holds ${count(query.steps.length)}` : "";
  return [
    failure,
    partitionsSection(query),
    cuts.length > 1 && el("div.cut", menu("Symbols and partial interpolants at the cut after", cuts, 0, choose)),
    cuts.length > 0 && el("section.symbols", el("h2", "Symbols"), symbols),
    query.roots.length > 0 &&
      el(
        "section",
        el("h2", query.status === "rejected" ? "Steps accepted before the rejection" : "Proof"),
        el("p.muted", `${count(query.totalSteps, "step")}${shown}. Unfold a step to see what it rests on.`),
        proof.element,
      ),
  ];
}

/** `accepted` shows what the checker had accepted within the failing step. */
export function rejectionSection(
  { message, excerpt }: NonNullable<PageData["rejection"]>,
  accepted: Child[] = [],
): HTMLElement {
  const lines = excerpt.map(({ line, before, marked, after }) =>
    el(
      marked === "" ? "div" : "div.at",
      el("span.muted", `${line}`),
      el("code", before, marked !== "" && el("mark", marked), after),
    ),
  );
  const within = el("div.proof", ...accepted);
  return el(
    "section.rejection",
    el("h2", "The failing step"),
    el("p.reason", message),
    lines.length > 0 && el("div.excerpt", ...lines),
    within.textContent !== "" &&
      el("div", el("p.muted", "What the checker had accepted since the last whole step:"), within),
  );
}

function partitionsSection(query: QueryData): HTMLElement {
  const { partitions, background, printed, uniform } = query;
  const isTree = partitions.some(({ first }) => first > 0);
  const line = (name: string, ...content: Child[]): HTMLElement =>
    el("div.line", el("span.muted", name), el("span", ...content));
  const answer = (name: string, id?: number): Child =>
    id !== undefined && line(name, el("span.interpolant", term(query, id, 600)));
  const cards = paged(
    "div",
    [...partitions.entries()],
    partitions.length > 12 ? 5 : 12,
    ([index, { formula, parent, interpolant }]) => {
      const place =
        isTree && (parent < 0 ? el("span.muted", "root") : el("span.muted", "child of ", chip(query, parent)));
      const details = el(
        "div",
        line("formula", term(query, formula, 300)),
        uniform &&
          line(
            "eliminated",
            paged("span.names", uniform.eliminated, 100, (name) => el("bdi", name)),
          ),
        answer("interpolant", uniform?.result ?? interpolant),
      );
      return painted(el("div.card", el("div.owner", chip(query, index), place), details), index);
    },
  );
  return el(
    "section.partitions",
    el("h2", uniform === undefined ? "Partitions and interpolants" : "Uniform interpolant"),
    query.status === "unanswered" && el("p", "There is no proof for this query, and so no interpolant."),
    cards,
    background !== undefined &&
      painted(el("div.card", el("span.muted", "background"), line("formula", term(query, background, 300))), MIXED),
    printed !== undefined &&
      fold("details.printed", ["The answer as craigcert prints it"], () => [el("code", printed)]),
  );
}

function symbolGroups(query: QueryData, cut: number): HTMLElement {
  const { first, label } = query.partitions[cut];
  const groups: QueryData["symbols"][number][][] = [[], [], []];
  for (const symbol of query.symbols) {
    const [, ...places] = symbol;
    const inside = places.filter((place) => place >= first && place <= cut).length;
    groups[places.length === 0 || (inside > 0 && inside < places.length) ? 1 : inside > 0 ? 0 : 2].push(symbol);
  }
  const order = new Intl.Collator("en", { numeric: true });
  for (const group of groups) group.sort(([a], [b]) => order.compare(a, b));
  const titles = [
    `Local to ${first === cut ? label : `${query.partitions[first].label} … ${label}`}`,
    "Shared",
    `Local to ${query.partitions.length === 2 ? query.partitions[1].label : "the rest"}`,
  ];
  const show = ([name, ...places]: QueryData["symbols"][number]): Node => {
    const title =
      places
        .slice(0, 20)
        .map((place) => query.partitions[place].label)
        .join(", ") || "background";
    return Object.assign(painted(el("bdi", name), places.length === 1 ? places[0] : MIXED), { title: `in ${title}` });
  };
  const columns = groups.map((group, i) =>
    el("div", el("h3", titles[i], el("span.muted", ` ${count(group.length)}`)), paged("div.names", group, 60, show)),
  );
  const omitted = `${count(query.omittedSymbols, "more symbol")} left out: a page holds ${count(CAPS.symbols)}.`;
  return el("div", el("div.groups", ...columns), query.omittedSymbols > 0 && el("p.muted", omitted));
}
