// The game's thread. A turn is what happens after so many answers, up to the next question.

import { sectionOf } from "./description.js";
import { Failure, Machine } from "./machine.js";

/**
 * @import { Reason } from "./machine.js"
 * @import { Words } from "./values.js"
 *
 * @typedef {{ bytes: Uint8Array<ArrayBuffer>, suspends: boolean }} Start The first message.
 *
 * @typedef {object} Order Sent only while the game is not running.
 * @property {bigint} seed
 * @property {number} keep How many of the earlier answers stand.
 * @property {bigint[][]} added
 * @property {number} from The first turn to report.
 *
 * @typedef {{ index?: number, words: Words }} Output Of a `show`, or else of a `place`.
 * @typedef {{ kind: "asks" } | { kind: "result", words: Words } | { kind: "failure", reason: Reason }} End
 * @typedef {{ turn: number, outputs: Output[], end?: End }} Report
 */

/** A turn's first outputs are sent at once, since a long think may follow any of them. */
const PROMPT_OUTPUTS = 100;
/** After those, a flood is thinned to what the page would keep of it. */
const MILLISECONDS_BETWEEN_REPORTS = 100;
const MOST_REPORTED = 2000;
const MOST_WORDS_REPORTED = 1 << 20;

/** Unwinds a game that cannot be suspended. Its next answer plays it again from the start. */
const NO_ANSWER = new Error("no answer yet");

class Player {
  /** @type {bigint[][]} */
  answers = [];
  turn = 0;
  from = 0;
  /** @type {Output[]} */
  outputs = [];
  outputsInTurn = 0;
  reportedAt = 0;
  /** @type {(() => void) | undefined} */
  resume;

  /** @param {Start} start */
  constructor({ bytes, suspends }) {
    const module = new WebAssembly.Module(bytes);
    this.suspends = suspends && "Suspending" in WebAssembly;
    this.parameters = sectionOf(module).parameters.length;
    this.machine = new Machine(module, {
      suspends: this.suspends,
      read: () => this.read(),
      board: (words) => this.output(undefined, words),
      show: (index, words) => this.output(index, words),
    });
  }

  /** @param {Order} order */
  async obey({ seed, keep, added, from }) {
    const resume = keep === this.turn && from === keep + 1 ? this.resume : undefined;
    this.resume = undefined;
    this.answers.length = keep;
    for (const words of added) this.answers.push(words);
    this.from = from;
    if (resume) return resume();

    this.turn = this.parameters;
    const { machine } = this;
    const words = this.answers.slice(0, this.parameters).flat();
    try {
      const result = this.suspends
        ? await machine.runSuspending(seed, words)
        : machine.run(seed, words);
      this.report({ kind: "result", words: compact(result) });
    } catch (error) {
      if (error === NO_ANSWER) return;
      const reason = error instanceof Failure ? error.reason : undefined;
      this.report({ kind: "failure", reason: reason ?? { kind: "internal", message: `${error}` } });
    }
  }

  /** @returns {bigint[] | Promise<bigint[]>} */
  read() {
    if (this.turn >= this.from) this.report({ kind: "asks" });
    const next = () => this.answers[this.turn++];
    if (this.turn < this.answers.length) return next();
    if (!this.suspends) throw NO_ANSWER;
    return new Promise((resolve) => (this.resume = () => resolve(next())));
  }

  /**
   * @param {number | undefined} index
   * @param {BigInt64Array} words
   */
  output(index, words) {
    if (this.turn < this.from) return;
    const kept = Math.min(MOST_REPORTED, Math.ceil(MOST_WORDS_REPORTED / words.length) + 1);
    if (this.outputs.push({ index, words: compact(words) }) >= 2 * kept) {
      // The last of any `show` may be the board to draw.
      const latest = new Map(this.outputs.map((output) => [output.index, output]));
      const first = this.outputs.length - kept;
      this.outputs = this.outputs.filter((it, at) => at >= first || it === latest.get(it.index));
    }
    const isDue = performance.now() > this.reportedAt + MILLISECONDS_BETWEEN_REPORTS;
    if (++this.outputsInTurn <= PROMPT_OUTPUTS || isDue) this.report();
  }

  /** @param {End} [end] */
  report(end) {
    postMessage(/** @satisfies {Report} */ ({ turn: this.turn, outputs: this.outputs, end }));
    this.outputs = [];
    this.reportedAt = performance.now();
    if (end) this.outputsInTurn = 0;
  }
}

/**
 * A copy, in a byte for each word if that is enough: the page keeps the boards of every turn.
 * @param {BigInt64Array} words
 */
function compact(words) {
  const halves = new Int32Array(words.buffer, words.byteOffset, 2 * words.length);
  const bytes = new Int8Array(words.length);
  for (let at = 0; at < bytes.length; at++) {
    bytes[at] = halves[2 * at];
    if (bytes[at] !== halves[2 * at] || bytes[at] >> 31 !== halves[2 * at + 1])
      return words.slice();
  }
  return bytes;
}

onmessage = (/** @type {MessageEvent<Start>} */ start) => {
  const player = new Player(start.data);
  onmessage = (/** @type {MessageEvent<Order>} */ order) => player.obey(order.data);
};
