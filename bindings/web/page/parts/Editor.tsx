/** A text editor that underlines what the reader has to say. */

import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { type Diagnostic, lintKeymap, setDiagnostics } from "@codemirror/lint";
import { Annotation, type Text } from "@codemirror/state";
import {
  EditorView,
  highlightSpecialChars,
  keymap,
  lineNumbers,
  placeholder,
} from "@codemirror/view";
import type { VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { Message } from "../engine/protocol.ts";
import type { Reading } from "../work.ts";

interface Props {
  label: string;
  text: string;
  reading: Reading | undefined;
  onChange(text: string): void;
}

/** Marks a change that came from the state, and so is no edit to report. */
const FROM_STATE = Annotation.define<boolean>();

function underline({ severity, text, place }: Message, doc: Text): Diagnostic[] {
  if (!place) return [];
  const line = doc.line(Math.min(place.line, doc.lines));
  // The library counts characters, and the editor units of UTF-16.
  const characters = [...line.text];
  const offset = (count: number): number => line.from + characters.slice(0, count).join("").length;
  const first = Math.max(Math.min(place.column, characters.length) - 1, 0);
  return [
    {
      from: offset(first),
      to: offset(first + Math.max(place.length, 1)),
      severity: severity === "error" || severity === "warning" ? severity : "info",
      message: text,
    },
  ];
}

export function Editor(props: Props): VNode {
  const host = useRef<HTMLDivElement>(null);
  const view = useRef<EditorView>(undefined);
  const latest = useRef(props);
  const shown = useRef(props.text);
  latest.current = props;

  useLayoutEffect(() => {
    const report = EditorView.updateListener.of((update) => {
      if (!update.docChanged || update.transactions.some((it) => it.annotation(FROM_STATE))) return;
      shown.current = update.state.doc.toString();
      latest.current.onChange(shown.current);
    });
    const editor = new EditorView({
      parent: host.current ?? undefined,
      doc: shown.current,
      extensions: [
        lineNumbers(),
        history(),
        highlightSpecialChars(),
        placeholder("Type, paste or drop a grammar, an automaton or a program"),
        keymap.of([...defaultKeymap, ...historyKeymap, ...lintKeymap]),
        EditorView.lineWrapping,
        EditorView.contentAttributes.of({ "aria-label": latest.current.label }),
        // A dropped file replaces the text, which the page sees to.
        EditorView.domEventHandlers({ drop: (event) => Boolean(event.dataTransfer?.files.length) }),
        report,
      ],
    });
    view.current = editor;
    return () => editor.destroy();
  }, []);

  useLayoutEffect(() => {
    const editor = view.current;
    if (!editor || props.text === shown.current) return;
    shown.current = props.text;
    const changes = { from: 0, to: editor.state.doc.length, insert: props.text };
    editor.dispatch({ changes, annotations: FROM_STATE.of(true) });
  }, [props.text]);

  useLayoutEffect(() => {
    const editor = view.current;
    if (!editor || props.reading?.text !== shown.current) return;
    const marks = props.reading.messages.flatMap((it) => underline(it, editor.state.doc));
    editor.dispatch(setDiagnostics(editor.state, marks));
  }, [props.reading]);

  return <div class="editor" ref={host} />;
}
