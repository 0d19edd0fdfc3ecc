/** The command is the oracle: the line that the page shows has to print what the page shows. */

import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync } from "node:fs";
import { delimiter, dirname, join, resolve } from "node:path";
import { expect, type Page } from "@playwright/test";
import { BLANK_SOURCE } from "../page/state.ts";
import { result, test, visit } from "./page.ts";

const BINARY = resolve(process.env.EFSC_BINARY ?? "../../target/debug/efsc");

async function agrees(page: Page, isSameText = true): Promise<void> {
  const folder = test.info().outputPath("files");
  mkdirSync(folder, { recursive: true });
  await expect(page.locator(".result")).toHaveAttribute("aria-busy", "false");

  for (const button of await page.locator(".command button", { hasText: /^Save / }).all()) {
    const name = ((await button.textContent()) ?? "").slice("Save ".length);
    if (isSameText && existsSync(join(folder, name))) continue;
    const [download] = await Promise.all([page.waitForEvent("download"), button.click()]);
    await download.saveAs(join(folder, download.suggestedFilename()));
  }
  const line = (await page.locator(".command code").textContent()) ?? "";
  const env = { ...process.env, PATH: dirname(BINARY) + delimiter + process.env.PATH };
  const run = spawnSync("sh", ["-c", line], { cwd: folder, env, encoding: "utf8" });
  // A format may have no way to say a result. Then the command refuses too.
  if ((await result(page).locator(".messages .error").count()) > 0) {
    expect([run.status, line.includes("--format")], line).toEqual([2, true]);
    return;
  }
  expect([0, 1, 3], `${line}\n${run.stderr}`).toContain(run.status);
  if ((await page.locator("pre").count()) === 0) {
    expect(run.stdout, line).toContain("<svg");
    return;
  }
  const shown = (await page.locator("pre").textContent()) ?? "";
  expect(shown, line).not.toBe("");
  if (line.includes("--steps")) expect(run.stderr + run.stdout, line).toContain(shown);
  else expect(shown, line).toBe(run.stdout);
}

async function offered(page: Page, label: string): Promise<string[]> {
  const options = page
    .locator("#tool")
    .getByRole("combobox", { name: label, exact: true })
    .locator("option");
  return options.evaluateAll((all) => all.map((it) => (it as HTMLOptionElement).value));
}

async function eachChoice(page: Page, label: string): Promise<number> {
  const values = await offered(page, label);
  for (const value of values) {
    await page
      .locator("#tool")
      .getByRole("combobox", { name: label, exact: true })
      .selectOption(value);
    await agrees(page);
  }
  return values.length;
}

test("every example of the gallery", async ({ page }) => {
  await page.goto("/");
  const titles = await page.locator("header optgroup option").allTextContents();
  expect(titles.length).toBeGreaterThan(12);
  for (const title of titles) {
    await page.getByLabel("Examples").selectOption(title);
    await agrees(page, false);
  }
});

for (const [name, words] of [
  ["dyck.cfg", "aabb"],
  ["anbncn.efs", "aabbcc"],
  ["even-ab.us", "abab"],
  ["third-last.table", "100"],
  ["anbncn.csg", "abc"],
] as const) {
  test(`all that is offered for ${name}`, async ({ page }) => {
    const text = readFileSync(`../../fixtures/${name}`, "utf8");
    const second = { ...BLANK_SOURCE, format: "regex", text: "(ab)*" };
    await visit(page, name, text, { words, second, count: 5 });
    await agrees(page);
    let tried = 0;
    for (const tab of await page.getByRole("tab").all()) {
      await tab.click();
      await agrees(page);
      for (const label of ["As", "To", "Show", "Which"]) tried += await eachChoice(page, label);
    }
    expect(tried).toBeGreaterThan(15);
  });
}

test("words and options that the shell would take for its own", async ({ page }) => {
  const source = { ...BLANK_SOURCE, name: "my 'odd'.cfg", start: "T", split: "chars" };
  const text = `S -> 'x'\nT -> '-' "'" '$HOME' | '*'\n`;
  await visit(page, "", "", { source: { ...source, text }, tool: "prove", words: "-'$HOME\n*\nx" });
  await agrees(page);
  await expect(page.locator(".verdicts b")).toHaveText(["yes", "yes", "no"]);
});
