import { readFileSync } from "node:fs";
import { deflateSync } from "node:zlib";
import { expect, game, Playground, test } from "./playground.ts";

const fixture = (name: string) => readFileSync(`tests/version-1/${name}`, "utf8").trim();
const fragment = (json: unknown) =>
  `#v1.${deflateSync(JSON.stringify(json)).toString("base64url")}`;

async function expectVersionOne(playground: Playground) {
  await expect(playground.page.getByRole("textbox", { name: "Name" })).toHaveValue("Zoë’s game");
  expect(await playground.source()).toBe("game Café\n-- 🎲\nplay : Int\nplay = double(21)\n");
  await playground.press("Play");
  await expect(playground.result).toHaveText("42");
}

test("a link of version 1 opens", async ({ page, host }) => {
  await expectVersionOne(await Playground.open(page, host.address + fixture("link.txt")));
});

test("stored work of version 1 opens, and what cannot be read is left alone", async ({
  page,
  host,
}) => {
  const later = { version: 2, name: "a", program: "", prelude: "", changed: 9e12 };
  const stored = {
    ...(JSON.parse(fixture("storage.json")) as object),
    "boglc.work.later": JSON.stringify(later),
    "boglc.work.damaged": "{",
  };
  await page.goto(`${host.address}icon.svg`);
  await page.evaluate((all) => void Object.assign(localStorage, all), stored);
  await expectVersionOne(await Playground.open(page, host.address));
  expect(await page.evaluate(() => ({ ...localStorage }))).toEqual(stored);
});

test("an example, a file and a link leave the work as it was", async ({
  playground,
  page,
  host,
}) => {
  await playground.write(game("111"));
  await page.getByRole("textbox", { name: "Name" }).fill("mine");
  await playground.choose("Examples", "nim");
  await page
    .locator("#file")
    .setInputFiles({ name: "mine.bgl", mimeType: "", buffer: Buffer.from(game("222")) });
  await expect(playground.editor()).toContainText("222");
  await page.goto(host.address + fragment({ name: "mine", program: game("333"), prelude: "" }));
  await expect(playground.editor()).toContainText("333");

  await playground.write(game("444"));
  await page.reload();
  await expect(playground.editor()).toContainText("444");
  await playground.choose("Examples", "nim");
  expect(await playground.programs()).toEqual(["mine", "mine 2", "mine 3", "nim"]);
  await playground.choose("My programs", "mine");
  await playground.editor().press("ControlOrMeta+z");
  expect(await playground.source()).toBe(game("111"));

  page.once("dialog", (dialog) => void dialog.accept());
  await playground.press("My programs");
  await playground.press("Delete mine");
  await page.keyboard.press("Escape");
  expect(await playground.programs()).toEqual(["mine 2", "mine 3", "nim"]);
});

test("a second tab follows the first, and if both write both are kept", async ({
  playground,
  context,
  host,
}) => {
  const second = await Playground.open(await context.newPage(), host.address);
  await playground.write(game("111"));
  await expect(second.editor()).toContainText("111");

  await second.write(game("222"));
  await expect(playground.page.locator("#notice")).toContainText("Both versions are kept");
  await Promise.all([playground.page.reload(), second.page.reload()]);
  expect([await playground.source(), await second.source()]).toEqual([game("111"), game("222")]);
  expect(await second.programs()).toEqual(["tictactoe", "tictactoe 2"]);
});

test("when storage is full the page says so, and holds on to the work", async ({
  playground,
  page,
}) => {
  await page.evaluate(() => {
    for (let size = 1 << 23; size > 0; size >>= 1) {
      try {
        localStorage.setItem(`filler ${size}`, "x".repeat(size));
      } catch {
        // Try half as much.
      }
    }
  });
  await playground.press("New");
  await playground.write(game("111"));
  await expect(page.getByRole("alert")).toContainText("cannot keep your work");
  await playground.choose("Examples", "nim");
  await playground.choose("My programs", "my-game");
  expect(await playground.source()).toBe(game("111"));
});

test("a link that is cut short, foreign or from the future is explained", async ({
  playground,
  page,
  host,
}) => {
  const before = await playground.source();
  const links = [
    [fixture("link.txt").slice(0, -4), "damaged"],
    ["#v2.abc", "newer playground"],
    [fragment({ name: 1, program: [], prelude: null }), "damaged"],
    [fragment({ name: "", program: " ".repeat(20 << 20), prelude: "" }), "damaged"],
  ] as const;
  for (const [link, words] of links) {
    await page.goto(host.address + link);
    await expect(page.getByRole("alert")).toContainText(words);
    await playground.press("Close the notice");
  }
  expect(await playground.source()).toBe(before);
});

test("markup in a shared program stays text", async ({ page, host }) => {
  const markup = "</script><img src=x onerror=alert(1)>";
  const program = `game G\n-- >>> ${markup}\n-- ${markup}\nplay : Int\nplay = show "${markup}" in 1\n`;
  const playground = await Playground.open(
    page,
    host.address + fragment({ name: markup, program, prelude: "" }),
  );
  const expectText = async (selector: string) => {
    await expect(page.locator(selector).first()).toContainText("<img src=x");
    await expect(page.locator('img[src="x"]')).toHaveCount(0);
  };
  await expectText("#notice");
  await playground.editor().locator(".bogl-value").first().hover();
  await expectText(".hover");
  await playground.press("Run examples");
  await expectText("#stage");
  await playground.press("Play");
  await expectText("[role=log]");
  await playground.press("My programs");
  await expectText("#library");
});
