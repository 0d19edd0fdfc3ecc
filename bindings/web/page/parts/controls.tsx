/** Labelled inputs and small buttons. */

import type { ComponentChildren, VNode } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import type { Message } from "../engine/protocol.ts";
import { copy } from "../files.ts";
import { LARGEST_NUMBER } from "../state.ts";

interface Input<T> {
  label: string;
  value: T;
  onChange(value: T): void;
}

/** Each option is a value and what the user sees of it. */
export function Select(props: Input<string> & { options: [string, string][] }): VNode {
  return (
    <label class="field">
      <span>{props.label}</span>
      <select value={props.value} onChange={(event) => props.onChange(event.currentTarget.value)}>
        {props.options.map(([value, text]) => (
          <option key={value} value={value}>
            {text}
          </option>
        ))}
      </select>
    </label>
  );
}

export function named(names: string[]): [string, string][] {
  return names.map((name) => [name, name]);
}

export function TextField(props: Input<string>): VNode {
  return (
    <label class="field">
      <span>{props.label}</span>
      <input
        type="text"
        value={props.value}
        spellcheck={false}
        autocapitalize="off"
        onInput={(event) => props.onChange(event.currentTarget.value)}
      />
    </label>
  );
}

export function NumberField(props: Input<number>): VNode {
  // The box can be empty for a moment while a number is replaced.
  const [isEmpty, setEmpty] = useState(false);
  return (
    <label class="field number">
      <span>{props.label}</span>
      <input
        type="number"
        min={0}
        max={LARGEST_NUMBER}
        value={isEmpty ? "" : props.value}
        onBlur={() => setEmpty(false)}
        onInput={({ currentTarget: box }) => {
          setEmpty(box.value === "");
          if (box.value !== "" && box.validity.valid) props.onChange(box.valueAsNumber);
        }}
      />
    </label>
  );
}

export function Toggle(props: Input<boolean>): VNode {
  return (
    <label class="toggle">
      <input
        type="checkbox"
        checked={props.value}
        onChange={(event) => props.onChange(event.currentTarget.checked)}
      />
      {props.label}
    </label>
  );
}

/** Long enough to read one word. */
const CONFIRM_MS = 1500;

export function CopyButton(props: { label: string; text(): string | undefined }): VNode {
  const [outcome, setOutcome] = useState("");
  useEffect(() => {
    const timer = outcome ? setTimeout(setOutcome, CONFIRM_MS, "") : undefined;
    return () => clearTimeout(timer);
  }, [outcome]);
  const click = (): void => {
    const text = props.text();
    if (text === undefined) setOutcome("Too large");
    else
      copy(text).then(
        () => setOutcome("Copied"),
        () => setOutcome("Not copied"),
      );
  };
  return (
    <button type="button" aria-live="polite" onClick={click}>
      {outcome || props.label}
    </button>
  );
}

export function OpenButton(props: {
  children: ComponentChildren;
  onOpen(files: File[]): void;
}): VNode {
  const picker = useRef<HTMLInputElement>(null);
  const pick = (input: HTMLInputElement): void => {
    props.onOpen([...(input.files ?? [])]);
    input.value = "";
  };
  return (
    <>
      <button type="button" onClick={() => picker.current?.click()}>
        {props.children}
      </button>
      <input ref={picker} type="file" multiple hidden onChange={(it) => pick(it.currentTarget)} />
    </>
  );
}

export function Messages({ messages }: { messages: Message[] }): VNode {
  return (
    <ul class="messages" aria-live="polite">
      {messages.map(({ severity, text }) => (
        <li key={text} class={severity}>
          <b>{severity}</b> {text}
        </li>
      ))}
    </ul>
  );
}
