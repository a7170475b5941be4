// Compiles games with the boglc that `BOGLC` names, or the release build, and opens them from files.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath, pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { launchOptions } from "../tools/chromium.js";

/** Long enough that only a hang reaches it, however busy the machine. */
const PATIENCE = Number(process.env.PATIENCE ?? 60_000);

export const repository = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));
const boglc = process.env.BOGLC ?? repository("target/release/boglc");
const folder = mkdtempSync(join(tmpdir(), "boglc-web-"));
let browser;
let outputs = 0;

after(async () => {
  await (await browser)?.close();
  rmSync(folder, { recursive: true });
});

export function write(name, contents) {
  writeFileSync(join(folder, name), contents);
  return join(folder, name);
}

/** `game` is a file in `tests/games/`, or a path. */
export function compile(game, ending, ...flags) {
  const source = game.includes("/") ? game : repository(`web/tests/games/${game}.bgl`);
  const output = join(folder, `${outputs++}${ending}`);
  const target = { ".html": ["--target=web"], ".wasm": ["--target=web", "--emit=obj"] }[ending];
  execFileSync(boglc, [source, "-o", output, ...(target ?? []), ...flags], { stdio: "pipe" });
  return output;
}

/** Waits until `read` gives the expected value, or text that matches it. */
export async function eventually(read, expected) {
  const check = expected instanceof RegExp ? assert.match : assert.deepEqual;
  for (const deadline = Date.now() + PATIENCE; ; await sleep(15)) {
    try {
      return check(await read(), expected);
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
  }
}

/** Opens a game for one test, which fails if the page throws or asks for anything. */
export async function open(t, game, { suspends = true, hash = "", before, ...device } = {}) {
  const page = await (await (browser ??= chromium.launch(launchOptions()))).newPage(device);
  const url = pathToFileURL(compile(game, ".html")).href;
  const trouble = [];
  page.setDefaultTimeout(PATIENCE);
  page.on("pageerror", (error) => trouble.push(error));
  page.on("request", (it) => it.url() === url || /^blob:/.test(it.url()) || trouble.push(it.url()));
  t.after(async () => {
    await page.close();
    assert.deepEqual(trouble, []);
  });
  if (!suspends) await page.addInitScript(() => delete WebAssembly.Suspending);
  if (before) await page.addInitScript(before);
  await page.goto(url + hash);
  if (suspends && !before) assert(await page.evaluate(() => "Suspending" in WebAssembly));

  const text = (role, options) => () =>
    page.getByRole(role, options).allTextContents().then(String);
  const cell = (x, y) => page.getByRole("gridcell", { name: `(${x}, ${y}) ` });
  const button = (name) => page.getByRole("button", { name, exact: true });
  const field = page.getByRole("textbox", { name: "Move" });
  return {
    page,
    cell,
    button,
    field,
    ready: () => page.waitForSelector("[data-state=waiting]"),
    async type(...lines) {
      for (const line of lines) {
        await field.clear();
        await field.pressSequentially(line);
        await field.press("Enter");
      }
    },
    async save() {
      const [download] = await Promise.all([page.waitForEvent("download"), button("Save").click()]);
      return download.path();
    },
    load: (path) => page.locator("input[type=file]").setInputFiles(path),
    holds: (x, y, value) =>
      eventually(() => cell(x, y).getAttribute("aria-label"), `(${x}, ${y}) ${value}`),
    says: (lines) => eventually(() => page.locator("[role=log] p").allTextContents(), lines),
    alerts: (expected) => eventually(text("alert"), expected),
    endsWith: (expected) => eventually(text("status", { name: "Result" }), expected),
  };
}
