import type { Node } from "../checker/lfsc/store.js";
import { type Case, type Step, premisesOf } from "./cases.js";
import { Domain, Term, type Value, keyOf } from "./meaning/values.js";
import type { Counterexample, Oracle } from "./oracle.js";
import type { Failure } from "./report.js";
import { nodesIn } from "./world.js";

export type Explanation = Omit<Failure, "replay" | "confirmed">;

/** A counterexample as text, which outlasts its terms. */
export function explain(oracle: Oracle, test: Case, found: Counterexample): Explanation {
  const { terms, meaning } = oracle;
  const { world } = found;
  const step = test.steps[found.index];
  const { rule, slots } = step;

  // Symbols of different types may share a name, and so may a symbol and a constant.
  const names = new Map<Term, string>();
  const nameOf = (symbol: Term): string => {
    let name = names.get(symbol);
    for (let count = 1; name === undefined; count++) {
      const tried = count === 1 ? symbol.name : `${symbol.name}${count}`;
      if (terms.signature.lookUp(tried) === 0 && ![...names.values()].includes(tried)) name = tried;
    }
    names.set(symbol, name);
    return name;
  };
  const show = (node: Node): string => terms.show(node, nameOf);
  const showValue = (value: Value): string => {
    if (Array.isArray(value)) return `[${value.map(showValue).join(", ")}]`;
    if (typeof value === "function" || value instanceof Domain) return "...";
    return value instanceof Term ? show(value.node) : keyOf(value);
  };
  const showStep = ({ rule, slots }: Step): string => show(terms.make(rule, slots));

  const conclusion = terms.term(found.conclusion);
  world.model = found.model;
  const broken = meaning.judgements.get(rule.family)?.find(({ test }) => {
    world.witnesses = [];
    world.countermodel = undefined;
    return !test(conclusion.args.slice(), world);
  });
  const witnesses = (world.witnesses ?? []).reverse();
  const model = world.countermodel ?? found.model;
  const choices = [...test.choices].filter(([definition]) => world.consulted.has(definition));
  const shown = {
    rule: rule.name,
    earlier: test.steps.slice(0, found.index).map(showStep),
    arguments: rule.binders.flatMap(({ name, isRun, family }, i) =>
      isRun || terms.isJudgement(family) ? [] : [{ name, value: show(slots[i]) }],
    ),
    premises: premisesOf(terms, step).map(show),
    conclusion: show(found.conclusion),
    condition: broken?.label ?? "",
    witnesses: witnesses.map(([name, value]) => ({ name, value: showValue(value) })),
  };
  const setting = choices.map(([{ name }, value]) => ({ name, value: showValue(value) }));
  // A condition on symbols is broken in every model, so none is singled out.
  const semantic = world.countermodel !== undefined || !meaning.entails || witnesses.length === 0;
  const visible = new Set(terms.under([found.conclusion, ...slots, ...nodesIn(choices.map(([, value]) => value))]));
  const values = [
    ...[...model.symbols]
      .filter(([{ node }]) => visible.has(node))
      .map(([key, value]) => [nameOf(key), value] as const),
    ...model.points,
  ];
  const interpretation = values.map(([name, value]) => ({ name, value: showValue(value) }));
  return { ...shown, countermodel: [...setting, ...(semantic ? interpretation : [])] };
}
