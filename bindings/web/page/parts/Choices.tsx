/** The inputs of each tool. They show the question as it is put, and not as it was last chosen. */

import type { VNode } from "preact";
import type { Facts, Question } from "../engine/protocol.ts";
import type { Tool } from "../question.ts";
import type { Update } from "../state.ts";
import { NumberField, named, Select, Toggle } from "./controls.tsx";

interface Props<T extends Tool = Tool> {
  question: Extract<Question, { tool: T }>;
  facts: Facts;
  /** As typed, blank lines too. */
  words: string;
  update: Update;
}

export function Choices(props: Props): VNode | null {
  const { question, facts, update } = props;
  switch (question.tool) {
    case "check":
      return facts.hasParseTrees ? (
        <Select
          label="Show"
          value={question.show}
          options={[
            ["", "size and classes"],
            ["first-follow", "FIRST and FOLLOW"],
          ]}
          onChange={(checkShow) => update({ checkShow })}
        />
      ) : null;
    case "draw":
      return facts.hasRailroad ? (
        <Select
          label="Show"
          value={question.show}
          options={[
            ["", "graph"],
            ["railroad", "railroad diagrams"],
          ]}
          onChange={(drawShow) => update({ drawShow })}
        />
      ) : null;
    case "transform":
      return <Transform {...props} question={question} />;
    case "prove":
      return <Prove {...props} question={question} />;
    case "words":
      return <List {...props} question={question} />;
    case "compare":
      return (
        <Select
          label="Question"
          value={question.relation}
          options={[
            ["equal", "Do the two have the same words?"],
            ["subset", "Is every word of the first in the second?"],
            ["disjoint", "Is no word in both?"],
          ]}
          onChange={(relation) => update({ relation })}
        />
      );
    case "ambiguity":
      return (
        <NumberField
          label="Causes"
          value={question.limit}
          onChange={(causes) => update({ causes })}
        />
      );
  }
}

function Transform({ question, facts, update }: Props<"transform">): VNode {
  const methods = facts.forms.find((form) => form.name === question.to)?.methods ?? [];
  const firstStep = question.step ? 1 : 0;
  return (
    <>
      <Select
        label="To"
        value={question.to}
        options={facts.forms.map(({ name, description }) => [name, `${name}: ${description}`])}
        onChange={(to) => update({ to, step: firstStep })}
      />
      {methods.length > 0 && (
        <Select
          label="Method"
          value={question.method}
          options={[["", "default"], ...named(methods)]}
          onChange={(method) => update({ method, step: firstStep })}
        />
      )}
      {question.approximate && (
        <>
          <Select
            label="Approximate"
            value={question.approximate}
            options={[
              ["under", "under: a subset"],
              ["over", "over: a superset"],
            ]}
            onChange={(approximate) => update({ approximate })}
          />
          <NumberField
            label="Depth"
            value={question.depth}
            onChange={(depth) => update({ depth })}
          />
        </>
      )}
      <Toggle
        label="Step by step"
        value={firstStep > 0}
        onChange={(on) => update({ step: on ? 1 : 0 })}
      />
    </>
  );
}

const QUESTIONS: Record<string, { title: string; input: string }> = {
  word: { title: "Is it a word?", input: "Words, one a line; ε is the empty one" },
  goal: { title: "Solve a goal", input: "A goal, such as p(a X)" },
  translate: { title: "Translate", input: "Sources, one a line" },
  reverse: { title: "Translate back", input: "Targets, one a line" },
};

function Prove({ question, facts, words, update }: Props<"prove">): VNode {
  return (
    <>
      <label class="field wide">
        <span>{QUESTIONS[question.question]?.input}</span>
        <textarea
          rows={2}
          value={words}
          spellcheck={false}
          autocapitalize="off"
          onInput={(event) => update({ words: event.currentTarget.value })}
        />
      </label>
      {facts.questions.length > 1 && (
        <Select
          label="Question"
          value={question.question}
          options={facts.questions.map((it) => [it, QUESTIONS[it]?.title ?? it])}
          onChange={(question) => update({ question })}
        />
      )}
      <Select
        label="Show"
        value={question.show}
        options={[...named(facts.views), ["", "no proof"]]}
        onChange={(show) => update({ show })}
      />
      <Toggle
        label="Count trees"
        value={question.count}
        onChange={(countTrees) => update({ countTrees })}
      />
    </>
  );
}

function List({ question, update }: Props<"words">): VNode {
  return (
    <>
      <Select
        label="Which"
        value={question.list}
        options={[
          ["shortest", "the shortest words"],
          ["random", "random words"],
          ["near-misses", "near misses"],
        ]}
        onChange={(list) => update({ list })}
      />
      <NumberField
        label="How many"
        value={question.count}
        onChange={(count) => update({ count })}
      />
      {question.list !== "shortest" && (
        <NumberField label="Seed" value={question.seed} onChange={(seed) => update({ seed })} />
      )}
    </>
  );
}
