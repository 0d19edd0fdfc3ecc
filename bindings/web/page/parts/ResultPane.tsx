/** A result: its verdicts, picture and text, and the command line that gives it. */

import type { VNode } from "preact";
import type { Command } from "../command.ts";
import type { Answer } from "../engine/protocol.ts";
import { save } from "../files.ts";
import type { State, Update } from "../state.ts";
import type { Result } from "../work.ts";
import { CopyButton, Messages, named, Select } from "./controls.tsx";
import { Picture } from "./Picture.tsx";

/** A browser lays out this many characters in a moment. Copy and Save have all of them. */
const LONGEST_SHOWN = 100_000;

/** A picture that is this much wider than high goes above its text, and not beside it. */
const WIDE_RATIO = 1.7;

function isWide(svg: string): boolean {
  const [, , width, height] = /viewBox="([^"]*)"/.exec(svg)?.[1]?.split(" ").map(Number) ?? [];
  return (width ?? 0) > WIDE_RATIO * (height ?? 0);
}

interface Props {
  result: Result;
  isStale: boolean;
  state: State;
  update: Update;
  drawAnyway(): void;
}

export function ResultPane({ result, isStale, state, update, drawAnyway }: Props): VNode {
  const { value: answer, svg, command, messages } = result;
  const warning = !svg && answer?.drawing && "dot" in answer.drawing && answer.drawing.warning;
  return (
    <div class={isStale ? "result stale" : "result"} aria-busy={result.state !== state}>
      {answer && result.tool === "transform" && result.state.step > 0 && (
        <Stepper answer={answer} step={state.step} update={update} />
      )}
      <ul class="verdicts" aria-live="polite">
        {answer?.verdicts.map(({ tone, fields: [verdict, ...rest] }) => (
          <li key={rest.join()} class={tone}>
            <b>{verdict}</b> {rest.join("  ·  ")}
          </li>
        ))}
      </ul>
      <Messages messages={messages} />
      {messages.some((it) => it.severity === "limit") && (
        <p class="hint">The limits here suit a browser tab. The command's can be raised.</p>
      )}
      {warning && (
        <p class="hint">
          {warning}{" "}
          <button type="button" onClick={drawAnyway}>
            Draw it anyway
          </button>
        </p>
      )}
      <div class={svg && isWide(svg) ? "views stacked" : "views"}>
        {svg && <Picture svg={svg} name={result.tool} />}
        {answer && answer.format !== "svg" && (
          <Text answer={answer} name={result.tool} update={update} />
        )}
      </div>
      {command && <CommandLine command={command} />}
    </div>
  );
}

function Stepper(props: { answer: Answer; step: number; update: Update }): VNode {
  const titles = [...props.answer.steps, "the result"];
  const step = Math.min(props.step, titles.length);
  const go = (to: number): void => props.update({ step: Math.min(Math.max(to, 1), titles.length) });
  return (
    <div class="stepper">
      <button type="button" aria-disabled={step === 1} onClick={() => go(step - 1)}>
        ← Back
      </button>
      <button type="button" aria-disabled={step === titles.length} onClick={() => go(step + 1)}>
        Next →
      </button>
      <p aria-live="polite">
        <b>
          Step {step} of {titles.length}
        </b>{" "}
        {titles[step - 1]}
      </p>
      {props.answer.explanation && <p class="explanation">{props.answer.explanation}</p>}
    </div>
  );
}

function Text({ answer, name, update }: { answer: Answer; name: string; update: Update }): VNode {
  const { text, format, formats, extension } = answer;
  return (
    <section class="text" aria-label="Result as text">
      <div class="bar">
        <Select
          label="As"
          value={format}
          options={named(formats)}
          onChange={(format) => update({ format })}
        />
        <CopyButton label="Copy" text={() => text} />
        <button type="button" onClick={() => save({ name: `${name}.${extension}`, text })}>
          Save
        </button>
      </div>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard has to scroll it. */}
      <pre tabIndex={0}>{text.slice(0, LONGEST_SHOWN)}</pre>
      {text.length > LONGEST_SHOWN && (
        <p class="hint">This is its start. Copy and Save give all of it.</p>
      )}
    </section>
  );
}

function CommandLine({ command }: { command: Command }): VNode {
  return (
    <section class="command" aria-label="Command line">
      <code>{command.line}</code>
      {command.files.map((file) => (
        <button type="button" key={file.name} onClick={() => save(file)}>
          Save {file.name}
        </button>
      ))}
      <CopyButton label="Copy command" text={() => command.line} />
    </section>
  );
}
