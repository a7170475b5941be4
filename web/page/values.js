// Values, from the words that cross between a game and its host, and as text.

/**
 * @import { Game, Type } from "./description.js"
 * @typedef {ArrayLike<bigint | number>} Words
 * @typedef {{ width: number, cells: Value[] }} Board The cells go row by row.
 * @typedef {bigint | string | Tuple | Board} Value A string is a symbol, `True` or `False`.
 * @typedef {Value[]} Tuple
 */

/**
 * Gives a function that takes the next value from the words.
 * @param {Words} words
 */
function valueReader(words) {
  let at = 0;
  /** @type {(type: Type) => Value} */
  const next = ({ game, base, elements, symbols }) => {
    const symbol = symbols.length > 0 && game.section.symbols[Number(words[at++])];
    if (symbol) return symbol;
    if (base === "Int") return BigInt(words[at++]);
    if (base === "Bool") return words[at++] ? "True" : "False";
    if (base === "Tuple") return elements.map(next);
    const cells = new Array(game.width * game.height);
    for (let index = 0; index < cells.length; index++) cells[index] = next(game.content);
    return { width: game.width, cells };
  };
  return next;
}

/**
 * @param {Type} type
 * @param {Words} words
 */
export function decode(type, words) {
  return valueReader(words)(type);
}

/**
 * @param {Value} value
 * @returns {value is Board}
 */
export function isBoard(value) {
  return typeof value === "object" && "cells" in value;
}

/**
 * @param {Value} value
 * @returns {Board[]}
 */
export function boardsIn(value) {
  if (isBoard(value)) return [value];
  return Array.isArray(value) ? value.flatMap(boardsIn) : [];
}

/**
 * @param {Board} board
 * @param {string} separator
 */
export function rowsOf({ width, cells }, separator) {
  return Array.from({ length: cells.length / width }, (_, row) => {
    const values = cells.slice(row * width, (row + 1) * width);
    return values.map(literal).join(separator);
  });
}

/**
 * @param {Value} value
 * @returns {string}
 */
export function literal(value) {
  if (typeof value !== "object") return String(value);
  if (isBoard(value)) return `[${rowsOf(value, ", ").join("; ")}]`;
  return `(${value.map(literal).join(", ")})`;
}

/**
 * What a `show` displays: a line, or a board to draw.
 * @param {Game} game
 * @param {number | undefined} index None for the board of a `place`.
 * @param {Words} words
 * @returns {string | Board}
 */
export function displayed(game, index, words) {
  if (index === undefined) return /** @type {Board} */ (decode(game.board, words));
  const { pieces, types } = game.section.shows[index];
  const values = types.map((type) => game.types[type]).map(valueReader(words));
  if (pieces.length === 0) return isBoard(values[0]) ? values[0] : literal(values[0]);
  return pieces[0] + values.map((value, at) => literal(value) + pieces[at + 1]).join("");
}

/**
 * Whether `displayed` gives a board, whatever the words.
 * @param {Game} game
 * @param {number | undefined} index
 */
export function isAlwaysBoard(game, index) {
  if (index === undefined) return true;
  const { pieces, types } = game.section.shows[index];
  const type = game.types[types[0]];
  return pieces.length === 0 && type.base === "Board" && type.symbols.length === 0;
}

/**
 * The values of a type that are written as a name.
 * @param {Type} type
 */
export function namesOf({ base, symbols }) {
  return base === "Bool" ? ["True", "False", ...symbols] : symbols;
}
