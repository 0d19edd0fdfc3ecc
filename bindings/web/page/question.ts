/** From the user's choices to a question. A choice that does not apply to the text gives way. */

import type { Facts, Question } from "./engine/protocol.ts";
import type { State } from "./state.ts";

export type Tool = Question["tool"];

export function toolsFor(facts: Facts | undefined): Tool[] {
  const always: Tool[] = ["check", "draw", "transform", "prove", "words", "compare"];
  return facts?.hasParseTrees ? [...always, "ambiguity"] : always;
}

export function toolOf(state: State, facts: Facts | undefined): Tool {
  const offered = facts ? toolsFor(facts) : [...toolsFor(facts), "ambiguity" as const];
  return offered.find((tool) => tool === state.tool) ?? "check";
}

function among(wanted: string, offered: string[]): string {
  return offered.includes(wanted) ? wanted : (offered[0] ?? "");
}

export function questionOf(state: State, facts: Facts): Question {
  const tool = toolOf(state, facts);
  switch (tool) {
    case "check":
      return {
        tool,
        show: among(state.checkShow, facts.hasParseTrees ? ["", "first-follow"] : []),
      };
    case "draw":
      return { tool, show: among(state.drawShow, facts.hasRailroad ? ["", "railroad"] : []) };
    case "transform": {
      const form = facts.forms.find((it) => it.name === state.to) ?? facts.forms[0];
      return {
        tool,
        to: form?.name ?? "",
        method: among(state.method, ["", ...(form?.methods ?? [])]),
        approximate: form?.needsApproximation ? among(state.approximate, ["under", "over"]) : "",
        depth: state.depth,
        step: state.step || null,
      };
    }
    case "prove": {
      const question = among(state.question, facts.questions);
      const lines = state.words.split("\n").filter((line) => line !== "");
      return {
        tool,
        question,
        words: question === "goal" && lines.length > 0 ? [lines.join(" ")] : lines,
        show: among(state.show, [...facts.views, ""]),
        count: state.countTrees,
      };
    }
    case "words": {
      const list = among(state.list, ["shortest", "random", "near-misses"]);
      return { tool, list, count: state.count, seed: state.seed };
    }
    case "compare": {
      const relation = among(state.relation, ["equal", "subset", "disjoint"]);
      return { tool, second: state.second, relation, paths: [] };
    }
    case "ambiguity":
      return { tool, limit: Math.max(state.causes, 1) };
  }
}
