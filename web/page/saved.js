// Input files, of which a saved game is one kind. The formats are those of a native game.

import { Mistake, caseless, parseLiteral } from "./literals.js";
import { Problem, shouldBe } from "./problems.js";
import { decode, literal } from "./values.js";
import { quoted } from "./wording.js";

/** @import { Game } from "./description.js" */

const HEADER = "-- BoGL saved game, version ";

/**
 * Takes UTF-8, UTF-16 in either byte order, and Windows-1252 for a line that is not UTF-8.
 * @param {Uint8Array} bytes
 */
export function decodeFile(bytes) {
  /** @type {(first: number, second: number) => boolean} */
  const isWide = (low, high) =>
    (low === 0xff && high === 0xfe) || (low > 0 && low < 0x80 && high === 0);
  if (isWide(bytes[0], bytes[1])) return new TextDecoder("utf-16le").decode(bytes);
  if (isWide(bytes[1], bytes[0])) return new TextDecoder("utf-16be").decode(bytes);
  const [utf8, legacy] = ["utf-8", "windows-1252"].map(
    (name) => new TextDecoder(name, { fatal: true }),
  );
  let text = "";
  for (let start = 0, end = 1; start < bytes.length; end++) {
    if (end < bytes.length && bytes[end] !== 0x0a && bytes[end] !== 0x0d) continue;
    const line = bytes.subarray(start, end);
    try {
      text += utf8.decode(line);
    } catch {
      // Without `stream`, some versions of Node.js read this encoding as Latin-1.
      text += legacy.decode(line, { stream: true });
    }
    start = end;
  }
  return text;
}

/**
 * Without the characters that word processors leave behind and nobody can see.
 * @param {string} line
 */
function plainLine(line) {
  // eslint-disable-next-line no-control-regex
  const visible = line.replace(/[\x1A\xAD\u200B-\u200F\u2060\uFEFF]/g, "");
  return visible.replace(/[\s\x85]/g, " ").trim();
}

/**
 * What a line holds before its comment. `--3` is more likely a slip, so it is left to be refused.
 * @param {string} line
 */
export function withoutComment(line) {
  const plain = plainLine(line);
  return plain.slice(0, /--(?!\d)/.exec(plain)?.index).trim();
}

/** @param {string} digits */
export function parseSeed(digits) {
  return /^\+?\d+$/.test(digits) && BigInt(digits) < 2n ** 64n ? BigInt(digits) : undefined;
}

export function freshSeed() {
  return crypto.getRandomValues(new BigUint64Array(1))[0];
}

/**
 * The answers in a file, up to its first problem.
 * @param {Game} game
 * @param {string} text
 * @param {string} [name] Of the file, for messages.
 * @param {number} [answered] How many answers came before these.
 * @returns {{ answers: bigint[][], seed?: bigint, problem?: Problem }}
 */
export function readAnswers(game, text, name, answered = 0) {
  /** @type {bigint[][]} */
  const answers = [];
  /** @type {bigint | undefined} */
  let seed;
  /** @type {"allowed" | "required" | "comment"} */
  let seedLine = game.section.draws ? "allowed" : "comment";
  for (const [index, line] of text
    .split(/\r\n?|\n/)
    .map(plainLine)
    .entries()) {
    const place = `input line ${index + 1}${name ? ` of ${name}` : ""}`;
    /** @param {string} message */
    const refuse = (message) => ({ answers, seed, problem: new Problem("input", message) });
    const noSeed = `${place} should give the saved game's seed, as in \`-- seed: 42\``;
    const question = game.question(answered + answers.length);

    const header = fieldOf(line, HEADER);
    if (header) {
      const complaint = checkHeader(game, header.key, header.value);
      if (complaint) return refuse(`${place} starts a saved game of ${complaint}`);
      seedLine = header.key === "2" && game.section.draws ? "required" : "comment";
    } else if (line.startsWith("-- seed:") && seedLine !== "comment") {
      seed = parseSeed(line.slice("-- seed:".length).trim());
      if (seed !== undefined) seedLine = "comment";
      if (seedLine === "required") return refuse(noSeed);
    }

    const argument = fieldOf(line, "-- argument ");
    const isArgument = argument && argument.key === question.parameter;
    const spelt = isArgument ? argument.value : withoutComment(line);
    if (!spelt && !isArgument) continue;
    if (seedLine === "required") return refuse(noSeed);
    seedLine = "comment";
    try {
      answers.push(parseLiteral(spelt, question.type));
    } catch (mistake) {
      if (!(mistake instanceof Mistake)) throw mistake;
      return refuse(shouldBe(place, question, mistake));
    }
  }
  return { answers, seed };
}

/**
 * Reads `PREFIX key: value`.
 * @param {string} line
 * @param {string} prefix
 */
function fieldOf(line, prefix) {
  if (!line.startsWith(prefix)) return undefined;
  const [key, ...rest] = line.slice(prefix.length).split(":");
  return { key: key.trim(), value: rest.join(":").trim() };
}

/**
 * @param {Game} game
 * @param {string} version
 * @param {string} name
 */
function checkHeader(game, version, name) {
  if (version !== "1" && version !== "2") {
    const advice = "Compile it again with a newer boglc.";
    return `version ${quoted(version)}, but this game reads only versions 1 and 2. ${advice}`;
  }
  if (!name || caseless(name) === caseless(game.name)) return undefined;
  const advice = "To use its moves anyway, delete that line.";
  return `${quoted(name)}, but this is \`${game.name}\`. ${advice}`;
}

/**
 * @param {Game} game
 * @param {bigint[][]} answers
 * @param {number} index
 */
export function answerText(game, answers, index) {
  return literal(decode(game.question(index).type, answers[index]));
}

/**
 * @param {Game} game
 * @param {bigint} seed
 * @param {bigint[][]} answers
 */
export function savedGame(game, seed, answers) {
  const header = game.section.draws
    ? `${HEADER}2: ${game.name}\n-- seed: ${seed}\n`
    : `${HEADER}1: ${game.name}\n`;
  const lines = answers.map((_, index) => {
    const { parameter } = game.question(index);
    return `${parameter ? `-- argument ${parameter}: ` : ""}${answerText(game, answers, index)}\n`;
  });
  return header + lines.join("");
}
