// The page's host reads, writes and complains exactly as a native game does.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { test } from "node:test";
import { playInPipe } from "../tools/pipe.js";
import { compile, repository, write } from "./support.js";

function comparer(game, ...flags) {
  const [native, module] = ["", ".wasm"].map((ending) => compile(game, ending, ...flags));
  return (words, input) => {
    const { status, stdout, stderr } = spawnSync(native, words, { input, encoding: "utf8" });
    const ours = { stdout: "" };
    const pipe = { readAll: () => Buffer.from(input), write: (text) => (ours.stdout += text) };
    const ending = playInPipe(module, words, pipe);
    assert.deepEqual({ ...ours, ...ending }, { status, stdout, stderr }, `${words} < ${input}`);
  };
}

test("literals and their mistakes", () => {
  const compare = comparer("echo");
  const numbers =
    "-9223372036854775808 9223372036854775808 +0x1F -0O17 0x 1.5 - –3 １ --3 007 \x1Bc";
  for (const number of numbers.split(" ")) compare([], `1 2\n${number}\nStop\n`);
  const boards = "[X, O; Empty, X]|[X, O, X, O]|(X, O; X, O)|[X, O; X, O; X, O]|[[X]]|X|[]|([1 2])";
  const source =
    "game B\ntype Board = Array (2, 2) of {X, O, Empty}\ntype Input = Board\nmain : Board\nmain = input";
  const compareBoards = comparer(write("board.bgl", source));
  for (const board of boards.split("|")) compareBoards([], board);
  const words = `rOCK e\u0301PE\u0301e ab AB Vie\u0302\u0323t Rcok Roc Rocks Pass "Rock" ‘Rock ${"é".repeat(50)}`;
  for (const word of words.split(" ")) compare(["1 2", "0"], `(1 2) ${word} true\nstop`);
  const lines =
    "pass|((Pass))|pas|()|(1, 2)|1,,2|,1|1,2,|(1, 2]|((1, 2), Rock|(1; 2) Rock True|(1,) Ab";
  for (const line of lines.split("|")) compare(["1 2", "0"], `\n-- a comment\n${line} -- another`);
  compare(["1 2"], `${"(".repeat(100_000)}7${")".repeat(100_000)}\nStop`);
});

test("files, however they were saved", () => {
  const compare = comparer("echo");
  const text = "1 2\r\n1\r(1,\u00A02), Épée, True\n\nSt\u00ADop";
  const wide = Buffer.from(text, "utf16le");
  const forms = [`\uFEFF${text}`, Buffer.from(text, "latin1"), wide, Buffer.from(wide).swap16()];
  for (const form of [...forms, Buffer.from("1 2\n\x963", "latin1"), ""]) {
    compare([], form);
    compare(["--input", write("moves.txt", form)], "");
  }
});

test("saved games, seeds and command lines", () => {
  const compare = comparer("dice");
  const moves = "-- argument sides: 1000\nRoll\nRoll\nHold\n";
  const header = (version, name) => `-- BoGL saved game, version ${version}: ${name}\n`;
  const starts = [
    header(2, "dice") + "-- seed: 5\n",
    "-- seed: 5\n",
    header(1, "Dice") + "-- seed: 5\n",
  ];
  const refused = [
    header(3, "Dice"),
    header(1, "Nim"),
    header(2, "Dice"),
    header(2, "") + "-- seed: x\n",
  ];
  for (const start of [...starts, ...refused]) {
    compare(["--seed=9", "--input", write("saved.txt", start + moves)], "");
    compare(["--seed=9", "6"], start + moves);
  }
  for (const start of starts.slice(0, 2)) compare([], start + moves);
  for (const words of ["0", "x", "1 2", "--seed 2", "--nonsense", "--input", "-- -1"]) {
    compare(["--seed", "18446744073709551615", ...words.split(" ")], "Roll");
  }
});

test("errors and boards", () => {
  const compare = comparer("trouble");
  for (const input of ["0", "Look", "Bounce\nFinish", "1\n1"]) compare([], input);
  comparer("marks", "--boards=each")([], "1 1\n2 2\n0 4");
});

test("a function may take and give more values than a browser allows", () => {
  const list = (each) => Array.from({ length: 1020 }, (_, at) => each(at)).join(", ");
  const source = `game Wide\ntype Wide = (${list((at) => (at % 510 ? "Int" : "Bool"))})
    turn : Wide -> Wide\nturn(${list((at) => `a${at}`)}) = (${list((at) => `a${(at + 510) % 1020}`)})
    main : Wide\nmain = turn(${list((at) => (at % 510 ? at : at ? "True" : "False"))})\n`;
  comparer(write("wide.bgl", source.replace(/^ +/gm, "")), "-O0")([], "");
});

test("memory that runs out is blamed on a recursion only if that is deep", () => {
  const source = `game Hoard\ntype Board = Array (100, 100) of Int\nzeros : Board\nzeros!(x, y) = 0
hoard : (Board, Int) -> Int
hoard(b, n) = if n == 0 then 1 else hoard(place(n, place(n, b, (1, 1)), (2, 2)), n - 1) / (b!(1, 1) + 1)
main : Int -> Int\nmain(n) = hoard(zeros, n)`;
  const module = compile(write("hoard.bgl", source), ".wasm", "-O0");
  for (const [pages, complaint] of [
    [16, /ran out of memory/],
    [400, /too deep: `hoard`/],
  ]) {
    const words = [`--wasm-max-mem-pages=${pages}`, repository("web/tools/play.js"), module, "-1"];
    assert.match(spawnSync(process.execPath, words, { encoding: "utf8" }).stderr, complaint);
  }
});

test("the command has room for a million calls", () => {
  const source =
    "game Deep\nmain : Int -> Int\nmain(n) = if n == 0 then 1 else 9 / (main(n - 1) + 1)";
  const module = compile(write("deep.bgl", source), ".wasm");
  const play = (depth) =>
    spawnSync(process.execPath, [repository("web/tools/play.js"), module, depth], {
      encoding: "utf8",
    });
  assert.equal(play("1000001").stdout, "4\n");
  const endless = play("-1");
  assert.match(endless.stderr, /deep.bgl:3: error: the recursion is too deep: `main`/);
  assert.equal(endless.status, 1);
});
