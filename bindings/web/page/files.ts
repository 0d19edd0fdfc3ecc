/** Files from and to the user's disk. */

import { call } from "./engine/client.ts";
import type { Message, Reply, TextFile } from "./engine/protocol.ts";

/** Ten times the largest grammars in use, and still quick to send to the worker. */
const LARGEST_FILE_MB = 8;

/** The files' texts, in whatever encoding they are. If one cannot be read, there are none. */
export async function open(files: File[]): Promise<Reply<TextFile[]>> {
  const texts: TextFile[] = [];
  const messages: Message[] = [];
  for (const file of files) {
    const reply = await decode(file);
    messages.push(...reply.messages.map((it) => ({ ...it, text: `${file.name}: ${it.text}` })));
    if (reply.value === undefined) return { messages };
    texts.push({ name: file.name, text: reply.value });
  }
  return { value: texts, messages };
}

async function decode(file: File): Promise<Reply<string>> {
  const failure = (text: string): Reply<string> => ({ messages: [{ severity: "error", text }] });
  if (file.size > LARGEST_FILE_MB << 20) {
    return failure(`it is over ${LARGEST_FILE_MB} MB; the command reads larger files`);
  }
  try {
    return await call("decode", { bytes: [...new Uint8Array(await file.arrayBuffer())] });
  } catch (error) {
    return failure(String(error));
  }
}

export function save({ name, text }: TextFile): void {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  link.download = name;
  link.click();
  URL.revokeObjectURL(link.href);
}

export async function copy(text: string): Promise<void> {
  if (navigator.clipboard) return navigator.clipboard.writeText(text);
  // A site that is served without HTTPS has only the older way.
  const fill = (event: ClipboardEvent): void => {
    event.clipboardData?.setData("text/plain", text);
    event.preventDefault();
  };
  addEventListener("copy", fill);
  const isCopied = document.execCommand("copy");
  removeEventListener("copy", fill);
  if (!isCopied) throw new Error("the browser refused to copy");
}
