// The page as its users meet it: by roles and names.

import { readFileSync } from "node:fs";
import { test as base, expect, type Locator, type Page } from "@playwright/test";
import { type Host, serve } from "./host.ts";

export { expect };

export class Playground {
  readonly result: Locator;
  readonly problems: Locator;
  readonly stage: Locator;
  readonly answers: Locator;

  constructor(readonly page: Page) {
    this.stage = page.getByRole("tabpanel", { name: "Game" });
    this.result = this.stage.getByRole("status", { name: "Result" });
    this.problems = page.getByRole("region", { name: "Problems" });
    this.answers = page.getByRole("list", { name: "Answers" });
  }

  static async open(page: Page, address: string) {
    await page.goto(address);
    const playground = new Playground(page);
    await expect(playground.problems).not.toContainText("Loading");
    return playground;
  }

  editor(part = "Program") {
    return this.page.getByRole("textbox", { name: part, exact: true });
  }

  async tab(name: string) {
    await this.page.getByRole("tab", { name }).click();
  }

  async write(text: string, part = "Program") {
    await this.tab(part);
    await this.editor(part).click();
    await this.page.keyboard.press("ControlOrMeta+a");
    await this.page.keyboard.insertText(text);
  }

  async press(name: string | RegExp) {
    await this.page.getByRole("button", { name, exact: true }).click();
  }

  cell(x: number, y: number) {
    return this.page.getByRole("gridcell", { name: `(${x}, ${y})` });
  }

  async enter(field: "Move" | "Expression", text: string) {
    await this.page.getByRole("textbox", { name: field }).fill(text);
    await this.page.keyboard.press("Enter");
  }

  async share() {
    await this.press("Share");
    return this.page.getByRole("textbox", { name: "Link" }).inputValue();
  }

  async download(what: RegExp) {
    await this.press("Download");
    const [download] = await Promise.all([this.page.waitForEvent("download"), this.press(what)]);
    const path = test.info().outputPath(download.suggestedFilename());
    await download.saveAs(path);
    return path;
  }

  /** The whole program, of which the editor draws only what is in view. */
  async source() {
    return readFileSync(await this.download(/^The source/), "utf8");
  }

  async programs() {
    await this.press("My programs");
    const names = await this.page.getByRole("dialog").locator("strong").allTextContents();
    await this.page.keyboard.press("Escape");
    return names.sort();
  }

  async choose(list: "Examples" | "My programs", name: string) {
    await this.press(list);
    await this.page.getByRole("dialog").getByText(name, { exact: true }).click();
  }
}

export const test = base.extend<{ host: Host; playground: Playground }>({
  host: async ({ context }, use) => {
    const host = await serve();
    const faults: string[] = [];
    context.on("weberror", (error) => faults.push(error.error().message));
    context.on("request", (request) => {
      const { protocol, href } = new URL(request.url());
      const isOurs = href.startsWith(host.address) && request.method() === "GET";
      if (protocol.startsWith("http") && !isOurs) faults.push(`a request to ${href}`);
    });
    await use(host);
    host.close();
    expect(faults).toEqual([]);
  },
  playground: async ({ page, host }, use) => use(await Playground.open(page, host.address)),
});

export function game(expression: string, type = "Int") {
  return `game Test\nplay : ${type}\nplay = ${expression}\n`;
}
