// How each value looks on a board. Symbols get the colours that they have at a terminal.

import { element, setVariables } from "./dom.js";
import { literal, namesOf } from "./values.js";

/**
 * @import { Type } from "./description.js"
 * @import { Value } from "./values.js"
 * @typedef {{ shape: string, colour: string, label: string }} Look
 */

/** In the order that symbols get them. A symbol named after a colour gets that one. */
const SHARED_COLOURS = ["Red", "Blue", "Yellow", "Green", "Purple", "Cyan", "Orange"];
const NAMED_COLOURS = [...SHARED_COLOURS, "Black", "White"];
const SHAPES = new Map([
  ["Empty", "dot"],
  ["False", "dot"],
  ["X", "cross"],
  ["O", "ring"],
]);

export class Pieces {
  /** @type {Map<Value, Look>} */
  #looks = new Map();

  /** @param {Type} content */
  constructor(content) {
    const names = namesOf(content);
    // At a terminal, Black stands in blue.
    const taken = names.map((name) => (name === "Black" ? "Blue" : name));
    const free = SHARED_COLOURS.filter((colour) => !taken.includes(colour));
    const sorted = names.filter((name) => name !== "Empty").sort();
    const ranks = new Map(sorted.map((name, rank) => [name, rank]));
    let used = 0;
    for (const name of names) {
      const shape = SHAPES.get(name) ?? "disc";
      const isColour = NAMED_COLOURS.includes(name);
      const colour = isColour || shape === "dot" ? name : (free[used++ % free.length] ?? "Black");
      const rank = ranks.get(name) ?? 0;
      const label = shape === "disc" ? shortened(name, [sorted[rank - 1], sorted[rank + 1]]) : "";
      this.#looks.set(name, { shape: isColour ? "disc counter" : shape, colour, label });
    }
    /** @param {string[]} both */
    const has = (...both) => both.every((name) => names.includes(name));
    /** The board that these pieces are known on. */
    this.table = has("Black", "White") ? "felt" : has("Red", "Yellow") ? "rack" : "tiles";
  }

  /**
   * @param {Value} value
   * @returns {Look}
   */
  look(value) {
    const shape = value === 0n ? "number zero" : typeof value === "bigint" ? "number" : "words";
    return this.#looks.get(value) ?? { shape, colour: "", label: literal(value) };
  }

  /** @param {Value} value */
  draw(value) {
    const { shape, colour, label } = this.look(value);
    const piece = element("i", `piece ${shape}`, { "data-colour": colour, "aria-hidden": "true" });
    piece.dataset.label = label.slice(0, 40);
    if (label.length > 1) setVariables(piece, { letters: label.length });
    return piece;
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
   * What the shortened names among these cells stand for.
   * @param {Value[]} cells
   */
  legend(cells) {
    const present = new Set(cells);
    return [...this.#looks].flatMap(([name, { shape, label }]) =>
      present.has(name) && shape === "disc" && label !== name
        ? element("span", "", {}, ...this.beside(name), `${name}`)
        : [],
    );
  }
}

/**
 * As short as tells a name from its neighbours in the alphabet.
 * @param {string} name
 * @param {(string | undefined)[]} neighbours
 */
function shortened(name, neighbours) {
  let short = "";
  for (const letter of name) {
    short += letter;
    if (!neighbours.some((other) => other?.startsWith(short))) break;
  }
  return short;
}
