// Plays pages in Chromium, from files.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync, readdirSync } from "node:fs";
import { test } from "node:test";
import axe from "axe-core";
import { compile, eventually, open, repository, write } from "./support.js";

const PHONE = { viewport: { width: 320, height: 640 }, hasTouch: true, isMobile: true };
const example = (name) => repository(`examples/${name}.bgl`);
const withInput = (type, body = "input", size = "4, 3") =>
  write(
    "input.bgl",
    `game Asks\ntype Board = Array (${size}) of {Empty, X}\ntype Input = ${type}\n` +
      `blank : Board\nblank!(x, y) = Empty\nmain : Input\nmain = show blank in ${body}\n`,
  );

for (const suspends of [true, false]) {
  const how = suspends ? "suspending" : "replaying";

  test(`a game is played by mouse, taken back and restarted, ${how}`, async (t) => {
    const game = await open(t, "marks", { suspends });
    for (const [x, y] of [
      [1, 1],
      [1, 2],
      [2, 1],
      [3, 3],
    ])
      await game.cell(x, y).click();
    await game.holds(3, 3, "O");
    assert.deepEqual(await game.page.locator(".changed").getAttribute("aria-label"), "(3, 3) O");
    await game.button("Undo").click();
    await game.holds(3, 3, "Empty");
    await game.says(["X to play", "O to play", "X to play", "O to play"]);
    await game.cell(2, 2).click();
    await game.cell(3, 1).click();
    await game.endsWith("X");
    await game.holds(2, 2, "O");
    await game.button("Undo").click();
    await game.endsWith("");
    await game.button("Restart").click();
    await game.says(["X to play"]);
    await game.holds(1, 1, "Empty");
  });

  test(`a game is played by keyboard alone, ${how}`, async (t) => {
    const game = await open(t, "marks", { suspends });
    await game.holds(1, 1, "Empty");
    const keys = ["ArrowDown", "Enter", "ArrowDown", " ", "ArrowUp", "ArrowRight", "Enter", "Tab"];
    for (const key of keys) await game.page.keyboard.press(key);
    await game.page.keyboard.type("3 3\nundo\n2,2\n(3, 1)\n");
    await game.endsWith("X");
    await game.holds(2, 2, "O");
    await game.holds(3, 3, "Empty");
  });

  test(`a faulting move is explained and taken back, ${how}`, async (t) => {
    const game = await open(t, "trouble", { suspends });
    await game.type("0");
    await game.alerts(
      /^Oops, cannot divide by zero \(.*trouble.bgl:35\)0 was taken back.*\ndividing$/,
    );
    await game.type("Rcurse");
    await game.alerts("`Rcurse` is not one of the choices. Did you mean Recurse?");
    await game.button("Recurse").click();
    await game.alerts(/the recursion is too deep: `deep` keeps being called.*trouble.bgl:17/);
    await game.type("Bounce", "-1");
    await game.says(["total 0", "total 1", "dividing", "total -9223372036854775806"]);
    await game.alerts("");
    await game.button("Finish").click();
    await game.endsWith("-9223372036854775806");
  });

  test(`an endless loop is stopped, even one that talks, ${how}`, async (t) => {
    const game = await open(t, "trouble", { suspends });
    await game.type("Bounce");
    await game.says(["total 0", "total 1"]);
    for (const move of ["Spin", "Chatter"]) {
      await game.button(move).click();
      await game.page.getByText("Thinking").waitFor();
      await game.button("Stop").click();
      await game.says(["total 0", "total 1"]);
    }
    await game.button("Finish").click();
    await game.endsWith("1");
  });

  test(`saved games move between the page and a native game, ${how}`, async (t) => {
    const native = (...words) => execFileSync(compile("dice", ""), words, { encoding: "utf8" });
    const game = await open(t, "dice", { suspends });
    await game.page.getByText("For sides, type a whole number").waitFor();
    await game.type("1000000", "Roll", "Roll", "undo", "Roll", "Hold");
    await game.endsWith(/\d/);
    const saved = await game.save();
    const moves = "-- argument sides: 1000000\nRoll\nRoll\nHold\n";
    assert.match(
      readFileSync(saved, "utf8"),
      RegExp(`^.*version 2: Dice\n-- seed: \\d+\n${moves}$`),
    );
    const [first, second, total] = native("--input", saved).split("\n");
    await game.says([first, second]);
    await game.endsWith(total);

    const other = write("other.txt", `-- BoGL saved game, version 2: Dice\n-- seed: 7\n${moves}`);
    const lines = native("--input", other).split("\n");
    await game.load(other);
    await game.endsWith(lines[2]);
    await game.button("Undo").click();
    await game.says(lines.slice(0, 2));
  });
}

test("a seed in the address outlasts a restart", async (t) => {
  const seed = "18446744073709551615";
  const [roll] = String(
    execFileSync(compile("dice", ""), ["--seed", seed, "1000000"], { input: "Roll\nHold" }),
  ).split("\n");
  const game = await open(t, "dice", { hash: `#seed=${seed}` });
  await game.type("0", "Roll");
  await game.alerts(RegExp(`random\\(0\\) has nothing to draw.*${seed}`));
  await game.type("restart", "1000000", "Roll");
  await game.says([roll]);
});

test("version 1 opens in any encoding, and a refused file loses nothing", async (t) => {
  const game = await open(t, "marks");
  await game.ready();
  const saved = "-- BoGL saved game, version 1: Marks\n(1, 1)\n(2, 2)\n";
  await game.load(
    write("wide.txt", Buffer.from(`\uFEFF${saved.replaceAll("\n", "\r\n")}`, "utf16le")),
  );
  await game.holds(2, 2, "O");
  await game.load(write("wrong.txt", "(3, 3)\nRock\n"));
  await game.alerts(/input line 2 of wrong.txt should be a pair such as \(1, 2\), not `Rock`/);
  await game.load(write("empty.txt", ""));
  await game.alerts("empty.txt holds no moves.");
  assert.equal(readFileSync(await game.save(), "utf8"), saved);
  await game.load(write("faulting.txt", "(3, 3)\n(9, 9)\n(1, 1)\n"));
  await game.alerts(/\(9, 9\) was taken back. What followed it \(1 move\) was not played/);
  await game.holds(3, 3, "X");
});

test("only a browser that cannot suspend plays the earlier moves again", async (t) => {
  const countsStarts = `{
    const start = Worker;
    const spy = "let starts = 0; const fill = Uint8Array.prototype.fill;" +
      "Uint8Array.prototype.fill = function (...a) { self.starts = ++starts / 2; return fill.apply(this, a); };";
    Worker = function (url) {
      return new start(URL.createObjectURL(new Blob([spy, document.getElementById("worker").text])));
    };
  }`;
  for (const [suspends, starts] of [
    [true, 1],
    [false, 4],
  ]) {
    const game = await open(t, "marks", { suspends, before: countsStarts });
    for (const x of [1, 2, 3]) {
      await game.cell(x, 1).click();
      await game.holds(x, 1, x === 2 ? "O" : "X");
    }
    assert.equal(await game.page.workers()[0].evaluate(() => self.starts), starts);
  }
});

test("taps and buttons spell the parts of an input", async (t) => {
  const inputs = [
    ["Int", [[3, 2]], "3", "let n = input in show blank!(n, 1) in n"],
    ["Int & {Pass}", ["Pass"], "Pass"],
    ["Bool", ["False"], "False"],
    ["((Int, Int), (Int, Int))", [[4, 1], "Cancel", [1, 2], [3, 3]], "((1, 2), (3, 3))"],
    ["({Dig, Flag}, Int, Int)", ["Flag", [4, 3]], "(Flag, 4, 3)"],
  ];
  for (const [type, actions, result, body] of inputs) {
    const game = await open(t, withInput(type, body), PHONE);
    await game.ready();
    for (const action of actions) {
      await (Array.isArray(action) ? game.cell(...action) : game.button(action)).tap();
    }
    await game.endsWith(result);
  }
});

test("Undo in the middle of a move drops only that", async (t) => {
  const game = await open(
    t,
    withInput("((Int, Int), (Int, Int))", "let first = input in let second = input in first"),
  );
  await game.type("((1, 1), (2, 2))");
  await game.cell(4, 1).click();
  await game.button("Undo").click();
  await game.type("((3, 3), (4, 3))");
  await game.endsWith("((1, 1), (2, 2))");
});

test("a number that is no column is not offered as one", async (t) => {
  const game = await open(t, withInput("Int", "let n = input in show blank!(1, n) in n"));
  await game.page.getByText("Type a whole number").waitFor();
  await game.cell(3, 1).click();
  await game.type("2");
  await game.endsWith("2");
});

test("a hover or a move restyles only a few of a large board's cells", async (t) => {
  const moves = "let n = input in show place(X, blank, (n, 1)) in input";
  // On a busy machine the move could count as a long think, which does restyle the board.
  const before = "window.setTimeout = () => 0";
  const game = await open(t, withInput("Int", moves, "19, 19"), { before });
  const browser = game.page.context().browser();
  const frame = () => game.page.evaluate(() => new Promise(requestAnimationFrame));
  const drawn = () => frame().then(frame);
  await game.holds(1, 1, "Empty");
  await drawn();
  await browser.startTracing(game.page, { categories: ["devtools.timeline"] });
  await game.cell(2, 2).hover();
  await game.cell(3, 3).click();
  await game.holds(3, 1, "X");
  await drawn();
  const { traceEvents } = JSON.parse(await browser.stopTracing());
  const counts = traceEvents.flatMap(({ name, args }) =>
    name === "UpdateLayoutTree" ? (args.elementCount ?? []) : [],
  );
  assert(counts.length > 0 && Math.max(...counts) < 50, `${counts}`);
});

test("a swipe on the board is a direction", async (t) => {
  const game = await open(t, withInput("{North, South, East, West}"));
  await game.cell(1, 1).click();
  await game.button("Save").dragTo(game.cell(1, 3));
  await game.cell(3, 2).dragTo(game.cell(1, 2));
  await game.endsWith("West");
});

test("the first move can be tapped before anything is placed", async (t) => {
  const source = readFileSync(withInput("(Int, Int)"), "utf8");
  const placing = source.replace(/main :.*/s, "main : Board\nmain = place(X, blank, input)");
  const game = await open(t, write("placing.bgl", placing));
  await game.holds(2, 1, "not shown yet");
  await game.cell(2, 1).click();
  await game.holds(2, 1, "X");
  await game.endsWith(/^\[Empty, X, Empty, Empty; /);
});

test("arrows steer on a huge board, of which only a part exists", async (t) => {
  const game = await open(t, "walk");
  await game.holds(700, 500, "Walker");
  await game.page.keyboard.press("ArrowRight");
  await game.page.keyboard.press("ArrowUp");
  await game.holds(701, 499, "Walker");
  assert((await game.page.getByRole("gridcell").count()) < 2000);
  await game.page.locator(".scroller").evaluate((view) => view.scrollTo(1e6, 1e6));
  await game.holds(1000, 1000, "Empty");
  await game.button("Done").click();
  await game.endsWith("(701, 499)");
});

test("a run of quick moves is no long think, so none is lost", async (t) => {
  // The test lets each timer expire, and holds back the worker's reports.
  const before = `{
    const timers = new Map();
    let count = 0;
    window.setTimeout = (action) => (timers.set(++count, action), count);
    window.clearTimeout = (id) => timers.delete(id);
    window.oldTimers = () => {
      const ids = [...timers.keys()];
      return () => ids.forEach((id) => timers.get(id)?.());
    };
    const reports = [];
    Worker = class extends Worker {
      set onmessage(hear) {
        super.onmessage = (report) => reports.push({ hear, report });
      }
    };
    window.hearReport = () => {
      const { hear, report } = reports.shift() ?? {};
      hear?.(report);
      return report?.data.end ? "turn ended" : "";
    };
  }`;
  const game = await open(
    t,
    withInput("{Up, Down}", "let three = (input, input, input) in input"),
    { before },
  );
  const hearTurn = () => eventually(() => game.page.evaluate("hearReport()"), "turn ended");
  const press = (key) => game.page.keyboard.press(key);
  await hearTurn();
  await press("ArrowUp");
  await press("ArrowUp");
  const expire = await game.page.evaluateHandle(() => window.oldTimers());
  await hearTurn();
  await press("ArrowUp");
  await expire.evaluate((action) => action());
  await press("ArrowDown");
  for (let turn = 0; turn < 3; turn++) await hearTurn();
  await game.endsWith("Down");
});

test("labels are short, and a long number takes several lines", async (t) => {
  const labelsOf = async (content, cells) => {
    const equations = cells.map((cell, at) => `all!(${at + 1}, 1) = ${cell}\n`).join("");
    const source = `game Labels\ntype Board = Array (${cells.length}, 1) of ${content}\nall : Board\n${equations}main : Board\nmain = all\n`;
    const game = await open(t, write("labels.bgl", source));
    await game.endsWith(/./);
    return game.page
      .locator(".grid .piece")
      .evaluateAll((all) => all.map((it) => it.dataset.label));
  };
  for (const [names, labels] of [
    ["WhiteKing, WhiteKnight, WhitePawn, BlackPawn", ["WKi", "WKn", "WP", "B"]],
    ["BlackKing, BlueKing, Queen", ["Bla", "Blu", "Q"]],
  ]) {
    assert.deepEqual(await labelsOf(`{${names}}`, names.split(", ")), labels);
  }
  assert.deepEqual(await labelsOf("Int", ["1234567", "-1234567890123456789"]), [
    "1234567",
    "-123456\n7890123\n456789",
  ]);
});

test("a picked cell stays marked when a huge board scrolls", async (t) => {
  const game = await open(t, withInput("((Int, Int), (Int, Int))", "input", "200, 200"));
  await game.cell(2, 2).click();
  for (const [scrolled, corner] of [
    [1e6, 200],
    [0, 1],
  ]) {
    await game.page.locator(".scroller").evaluate((view, to) => view.scrollTo(to, to), scrolled);
    await game.holds(corner, corner, "Empty");
  }
  assert.equal(await game.page.locator(".picked").getAttribute("aria-label"), "(2, 2) Empty");
});

test("a flood of texts does not wash away the board", async (t) => {
  const flood = (lines) => `let n = (let i = ${lines} in while i > 0 do show "{i}" in i - 1) in`;
  const body = `${flood(200)} show place(X, blank, (2, 1)) in ${flood(9000)} input`;
  const game = await open(t, withInput("Bool", body));
  await game.ready();
  await game.holds(2, 1, "X");
});

test("names and texts stay text", async (t) => {
  const text = "</script><!-- <b id=injected>&amp; $& {{title}}";
  const source = `game Text\nmain : Int\nmain = show "${text}" in 1 / 0\n`;
  const game = await open(t, write("<img src=x>.bgl", source));
  await game.says([text.replace("{{title}}", "{title}")]);
  await game.alerts(/<img src=x>\.bgl:3/);
  assert.equal(await game.page.locator("#injected, img").count(), 0);
});

test("a browser that is too old is told so", async (t) => {
  for (const before of ["WebAssembly.validate = () => false", "delete window.WebAssembly"]) {
    await (await open(t, "marks", { before })).alerts(/too old to play/);
  }
  await (
    await open(t, "marks", { before: "0", javaScriptEnabled: false })
  ).alerts(/needs JavaScript/);
});

test("every example starts, and fits a narrow phone", async (t) => {
  for (const name of readdirSync(repository("examples")).filter((it) => it.endsWith(".bgl"))) {
    const game = await open(t, repository(`examples/${name}`), PHONE);
    await game.ready();
    const overflow = () =>
      [...document.querySelectorAll("html, .scroller")].map(
        (it) => it.scrollWidth - it.clientWidth,
      );
    await eventually(() => game.page.evaluate(overflow), [0, 0]);
    await game.page.close();
  }
});

test("axe finds no barrier, in light or dark", async (t) => {
  for (const colorScheme of ["light", "dark"]) {
    const game = await open(t, "marks", { colorScheme, reducedMotion: "reduce" });
    const barriers = async () => {
      const { violations } = await game.page.evaluate(`${axe.source}; axe.run()`);
      return violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`);
    };
    await game.type("1 1", "4 4");
    await game.alerts(/outside the board/);
    assert.deepEqual(await barriers(), []);
    await game.type("1 2", "2 1", "2 2", "3 1");
    await game.endsWith("X");
    assert.deepEqual(await barriers(), []);
  }
});

test("tic-tac-toe is small, and the same each time", () => {
  const [one, other] = [0, 1].map(() => readFileSync(compile(example("tictactoe"), ".html")));
  assert(one.equals(other));
  assert(one.length < 80 * 1024, `${one.length} bytes`);
});
