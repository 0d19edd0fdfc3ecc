/** What the page and the library say to each other. `engine/` has the same types in Rust. */

/** A text and how to read it. An empty string leaves the choice to efsc. */
export interface Source {
  name: string;
  text: string;
  format: string;
  start: string;
  alphabet: string;
  split: string;
  dialect: string;
  emptyStack: boolean;
  includes: TextFile[];
  /** Such a text takes the start only if it has that name. */
  isSecond?: boolean;
}

export interface TextFile {
  name: string;
  text: string;
}

export interface Message {
  severity: "error" | "warning" | "note" | "limit";
  text: string;
  /** In characters, from 1. */
  place?: { line: number; column: number; length: number };
}

export interface FormChoice {
  name: string;
  description: string;
  methods: string[];
  needsApproximation: boolean;
}

/** What a text is, and what applies to it. */
export interface Facts {
  format: string;
  /** The name under which the command reads the text in the same format. */
  extension: string;
  size: string;
  forms: FormChoice[];
  views: string[];
  questions: string[];
  hasRailroad: boolean;
  hasParseTrees: boolean;
}

export type Question =
  | { tool: "check"; show: string }
  | { tool: "draw"; show: string }
  | {
      tool: "transform";
      to: string;
      method: string;
      approximate: string;
      depth: number;
      /** From 1, if the steps are wanted. Past the last comes the result. */
      step: number | null;
    }
  | { tool: "prove"; question: string; words: string[]; show: string; count: boolean }
  | { tool: "words"; list: string; count: number; seed: number }
  | { tool: "compare"; second: Source; relation: string; paths: string[] }
  | { tool: "ambiguity"; limit: number };

export type Drawing = { dot: string; warning: string | null } | { svg: string };

export interface Answer {
  verdicts: { tone: "yes" | "no" | "unknown"; fields: string[] }[];
  text: string;
  /** The format of `text`, and the others that it can have. The command's default is first. */
  format: string;
  formats: string[];
  extension: string;
  drawing?: Drawing;
  /** Their titles. */
  steps: string[];
  /** What the step that is shown did, and why. */
  explanation: string | null;
}

/** A value, unless an error is among the messages. */
export interface Reply<T> {
  value?: T;
  messages: Message[];
}

export interface Jobs {
  formats: { request: object; value: string[] };
  decode: { request: { bytes: number[] }; value: string };
  inspect: { request: { source: Source }; value: Facts };
  answer: { request: { source: Source; question: Question; format: string }; value: Answer };
  layout: { request: { dot: string }; value: string };
}

export type Job = { [Name in keyof Jobs]: { job: Name } & Jobs[Name]["request"] }[keyof Jobs];

/** What the worker sends. After a crash its memory is not to be trusted. */
export type Report = "ready" | { reply: Reply<unknown> } | { crash: string };
