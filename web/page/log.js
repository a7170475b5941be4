// What the game has shown: its texts, and small pictures of boards that a later one replaced.

import { element, setVariables } from "./dom.js";
import { literal } from "./values.js";

/**
 * @import { Game } from "./description.js"
 * @import { Pieces } from "./pieces.js"
 * @import { Value } from "./values.js"
 * @import { Shown, ShownBoard, Turn } from "./session.js"
 */

/** Entries kept from before the latest turn. More would make a late move slower than an early one. */
const MOST_EARLIER = 100;
const MOST_PICTURES = 6;
const MOST_CELLS_IN_PICTURE = 400;

export class LogView {
  element = element("div", "log", { role: "log", "aria-label": "What the game says", tabindex: 0 });
  /** @type {Map<Shown, HTMLElement>} */
  #entries = new Map();
  #longestTurn = 0;
  #pieces;
  #hasPictures;

  /**
   * @param {Game} game
   * @param {Pieces} pieces
   */
  constructor(game, pieces) {
    this.#pieces = pieces;
    this.#hasPictures = game.width * game.height <= MOST_CELLS_IN_PICTURE;
  }

  /**
   * Touches only the entries that differ, so that a screen reader says only what is new.
   * @param {Turn[]} turns
   * @param {ShownBoard | undefined} drawn The board on the table.
   */
  show(turns, drawn) {
    const latest = new Set(turns.findLast(({ shown }) => shown.length > 0)?.shown);
    const boards = [...latest].filter((shown) => "board" in shown && !shown.isPlaced);
    const replaced = this.#hasPictures ? boards.filter((shown) => shown !== drawn) : [];
    const pictures = replaced.slice(-MOST_PICTURES).filter((shown) => !this.#leadsTo(shown, drawn));
    const all = turns.slice(-MOST_EARLIER).flatMap(({ shown }) => shown);
    const wanted = all.filter((shown) => "text" in shown || pictures.includes(shown));

    const old = this.#entries;
    this.#entries = new Map();
    /** @type {HTMLElement | null} */
    let next = null;
    let hasChanged = false;
    for (const shown of wanted.slice(-latest.size - MOST_EARLIER).reverse()) {
      let entry = old.get(shown);
      if (!entry) {
        entry = "text" in shown ? element("p", "", {}, shown.text) : this.#picture(shown);
        this.element.insertBefore(entry, next);
        hasChanged = true;
      }
      entry.classList.toggle("earlier", !latest.has(shown));
      old.delete(shown);
      this.#entries.set(shown, (next = entry));
    }
    old.forEach((entry) => entry.remove());
    if (hasChanged || old.size > 0) this.#revealLatest();
  }

  #revealLatest() {
    const log = this.element;
    const [first, last] = [log.querySelector(":scope > :not(.earlier)"), log.lastElementChild];
    if (!first || !last) return;
    const needed = last.getBoundingClientRect().bottom - first.getBoundingClientRect().top;
    this.#longestTurn = Math.max(this.#longestTurn, needed);
    setVariables(log, { "longest-turn": `calc(${this.#longestTurn}px + 1.2em + 5px)` });
    log.scrollTop = log.scrollHeight;
  }

  /**
   * Whether a board is only the drawn one a move ago, and so tells nothing more.
   * @param {Shown} shown
   * @param {ShownBoard | undefined} drawn
   */
  #leadsTo(shown, drawn) {
    if (!drawn || !("board" in shown)) return false;
    const [before, after] = [shown.board().cells, drawn.board().cells];
    const changed = [...after.keys()].filter((at) => literal(before[at]) !== literal(after[at]));
    /** @param {Value[]} cells */
    const hasGap = (cells) => changed.some((at) => this.#pieces.isEmpty(cells[at]));
    const hasGrown = changed.length <= after.length / 4 && hasGap(before) && !hasGap(after);
    return changed.length === 0 || hasGrown;
  }

  /** @param {ShownBoard} shown */
  #picture(shown) {
    const board = shown.board();
    const cells = board.cells.map((value) => element("div", "cell", {}, this.#pieces.draw(value)));
    const attributes = { role: "img", "aria-label": literal(board) };
    const picture = element("div", `picture ${this.#pieces.table}`, attributes, ...cells);
    setVariables(picture, { columns: board.width, rows: cells.length / board.width });
    return picture;
  }
}
