/** Keeps the result in step with the state. */

import { useEffect, useRef, useState } from "preact/hooks";
import { type Command, commandOf, operandsOf } from "./command.ts";
import { call } from "./engine/client.ts";
import type { Answer, Facts, Reply, Source } from "./engine/protocol.ts";
import { questionOf, type Tool } from "./question.ts";
import type { State } from "./state.ts";

/** Work that ends sooner shows no sign of waiting, which would only flicker. */
const PATIENCE_MS = 250;

export interface Reading extends Reply<Facts> {
  /** The text that the places of the messages are in. */
  text: string;
}

export interface Result extends Reply<Answer> {
  /** What it is the result of. */
  state: State;
  tool: Tool;
  command?: Command;
  svg?: string;
}

export interface Work {
  reading?: Reading;
  second?: Reading;
  /** Those of the last text that could be read, so that the controls stay while one types. */
  facts?: Facts;
  result?: Result;
  /** Whether `result` is known not to be followed soon by that of the present state. */
  isStale: boolean;
  status: "idle" | "busy" | "stopped";
}

type Publish = (change: Partial<Work>) => void;

async function read(source: Source, signal: AbortSignal): Promise<Reading> {
  return { ...(await call("inspect", { source }, signal)), text: source.text };
}

async function perform(
  state: State,
  drawsAnyway: boolean,
  signal: AbortSignal,
  publish: Publish,
): Promise<void> {
  const { source, format } = state;
  const reading = await read(source, signal);
  const facts = reading.value;
  if (!facts) return publish({ reading, isStale: true });
  publish({ reading, facts });

  const inputs: [Source, Facts][] = [[source, facts]];
  const question = questionOf(state, facts);
  const { tool } = question;
  if (tool === "compare") {
    // As on the command line, the reading options hold for both texts.
    const { name, text, format } = question.second;
    question.second = { ...source, name, text, format, isSecond: true };
    const second = await read(question.second, signal);
    if (!second.value) return publish({ second, isStale: true });
    publish({ second });
    inputs.push([question.second, second.value]);
    question.paths = operandsOf(inputs).operands;
  }
  if (tool === "prove" && question.words.length === 0) return publish({ result: undefined });

  const reply = await call("answer", { source, question, format }, signal);
  const answer = reply.value;
  const result: Result = {
    ...reply,
    state,
    tool,
    command: answer && commandOf(inputs, question, answer),
  };
  const drawing = answer?.drawing;
  if (!drawing || "svg" in drawing || (drawing.warning && !drawsAnyway)) {
    const svg = drawing && "svg" in drawing ? drawing.svg : undefined;
    return publish({ result: { ...result, svg }, isStale: false });
  }
  // The text waits a moment for its picture, so that the two change as one.
  const timer = setTimeout(publish, PATIENCE_MS, { result, isStale: false });
  const { value: svg, messages } = await call("layout", { dot: drawing.dot }, signal);
  clearTimeout(timer);
  publish({
    result: { ...result, svg, messages: [...result.messages, ...messages] },
    isStale: false,
  });
}

export interface Controls {
  stop(): void;
  /** Does the work again, and draws even a picture that is too large to read. */
  insist(): void;
}

export function useWork(state: State): [Work, Controls] {
  const [work, setWork] = useState<Work>({ isStale: false, status: "idle" });
  const [insisted, setInsisted] = useState<{ on: State }>();
  const running = useRef<AbortController>(undefined);

  useEffect(() => {
    const controller = new AbortController();
    running.current = controller;
    const publish: Publish = (change) => {
      if (!controller.signal.aborted) setWork((old) => ({ ...old, ...change }));
    };
    const timer = setTimeout(publish, PATIENCE_MS, { status: "busy", isStale: true });
    perform(state, insisted?.on === state, controller.signal, publish).finally(() => {
      clearTimeout(timer);
      publish({ status: "idle" });
    });
    return () => controller.abort();
  }, [state, insisted]);

  const stop = (): void => {
    running.current?.abort();
    setWork((old) => ({ ...old, status: "stopped" }));
  };
  return [work, { stop, insist: () => setInsisted({ on: state }) }];
}
