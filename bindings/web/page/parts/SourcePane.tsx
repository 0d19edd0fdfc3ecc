/** A text, how it is read, and what the reader says of it. */

import type { ComponentChildren, VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import { fileName } from "../command.ts";
import { call } from "../engine/client.ts";
import type { Message, Source, TextFile } from "../engine/protocol.ts";
import { open, save } from "../files.ts";
import { keepInHistory } from "../link.ts";
import { BLANK_SOURCE } from "../state.ts";
import type { Reading } from "../work.ts";
import { Messages, named, OpenButton, Select, TextField, Toggle } from "./controls.tsx";
import { Editor } from "./Editor.tsx";

const FORMATS = call("formats", {});

interface Props {
  label: string;
  source: Source;
  reading: Reading | undefined;
  /** Whether it has the reading options, and takes the files that are dropped elsewhere. */
  isMain?: boolean;
  onChange(source: Source): void;
}

export function SourcePane({ label, source, reading, isMain, onChange }: Props): VNode {
  const [formats, setFormats] = useState<string[]>([]);
  // What opening a file had to say. It holds until the text changes.
  const [opened, setOpened] = useState({ text: "", messages: [] as Message[] });
  useEffect(() => void FORMATS.then((reply) => setFormats(reply.value ?? [])), []);

  const take = async (files: File[], use: (texts: TextFile[]) => Source): Promise<void> => {
    const { value: texts, messages } = await open(files);
    const next = texts?.length ? use(texts) : source;
    setOpened({ text: next.text, messages });
    if (next === source) return;
    keepInHistory();
    onChange(next);
  };
  const replace = (files: File[]): Promise<void> =>
    take(files, ([first, ...includes]) => ({ ...BLANK_SOURCE, ...first, includes }));
  const include = (files: File[]): Promise<void> =>
    take(files, (texts) => ({ ...source, includes: [...source.includes, ...texts] }));

  const drop = (event: DragEvent): void => {
    if (!event.dataTransfer?.files.length) return;
    event.preventDefault();
    event.stopPropagation();
    replace([...event.dataTransfer.files]);
  };
  useEffect(() => {
    if (!isMain) return;
    const mounted = new AbortController();
    addEventListener("drop", drop, mounted);
    addEventListener("dragover", (event) => event.preventDefault(), mounted);
    return () => mounted.abort();
  });

  const facts = reading?.value;
  const name = fileName(source, facts, isMain ? "input" : "second");
  const detected = facts && !source.format ? `${facts.format} (detected)` : "detect";
  const remarks = opened.text === source.text ? opened.messages : [];
  return (
    <section class="source" aria-label={label} onDrop={drop}>
      <div class="bar">
        <h2>{source.name || source.text ? name : label}</h2>
        <Select
          label="Format"
          value={source.format}
          options={[["", detected], ...named(formats)]}
          onChange={(format) => onChange({ ...source, format })}
        />
        <OpenButton onOpen={replace}>Open…</OpenButton>
        <button type="button" onClick={() => save({ name, text: source.text })}>
          Save
        </button>
      </div>
      <Editor
        label={label}
        text={source.text}
        reading={reading}
        onChange={(text) => onChange({ ...source, text })}
      />
      <Messages messages={[...remarks, ...(source.text ? (reading?.messages ?? []) : [])]} />
      {isMain && (
        <ReadingOptions source={source} reading={reading} onChange={onChange}>
          <OpenButton onOpen={include}>Include a file…</OpenButton>
        </ReadingOptions>
      )}
    </section>
  );
}

type OptionsProps = Omit<Props, "label"> & { children: ComponentChildren };

/** The messages of `engine/messages.rs` call these by their labels. */
function ReadingOptions({ source, reading, onChange, children }: OptionsProps): VNode {
  const set = (field: keyof Source) => (value: string) => onChange({ ...source, [field]: value });
  const isSet = [
    source.start,
    source.alphabet,
    source.split,
    source.dialect,
    source.emptyStack,
  ].some(Boolean);
  return (
    <details open={isSet || source.includes.length > 0 || undefined}>
      <summary>
        Reading options <span class="size">{reading?.value?.size}</span>
      </summary>
      <div class="controls">
        <TextField label="Start" value={source.start} onChange={set("start")} />
        <TextField label="Alphabet" value={source.alphabet} onChange={set("alphabet")} />
        <Select
          label="Symbols"
          value={source.split}
          options={[
            ["", "detect"],
            ["chars", "characters"],
            ["tokens", "tokens"],
          ]}
          onChange={set("split")}
        />
        <TextField label="Dialect" value={source.dialect} onChange={set("dialect")} />
        <Toggle
          label="Accept by empty stack"
          value={source.emptyStack}
          onChange={(emptyStack) => onChange({ ...source, emptyStack })}
        />
        {children}
        {source.includes.map((file) => (
          <button
            type="button"
            key={file.name}
            aria-label={`Remove ${file.name}`}
            onClick={() =>
              onChange({ ...source, includes: source.includes.filter((it) => it !== file) })
            }
          >
            {file.name} ×
          </button>
        ))}
      </div>
    </details>
  );
}
