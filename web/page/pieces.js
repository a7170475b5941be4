// How each value looks on a board. Symbols get the colours that they have at a terminal.

import { element, setVariables } from "./dom.js";
import { literal, namesOf } from "./values.js";

/**
 * @import { Type } from "./description.js"
 * @import { Value } from "./values.js"
 * @typedef {{ shape: string, colour: string, label: string }} Look
 */

/** In each cell of a board that the game has not shown yet. No value is spelt so. */
export const UNKNOWN = "not shown yet";

/** In the order that symbols get them. A symbol named after a colour gets that one. */
const SHARED_COLOURS = ["Red", "Blue", "Yellow", "Green", "Purple", "Cyan", "Orange"];
const NAMED_COLOURS = [...SHARED_COLOURS, "Black", "White"];
const NATURAL_COLOURS = tableOf({ Grass: "Green", Slime: "Green", Water: "Blue", Light: "Yellow" });
const MOST_LINES = 4;
const MOST_DIGITS_IN_LINE = 7;
const LONGEST_WHOLE_LEGEND = 8;
/** Any other symbol is a disc. */
const SHAPES = tableOf({
  Empty: "dot",
  False: "dot",
  X: "cross",
  O: "ring",
  Hole: "ring hole",
  Grass: "disc ground",
  Slime: "disc ground",
  Wall: "disc ground",
  Water: "disc ground",
});
/** Outlines in a square of 24, which stand on a disc in place of its letter. */
const EMBLEMS = tableOf({
  Flag: "M8 20V4l11 4-11 4",
  Grass: "M12 18V7M8 18q0-5-3-8M16 18q0-5 3-8",
  King: "M5 18 4 7l5 5 3-7 3 7 5-5-1 11z",
  Light: "M10 21h4M9 17c0-3-3-4-3-8a6 6 0 0 1 12 0c0 4-3 5-3 8z",
  Mine: "M12 3v18M3 12h18M6 6l12 12M18 6 6 18M12 7a5 5 0 1 0 .1 0M12 9a3 3 0 1 0 .1 0",
  Paper: "M6 3h8l4 4v14H6zM9 12h6M9 16h6",
  Rock: "m3 15 3-7 7-3 6 4 2 7-5 3H7zM13 5l1 7 7 4",
  Scissors: "m6 3 9 12M18 3 9 15M7 15a3 3 0 1 0 .1 0M17 15a3 3 0 1 0 .1 0",
  Shell: "M12 12a2 2 0 0 1-4 0 4 4 0 0 1 8 0 6 6 0 0 1-12 0 8 8 0 0 1 16 0v6",
  Ship: "M4 15h16l-3 5H7zM11 15V3l7 9h-7",
  Slime: "M4 12q2-4 4 0t4 0 4 0 4 0",
  Wall: "M3 6h18v12H3zM3 12h18M12 6v6M8 12v6M16 12v6",
  Water: "M4 9q2-3 4 0t4 0 4 0 4 0M4 15q2-3 4 0t4 0 4 0 4 0",
});

/** @param {Record<string, string>} byName */
function tableOf(byName) {
  return new Map(Object.entries(byName));
}

export class Pieces {
  /** @type {Map<Value, Look>} */
  #looks = new Map([[UNKNOWN, { shape: "dot", colour: "", label: "" }]]);
  #game;

  /** @param {Type} content */
  constructor(content) {
    this.#game = content.game;
    const names = namesOf(content);
    /** @param {string} name */
    const own = (name) => (NAMED_COLOURS.includes(name) ? name : NATURAL_COLOURS.get(name));
    // At a terminal, Black stands in blue.
    const taken = names.map((name) => (name === "Black" ? "Blue" : own(name)));
    const free = SHARED_COLOURS.filter((colour) => !taken.includes(colour));
    /** @param {string[]} both */
    const has = (...both) => both.every((name) => names.includes(name));
    /** The board that these pieces are known on. */
    this.table = has("Black", "White") ? "felt" : has("Red", "Yellow") ? "rack" : "tiles";

    // Letters are also for those who cannot tell the colours apart, but two counters need none.
    const lettered = names.filter((name) => !SHAPES.has(name) && !EMBLEMS.has(name));
    const areCounters = lettered.length === 2 && lettered.every(own) && !has("Green");
    const labels = labelsOf(lettered.length === 1 || areCounters ? [] : lettered);
    let used = 0;
    for (const name of names) {
      const shape = SHAPES.get(name) ?? "disc";
      const colour = shape === "dot" ? "" : (own(name) ?? free[used++ % free.length] ?? "Black");
      this.#looks.set(name, { shape, colour, label: labels.get(name) ?? "" });
    }
  }

  /**
   * @param {Value} value
   * @returns {Look}
   */
  look(value) {
    const shape = value === 0n ? "number zero" : typeof value === "bigint" ? "number" : "words";
    const label = () => (Array.isArray(value) ? value.map(literal) : linesOf(value)).join("\n");
    return this.#looks.get(value) ?? { shape, colour: "", label: label() };
  }

  /**
   * The length of the longest line on a piece.
   * @param {Value} value
   */
  letters(value) {
    const lines = this.look(value).label.split("\n", MOST_LINES);
    return Math.max(...lines.map((line) => line.length));
  }

  /** @param {Value} value */
  isEmpty(value) {
    return this.#looks.get(value)?.shape === "dot";
  }

  /** @param {Value} value */
  draw(value) {
    const { shape, colour, label } = this.look(value);
    const piece = element("i", `piece ${shape}`, { "data-colour": colour, "aria-hidden": "true" });
    piece.dataset.label = label.slice(0, 40);
    if (label.length > 1) setVariables(piece, { letters: this.letters(value) });
    if (!this.#looks.has(value)) setVariables(piece, { hue: this.#hue(value) });
    const emblem = typeof value === "string" && EMBLEMS.get(value);
    if (emblem) piece.innerHTML = `<svg viewBox="0 0 24 24"><path d="${emblem}"/></svg>`;
    return piece;
  }

  /**
   * Neighbouring numbers, and the powers of two, all differ. A tuple goes by its first part.
   * @param {Value} value
   * @returns {number}
   */
  #hue(value) {
    if (Array.isArray(value)) return this.#hue(value[0]);
    if (typeof value === "bigint") return 180 + Number(value % 37n) * 41;
    return 137 * (this.#game.symbolNumbers.get(`${value}`) ?? Number(value === "True"));
  }

  /**
   * The piece that a name stands for, to put beside it.
   * @param {Value} value
   */
  beside(value) {
    const look = this.#looks.get(value);
    return look?.shape.startsWith("disc") ? [element("span", "sample", {}, this.draw(value))] : [];
  }

  /**
   * What the pieces among these cells stand for, unless they say it themselves.
   * @param {Value[]} cells
   */
  legend(cells) {
    // A short legend is always whole, so that nothing moves when a new piece appears.
    const present = new Set(this.#looks.size <= LONGEST_WHOLE_LEGEND ? this.#looks.keys() : cells);
    return [...this.#looks].flatMap(([name, { shape, colour, label }]) =>
      present.has(name) && shape.startsWith("disc") && label !== name && colour !== name
        ? element("span", "", {}, ...this.beside(name), `${name}`)
        : [],
    );
  }
}

/**
 * A long number is broken evenly, since on one line it would be too small to read.
 * @param {Value} value
 */
function linesOf(value) {
  const text = literal(value);
  const lines = Math.ceil(text.length / MOST_DIGITS_IN_LINE);
  return text.match(RegExp(`.{1,${Math.ceil(text.length / lines)}}`, "gu")) ?? [];
}

/**
 * Each name's label is as short as tells it from the rest. `WhitePawn` counts as `WPawn`, unless
 * that makes two names alike.
 * @param {string[]} names
 */
function labelsOf(names) {
  const brief = names.map((name) => name.replace(/\p{Ll}+(?=\p{Lu})/gu, ""));
  const spellings = new Set(brief).size === names.length ? brief : names;
  const sorted = [...spellings.keys()].sort((a, b) => (spellings[a] < spellings[b] ? -1 : 1));
  return new Map(
    sorted.map((at, rank) => {
      const neighbours = [spellings[sorted[rank - 1]], spellings[sorted[rank + 1]]];
      let label = "";
      for (const letter of spellings[at]) {
        label += letter;
        if (!neighbours.some((other) => other?.startsWith(label))) break;
      }
      return [names[at], label];
    }),
  );
}
