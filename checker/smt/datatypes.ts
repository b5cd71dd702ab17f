import { type Node, Tag } from "../lfsc/store.js";
import { abstract } from "../lfsc/substitution.js";
import { type Form, fault, isReserved, itemsOf } from "./reader.js";
import { type Constructor, type Scope, quote } from "./scope.js";
import { readSort } from "./sorts.js";
import type { Sort, Term, Terms } from "./terms.js";

/** Declares datatypes that may refer to each other. Each has a name and a list of constructors. */
export function declareDatatypes(scope: Scope, names: readonly Form[], bodies: readonly Form[]): void {
  const { terms } = scope;
  const sorts = names.map((form) => {
    const name = scope.newName("sort", form);
    const sort = scope.create("sort", name, 0, true);
    scope.set("sort", name, sort);
    return sort;
  });
  const symbol = (form: Form, domains: readonly Sort[], range: Sort): Term => {
    const name = scope.newName("function", form);
    const term = scope.create("u", name, terms.arrow(domains, range), true);
    scope.set("function", name, term);
    return term;
  };
  const fieldSorts = sorts.map((sort, i) => {
    if (isReserved(bodies[i].items.at(0), "par"))
      throw fault(bodies[i], "unsupported", "parametric datatypes are not supported");
    const constructors: Constructor[] = [];
    scope.set("datatype", sort, constructors);
    return itemsOf(bodies[i], "a list of constructors", 1, Infinity).map((form) => {
      const [name, ...rest] = form.kind === "symbol" ? [form] : itemsOf(form, "(constructor fields)", 1, Infinity);
      const fields = rest.map((field) => itemsOf(field, "(selector sort)", 2));
      const domains = fields.map(([, field]) => fieldSort(scope, field, sorts));
      const constructor = symbol(name, domains, sort);
      const tester = scope.create(
        "is",
        name.text,
        terms.arrow([sort], terms.op.Bool),
        true,
        `(_ is ${quote(name.text)})`,
      );
      scope.set("tester", name.text, tester);
      constructors.push({
        symbol: constructor,
        tester,
        selectors: fields.map(([field], k) => symbol(field, [sort], domains[k])),
      });
      return domains;
    });
  });
  // A datatype has values if some constructor needs only sorts that have values.
  const empty = new Set(sorts);
  for (let before = Infinity; empty.size < before;) {
    before = empty.size;
    sorts.forEach(
      (sort, i) => fieldSorts[i].some((domains) => !domains.some((field) => empty.has(field))) && empty.delete(sort),
    );
  }
  const first = sorts.findIndex((sort) => empty.has(sort));
  if (first >= 0)
    throw fault(
      names[first],
      "ill-sorted",
      `the datatype ${quote(names[first].text)} is not well founded: it has no values`,
    );
}

function fieldSort(scope: Scope, form: Form, group: readonly Sort[]): Sort {
  const sort = readSort(scope, form);
  scope.terms.forEachNode([sort], (part) => {
    if (part !== sort && group.includes(part))
      throw fault(form, "unsupported", "a datatype inside an array in its own fields is not supported");
  });
  return sort;
}

/** The axioms of a datatype, as the names and types of LFSC rules. They hold of SMT-LIB's datatypes by definition. */
export function datatypeAxioms(terms: Terms, sort: Sort, constructors: readonly Constructor[]): [string, Node][] {
  const { store, op } = terms;
  const word = (symbol: Node): string => terms.declared.get(symbol)?.word ?? "";
  const forAll = (sorts: readonly Sort[], claim: (variables: Term[]) => Term): Node => {
    const variables = sorts.map(() => store.variable(0));
    const over = (body: Node, variable: Node, i: number): Node =>
      store.make(Tag.Pi, store.make(op.term, sorts[i]), abstract(store, body, variable));
    return variables.reduceRight(over, store.make(op.holds, claim(variables)));
  };
  // Equalities and applications are built so that only the sorts of declared symbols are looked up.
  const call = (symbol: Term, ...args: Term[]): Term => terms.apply(symbol, args);
  const axioms: [string, Node][] = [
    [`cases:${word(sort)}`, forAll([sort], ([x]) => terms.or(constructors.map(({ tester }) => call(tester, x))))],
  ];
  for (const { symbol, tester, selectors } of constructors) {
    const fields = selectors.map((selector) => store.arg(terms.sortOf(selector), 1));
    // A value that a constructor has built passes its test and no other, and gives back the fields it was built of.
    const built = forAll(fields, (args) => {
      const value = call(symbol, ...args);
      const tests = constructors.map((other) =>
        other.tester === tester ? call(tester, value) : terms.not(call(other.tester, value)),
      );
      return terms.and([...tests, ...selectors.map((selector, i) => terms.equal(call(selector, value), args[i]))]);
    });
    // A value that passes a constructor's test is built of its own fields.
    const rebuilt = forAll([sort], ([x]) =>
      terms.or([
        terms.not(call(tester, x)),
        terms.equal(call(symbol, ...selectors.map((selector) => call(selector, x))), x),
      ]),
    );
    axioms.push([`built:${word(symbol)}`, built], [`rebuilt:${word(symbol)}`, rebuilt]);
  }
  return axioms;
}
