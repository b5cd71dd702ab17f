import type { Text } from "../../checker/check.js";
import { type Form, fault, headOf, itemsOf, symbolOf } from "../../checker/smt/reader.js";
import type { Scope } from "../../checker/smt/scope.js";
import { readSort } from "../../checker/smt/sorts.js";
import type { Term } from "../../checker/smt/terms.js";
import { Unfolding, definitionIn } from "./definitions.js";
import { Equations } from "./equations.js";
import { Formulas, type Meaning } from "./formulas.js";
import { type Inference, absent } from "./inference.js";
import { listsIn, startOf } from "./text.js";
import type { Workbench } from "./workbench.js";

/** The rules of z3's API (`Z3_OP_PR_*`) that can do without premises. Any other is known by having one. */
const AXIOM =
  /^(asserted|goal|hypothesis|true-axiom|refl|rewrite\*?|commutativity|distributivity|def-axiom|intro-def|apply-def|nnf-(pos|neg)|monotonicity|th-lemma|undef)$/;

/** The root of the proof term in z3's reply to `get-proof` (de Moura and Bjørner, "Proofs and Refutations, and Z3"). */
export function readZ3(proof: Text, bench: Workbench): Inference {
  const { scope } = bench.query.script;
  const reader = new Z3Reader(scope, bench);
  for (const list of listsIn(proof, scope.terms.store.limits)) {
    for (const item of list.items.at(0)?.kind === "list" ? list.items : [list]) {
      if (headOf(item) === "declare-fun") reader.declare(item);
      if (headOf(item) !== "proof") continue;
      const root = reader.formulas.read(itemsOf(item, "(proof term)", 2)[1]);
      if (isInference(root)) return root;
      throw fault(item, "syntax", "expected a proof");
    }
  }
  throw absent("z3's (proof ...)", startOf(proof));
}

class Z3Reader {
  readonly formulas: Formulas;
  readonly #unfolding: Unfolding;
  /** The symbols that z3 has made up, and has not defined yet. */
  readonly #fresh = new Set<Term>();
  readonly #equations: Equations;

  constructor(
    readonly scope: Scope,
    bench: Workbench,
  ) {
    this.formulas = new Formulas(scope, (form, args, label) => this.#infer(form, args, label));
    this.#equations = new Equations(bench);
    this.#unfolding = new Unfolding(scope.terms);
  }

  declare(command: Form): void {
    const { scope } = this;
    const [, name, domains, range] = itemsOf(command, "(declare-fun name (sorts) sort)", 4);
    if (this.formulas.declares(symbolOf(name))) return;
    const sorts = domains.items.map((domain) => readSort(scope, domain));
    const symbol = scope.create("made", name.text, scope.terms.arrow(sorts, readSort(scope, range)));
    scope.set("function", name.text, symbol);
    this.#fresh.add(symbol);
  }

  #infer(form: Form, args: Meaning[], label?: string): Inference | undefined {
    const head = form.items.at(0) ?? form;
    const rule = (headOf(head) === "_" ? (head.items.at(1) ?? head) : head).text;
    const premises = args.filter(isInference);
    if (premises.length === 0 && (!AXIOM.test(rule) || (this.formulas.declares(rule) && label?.[0] !== "@")))
      return undefined;
    const stated = args.at(-1) ?? this.scope.terms.op.true;
    const formula = this.formulas.formula(stated, form.items.at(-1) ?? form);
    if (rule === "intro-def") this.#define(formula);
    const kind = rule === "asserted" || rule === "goal" ? "assertion" : rule === "hypothesis" ? rule : "step";
    const { file, line, column } = form;
    return {
      kind,
      name: `${kind === "step" ? "step" : "the assumption"} ${label === undefined ? "" : `${label} `}(${rule})`,
      place: { file, line, column },
      premises,
      discharges: rule === "lemma" ? "all" : undefined,
      conclusion: () => [this.#unfolding.unfold(formula)],
      candidates: rule === "rewrite" ? () => this.#equations.behind(formula, { file, line, column }) : undefined,
    };
  }

  #define(formula: Term): void {
    const { terms } = this.scope;
    // The name is within three steps of the top. Those that are nearer come first, and `and`, `or` and `=` add one each.
    let level = [formula];
    for (let depth = 0; depth < 3; depth++) {
      level = level.flatMap((term) => terms.store.argsOf(term));
      for (const symbol of level.filter((term) => this.#fresh.has(term))) {
        const definition = definitionIn(terms, formula, symbol);
        if (definition === undefined) continue;
        this.#unfolding.definitions.set(symbol, definition);
        this.#fresh.delete(symbol);
        return;
      }
    }
  }
}

function isInference(meaning: Meaning): meaning is Inference {
  return typeof meaning === "object" && "premises" in meaning;
}
