/** The name, the gallery, the link and the theme. */

import type { VNode } from "preact";
import { useLayoutEffect, useState } from "preact/hooks";
import { GALLERY } from "../gallery.ts";
import { fragmentOf } from "../link.ts";
import { BLANK, type State } from "../state.ts";
import { CopyButton, Select } from "./controls.tsx";

const EXAMPLES: Record<string, State> = Object.assign({}, ...Object.values(GALLERY));

/** The theme is the reader's and not the text's, so no link holds it. Storage may be forbidden. */
function storedTheme(theme?: string): string {
  try {
    if (theme !== undefined) localStorage.setItem("efsc-theme", theme);
    return localStorage.getItem("efsc-theme") ?? "";
  } catch {
    return theme ?? "";
  }
}

export function Header({ state, onOpen }: { state: State; onOpen(state: State): void }): VNode {
  const [theme, setTheme] = useState(() => storedTheme());
  useLayoutEffect(() => {
    document.documentElement.dataset.theme = theme;
  }, [theme]);
  const [chosen, setChosen] = useState("");
  const choose = (title: string): void => {
    setChosen(title);
    onOpen(EXAMPLES[title] ?? BLANK);
  };
  const link = (): string | undefined => {
    const fragment = fragmentOf(state);
    return fragment && new URL(fragment, location.href).href;
  };
  return (
    <header>
      <h1>
        efsc <small>a compiler for formal languages</small>
      </h1>
      <select
        aria-label="Examples"
        value={EXAMPLES[chosen]?.source.text === state.source.text ? chosen : ""}
        onChange={(event) => choose(event.currentTarget.value)}
      >
        <option value="" disabled>
          Examples…
        </option>
        {Object.entries(GALLERY).map(([group, examples]) => (
          <optgroup key={group} label={group}>
            {Object.keys(examples).map((title) => (
              <option key={title}>{title}</option>
            ))}
          </optgroup>
        ))}
      </select>
      <button type="button" onClick={() => choose("")}>
        New
      </button>
      <CopyButton label="Copy link" text={link} />
      <Select
        label="Theme"
        value={theme}
        options={[
          ["", "auto"],
          ["light", "light"],
          ["dark", "dark"],
        ]}
        onChange={(it) => setTheme(storedTheme(it))}
      />
    </header>
  );
}
