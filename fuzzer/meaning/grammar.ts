/** The notation of meaning files, in Ohm. docs/meanings.md explains it. */
export const GRAMMAR = String.raw`
Meaning {
  File = (Item ";")*

  Item
    = kw<"extends"> word*                                     -- extends
    | kw<"data"> word+                                        -- data
    | kw<"symbols"> Pattern kw<"named"> Expr Range?           -- symbols
    | kw<"value"> Pattern "=" Expr                            -- value
    | kw<"judgement"> Pattern "=" Expr                        -- judgement
    | kw<"judgement"> Pattern Condition+                      -- conditions
    | kw<"let"> name "(" ListOf<name, ","> ")" "=" Expr       -- function
    | (kw<"let"> | kw<"choose">) name "=" Expr                -- constant
    | kw<"given"> word "=" Expr                               -- given
    | kw<"mark"> number kw<"on"> Expr                         -- mark
    | kw<"generate"> Pattern "=" Expr                         -- generate
    | kw<"refutation"> word+                                  -- refutation
    | kw<"sound"> text+ kw<"because"> text                    -- sound

  Range = (kw<"in"> | "=") Expr
  Condition = text ":" Expr
  Pattern = "(" word name* ")"  -- applied
          | word                -- bare

  Expr
    = kw<"if"> Expr kw<"then"> Expr kw<"else"> Expr           -- if
    | kw<"let"> name "=" Expr kw<"in"> Expr                   -- let
    | quantifier kw<"values"> kw<"of"> Expr ":" Expr          -- values
    | quantifier name kw<"in"> Expr ":" Expr                  -- quantifier
    | "\\" name "->" Expr                                     -- lambda
    | Implication

  Implication = Chain<Conjunction, kw<"or">> (("=>" | "|=") Expr)?
  Conjunction = Chain<Negation, kw<"and">>
  Negation = kw<"not"> Negation  -- not
           | Comparison
  Comparison = Sum (("==" | "!=" | "<=" | ">=" | "<" | ">") Sum)?
  Sum = Chain<Product, additive>
  Product = Chain<Signed, multiplicative>
  Chain<Operand, operator> = Operand (operator Operand)*
  Signed = "-" Signed  -- minus
         | Postfix
  Postfix = Primary Suffix*
  Suffix = "(" ListOf<Expr, ","> ")"  -- call
         | "[" Expr "]"               -- index

  Primary
    = name                                                    -- name
    | number                                                  -- number
    | "(" Expr ")"                                            -- group
    | "'" Quoted                                              -- quote
    | (kw<"true"> | kw<"false">)                              -- truth
    | text                                                    -- text
    | "[" Expr kw<"for"> name kw<"in"> Expr (kw<"if"> Expr)? "]"  -- comprehension
    | "[" ListOf<Expr, ","> "]"                               -- list
    | kw<"match"> Expr "{" NonemptyListOf<Case, ","> ","? "}" -- match

  Case = Pattern "->" Expr
  Quoted = "(" word Quoted* ")"  -- applied
         | "{" Expr "}"          -- escape
         | word                  -- word

  additive = "++" | "+" | "-" ~">"
  multiplicative = "*" | "/"
  quantifier = kw<"forall"> | kw<"exists">
  reserved = "if" | "then" | "else" | "let" | "in" | "forall" | "exists" | "for" | "match"
           | "and" | "or" | "not" | "true" | "false"
  kw<spelling> = spelling ~namePart
  name (a name) = ~(reserved ~namePart) (letter | "_") namePart*
  namePart = alnum | "_"
  word (a word of the calculus) = (~(space | "(" | ")" | "[" | "]" | "{" | "}" | "," | ";") any)+
  number (a number) = digit+
  text (a text in double quotes) = "\"" (~("\"" | "\n") any)* "\""
  space += "#" (~("\n" | "\r") any)*  -- comment
}`;
