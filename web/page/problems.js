// What can go wrong in a game, in the words of a native one.

import { expected, printable, quoted } from "./wording.js";

/**
 * @import { Game, Question } from "./description.js"
 * @import { Mistake } from "./literals.js"
 * @import { Reason } from "./machine.js"
 * @typedef {{ file: number, line: number }} Site Line 0 is code that the compiler added.
 */

const BOTH_SIDES =
  "Both sides of `and` and `or` are always evaluated. To test the position first, use `if`.";

export class Problem {
  /**
   * @param {string} cause
   * @param {string} message With no full stop, unless it has several sentences.
   * @param {Site} [site]
   */
  constructor(cause, message, site) {
    this.cause = cause;
    this.message = message;
    this.site = site?.line ? site : undefined;
  }

  /** @param {string} sentence */
  followedBy(sentence) {
    const message = `${this.message}${/[.?]$/.test(this.message) ? "" : "."} ${sentence}`;
    return new Problem(this.cause, message, this.site);
  }

  /**
   * `game.bgl:12`, or nothing.
   * @param {Game} game
   */
  place(game) {
    return this.site ? `${printable(game.section.files[this.site.file])}:${this.site.line}` : "";
  }
}

/** @param {bigint} word */
export function siteOf(word) {
  return { file: Number(word >> 32n), line: Number(word & 0xffffffffn) };
}

/**
 * @param {Game} game
 * @param {Reason} reason
 * @returns {Problem}
 */
export function problemOf(game, reason) {
  if (reason.kind === "memory") return new Problem("memory", "the game ran out of memory");
  if (reason.kind === "internal") return new Problem("internal", reason.message);
  if (reason.kind === "stack") {
    const { culprit } = reason;
    const blame = culprit
      ? `: \`${culprit.name}\` keeps being called before it has finished. ` +
        "Does it always reach a case that stops?"
      : "";
    return new Problem("recursion", `the recursion is too deep${blame}`, culprit);
  }
  const { fault, site, x, y } = reason;
  /** @type {(cause: string, message: string) => Problem} */
  const here = (cause, message) => new Problem(cause, message, siteOf(site));
  const board = `the board, which is ${game.width} by ${game.height}`;
  /** @param {string} action */
  const outside = (action) =>
    here("board", `cannot ${action} at (${x}, ${y}): it is outside ${board}`);
  // In the order of `Fault` in the runtime's ABI.
  const faults = [
    () => here("zero", "cannot divide by zero"),
    () => here("overflow", `overflow: ${-(2n ** 63n)} / -1 is too large for an Int`),
    () => outside("look"),
    () => outside("place"),
    () => here("hole", "the game reached a hole (`?`) that has not been filled in yet"),
    () => problemOf(game, { kind: "stack", culprit: game.section.recursions[Number(x)] }),
    () => here("random", `random(${x}) has nothing to draw: it needs at least 1`),
    () => outside("look").followedBy(BOTH_SIDES),
    () => outside("place").followedBy(BOTH_SIDES),
  ];
  return faults[fault]();
}

/**
 * `SUBJECT should be a whole number, not ...`
 * @param {string} subject
 * @param {Question} question
 * @param {Mistake} mistake
 */
export function shouldBe(subject, { type }, { message, unexpected }) {
  const detail = unexpected?.type === type ? `, not ${quoted(unexpected.text)}` : `. ${message}`;
  return `${subject} should be ${expected(type)}${detail}`;
}
