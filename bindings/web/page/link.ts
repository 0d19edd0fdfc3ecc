/** The state in the address: `#v1=` and then its JSON, deflated, in URL-safe Base64. */

import { deflateSync, inflateSync, strFromU8, strToU8 } from "fflate";
import { BLANK, conform, type State } from "./state.ts";

const PREFIX = "#v1=";
/** Firefox takes no address over 1 MiB. */
const LONGEST_FRAGMENT = 1_000_000;
/** A short link can inflate a thousandfold, so its text is cut here and then fails to parse. */
const LONGEST_STATE = 32 << 20;
/** Browsers drop changes of the address that come too fast, so the last is made again. */
const REPEAT_AFTER_MS = 400;
/** Deflating more than this at each keystroke would be felt. */
const LONGEST_AT_ONCE = 100_000;

/** The fragment for a state, unless it is too large for one. */
export function fragmentOf(state: State): string | undefined {
  const changed = Object.entries(state).filter(([key, it]) => it !== BLANK[key as keyof State]);
  const json = strToU8(JSON.stringify(Object.fromEntries(changed)));
  const base64 = btoa(strFromU8(deflateSync(json), true));
  if (base64.length > LONGEST_FRAGMENT || json.length > LONGEST_STATE) return undefined;
  return PREFIX + base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

function stateOf(fragment: string): State | "damaged" {
  if (!fragment.startsWith(PREFIX)) return "damaged";
  try {
    const base64 = fragment.slice(PREFIX.length).replaceAll("-", "+").replaceAll("_", "/");
    const json = inflateSync(strToU8(atob(base64), true), { out: new Uint8Array(LONGEST_STATE) });
    return conform(JSON.parse(strFromU8(json)), BLANK);
  } catch {
    return "damaged";
  }
}

/** The state of this entry of the history, which also holds one that is too large for a link. */
export function restore(): State | "damaged" | undefined {
  if (history.state) return conform(history.state, BLANK);
  return location.hash.length > 1 ? stateOf(location.hash) : undefined;
}

let timer: ReturnType<typeof setTimeout> | undefined;
let pending: State | undefined;

function flush(): void {
  clearTimeout(timer);
  if (pending) write(pending, fragmentOf(pending) ?? "#");
  pending = undefined;
}

function write(state: State, address?: string): void {
  try {
    history.replaceState(state, "", address);
  } catch {
    // Safari throws where others drop the change. The next one mends it.
  }
}

export function remember(state: State): void {
  clearTimeout(timer);
  pending = state;
  timer = setTimeout(flush, REPEAT_AFTER_MS);
  const isShort = state.source.text.length + state.second.text.length < LONGEST_AT_ONCE;
  write(state, isShort ? (fragmentOf(state) ?? "#") : undefined);
}

/** Starts a new entry of the history, so that Back returns to the text that is replaced. */
export function keepInHistory(): void {
  flush();
  history.pushState(history.state, "");
}

/** Calls `visit` when the user goes to another entry or link. */
export function follow(visit: () => void): void {
  addEventListener("popstate", () => {
    pending = undefined;
    visit();
  });
}
