// The page's own host, between a command line and a pipe.

import { readFileSync } from "node:fs";
import { describe } from "../page/description.js";
import { Mistake, parseLiteral } from "../page/literals.js";
import { Failure, Machine } from "../page/machine.js";
import { Problem, problemOf, shouldBe, siteOf } from "../page/problems.js";
import { decodeFile, freshSeed, parseSeed, readAnswers } from "../page/saved.js";
import { decode, displayed, literal, rowsOf } from "../page/values.js";
import { counted, expected, printable, quoted } from "../page/wording.js";

/**
 * @import { Game } from "../page/description.js"
 * @import { Board } from "../page/values.js"
 * @typedef {{ seed?: bigint, input?: string, texts: string[] }} Options
 *
 * @typedef {object} Pipe
 * @property {() => Uint8Array} readAll
 * @property {(text: string) => void} write
 * @property {boolean} isTerminal Whether a person types the input.
 */

/** @param {string} message */
function usage(message) {
  return new Problem("usage", `${message}\nRun the game with --help to see how to start it.`);
}

/** @param {string[]} words */
function parseOptions(words) {
  /** @type {Options} */
  const options = { texts: [] };
  for (let word; (word = words.shift()) !== undefined;) {
    const [, option, attached] = /^--(seed|input)(?:=(.*))?$/s.exec(word) ?? [];
    const value = option && (attached ?? words.shift() ?? "");
    if (option && option in options) throw usage(`--${option} can be given only once`);
    if (option === "seed") {
      options.seed = parseSeed(value);
      if (options.seed === undefined)
        throw usage(`--seed needs a number from 0 to ${2n ** 64n - 1n}`);
    } else if (option === "input") {
      if (!value) throw usage("--input needs the name of a file");
      options.input = value;
    } else if (!/^-\D/.test(word)) options.texts.push(word);
    else if (word !== "--") throw usage(`there is no option ${quoted(word)}`);
  }
  return options;
}

/**
 * Gives the words of the arguments, and how many arguments they are.
 * @param {Game} game
 * @param {string[]} texts
 * @returns {[bigint[], number]}
 */
function parseArguments(game, texts) {
  const elements = game.section.parameters.map(({ type }) => game.types[type]);
  try {
    if (texts.length > elements.length) {
      const wanted = counted(elements.length, "argument");
      throw usage(`${game.name} takes ${wanted}, but was given ${texts.length}`);
    }
    return [texts.flatMap((text, index) => parseArgument(game, text, index)), texts.length];
  } catch (problem) {
    // `1 2` is also taken for one parameter that is a pair, and `"(1, 2)"` for two parameters.
    const all = elements.length === 1 ? elements[0] : { ...game.board, elements, base: "Tuple" };
    try {
      return [parseLiteral(texts.join(" "), /** @type {Game["board"]} */ (all)), elements.length];
    } catch {
      throw problem;
    }
  }
}

/**
 * @param {Game} game
 * @param {string} text
 * @param {number} index
 */
function parseArgument(game, text, index) {
  const question = game.question(index);
  try {
    return parseLiteral(text, question.type);
  } catch (mistake) {
    if (!(mistake instanceof Mistake)) throw mistake;
    throw usage(shouldBe(`the argument \`${question.parameter}\``, question, mistake));
  }
}

/**
 * All of the input. A file is checked at once, and standard input as the game reaches each line.
 * @param {Game} game
 * @param {Pipe} pipe
 * @param {string | undefined} path
 * @param {number} answered
 */
function readInput(game, pipe, path, answered) {
  const name = path && printable(path);
  let bytes;
  try {
    bytes = path ? readFileSync(path) : pipe.readAll();
  } catch (error) {
    throw new Problem("usage", `cannot read the input${name ? ` file ${name}` : ""}: ${error}`);
  }
  const input = readAnswers(game, decodeFile(bytes), name, answered);
  if (path && input.problem) throw input.problem;
  return input;
}

/**
 * @param {WebAssembly.Module} module
 * @param {Game} game
 * @param {Options} options
 * @param {Pipe} pipe
 */
function play(module, game, options, pipe) {
  const [argumentWords, given] = parseArguments(game, options.texts);
  const { draws, parameters } = game.section;
  const mayHoldSeed = draws && options.seed === undefined && !pipe.isTerminal;
  let input =
    options.input || mayHoldSeed ? readInput(game, pipe, options.input, given) : undefined;
  const seed = options.seed ?? input?.seed ?? freshSeed();
  let answered = given;

  const read = (site = 0n) => {
    input ??= readInput(game, pipe, undefined, given);
    const { type, parameter } = game.question(answered);
    const words = input.answers[answered++ - given];
    if (words) return words;
    const awaited = `${parameter ? `\`${parameter}\`, ` : ""}${expected(type)}`;
    const ranOut = `the input ran out while the game was waiting for ${awaited}`;
    throw new Problem("input", input.problem?.message ?? ranOut, siteOf(site));
  };
  /** @param {string | Board} shown */
  const print = (shown) =>
    pipe.write(typeof shown === "string" ? `${shown}\n` : `${rowsOf(shown, " ").join("\n")}\n\n`);
  const machine = new Machine(module, {
    read,
    board: (words) => print(displayed(game, undefined, words)),
    show: (index, words) => print(displayed(game, index, words)),
  });
  try {
    const words = argumentWords.concat(parameters.slice(given).flatMap(() => read()));
    print(literal(decode(game.result, machine.run(seed, words))));
  } catch (error) {
    const problem = error instanceof Failure ? problemOf(game, error.reason) : error;
    if (!draws || !(problem instanceof Problem)) throw problem;
    throw problem.followedBy(`To draw the same numbers again, use --seed ${seed}`);
  }
}

/**
 * Plays a module, and gives the exit status and the error output.
 * @param {string} path
 * @param {string[]} words The game's command line.
 * @param {Pipe} pipe
 */
export function playInPipe(path, words, pipe) {
  let game;
  try {
    const module = new WebAssembly.Module(readFileSync(path));
    game = describe(module);
    play(module, game, parseOptions(words), pipe);
    return { status: 0, stderr: "" };
  } catch (error) {
    const problem = error instanceof Problem ? error : new Problem("internal", `${error}`);
    const place = game ? problem.place(game) : "";
    const stderr = `${place && `${place}: `}error: ${problem.message}\n`;
    return { status: { usage: 2, internal: 70 }[problem.cause] ?? 1, stderr };
  }
}
