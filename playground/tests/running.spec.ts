import { expect, game, test } from "./playground.ts";

const ENDLESS = "game G\nspin : Int -> Int\nspin(n) = if n == 2 then 0 else spin(1 - n)\n";

test("expressions give values, types and errors", async ({ playground, page }) => {
  const result = playground.answers.getByRole("status", { name: "Result" });
  const alert = playground.answers.getByRole("alert");
  await playground.press("New");
  await playground.enter("Expression", "6 * 7");
  await expect(result).toHaveText("42");
  await expect(playground.problems).toHaveText("No mistakes");
  await playground.write("game G\nhalf : Int -> Int\nhalf(n) = n / 2\n");
  await playground.enter("Expression", "(half(9223372036854775807), True)");
  await expect(result).toHaveText("(4611686018427387903, True)");
  await playground.enter("Expression", ":t half");
  await expect(result).toHaveText("Int -> Int");
  await playground.enter("Expression", "hlaf(2)");
  await expect(alert).toContainText("did you mean `half`?");
  await playground.enter("Expression", "1 / half(1)");
  await expect(alert).toContainText("zero");
  await playground.enter("Expression", "x = 3");
  await expect(alert).toContainText("Definitions go in the program");
  await page.keyboard.press("ArrowUp");
  await expect(page.getByRole("textbox", { name: "Expression" })).toHaveValue("x = 3");
});

test("an expression that asks for input is played", async ({ playground }) => {
  await playground.write("game G\ntype Input = Int\n");
  await playground.press("Play");
  await expect(playground.stage.getByRole("alert")).toContainText("define `play`, or type");
  await playground.enter("Expression", "input * 2");
  await playground.enter("Move", "21");
  await expect(playground.result).toHaveText("42");
});

test("examples pass and fail as under boglc test", async ({ playground }) => {
  const examples = [
    ["input + 1", "<<< 4", "5"],
    ["1 / spin(2)", "error: zero"],
    ["1 / spin(2)", "error: tictactoe"],
    ["2 + 2", "5"],
    ["nothing", "1"],
    ["input", "1"],
    ["spin(0)", "0"],
  ];
  const comments = examples.map((lines) => `-- >>> ${lines.join("\n-- ")}\n`);
  await playground.write(`${ENDLESS}type Input = Int\n${comments.join("")}`);
  await playground.press("Run examples");
  await expect(playground.stage.getByRole("heading")).toHaveText("2 of 7 examples passed");
  await expect(playground.stage.getByRole("listitem")).toContainText([
    /✗.*zero/,
    /✗.*expected5got4/,
    /✗.*does not compile/,
    /✗.*input/,
    /✗.*no answer within 5 seconds/,
    /✓.*input \+ 1/,
    /✓.*spin/,
  ]);
});

test("Stop ends an endless game, expression or example", async ({ playground, page }) => {
  await playground.write(`${ENDLESS}-- >>> spin(0)\n-- 0\nplay : Int\nplay = spin(0)\n`);
  await playground.press("Play");
  await expect(playground.stage.getByText(/thinking/i)).toBeVisible();
  await playground.press("Stop");
  await expect(playground.stage).toContainText(/stopped/i);

  await playground.enter("Expression", "spin(0)");
  await playground.press("Stop");
  await expect(playground.answers).toContainText("Stopped.");

  await playground.press("Run examples");
  await playground.press("Stop");
  await expect(playground.stage).toContainText("Stopped.");
  await expect(page.getByRole("button", { name: "Stop" })).toBeDisabled();

  await playground.write(game("1"));
  await page.keyboard.press("ControlOrMeta+Enter");
  await expect(playground.result).toHaveText("1");
  await expect.poll(() => page.workers().length).toBeLessThanOrEqual(3);
});

test("a playtest finds a fault, and replays it with its line marked", async ({ playground }) => {
  await playground.write(`game G
type Board = Array (3, 1) of Int
type Input = Int
row : Board
row!(x, y) = 7
play : Int
play = let column = input in
  if column < 1 then 0 else if column > 3 then 0 else
  row!(column + 1, 1)
`);
  await playground.press("Playtest");
  await expect(playground.stage.getByRole("heading").first()).toHaveText(
    /^1 fault in [\d,]+ random games$/,
  );
  await expect(playground.stage.getByRole("button", { name: "Line 9" })).toBeVisible();
  await playground.press("Show me");
  await expect(playground.stage.getByRole("alert")).toContainText("(4, 1)");
  await expect(playground.editor().locator(".cm-lintRange-error")).toContainText(["row"]);
});
