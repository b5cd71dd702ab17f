import { defaultLimits } from "../checker/limits.js";
import { datatypeAxioms } from "../checker/smt/datatypes.js";
import { Reader } from "../checker/smt/reader.js";
import { Script } from "../checker/smt/script.js";
import type { Text } from "./outline.js";

/** An enumeration, a record, a list and two sorts that refer to each other. calculi/datatypes.meaning follows these. */
const SAMPLES = `
  (declare-datatype Colour ((red) (green) (blue)))
  (declare-datatype Pair ((pair (first Int) (second Int) (third Bool))))
  (declare-datatype List ((nil) (cons (head Int) (tail List))))
  (declare-datatypes ((Tree 0) (Forest 0))
    (((tip (label Colour)) (branch (children Forest))) ((bare) (grove (tree Tree) (others Forest)))))`;

/** The checker makes a datatype's axioms when it is declared. This is what it makes of the samples, as a signature. */
export function sampleDatatypes(): Text {
  const file = "calculi/datatypes.generated";
  const script = new Script(defaultLimits);
  const reader = new Reader(file, defaultLimits);
  reader.feed(SAMPLES);
  reader.end();
  for (let command; (command = reader.next()) !== undefined;) script.run(command);
  const { terms, scope } = script;
  const declare = (word: string, type: number): string => `(declare ${word} ${terms.kernel.show(type, Infinity)})\n`;
  const symbols = [...terms.declared.values()].map(({ word, sort }) =>
    declare(word, sort === 0 ? terms.op.sort : terms.store.make(terms.op.term, sort)),
  );
  const axioms = [...terms.declared.keys()].flatMap((sort) => {
    const constructors = scope.get("datatype", sort);
    return constructors === undefined ? [] : datatypeAxioms(terms, sort, constructors);
  });
  return { file, text: [...symbols, ...axioms.map(([word, type]) => declare(word, type))].join("") };
}
