// A session on the screen: lays out the parts, and turns the player's actions into the session's.

import { BoardView } from "./board.js";
import { Controls, canBeTapped } from "./controls.js";
import { button, element, setText } from "./dom.js";
import { Mistake, parseLiteral } from "./literals.js";
import { LogView } from "./log.js";
import { Pieces, UNKNOWN } from "./pieces.js";
import { decodeFile, readAnswers, savedGame, withoutComment } from "./saved.js";
import { isBoard, literal } from "./values.js";
import { printable } from "./wording.js";

/** @import { Notice, Session, Shown, ShownBoard, Turn } from "./session.js" */

/** A shorter think is not worth a flicker, and taps during it are kept. */
const MILLISECONDS_BEFORE_THINKING = 300;
const LONGEST_RESULT = 200_000;
const LARGEST_FILE = 64 << 20;
const SWIPE_PIXELS = 24;

export class GameView {
  #alert = element("div", "alert", { role: "alert" });
  #note = element("p", "note", { "aria-live": "polite" });
  #changes = element("p", "unseen", { "aria-live": "polite" });
  #result = element("div", "literal", { role: "status", "aria-label": "Result" });
  #ending = element(
    "div",
    "ending",
    { hidden: "" },
    element("h2", "", {}, "Game over"),
    this.#result,
  );
  #thinking = element("div", "thinking", { hidden: "" }, element("span", "", {}, "Thinking…"));
  #restart = button("Restart", () => this.#obey("restart"));
  #thinkingTimer = 0;
  /** The one that was being played when the timer was set. @type {Turn | undefined} */
  #timedTurn;
  #frame = 0;
  /** @type {ShownBoard | undefined} */
  #drawn;
  /** @type {Notice | undefined} */
  #told;
  /** @type {ShownBoard} */
  #blank;
  #root;
  #session;
  #pieces;
  #board;
  #log;
  /** @type {Controls} */
  #controls;

  /**
   * @param {HTMLElement} root
   * @param {Session} session
   * @param {{ offersStop?: boolean, isCompact?: boolean }} options
   */
  constructor(root, session, { offersStop = true, isCompact = false }) {
    const { game } = session;
    this.#root = root;
    this.#session = session;
    const cells = () => new Array(game.width * game.height).fill(UNKNOWN);
    this.#blank = { board: () => ({ width: game.width, cells: cells() }), isPlaced: true };
    this.#pieces = new Pieces(game.content);
    this.#log = new LogView(game, this.#pieces);
    this.#board = new BoardView(game, this.#pieces, (x, y) => this.#controls.pickCell(x, y));
    this.#controls = new Controls(this.#pieces, {
      submit: (line) => this.#submit(line),
      isBusy: () => !this.#thinking.hidden || this.#controls.element.hidden,
      onStep: (tap, partial, hasArrows) => {
        root.dataset.tap = tap ?? (hasArrows ? "swipe" : "");
        this.#board.select(partial);
      },
    });
    if (offersStop) this.#thinking.append(button("Stop", () => session.stop()));

    const parts = [this.#log.element, this.#ending, this.#controls.element, this.#thinking];
    const panel = element("div", "panel", {}, ...parts, this.#alert, this.#note, this.#changes);
    const words = game.name.split(/(?<=\p{Ll})(?=\p{Lu})/u);
    const title = element("h1", "", {}, ...words.map((word) => element("span", "", {}, word)));
    if (isCompact) panel.append(this.#tools());
    else root.append(element("div", "header", {}, title, this.#tools()));
    root.append(element("div", "stage", {}, this.#board.element, panel));
    root.classList.toggle("compact", isCompact);
    root.onkeydown = (event) => this.#press(event);
    this.#hearSwipes();
  }

  /** Shows the session as it is now. While the game pours out texts, that is once a frame. */
  update() {
    const isThinking = this.#session.turn.state === "thinking";
    const isReplaying = this.#session.answers.length >= this.#session.turns.length;
    if (!isThinking) this.#endThinking();
    else if (!this.#thinkingTimer) {
      const reveal = () => this.#setThinking(true);
      this.#thinkingTimer = window.setTimeout(reveal, MILLISECONDS_BEFORE_THINKING);
      this.#timedTurn = this.#session.turn;
    }
    if (!isThinking || (!isReplaying && this.#session.turn.shown.length === 0)) this.#render();
    else this.#frame ||= requestAnimationFrame(() => this.#render());
  }

  /**
   * Replays a saved game. One that is refused leaves the game as it was.
   * @param {string} text
   * @param {string} [name]
   */
  open(text, name) {
    const saved = readAnswers(this.#session.game, text, name);
    if (saved.problem) return this.#complain(`Oops, ${saved.problem.message}`);
    if (name && saved.answers.length === 0 && saved.seed === undefined) {
      return this.#complain(`${name} holds no moves.`);
    }
    this.#controls.clear();
    this.#session.start(saved);
  }

  #tools() {
    const chooser = element("input", "", { type: "file", hidden: "" });
    chooser.onchange = async () => {
      await this.openFile(chooser.files?.[0]);
      chooser.value = "";
    };
    const tools = [
      button("Undo", () => this.#obey("undo")),
      this.#restart,
      button("Save", () => this.#obey("save")),
      button("Open", () => chooser.click()),
    ];
    return element("div", "tools", {}, ...tools, chooser);
  }

  /** @param {File | undefined} file */
  async openFile(file) {
    if (!file) return;
    const name = printable(file.name);
    if (file.size > LARGEST_FILE) return this.#complain(`${name} is too large to be a saved game.`);
    const bytes = await file.arrayBuffer().catch(() => this.#complain(`${name} cannot be read.`));
    if (bytes) this.open(decodeFile(new Uint8Array(bytes)), name);
  }

  /** @param {string} command */
  #obey(command) {
    const session = this.#session;
    if (command === "save") {
      const text = savedGame(session.game, session.seed, session.answers);
      const href = URL.createObjectURL(new Blob([text], { type: "text/plain" }));
      const download = `${session.game.name}.txt`;
      element("a", "", { href, download }).click();
      return setText(this.#note, `Saved as ${download}, among your downloads.`);
    }
    const { isMidway } = this.#controls;
    this.#controls.clear();
    if (command === "restart") session.start();
    else if (!isMidway) session.undo();
  }

  /** @param {string} line */
  #submit(line) {
    const text = withoutComment(line);
    if (!text) return true;
    try {
      const words = parseLiteral(text, this.#session.question.type);
      // Quick moves that the player keeps ahead of, as with a held key, are no long think.
      if (this.#session.turn !== this.#timedTurn) this.#endThinking();
      this.#session.answer(words);
    } catch (mistake) {
      if (!(mistake instanceof Mistake)) throw mistake;
      const command = /^:?(undo|restart|save)$/i.exec(text)?.[1].toLowerCase();
      if (command) this.#obey(command);
      else this.#complain(mistake.message);
      return command !== undefined;
    }
    return true;
  }

  /** @param {KeyboardEvent} event */
  #press(event) {
    const { key, target } = event;
    const { field, tap } = this.#controls;
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const isEditing = target === field && field.value !== "";
    if (key === "Escape") {
      this.#session.stop();
      this.#controls.clear();
    } else if (/^[\p{L}\d([+-]$/u.test(key)) field.focus();
    else if (!isEditing && target !== this.#log.element) {
      const walks = tap && this.#board.hasFocus;
      const steers = () => !walks && this.#controls.steer(key.replace("Arrow", ""));
      const mayWalk = this.#board.hasFocus || (tap && key.startsWith("Arrow"));
      if (steers() || (mayWalk && this.#board.walk(key))) event.preventDefault();
    }
  }

  #hearSwipes() {
    const table = this.#board.element;
    /** @type {PointerEvent | undefined} */
    let down;
    table.onpointerdown = (event) => (down = event.isPrimary ? event : undefined);
    table.onpointerleave = () => (down = undefined);
    table.onpointerup = (up) => {
      if (up.pointerId !== down?.pointerId) return;
      const [dx, dy] = [up.clientX - down.clientX, up.clientY - down.clientY];
      down = undefined;
      if (this.#controls.tap || Math.hypot(dx, dy) < SWIPE_PIXELS) return;
      const isAcross = Math.abs(dx) > Math.abs(dy);
      this.#controls.steer(isAcross ? (dx < 0 ? "Left" : "Right") : dy < 0 ? "Up" : "Down");
    };
  }

  #endThinking() {
    clearTimeout(this.#thinkingTimer);
    this.#thinkingTimer = 0;
    this.#setThinking(false);
  }

  /** @param {boolean} isThinking */
  #setThinking(isThinking) {
    this.#hide(this.#thinking, !isThinking, this.#root);
    this.#root.classList.toggle("busy", isThinking);
    if (isThinking) setText(this.#changes, "The game is working out its move.");
    for (const control of this.#root.querySelectorAll(".grid, .choices")) {
      control.setAttribute("aria-disabled", `${isThinking}`);
    }
  }

  /**
   * @param {HTMLElement} part
   * @param {boolean} isHidden
   * @param {HTMLElement} refuge Takes the focus, if that was in the part.
   */
  #hide(part, isHidden, refuge) {
    if (isHidden && part.contains(document.activeElement)) refuge.focus({ preventScroll: true });
    part.hidden = isHidden;
  }

  #render() {
    cancelAnimationFrame(this.#frame);
    this.#frame = 0;
    const { turn, turns, question, notice } = this.#session;
    const isOver = turn.state === "ended" || turn.state === "failed";
    this.#root.dataset.state = turn.state;
    this.#root.classList.toggle("over", isOver);
    this.#drawBoard(turns);
    this.#log.show(turns, this.#drawn);
    this.#controls.ask(question, this.#drawn !== undefined);
    this.#hide(this.#controls.element, isOver, this.#root);
    this.#restart.className = isOver ? "suggested" : "";
    this.#showResult(turn);
    if (notice !== this.#told || !notice) this.#tell(notice);
  }

  /** @param {Turn[]} turns */
  #drawBoard(turns) {
    /** @type {(shown: Shown) => shown is ShownBoard} */
    const isDrawn = (shown) => "board" in shown;
    const at = turns.findLastIndex(({ shown }) => shown.some(isDrawn));
    const { game, question, turn } = this.#session;
    // Most games place nothing before the first move, which needs a board to tap all the same.
    const isTapped = game.section.places && !question.parameter && canBeTapped(question.type);
    const isPlaying = turn.state === "waiting" || turn.state === "thinking";
    const blank = isTapped && isPlaying ? this.#blank : undefined;
    const latest = turns[at]?.shown.findLast(isDrawn) ?? blank;
    if (latest === this.#drawn) return;
    this.#drawn = latest;
    const before = turns.findLast(({ shown }, index) => index < at && shown.some(isDrawn));
    const earlier = before?.shown.findLast(isDrawn);
    setText(this.#changes, this.#board.show(latest?.board(), earlier?.board()));
  }

  /** @param {Turn} turn */
  #showResult({ result }) {
    this.#ending.hidden = result === undefined;
    const text = result === undefined ? "" : literal(result);
    const shortened = text.length > LONGEST_RESULT ? `${text.slice(0, LONGEST_RESULT)}...` : text;
    if (this.#result.textContent === shortened) return;
    this.#result.replaceChildren(...this.#pieces.beside(result ?? ""), shortened);
    this.#result.classList.toggle("long", text.length > 24 || isBoard(result ?? ""));
    if (text)
      setText(this.#changes, `${this.#changes.textContent} Game over: ${text.slice(0, 80)}`);
  }

  /** @param {Notice | undefined} notice */
  #tell(notice) {
    this.#told = notice;
    const { problem, text = "", shown = [] } = notice ?? {};
    if (!problem) {
      this.#alert.replaceChildren();
      return setText(this.#note, text);
    }
    const place = problem.place(this.#session.game);
    const texts = shown.flatMap((item) => ("text" in item ? item.text : [])).slice(-5);
    const before = texts.length > 0 ? ["Just before, the game said:", ...texts].join("\n") : "";
    this.#complain(`Oops, ${problem.message}${place && ` (${place})`}`, text, before);
  }

  /** @param {string[]} paragraphs */
  #complain(...paragraphs) {
    setText(this.#note, "");
    this.#alert.replaceChildren(
      ...paragraphs.filter(Boolean).map((text) => element("p", "", {}, text)),
    );
  }
}
