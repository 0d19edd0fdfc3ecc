/** The command line that gives a result. */

import type { Answer, Facts, Question, Source, TextFile } from "./engine/protocol.ts";

/** A longer text would hide the rest of the line. */
const LONGEST_INLINE = 48;

export interface Command {
  line: string;
  /** The texts that it reads from files. */
  files: TextFile[];
}

function quoted(word: string): string {
  return /^[\w@%+:,./-][\w@%+:,./=-]*$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

function flag(name: string, value: string | number): string[] {
  if (value === "") return [];
  return String(value).startsWith("-") ? [`--${name}=${value}`] : [`--${name}`, String(value)];
}

/** A name to save a text under, whose extension names its format if any does. */
export function fileName(source: Source, facts: Facts | undefined, fallback: string): string {
  const name = source.name.replace(/^.*[/\\]|^[-.]+/g, "");
  const stem = name.replace(/\.[^.]*$/, "") || fallback;
  return facts ? `${stem}.${facts.extension || "txt"}` : name || `${fallback}.txt`;
}

function flagsOf(question: Question): string[] {
  switch (question.tool) {
    case "check":
    case "draw":
      return flag("show", question.show);
    case "transform":
      return [
        ...flag("to", question.to),
        ...flag("method", question.method),
        ...flag("approximate", question.approximate),
        ...flag("depth", question.approximate && question.depth),
        ...(question.step ? ["--steps"] : []),
      ];
    case "prove":
      return [
        ...(question.question === "reverse" ? ["--reverse"] : []),
        ...flag("goal", question.question === "goal" ? (question.words[0] ?? "") : ""),
        ...flag("show", question.show),
        ...(question.count ? ["--count"] : []),
      ];
    case "words":
      if (question.list === "shortest") return flag("limit", question.count);
      return [
        ...flag("random", question.count),
        ...flag("seed", question.seed || ""),
        ...(question.list === "near-misses" ? ["--near-misses"] : []),
      ];
    case "compare":
      return [
        ...(question.relation === "equal" ? [] : [`--${question.relation}`]),
        "--show",
        "proof",
      ];
    case "ambiguity":
      return flag("limit", question.limit > 1 ? question.limit : "");
  }
}

function readingFlags(source: Source): string[] {
  return [
    ...flag("start", source.start),
    ...flag("alphabet", source.alphabet),
    ...(source.split === "chars" || source.split === "tokens" ? [`--${source.split}`] : []),
    ...flag("dialect", source.dialect),
    ...(source.emptyStack ? ["--empty-stack"] : []),
    ...source.includes.flatMap((file) => flag("include", file.name)),
  ];
}

/** The arguments that stand for the source and, in a comparison, the second text. */
export function operandsOf(inputs: [Source, Facts][]): { operands: string[]; files: TextFile[] } {
  const files: TextFile[] = [];
  const operands = inputs.map(([source, facts], index) => {
    const text = source.text.replace(/\n$/, "");
    // A format without an extension would need --from, which holds for both inputs.
    if (!facts.extension || (text.length <= LONGEST_INLINE && !text.includes("\n"))) {
      return `${facts.format}:${text}`;
    }
    const wanted = fileName(source, facts, index ? "second" : "input");
    const name = wanted === files[0]?.name ? `second-${wanted}` : wanted;
    files.push({ name, text: source.text });
    return name;
  });
  return { operands, files };
}

export function commandOf(inputs: [Source, Facts][], question: Question, answer: Answer): Command {
  const { operands, files } = operandsOf(inputs);
  const isProof = question.tool === "prove";
  const words = isProof && question.question !== "goal" ? question.words : [];
  const isTranslation = isProof && ["translate", "reverse"].includes(question.question);
  const line = [
    "efsc",
    isTranslation ? "translate" : question.tool,
    ...operands,
    ...inputs.slice(0, 1).flatMap(([source]) => readingFlags(source)),
    ...flagsOf(question),
    ...flag("format", answer.format === answer.formats[0] ? "" : answer.format),
    ...(words.some((word) => word.startsWith("-")) ? ["--"] : []),
    ...words,
  ];
  files.push(...(inputs[0]?.[0].includes ?? []));
  return { line: line.map(quoted).join(" "), files };
}
