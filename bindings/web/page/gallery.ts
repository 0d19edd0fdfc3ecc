/** Examples to start from, each with the question that shows it best. */

import { BLANK, BLANK_SOURCE, type State } from "./state.ts";

const FIXTURES = import.meta.glob<string>(
  "../../../fixtures/{ambn,anbncn,append,fibonacci,japanese,polish,postfix,even-ab,intersection,dyck,calc,version,third-last}.*",
  { query: "?raw", import: "default", eager: true },
);

function typed(name: string, text: string, choices: Partial<State>): State {
  return { ...BLANK, source: { ...BLANK_SOURCE, name, text }, ...choices };
}

function fixture(name: string, choices: Partial<State>): State {
  return typed(name, FIXTURES[`../../../fixtures/${name}`] ?? "", choices);
}

const ARITHMETIC = `# Arithmetic, where * binds tighter than +.
# Change anything: the result follows.
E -> E + T | T
T -> T * F | F
F -> ( E ) | a | b
`;

const FLAT = { ...BLANK_SOURCE, name: "flat.cfg", text: "E -> E + E | E * E | ( E ) | a | b\n" };

export const OPENING: State = typed("arithmetic.cfg", ARITHMETIC, {
  tool: "prove",
  words: "a*b+a\na+*b",
  to: "cnf",
  second: FLAT,
});

export const GALLERY: Record<string, Record<string, State>> = {
  Grammars: {
    "Arithmetic: a parse tree": OPENING,
    "Arithmetic: two grammars, one language": { ...OPENING, tool: "compare" },
    "The dangling else": typed(
      "else.cfg",
      "S -> 'if' 'c' 'then' S\nS -> 'if' 'c' 'then' S 'else' S\nS -> 'skip'\n",
      { tool: "ambiguity", words: "if c then skip" },
    ),
    "Chomsky form, step by step": typed("steps.cfg", "S -> ASA | aB\nA -> B | S\nB -> b | ε\n", {
      tool: "transform",
      to: "cnf",
      method: "classic",
      step: 1,
      words: "bab",
    }),
    "Brackets: a pushdown automaton": fixture("dyck.cfg", {
      tool: "transform",
      to: "pda",
      words: "aabbab",
    }),
    "ABNF: a railroad diagram": fixture("version.abnf", {
      tool: "draw",
      drawShow: "railroad",
      words: "v1.20-rc2",
    }),
    "Yacc: random sentences": fixture("calc.y", { tool: "words", list: "random" }),
    "Type 1: aⁿbⁿcⁿ": fixture("anbncn.csg", { tool: "prove", words: "aabbcc", show: "derivation" }),
  },
  Automata: {
    "A regular expression's DFA": typed("ends-abb.regex", "(a|b)*abb", {
      tool: "transform",
      words: "babb",
    }),
    "The subset construction": fixture("third-last.table", {
      tool: "transform",
      to: "dfa",
      method: "classic",
      words: "0100",
    }),
  },
  "From the papers": {
    "aⁿbⁿcⁿ as an EFS": fixture("anbncn.efs", { tool: "prove", words: "aaabbbccc" }),
    "A proof figure": fixture("polish.efs", { tool: "prove", words: "baa", show: "figure" }),
    "Separating variables": fixture("ambn.efs", {
      tool: "transform",
      to: "var-separated",
      words: "aabbb",
    }),
    "Japanese sentences": fixture("japanese.efs", { tool: "words", list: "random" }),
    "Typed append, run backwards": fixture("append.efs", {
      tool: "prove",
      question: "goal",
      words: "ap(X, Y, c<a;n>)",
      show: "",
    }),
    "Translating infix to postfix": fixture("postfix.efs", {
      tool: "prove",
      question: "translate",
      words: "a+b*a",
    }),
    "Fibonacci words": fixture("fibonacci.efs", { tool: "words", count: 10, words: "abaab" }),
    "A logic program's DFA": fixture("even-ab.us", { tool: "transform", words: "abba" }),
    "A conjunction's automaton": fixture("intersection.us", { tool: "transform", to: "enfa" }),
  },
};
