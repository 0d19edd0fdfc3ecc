/** The page: a text on one side, and what is asked of it on the other. */

import { render, type VNode } from "preact";
import { useEffect, useLayoutEffect, useState } from "preact/hooks";
import { OPENING } from "./gallery.ts";
import { follow, keepInHistory, remember, restore } from "./link.ts";
import { Choices } from "./parts/Choices.tsx";
import { Header } from "./parts/Header.tsx";
import { ResultPane } from "./parts/ResultPane.tsx";
import { SourcePane } from "./parts/SourcePane.tsx";
import { Tabs } from "./parts/Tabs.tsx";
import { questionOf, toolOf, toolsFor } from "./question.ts";
import { BLANK, type State, type Update } from "./state.ts";
import { type Controls, useWork, type Work } from "./work.ts";
import "./style.css";

function Status({ work, controls }: { work: Work; controls: Controls }): VNode {
  const isBusy = work.status === "busy";
  return (
    <div class="status" role="status" hidden={work.status === "idle"}>
      {isBusy ? "Working…" : "Stopped."}
      <button type="button" onClick={isBusy ? controls.stop : controls.insist}>
        {isBusy ? "Stop" : "Run again"}
      </button>
    </div>
  );
}

function App(): VNode {
  const [visited, setVisited] = useState(() => restore() ?? OPENING);
  const state = visited === "damaged" ? BLANK : visited;
  const update: Update = (change) =>
    setVisited((old) => ({ ...(old === "damaged" ? BLANK : old), ...change }));
  const open = (next: State): void => {
    keepInHistory();
    setVisited(next);
  };
  useEffect(() => follow(() => setVisited(restore() ?? OPENING)), []);
  useLayoutEffect(() => {
    if (visited !== "damaged") remember(visited);
  }, [visited]);

  const [work, controls] = useWork(state);
  const { facts, result } = work;
  const tool = toolOf(state, facts);
  const hasText = state.source.text !== "";
  return (
    <>
      <Header state={state} onOpen={open} />
      {visited === "damaged" && (
        <p class="damaged" role="alert">
          This link cannot be read. It may have been cut short.
        </p>
      )}
      <main>
        <div class="sources">
          <SourcePane
            label="Text"
            source={state.source}
            reading={work.reading}
            isMain
            onChange={(source) => update({ source })}
          />
          {tool === "compare" && (
            <SourcePane
              label="Second text"
              source={state.second}
              reading={work.second}
              onChange={(second) => update({ second })}
            />
          )}
        </div>
        <div class="tools">
          <Tabs
            tools={toolsFor(facts)}
            chosen={tool}
            onChoose={(tool) => update({ tool, format: "" })}
          />
          <div id="tool" role="tabpanel" aria-labelledby={`tab-${tool}`}>
            <div class="controls">
              {facts && (
                <Choices
                  question={questionOf(state, facts)}
                  facts={facts}
                  words={state.words}
                  update={update}
                />
              )}
            </div>
            <Status work={work} controls={controls} />
            {!hasText && (
              <p class="hint">Type a text, open a file, or choose one of the examples.</p>
            )}
            {hasText && tool === "compare" && state.second.text === "" ? (
              <p class="hint">Give the second text, in any format.</p>
            ) : (
              hasText &&
              result?.tool === tool && (
                <ResultPane
                  result={result}
                  isStale={work.isStale}
                  state={state}
                  update={update}
                  drawAnyway={controls.insist}
                />
              )
            )}
          </div>
        </div>
      </main>
    </>
  );
}

render(<App />, document.body);
