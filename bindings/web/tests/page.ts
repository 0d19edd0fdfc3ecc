/** A page that fails its test if it throws, opens a dialog or asks another host for anything. */

import { test as base, expect, type Locator, type Page } from "@playwright/test";
import { fragmentOf } from "../page/link.ts";
import { BLANK, BLANK_SOURCE, type State } from "../page/state.ts";

export const test = base.extend({
  page: async ({ page, baseURL }, use) => {
    const faults: string[] = [];
    page.on("pageerror", (error) => faults.push(String(error)));
    page.on("dialog", (dialog) => faults.push(`dialog: ${dialog.message()}`));
    page.context().on("request", (request) => {
      if (!request.url().startsWith(`${baseURL}/`)) faults.push(request.url());
    });
    await use(page);
    expect(faults).toEqual([]);
  },
});

export async function visit(page: Page, name: string, text: string, choices: Partial<State> = {}) {
  await page.goto(
    `/${fragmentOf({ ...BLANK, source: { ...BLANK_SOURCE, name, text }, ...choices })}`,
  );
}

export const editor = (page: Page): Locator =>
  page.getByRole("textbox", { name: "Text", exact: true });
export const result = (page: Page): Locator => page.locator(".result[aria-busy=false]");
export const picture = (page: Page): Locator => result(page).locator(".frame > svg");
