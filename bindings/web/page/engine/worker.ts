/** Runs the library and Graphviz, so that the page never waits for them. */

import { instance, type Viz } from "@viz-js/viz";
import type { Job, Reply, Report } from "./protocol.ts";

interface Exports {
  memory: WebAssembly.Memory;
  reserve(length: number): number;
  respond(): void;
}

/** The text that the library handed over last: its reply, or the message of a panic. */
let delivered = "";

async function load(module: WebAssembly.Module): Promise<Exports> {
  const deliver = (start: number, length: number): void => {
    const bytes = new Uint8Array(library.memory.buffer, start >>> 0, length);
    delivered = new TextDecoder().decode(bytes);
  };
  const { exports } = await WebAssembly.instantiate(module, { page: { deliver } });
  const library = exports as unknown as Exports;
  return library;
}

function ask(library: Exports, job: Job): Reply<unknown> {
  const request = new TextEncoder().encode(JSON.stringify(job));
  const start = library.reserve(request.length) >>> 0;
  new Uint8Array(library.memory.buffer).set(request, start);
  library.respond();
  return JSON.parse(delivered);
}

function layOut(graphviz: Viz, dot: string): Reply<string> {
  return { value: graphviz.renderString(dot, { format: "svg_inline" }), messages: [] };
}

function send(report: Report): void {
  postMessage(report);
}

self.onmessage = async ({ data: module }: MessageEvent<WebAssembly.Module>): Promise<void> => {
  try {
    const [library, graphviz] = await Promise.all([load(module), instance()]);
    self.onmessage = ({ data: job }: MessageEvent<Job>): void => {
      delivered = "";
      try {
        send({ reply: job.job === "layout" ? layOut(graphviz, job.dot) : ask(library, job) });
      } catch (error) {
        send({ crash: delivered || String(error) });
      }
    };
    send("ready");
  } catch (error) {
    send({ crash: String(error) });
  }
};
