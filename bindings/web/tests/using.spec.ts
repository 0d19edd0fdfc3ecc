import { readFileSync } from "node:fs";
import { expect } from "@playwright/test";
import { BLANK, conform } from "../page/state.ts";
import { editor, picture, result, test, visit } from "./page.ts";

test("it opens on a parse tree", async ({ page }) => {
  await page.goto("/");
  await expect(page.locator(".verdicts b")).toHaveText(["yes", "no"]);
  await expect(picture(page)).toBeVisible();
});

test("an error is underlined as it is typed, and goes when it is mended", async ({ page }) => {
  await visit(page, "p.efs", 'p("😀").\n');
  await editor(page).press("Control+End");
  await page.keyboard.insertText('p("😀") <- p(a) p(b).');
  await expect(page.locator(".source .messages .error")).toContainText("line 2");
  await expect(page.locator(".cm-lintRange-error")).toHaveText(/^p/);
  await editor(page).fill("p(a).");
  await expect(page.locator(".cm-lintRange-error")).toHaveCount(0);
  await expect(result(page)).toContainText("efs");
});

test("only what applies is offered", async ({ page }) => {
  const forms = page.getByRole("combobox", { name: "To", exact: true });
  await visit(page, "p.efs", "p(a). p(X X) <- p(X).", { tool: "transform" });
  await expect(result(page)).toBeVisible();
  await expect(forms).not.toContainText("cnf");
  await expect(page.getByRole("tab", { name: "Ambiguity" })).toHaveCount(0);
  await editor(page).fill("p(a). p(X Y) <- p(X), p(Y).");
  await expect(forms).toContainText("cnf");
  await expect(page.getByRole("tab", { name: "Ambiguity" })).toBeVisible();
});

test("steps come one at a time, and end in the result", async ({ page }) => {
  await visit(page, "r.regex", "a|ab", { tool: "transform", method: "classic" });
  await expect(result(page)).toBeVisible();
  const whole = (await page.locator("pre").textContent()) ?? "";
  await page.getByLabel("Step by step").check();
  await expect(page.locator(".stepper")).toContainText("Step 1 of");
  const next = page.getByRole("button", { name: "Next" });
  const seen = new Set();
  while (await next.isEnabled()) {
    seen.add(await result(page).locator("pre").textContent());
    await next.click();
  }
  expect(seen.size).toBeGreaterThan(2);
  await expect(result(page).locator("pre")).toHaveText(whole);
});

test("a dropped file is decoded, and Back returns to the text before it", async ({ page }) => {
  await visit(page, "r.regex", "mine", { tool: "words" });
  await expect(page.locator("pre")).toHaveText("mine");
  const dataTransfer = await page.evaluateHandle(() => {
    const transfer = new DataTransfer();
    const utf16 = Uint16Array.from('\ufeffword = %xE9 %s"x"\r\n', (it) => it.charCodeAt(0));
    transfer.items.add(new File([utf16], "theirs.abnf"));
    return transfer;
  });
  await editor(page).dispatchEvent("drop", { dataTransfer });
  await expect(page.locator("pre")).toHaveText("éx");
  await page.goBack();
  await expect(editor(page)).toHaveText("mine");
});

test("a reload and a copied link lose nothing", async ({ page, context }) => {
  await page.goto("/");
  await page.getByRole("tab", { name: "Compare" }).click();
  await page.getByRole("textbox", { name: "Second text" }).fill("E -> a | 'é'");
  await expect(page.locator(".verdicts")).toContainText("different");
  await page.reload();
  await expect(page.locator(".verdicts")).toContainText("different");
  await page.getByRole("button", { name: "Copy link" }).click();
  const other = await context.newPage();
  await other.goto(await page.evaluate(() => navigator.clipboard.readText()));
  await expect(other.getByRole("textbox", { name: "Second text" })).toHaveText("E -> a | 'é'");
  await expect(other.locator("pre")).toHaveText((await page.locator("pre").textContent()) ?? "");
});

test("a link of the first version opens", async ({ page }) => {
  await page.goto(
    "/#v1=q1Yqzi8tSk5VsqpWykvMBdJKeXrJaelKOkolqRUlQG6wgq6dQmJwkkKNwrmtSrVA8fz8HKB4eX5RSjFQWXJ-aR5QnXEtAA",
  );
  await expect(result(page).locator("pre")).toHaveText("ε\nab\naabb");
});

test("a link that is cut short says so, and one of the wrong shape keeps what fits", async ({
  page,
}) => {
  await page.goto("/#v1=q1YqSa0oUbJS");
  await expect(page.getByRole("alert")).toContainText("cannot be read");
  const odd = { source: { text: "a", includes: [7] }, count: -1, depth: 3, tool: {} };
  const includes = [{ name: "", text: "" }];
  expect(conform(odd, BLANK)).toEqual({
    ...BLANK,
    depth: 3,
    source: { ...BLANK.source, text: "a", includes },
  });
});

test("markup in a text stays text in every picture", async ({ page }) => {
  const markup = "<img/src=x/onerror=alert(1)></text><script>alert(2)</script>";
  const text = `S -> '${markup}' | S S\n`;
  for (const choices of [
    { tool: "prove", words: markup },
    { tool: "draw", drawShow: "railroad" },
    { tool: "transform", to: "pda" },
    { tool: "ambiguity" },
  ]) {
    await page.goto("about:blank");
    await visit(page, `${markup}.cfg`, text, choices);
    await expect(picture(page)).toContainText("<img/src=x/onerror");
    await expect(page.locator("body img, body script")).toHaveCount(0);
  }
});

test("a limit is a message, and the page goes on", async ({ page }) => {
  await visit(page, "r.regex", "[ab]*a[ab]{30}", { tool: "transform" });
  await expect(result(page).locator(".limit")).toContainText("500,000 states");
  await editor(page).fill("ab");
  await expect(picture(page)).toBeVisible();
});

test("a large picture waits to be asked for, and long work can be stopped", async ({ page }) => {
  await visit(page, "r.regex", "[ab]*a[ab]{10}", { tool: "transform" });
  await page.getByRole("button", { name: "Draw it anyway" }).click();
  await page.getByRole("button", { name: "Stop" }).click();
  await expect(page.getByRole("status")).toContainText("Stopped");
  await editor(page).fill("ab");
  await expect(picture(page)).toBeVisible();
});

test("a result can be copied and saved in another format", async ({ page }) => {
  await visit(page, "r.regex", "ab", { tool: "transform" });
  await page.getByRole("combobox", { name: "As", exact: true }).selectOption("jflap");
  await expect(page.locator("pre")).toContainText("<structure>");
  const text = page.getByRole("region", { name: "Result as text" });
  await text.getByRole("button", { name: "Copy" }).click();
  const saving = page.waitForEvent("download");
  await text.getByRole("button", { name: "Save" }).click();
  const download = await saving;
  expect(download.suggestedFilename()).toBe("transform.jff");
  const saved = readFileSync(await download.path(), "utf8");
  expect(saved).toContain("<structure>");
  expect(await page.evaluate(() => navigator.clipboard.readText())).toBe(saved);
});

test("the keyboard leaves the editor, changes the tool and moves the picture", async ({ page }) => {
  await visit(page, "r.regex", "ab");
  await editor(page).focus();
  await page.keyboard.press("Tab");
  await page.keyboard.press("Tab");
  await page.keyboard.press("ArrowRight");
  await expect(page.getByRole("tab", { name: "Draw" })).toBeFocused();
  await expect(picture(page)).toBeVisible();
  const before = await picture(page).boundingBox();
  await page.locator(".frame").press("ArrowLeft");
  expect((await picture(page).boundingBox())?.x).toBeGreaterThan(before?.x ?? 0);
  await page.keyboard.press("+");
  expect((await picture(page).boundingBox())?.width).toBeGreaterThan(before?.width ?? 0);
});

test("it fits a phone, and follows the system into the dark", async ({ page }) => {
  await page.setViewportSize({ width: 360, height: 740 });
  await page.emulateMedia({ colorScheme: "dark" });
  await page.goto("/");
  for (const tab of ["Try words", "Transform", "Compare"]) {
    await page.getByRole("tab", { name: tab }).click();
    await expect(result(page)).toBeVisible();
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  }
  await expect(page.locator("body")).toHaveCSS("background-color", "rgb(16, 18, 23)");
  await page.getByLabel("Theme").selectOption("light");
  await expect(page.locator("body")).toHaveCSS("background-color", "rgb(241, 243, 247)");
});
