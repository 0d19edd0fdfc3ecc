/** Prints the site's download, and the time from a keystroke to the new picture. */

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { test } from "@playwright/test";

const KEYSTROKES = 41;

test("download", (): void => {
  const files = readdirSync("dist", { recursive: true, withFileTypes: true });
  const sizes = files
    .filter((file) => file.isFile())
    .map((file) => gzipSync(readFileSync(join(file.parentPath, file.name))).length);
  console.log(`with gzip: ${(sizes.reduce((sum, size) => sum + size) / 1e6).toFixed(2)} MB`);
});

/** Runs in the page. It ends with the frame that shows the next picture. */
function timeNextPicture(): void {
  const root = document.querySelector(".frame")?.shadowRoot as ShadowRoot;
  const time = new Promise<number>((resolve) => {
    const watch = ({ timeStamp }: KeyboardEvent): void => {
      const afterPaint = (): unknown => setTimeout(() => resolve(performance.now() - timeStamp));
      new MutationObserver((_, observer) => {
        observer.disconnect();
        requestAnimationFrame(afterPaint);
      }).observe(root, { childList: true });
    };
    addEventListener("keydown", watch, { once: true, capture: true });
  });
  Object.assign(window, { time });
}

test("keystroke", async ({ page }): Promise<void> => {
  await page.goto("/");
  await page.getByLabel("Examples").selectOption("A regular expression's DFA");
  await page.locator(".result[aria-busy=false] .frame svg").waitFor();
  await page.locator(".cm-content").press("Control+End");
  const times: number[] = [];
  for (let stroke = 0; stroke < KEYSTROKES; stroke++) {
    await page.evaluate(timeNextPicture);
    await page.keyboard.press(stroke % 2 ? "Backspace" : "a");
    times.push(await page.evaluate<number>("time"));
  }
  times.sort((a, b) => a - b);
  const [median, worst] = [times[KEYSTROKES >> 1], times.at(-1)];
  console.log(`to the new picture: median ${median?.toFixed(0)} ms, worst ${worst?.toFixed(0)} ms`);
});
