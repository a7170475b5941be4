import { readFileSync } from "node:fs";
import { expect, game, type Playground, test } from "./playground.ts";

const TEXT = "game Café\nplay : Int\nplay = 1\n";

function choose({ page }: Playground, name: string, buffer: Buffer) {
  return page.locator("input#file").setInputFiles({ name, mimeType: "", buffer });
}

test("files open in the encodings that boglc reads", async ({ playground, page }) => {
  const forms = {
    marked: (text: string) => Buffer.from(`\ufeff${text}`),
    windows: (text: string) => Buffer.from(text.replaceAll("\n", "\r\n"), "latin1"),
    little: (text: string) => Buffer.from(`\ufeff${text}`, "utf16le"),
    big: (text: string) => Buffer.from(text, "utf16le").swap16(),
    decomposed: (text: string) => Buffer.from(text.normalize("NFD").replaceAll("\n", "\r")),
  };
  for (const [name, save] of Object.entries(forms)) {
    await choose(playground, `${name}.bgl`, save(`${TEXT}-- ${name}\n`));
    await expect(page.getByRole("textbox", { name: "Name" })).toHaveValue(name);
    expect(await playground.source()).toBe(`${TEXT}-- ${name}\n`);
  }
});

test("what is not a program is refused", async ({ playground, page }) => {
  await choose(playground, "essay.pdf", Buffer.from("%PDF-1.7"));
  await expect(page.getByRole("alert")).toContainText("Cannot open essay.pdf: it is a document");
  await choose(playground, "huge.bgl", Buffer.alloc(20 << 20, " "));
  await expect(page.getByRole("alert")).toContainText("larger than the limit");
  expect(await playground.programs()).toEqual(["tictactoe"]);
});

test("a program and its prelude are dropped on the editor", async ({ playground, page }) => {
  const texts = { "shared.bgl": "seven : Int\nseven = 7\n", "lucky.bgl": game("seven") };
  const dataTransfer = await page.evaluateHandle((files) => {
    const data = new DataTransfer();
    for (const [name, text] of Object.entries(files)) data.items.add(new File([text], name));
    return data;
  }, texts);
  await playground.editor().dispatchEvent("drop", { dataTransfer });
  await expect(playground.editor()).toContainText("seven");
  await playground.press("Play");
  await expect(playground.result).toHaveText("7");
  expect(readFileSync(await playground.download(/^The prelude/), "utf8")).toBe(texts["shared.bgl"]);
  await playground.choose("My programs", "tictactoe");
  expect(await playground.source()).toBe(readFileSync("../examples/tictactoe.bgl", "utf8"));
});

test("a saved game is replayed in the open program", async ({ playground }) => {
  const saved = "-- BoGL saved game, version 1: TicTacToe\n(2, 3)\n";
  await choose(playground, "TicTacToe.txt", Buffer.from(saved));
  await expect(playground.cell(2, 3)).toHaveAccessibleName(/\) X/);
  expect(await playground.programs()).toEqual(["tictactoe"]);
});
