import { expect, game, test } from "./playground.ts";

const DOUBLE = "-- Twice as much.\ndouble : Int -> Int\ndouble(n) = 2 * n\n";

test("colours, hover and completion come from the compiler", async ({ playground, page }) => {
  await playground.write(`game G -- 🎲\n${DOUBLE}play : Int\nplay = `);
  const name = playground.editor().locator(".bogl-function").first();
  await expect(name).toHaveText("double");
  await name.hover();
  await expect(page.locator(".hover")).toHaveText("double : Int -> IntTwice as much.");

  await page.keyboard.type("dou");
  await expect(page.getByRole("option").first()).toHaveText("doubleInt -> Int");
  await page.keyboard.press("Tab");
  await page.keyboard.press("F1");
  await expect(page.locator("#notice")).toContainText("double : Int -> Int");
  expect(await playground.source()).toMatch(/play = double$/);
});

test("format tidies, keeps the cursor, and refuses what it cannot read", async ({
  playground,
  page,
}) => {
  await playground.write("game G\nplay:Int\nplay=1+2");
  await playground.press("Format");
  await expect(playground.editor()).toContainText("play = 1 + 2");
  await playground.editor().press("(");
  await expect(playground.editor()).toContainText("play = 1 + 2(");
  await playground.press("Format");
  await expect(page.locator("#notice")).toContainText("Cannot format: mend the mistake on line");
});

test("a problem has its lesson, and one in the prelude leads there", async ({ playground }) => {
  await playground.write(game("double(4)"));
  await playground.write(DOUBLE.replace("n\n", "n;\n"), "Prelude");
  await playground.tab("Program");
  await playground.problems.getByText("Show the lesson").click();
  await expect(playground.problems.locator("pre").first()).toContainText("game Lesson");
  await playground.press("Prelude, line 3");
  await expect(playground.editor("Prelude")).toBeFocused();
  await playground.press("Fix it");
  await playground.press("Play");
  await expect(playground.result).toHaveText("8");
});

test("nesting past the browser's stack gets a message", async ({ playground }) => {
  await playground.write(game(`${"(1 + ".repeat(2400)}1${")".repeat(2400)}`));
  await playground.press("Play");
  await expect(playground.stage.getByRole("alert")).toContainText("nested too deeply");
  await expect(playground.problems).toContainText("nested too deeply");

  await playground.write(game(`${"(1 + ".repeat(50)}1${")".repeat(50)}`));
  await playground.press("Play");
  await expect(playground.result).toHaveText("51");
  await expect(playground.problems).toHaveText("No mistakes");
});

test("the death of the compiler's workers is survived", async ({ playground, page }) => {
  await expect.poll(() => page.workers().length).toBe(2);
  for (const worker of page.workers()) await worker.evaluate(() => void setTimeout(close));
  await expect.poll(() => page.workers().length).toBe(0);
  await playground.write(game("6 * 7"));
  await playground.press("Play");
  await expect(playground.result).toHaveText("42");
  await playground.write(game("six"));
  await expect(playground.problems).toContainText("1 mistake");
});

test("a panic in the compiler is reported, and survived", async ({ playground, page }) => {
  await playground.write(game("6 * 7"));
  await playground.press("Play");
  await expect(playground.result).toHaveText("42");
  for (const worker of page.workers()) {
    // The module panics at a question that is not JSON.
    await worker.evaluate(() => void (TextEncoder.prototype.encode = () => new Uint8Array(1)));
  }
  await playground.press("Play");
  await expect(playground.stage.getByRole("alert")).toContainText(/boglc crashed.*panicked/);
  await playground.press("Play");
  await expect(playground.result).toHaveText("42");
});
