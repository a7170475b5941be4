// The board, as a grid that can be tapped or walked with the arrows. Of a huge board, only the
// cells in view exist.

import { element, setVariables } from "./dom.js";
import { literal } from "./values.js";

/**
 * @import { Game } from "./description.js"
 * @import { Pieces } from "./pieces.js"
 * @import { Board } from "./values.js"
 */

const MOST_CELLS_DRAWN = 1600;
/** Pixels: a board of up to this many columns may shrink to fit a phone, and a wider one scrolls. */
const [FITTED_COLUMNS, FITTED_CELL, SCROLLED_CELL, WIDEST_CELL] = [20, 15, 28, 72];
/** Browsers lay out nothing longer. */
const LONGEST_SIDE = 16e6;
/** @type {Record<string, [number, number] | undefined>} */
const STEPS = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
  PageUp: [0, -10],
  PageDown: [0, 10],
  Home: [-Infinity, 0],
  End: [Infinity, 0],
};

/** @type {(number: number, least: number, most: number) => number} */
const clamp = (number, least, most) => Math.max(least, Math.min(most, number));

export class BoardView {
  /** @type {Board | undefined} */
  #board;
  /** @type {Set<number>} */
  #changed = new Set();
  /** The cells that exist, by index. @type {Map<number, HTMLElement>} */
  #cells = new Map();
  /** The columns and rows of those cells. */
  #window = "";
  #move = "";
  #cursor = 0;
  #pitch = SCROLLED_CELL;
  #game;
  #pieces;
  #isHuge;
  #grid;
  #scroller;
  #legend = element("p", "legend");

  /**
   * @param {Game} game
   * @param {Pieces} pieces
   * @param {(x: number, y: number) => void} onPick
   */
  constructor(game, pieces, onPick) {
    const { width, height } = game;
    this.#game = game;
    this.#pieces = pieces;
    this.#isHuge = width * height > MOST_CELLS_DRAWN;
    this.#grid = element("div", `grid ${pieces.table}`, {
      role: "grid",
      "aria-label": `Board, ${width} by ${height}`,
      "aria-colcount": width,
      "aria-rowcount": height,
    });
    this.#scroller = element("div", this.#isHuge ? "scroller huge" : "scroller", {}, this.#grid);
    this.element = element("div", "table", { hidden: "" }, this.#scroller, this.#legend);
    setVariables(this.element, { columns: width, rows: height, digits: `${height}`.length });

    const pick = () => onPick((this.#cursor % width) + 1, Math.floor(this.#cursor / width) + 1);
    this.#grid.addEventListener("focusin", ({ target }) => this.#point(target));
    this.#grid.onclick = ({ target }) => {
      if (this.#point(target)) pick();
    };
    this.#grid.onkeydown = (event) => {
      if (event.key !== "Enter" && event.key !== " ") return;
      event.preventDefault();
      if (!event.repeat) pick();
    };
    if (this.#isHuge) {
      this.#scroller.onscroll = () => this.#draw();
      new ResizeObserver(() => this.#draw()).observe(this.#scroller);
    }
  }

  get hasFocus() {
    return this.#grid.contains(document.activeElement);
  }

  /**
   * Draws a board, and says in words how it differs from the one before.
   * @param {Board | undefined} board
   * @param {Board | undefined} earlier
   */
  show(board, earlier) {
    this.#board = board;
    this.element.hidden = !board;
    if (!board) return "";
    const { cells } = board;
    this.#changed = this.#changes(board, earlier);
    this.#legend.replaceChildren(...this.#pieces.legend(cells));
    this.#fitCells(board);
    const [first] = this.#changed;
    if (first !== undefined) this.#reveal(first);
    this.#draw(true);
    const changed = [...this.#changed].slice(0, 12);
    return changed.map((index) => `${this.#position(index)} ${literal(cells[index])}.`).join(" ");
  }

  /**
   * Marks the cells that are part of a move in the making.
   * @param {string} move
   */
  select(move) {
    this.#move = move;
    for (const [index, cell] of this.#cells) {
      cell.classList.toggle("picked", move.includes(this.#position(index)));
    }
  }

  /**
   * Moves the cursor, if the key is one that does.
   * @param {string} key
   */
  walk(key) {
    const step = STEPS[key];
    if (!step || !this.#board) return false;
    const { width, height } = this.#game;
    const [dx, dy] = this.hasFocus ? step : [0, 0];
    const x = clamp((this.#cursor % width) + dx, 0, width - 1);
    const y = clamp(Math.floor(this.#cursor / width) + dy, 0, height - 1);
    this.#reveal(y * width + x);
    this.#draw();
    this.#cells.get(y * width + x)?.focus();
    return true;
  }

  /** @param {number} index */
  #position(index) {
    const { width } = this.#game;
    return `(${(index % width) + 1}, ${Math.floor(index / width) + 1})`;
  }

  /** @param {EventTarget | null} target */
  #indexOf(target) {
    return target instanceof HTMLElement && target.dataset.index
      ? +target.dataset.index
      : undefined;
  }

  /**
   * Puts the cursor on a cell. Only that one is a stop for Tab.
   * @param {EventTarget | null} target
   */
  #point(target) {
    const index = this.#indexOf(target);
    if (index === undefined) return false;
    this.#cells.get(this.#cursor)?.setAttribute("tabindex", "-1");
    this.#cells.get((this.#cursor = index))?.setAttribute("tabindex", "0");
    return true;
  }

  /**
   * Marks on most of a board say nothing; nor do they on a first board that was set up.
   * @param {Board} board
   * @param {Board | undefined} earlier
   */
  #changes({ cells }, earlier) {
    const most = earlier ? Math.max(2, cells.length / 2) : 2;
    /** @type {Set<number>} */
    const changed = new Set();
    for (let index = 0; index < cells.length && changed.size <= most; index++) {
      const [now, before] = [cells[index], earlier?.cells[index]];
      const differs =
        before === undefined
          ? !this.#pieces.isEmpty(now)
          : now !== before && literal(now) !== literal(before);
      if (differs) changed.add(index);
    }
    if (changed.size > most) changed.clear();
    return changed;
  }

  /** @param {Board} board */
  #fitCells({ cells }) {
    const { width, height } = this.#game;
    // A sample is enough, since a longer label shrinks to fit.
    const stride = Math.ceil(cells.length / MOST_CELLS_DRAWN);
    const sample = Array.from({ length: cells.length / stride }, (_, at) => cells[at * stride]);
    const letters = Math.max(...sample.map((value) => this.#pieces.letters(value)));
    const least = width > FITTED_COLUMNS || this.#isHuge ? SCROLLED_CELL : FITTED_CELL;
    const widest = Math.min(WIDEST_CELL, Math.floor(LONGEST_SIDE / Math.max(width, height)));
    this.#pitch = Math.min(Math.max(least, 7 * letters), widest);
    setVariables(this.element, { least: `${this.#pitch}px` });
  }

  /**
   * Scrolls a huge board to a cell that is out of view.
   * @param {number} index
   */
  #reveal(index) {
    if (!this.#isHuge) return;
    const [view, pitch, { width }] = [this.#scroller, this.#pitch, this.#game];
    const [left, top] = [(index % width) * pitch, Math.floor(index / width) * pitch];
    /** @type {(start: number, size: number, at: number) => number} */
    const towards = (start, size, at) =>
      at < start || at > start + size - 3 * pitch ? at - size / 2 + pitch : start;
    view.scrollTo(
      towards(view.scrollLeft, view.clientWidth, left),
      towards(view.scrollTop, view.clientHeight, top),
    );
  }

  /**
   * The columns or rows that must exist. Only a huge board asks the browser, which lays out the page
   * to answer.
   * @param {number} count
   * @param {"scrollLeft" | "scrollTop"} scrolled
   * @param {"clientWidth" | "clientHeight"} size
   */
  #span(count, scrolled, size) {
    const [view, pitch] = [this.#scroller, this.#pitch];
    const first = this.#isHuge ? clamp(Math.floor(view[scrolled] / pitch) - 2, 0, count - 1) : 0;
    const end = this.#isHuge ? Math.min(count, first + Math.ceil(view[size] / pitch) + 5) : count;
    return Array.from({ length: end - first }, (_, offset) => first + offset);
  }

  #draw(isNewBoard = false) {
    const [board, { width, height }] = [this.#board, this.#game];
    const columns = this.#span(width, "scrollLeft", "clientWidth");
    const rows = this.#span(height, "scrollTop", "clientHeight");
    const window = `${columns[0]} ${rows[0]} ${columns.length} ${rows.length}`;
    if (!board || (window === this.#window && !isNewBoard)) return;

    const hadFocus = this.hasFocus;
    if (window !== this.#window) this.#build(columns, rows);
    this.#window = window;
    for (const [index, cell] of this.#cells) {
      const name = `${this.#position(index)} ${literal(board.cells[index])}`;
      cell.classList.toggle("changed", this.#changed.has(index));
      if (cell.getAttribute("aria-label") === name) continue;
      cell.setAttribute("aria-label", (cell.title = name));
      cell.replaceChildren(this.#pieces.draw(board.cells[index]));
    }
    const x = clamp(this.#cursor % width, columns[0], columns[columns.length - 1]);
    const y = clamp(Math.floor(this.#cursor / width), rows[0], rows[rows.length - 1]);
    const cursor = this.#cells.get(y * width + x) ?? null;
    this.#point(cursor);
    if (hadFocus) cursor?.focus({ preventScroll: true });
  }

  /**
   * @param {number[]} columns
   * @param {number[]} rows
   */
  #build(columns, rows) {
    this.#cells = new Map();
    /** @param {number | string} text */
    const number = (text) => element("b", "", { "aria-hidden": "true", "data-label": text });
    const heading = [number(""), ...columns.map((x) => number(x + 1))];
    const lines = rows.map((y) => {
      const cells = columns.map((x) => {
        const index = y * this.#game.width + x;
        const cell = element("div", (x + y) % 2 ? "cell odd" : "cell", {
          role: "gridcell",
          tabindex: -1,
          "aria-colindex": x + 1,
          "data-index": index,
        });
        this.#cells.set(index, cell);
        return cell;
      });
      const attributes = { role: "row", "aria-rowindex": y + 1 };
      return element("div", "row", attributes, number(y + 1), ...cells);
    });
    setVariables(this.#grid, { left: columns[0], top: rows[0] });
    const top = element("div", "row numbers", { "aria-hidden": "true" }, ...heading);
    this.#grid.replaceChildren(top, ...lines);
    this.select(this.#move);
  }
}
