/** The row of tools. Arrows move along it, as in any list of tabs. */

import type { VNode } from "preact";
import type { Tool } from "../question.ts";

const TITLES: Record<Tool, string> = {
  check: "What it is",
  draw: "Draw",
  transform: "Transform",
  prove: "Try words",
  words: "List words",
  compare: "Compare",
  ambiguity: "Ambiguity",
};

export function Tabs(props: { tools: Tool[]; chosen: Tool; onChoose(tool: Tool): void }): VNode {
  const { tools, chosen, onChoose } = props;
  const press = (event: KeyboardEvent): void => {
    const at = tools.indexOf(chosen);
    const targets: Record<string, number> = {
      ArrowLeft: at - 1,
      ArrowRight: at + 1,
      Home: 0,
      End: -1,
    };
    const target = targets[event.key];
    const tool = target === undefined ? undefined : tools.at(target % tools.length);
    if (!tool) return;
    event.preventDefault();
    onChoose(tool);
    document.getElementById(`tab-${tool}`)?.focus();
  };
  return (
    <div class="tabs" role="tablist" aria-label="Tools" onKeyDown={press}>
      {tools.map((tool) => (
        <button
          type="button"
          role="tab"
          key={tool}
          id={`tab-${tool}`}
          aria-selected={tool === chosen}
          aria-controls="tool"
          tabIndex={tool === chosen ? 0 : -1}
          onClick={() => onChoose(tool)}
        >
          {TITLES[tool]}
        </button>
      ))}
    </div>
  );
}
