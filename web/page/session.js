// One sitting at a game: the answers so far, what each turn showed, and the worker that plays.
// Every turn is kept, so taking a move back needs no replay until the next move.

import { Problem, problemOf } from "./problems.js";
import { answerText, freshSeed } from "./saved.js";
import { boardsIn, decode, displayed, isAlwaysBoard } from "./values.js";
import { counted } from "./wording.js";

/**
 * @import { Game } from "./description.js"
 * @import { Board, Value } from "./values.js"
 * @import { Order, Output, Report, Start } from "./worker.js"
 *
 * @typedef {"thinking" | "waiting" | "ended" | "failed"} State
 * @typedef {{ text: string }} ShownText
 * @typedef {{ board: () => Board, isPlaced: boolean }} ShownBoard
 * @typedef {ShownText | ShownBoard} Shown
 * @typedef {{ state: State, shown: Shown[], result?: Value }} Turn
 *
 * @typedef {object} Notice What the player is told, until their next action.
 * @property {string} text
 * @property {Problem} [problem]
 * @property {Shown[]} [shown] What a turn showed before it was taken back.
 */

/** Of a turn that shows without end, only the last texts and boards are kept. */
const MOST_SHOWN = 2000;
const MOST_CELLS_SHOWN = 1 << 22;

export class Session {
  /**
   * They may run ahead of the turns, when the player types ahead or opens a file.
   * @type {bigint[][]}
   */
  answers = [];
  /** @type {Turn[]} */
  turns = [];
  seed = 0n;
  /** @type {Notice | undefined} */
  notice;
  /** @type {Worker | undefined} */
  #worker;
  #isRunning = false;
  /** How many of the answers the worker has. */
  #sent = 0;
  #bytes;
  #options;

  /**
   * Nothing is played until `start`.
   * @param {Game} game
   * @param {Uint8Array<ArrayBuffer>} bytes
   * @param {{ startWorker: () => Worker, onChange: () => void, seed?: bigint }} options
   */
  constructor(game, bytes, options) {
    this.game = game;
    this.#bytes = bytes;
    this.#options = options;
  }

  get turn() {
    return this.turns[this.turns.length - 1];
  }

  /** What the next answer is for. */
  get question() {
    return this.game.question(this.answers.length);
  }

  /**
   * Plays from the start.
   * @param {{ answers: bigint[][], seed?: bigint }} [saved]
   */
  start(saved) {
    this.#interrupt();
    this.answers = saved?.answers ?? [];
    this.seed = this.#options.seed ?? saved?.seed ?? freshSeed();
    this.turns = [];
    this.#sent = 0;
    this.#advance();
  }

  /** @param {bigint[]} words */
  answer(words) {
    this.answers.push(words);
    this.#advance();
  }

  undo() {
    if (this.answers.length === 0) return this.#advance({ text: "There is no move to take back." });
    this.#advance({ text: this.#takeBack(this.answers.length - 1) });
  }

  /** Ends a think, and takes back the move that led to it. */
  stop() {
    if (this.turn.state !== "thinking") return;
    this.#interrupt();
    this.#fail({ text: "The game was stopped." });
  }

  close() {
    this.#worker?.terminate();
    this.#worker = undefined;
    this.#isRunning = false;
    this.#sent = 0;
  }

  #interrupt() {
    if (this.#isRunning) this.close();
  }

  /**
   * Opens the turns that have their answers, and has the worker play them.
   * @param {Notice} [notice]
   */
  #advance(notice) {
    this.notice = notice;
    const { answers, turns } = this;
    while (!this.turn || (this.turn.state === "waiting" && turns.length <= answers.length)) {
      const needsArgument = turns.length < this.game.section.parameters.length;
      turns.push({ state: needsArgument ? "waiting" : "thinking", shown: [] });
    }
    const { state } = this.turn;
    if (state === "ended" || state === "failed") answers.length = turns.length - 1;
    else this.#worker ??= this.#startWorker();
    if (state === "thinking" && !this.#isRunning) {
      const [keep, from] = [this.#sent, turns.length - 1];
      this.turn.shown = [];
      this.#send({ seed: this.seed, keep, added: answers.slice(keep), from });
      this.#sent = answers.length;
      this.#isRunning = true;
    }
    this.#options.onChange();
  }

  #startWorker() {
    const worker = this.#options.startWorker();
    worker.onmessage = ({ data }) => worker === this.#worker && this.#hear(data);
    worker.onerror = ({ message }) => {
      if (worker !== this.#worker) return;
      this.close();
      const problem = new Problem("internal", `the game could not run: ${message ?? "no worker"}`);
      this.turn.state = "failed";
      this.#advance({ text: "", problem });
    };
    /** @type {Start} */
    const start = { bytes: this.#bytes, suspends: "Suspending" in WebAssembly };
    worker.postMessage(start);
    return worker;
  }

  /** @param {Order} order */
  #send(order) {
    this.#worker?.postMessage(order);
  }

  /** @param {Report} report */
  #hear({ turn: index, outputs, end }) {
    // A replay can run out of stack or memory in a turn that once passed.
    this.turns.length = index + 1;
    const { game, turn } = this;
    this.#keep(outputs.map((output) => this.#shownOf(output)));
    if (!end) return this.#options.onChange();

    this.#isRunning = end.kind === "asks" && index < this.#sent;
    if (end.kind === "failure") {
      let problem = problemOf(game, end.reason);
      if (game.section.draws) problem = problem.followedBy(`The seed is ${this.seed}`);
      return this.#fail({ text: "", problem });
    }
    turn.state = end.kind === "asks" ? "waiting" : "ended";
    if (end.kind === "result") {
      turn.result = decode(game.result, end.words);
      const boards = boardsIn(turn.result);
      this.#keep(boards.map((board) => ({ board: () => board, isPlaced: boards.length === 1 })));
    }
    this.#advance(this.notice);
  }

  /**
   * @param {Output} output
   * @returns {Shown}
   */
  #shownOf({ index, words }) {
    const read = () => displayed(this.game, index, words);
    const text = isAlwaysBoard(this.game, index) ? undefined : read();
    if (typeof text === "string") return { text };
    return { board: () => /** @type {Board} */ (read()), isPlaced: index === undefined };
  }

  /** @param {Shown[]} more */
  #keep(more) {
    const { width, height } = this.game;
    let boards = Math.ceil(MOST_CELLS_SHOWN / (width * height)) + 1;
    const all = this.turn.shown.concat(more);
    const latest = all.findLast((shown) => "board" in shown);
    const newestFirst = all.reverse().filter((shown, age) => age < MOST_SHOWN || shown === latest);
    this.turn.shown = newestFirst.filter((shown) => "text" in shown || boards-- > 0).reverse();
  }

  /** @param {Notice} notice */
  #fail(notice) {
    const played = this.turns.length - 1;
    if (played === 0) {
      this.turn.state = "failed";
      return this.#advance(notice);
    }
    const { shown } = this.turn;
    this.#advance({
      ...notice,
      text: `${notice.text} ${this.#takeBack(played - 1)}`.trim(),
      shown,
    });
  }

  /**
   * Drops an answer and those after it, and says so.
   * @param {number} index
   */
  #takeBack(index) {
    const later = this.answers.length - index - 1;
    const rest = later > 0 ? ` What followed it (${counted(later, "move")}) was not played.` : "";
    const text = `${answerText(this.game, this.answers, index)} was taken back.${rest}`;
    this.#interrupt();
    this.answers.length = index;
    this.turns.splice(index + 1);
    this.#sent = Math.min(this.#sent, index);
    return text;
  }
}
