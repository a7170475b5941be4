import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { AxeBuilder } from "@axe-core/playwright";
import type { Page } from "@playwright/test";
import { gzippedBytes, serve, SITE } from "./host.ts";
import { expect, game, Playground, test } from "./playground.ts";

async function kept(page: Page) {
  await expect
    .poll(() => page.evaluate(() => navigator.serviceWorker.controller?.state))
    .toBe("activated");
}

test("the site is under 1.5 MB compressed", () => {
  expect(gzippedBytes()).toBeLessThan(1_500_000);
});

test("after one visit it works with the host gone", async ({ playground, page, context, host }) => {
  await kept(page);
  host.close();
  await playground.page.close();
  const offline = await Playground.open(await context.newPage(), `${host.address}?from=class`);
  await offline.choose("Examples", "reversi");
  await offline.press("Play");
  await expect(offline.cell(8, 8)).toBeVisible();
  await offline.enter("Expression", "6 * 7");
  await expect(offline.answers).toContainText("42");
});

test("a new build replaces the kept one, and the work stays", async ({ page }) => {
  const folder = test.info().outputPath("site");
  cpSync(SITE, folder, { recursive: true });
  const host = await serve(folder);
  const playground = await Playground.open(page, host.address);
  await playground.write(game("111"));
  await kept(page);
  const change = (name: string, old: RegExp, wanted: string) =>
    writeFileSync(
      join(folder, name),
      readFileSync(join(folder, name), "utf8").replace(old, wanted),
    );
  change("index.html", /Make a board game/, "A newer build");
  change("service-worker.js", /"[0-9a-f]{10}"/, '"newer"');
  await page.evaluate(async () => void (await (await navigator.serviceWorker.ready).update()));
  await expect
    .poll(() => page.evaluate(() => caches.keys()))
    .toEqual([expect.stringMatching(/newer$/)]);
  await page.reload();
  await expect(playground.stage).toContainText("A newer build");
  await expect(playground.editor()).toContainText("111");
  host.close();
});

test("opened from a file, it says that it needs a host", async ({ page }) => {
  await Playground.open(page, pathToFileURL(join(SITE, "index.html")).href);
  await expect(page.getByRole("alert")).toContainText("web host");
});

test("the keyboard alone gets from the editor to a move", async ({ playground, page }) => {
  await playground.editor().focus();
  await page.keyboard.press("Tab");
  await expect(page.getByRole("tab", { name: "Game" })).toBeFocused();
  await page.keyboard.press("ArrowRight");
  await expect(page.getByRole("tabpanel", { name: "Tutorial" })).toBeVisible();
  await page.keyboard.press("ControlOrMeta+Enter");
  await expect(playground.cell(1, 1)).toBeVisible();
  await page.keyboard.press("ArrowRight");
  await page.keyboard.press("Enter");
  await expect(page.getByRole("gridcell", { name: /\) X/ })).toBeVisible();
});

const SCREENS = [
  { colorScheme: "light", viewport: { width: 1024, height: 520 } },
  { colorScheme: "dark", viewport: { width: 768, height: 950 }, hasTouch: true },
] as const;

for (const screen of SCREENS) {
  test.describe(`${screen.viewport.width} pixels wide, in ${screen.colorScheme}`, () => {
    test.use(screen);

    test("it fits, and axe finds nothing", async ({ playground, page }) => {
      const audit = async () => {
        const { violations } = await new AxeBuilder({ page }).analyze();
        const found = violations.map(({ id, nodes }) => [id, nodes.map((node) => node.html)]);
        expect(found).toEqual([]);
        const overflow = () => document.documentElement.scrollWidth - innerWidth;
        expect(await page.evaluate(overflow)).toBeLessThanOrEqual(0);
      };
      await playground.press("Play");
      await expect(playground.cell(3, 3)).toBeInViewport();
      await playground.enter("Expression", "1 + 1");
      await playground.write(game("ture", "Bool"));
      await playground.problems.getByText("Show the lesson").click();
      await audit();
      await playground.tab("Tutorial");
      await audit();
      await playground.press("Examples");
      await audit();
    });
  });
}
