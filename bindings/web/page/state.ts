/** All that the user has typed and chosen. A link holds this, so no field may change its meaning. */

import type { Source } from "./engine/protocol.ts";

export const BLANK_SOURCE: Source = {
  name: "",
  text: "",
  format: "",
  start: "",
  alphabet: "",
  split: "",
  dialect: "",
  emptyStack: false,
  includes: [],
};

export const BLANK = {
  source: BLANK_SOURCE,
  tool: "check",
  /** The format of the result's text. */
  format: "",
  checkShow: "",
  drawShow: "",
  to: "min-dfa",
  method: "",
  approximate: "under",
  depth: 2,
  /** From 1, or 0 without steps. */
  step: 0,
  question: "word",
  words: "",
  /** A view, "" for none, or this for the one that suits the text best. */
  show: "best",
  countTrees: false,
  list: "shortest",
  count: 20,
  seed: 0,
  second: BLANK_SOURCE,
  relation: "equal",
  causes: 1,
};

export type State = typeof BLANK;
export type Update = (change: Partial<State>) => void;

/** The engine's counts have 32 bits. */
export const LARGEST_NUMBER = 2 ** 32 - 1;

/** A value with the shape of `model`, which keeps all of a stranger's value that fits it. */
export function conform<T>(value: unknown, model: T): T {
  if (Array.isArray(model)) {
    const files: unknown[] = Array.isArray(value) ? value : [];
    return files.map((file) => conform(file, { name: "", text: "" })) as T;
  }
  if (typeof model === "object" && model !== null) {
    const given: Record<string, unknown> = Object(value);
    const fields = Object.entries(model).map(([key, field]) => [key, conform(given[key], field)]);
    return Object.fromEntries(fields);
  }
  const isBadNumber = typeof value === "number" && value >>> 0 !== value;
  return typeof value === typeof model && !isBadNumber ? (value as T) : model;
}
