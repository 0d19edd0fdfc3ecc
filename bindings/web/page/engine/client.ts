/** The page's side of the worker: one job at a time, and any of them can be stopped. */

import libraryUrl from "../../target/wasm32-unknown-unknown/release/efsc_web.wasm?url";
import type { Jobs, Reply, Report } from "./protocol.ts";

/** A job that is no longer wanted gets about as long to end as a new worker takes to start. */
const GRACE_MS = 200;

const library: Promise<WebAssembly.Module> = fetch(libraryUrl)
  .then((response) => response.arrayBuffer())
  .then((bytes) => WebAssembly.compile(bytes));

let running: Promise<Worker> | undefined;
let queue: Promise<unknown> = Promise.resolve();

function exchange(worker: Worker, message: unknown, signal?: AbortSignal): Promise<Reply<unknown>> {
  let timer: ReturnType<typeof setTimeout> | undefined;
  const done = new AbortController();
  return new Promise<Reply<unknown>>((resolve, reject) => {
    const fail = (cause: string): void => {
      worker.terminate();
      running = undefined;
      reject(new Error(cause));
    };
    const giveUp = (): void => {
      timer = setTimeout(fail, GRACE_MS, "stopped");
    };
    signal?.addEventListener("abort", giveUp, { signal: done.signal });
    worker.onerror = (event) => fail(event.message ?? "the worker did not start");
    worker.onmessage = ({ data }: MessageEvent<Report>) => {
      if (data === "ready") resolve({ messages: [] });
      else if ("crash" in data) fail(data.crash);
      else resolve(data.reply);
    };
    worker.postMessage(message);
  }).finally(() => {
    clearTimeout(timer);
    done.abort();
  });
}

async function start(): Promise<Worker> {
  const worker = new Worker(new URL("./worker.ts", import.meta.url), { type: "module" });
  await exchange(worker, await library);
  return worker;
}

/** The reply to a job. It never rejects: a crash is an error among the messages. */
export function call<Name extends keyof Jobs>(
  job: Name,
  request: Jobs[Name]["request"],
  signal?: AbortSignal,
): Promise<Reply<Jobs[Name]["value"]>> {
  const reply = queue
    .then(async (): Promise<Reply<unknown>> => {
      running ??= start();
      const worker = await running;
      return signal?.aborted ? { messages: [] } : exchange(worker, { job, ...request }, signal);
    })
    .catch((error: Error): Reply<unknown> => {
      const text = `The work could not be finished in this tab: ${error.message}`;
      return { messages: [{ severity: "limit", text }] };
    });
  queue = reply;
  return reply as Promise<Reply<Jobs[Name]["value"]>>;
}
