import { pathToFileURL } from "node:url";
import { expect, Playground, test } from "./playground.ts";

const CORNER = `game Corner
type Board = Array (2, 2) of {Star, Empty}
type Input = (Int, Int)
blank : Board
blank!(x, y) = Empty
play : Bool
play = place(Star, place(Empty, blank, (1, 1)), inptu)!(2, 2) == Star
`;

test("write, meet an error, fix, play, share, reload, download and play the download", async ({
  playground,
  page,
  browser,
}) => {
  await playground.press("New");
  await playground.editor().press("ControlOrMeta+a");
  await page.keyboard.type(CORNER);
  await expect(playground.problems.getByRole("alert")).toContainText("inptu");
  await playground.press("Play");
  await expect(playground.stage.getByRole("alert")).toContainText("inptu");

  await playground.press("Fix it");
  await expect(playground.problems).toHaveText("No mistakes");
  await playground.press("Play");
  await expect(playground.cell(2, 2)).toHaveAccessibleName(/Empty/);
  await playground.cell(2, 2).click();
  await expect(playground.result).toHaveText("True");

  const mended = CORNER.replace("inptu", "input");
  const friend = await Playground.open(await browser.newPage(), await playground.share());
  await expect(friend.editor()).toContainText("game Corner");
  expect(await friend.source()).toBe(mended);

  await page.reload();
  expect(await playground.source()).toBe(mended);

  await friend.page.goto(pathToFileURL(await playground.download(/^The game/)).href);
  await friend.cell(1, 2).click();
  await expect(friend.page.getByRole("status", { name: "Result" })).toHaveText("False");
  await friend.page.close();
});

test("the tutorial's buttons build its game", async ({ playground, page }) => {
  await playground.tab("Tutorial");
  await playground.press("Start a new program with this");
  for (const add of await page.getByRole("button", { name: "Add this to my program" }).all()) {
    await add.dblclick();
  }
  await page.getByRole("button", { name: "Try it" }).first().click();
  await expect(playground.answers.getByRole("status")).toBeVisible();
  await playground.press("Run examples");
  await expect(playground.stage.getByRole("heading")).toHaveText(/^(\d+) of \1 examples passed$/);
  await playground.press("Play");
  await expect(playground.cell(1, 1)).toBeVisible();
});

test("every game on the shelf starts", async ({ playground, page }) => {
  const names = await page.locator("#shelf strong").allTextContents();
  expect(names).toContain("reversi");
  for (const name of names) {
    await playground.choose("Examples", name);
    await expect(playground.stage).toContainText("Make a board game");
    await playground.press("Play");
    await expect(page.getByRole("textbox", { name: "Move" }), name).toBeEditable();
    await expect(page.getByRole("alert").filter({ hasText: /./ }), name).toHaveCount(0);
  }
});
