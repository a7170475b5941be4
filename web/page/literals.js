// Reads a literal, such as `((1, 2), Up)`, by the rules of a native game.

import { namesOf } from "./values.js";
import { codePoint, counted, expected, quoted } from "./wording.js";

/**
 * @import { Type } from "./description.js"
 *
 * @typedef {object} Phrase
 * @property {string} kind `word`, an opening bracket, or `line`, which stands for either bracket.
 * @property {number} start
 * @property {number} end
 * @property {boolean} followsSemicolon
 * @property {Phrase[]} children
 */

/** Why a line is not a literal of its type, in whole sentences. */
export class Mistake extends Error {
  /**
   * @param {string} message
   * @param {{ text: string, type: Type }} [unexpected]
   */
  constructor(message, unexpected) {
    super(message);
    this.unexpected = unexpected;
  }
}

/** @type {[RegExp, string, string?][]} */
const LOOK_ALIKES = [
  [/[\u2010-\u2012\u2015]/, "a typographic dash", "-"],
  [/–/, "an en dash", "-"],
  [/—/, "an em dash", "-"],
  [/−/, "a typographic minus sign", "-"],
  [/[‘’′]/, "a curly quote", "'"],
  [/[“”„]/, "a curly quotation mark", ""],
  [/"/, "a quotation mark", ""],
  [/[！-＠［］]/, "a full-width character"],
];

/**
 * The words of the value that a line spells.
 * @param {string} line
 * @param {Type} type
 * @throws {Mistake}
 */
export function parseLiteral(line, type) {
  /** @type {bigint[]} */
  const words = [];
  try {
    encodePhrase(line, parsePhrases(line), type, words);
  } catch (mistake) {
    throw lookAlike(line) ?? mistake;
  }
  return words;
}

/**
 * The same in any letter case, however the accents were typed.
 * @param {string} name
 */
export function caseless(name) {
  return name.normalize("NFD").toLowerCase().replaceAll("ς", "σ");
}

/** @param {string} line */
function parsePhrases(line) {
  /** @type {Phrase[]} */
  const open = [
    { kind: "line", start: 0, end: line.length, followsSemicolon: false, children: [] },
  ];
  let separator = "";
  for (const { 0: token, index: start } of line.matchAll(/[()[\],;]|[^\s()[\],;]+/g)) {
    const parent = open[open.length - 1];
    const [separates, closes] = [/[,;]/.test(token), /[)\]]/.test(token)];
    if (separator ? separates || closes : separates && parent.children.length === 0) {
      throw new Mistake(`A value is missing before \`${token}\`.`);
    }
    if (closes) {
      if (parent.kind !== (token === ")" ? "(" : "[")) {
        throw new Mistake(`A \`${token}\` has no bracket to match it.`);
      }
      parent.end = start + 1;
      open.pop();
    } else if (!separates) {
      const kind = /[([]/.test(token) ? token : "word";
      const end = start + token.length;
      const phrase = { kind, start, end, followsSemicolon: separator === ";", children: [] };
      parent.children.push(phrase);
      if (kind !== "word") open.push(phrase);
    }
    separator = separates ? token : "";
  }
  if (open.length > 1) throw new Mistake(`A \`${open[open.length - 1].kind}\` is never closed.`);
  if (separator) throw new Mistake(`A value is missing after \`${separator}\`.`);
  return open[0];
}

/**
 * @param {string} line
 * @param {Phrase} phrase
 * @param {Type} type
 * @param {bigint[]} words
 */
function encodePhrase(line, phrase, type, words) {
  while (phrase.kind !== "[" && phrase.children.length === 1) phrase = phrase.children[0];
  const { game, base, elements, symbols } = type;
  const text = line.slice(phrase.start, phrase.end);
  const value = phrase.kind === "word" ? parseWord(text, type) : undefined;
  const symbol = typeof value === "string" ? game.symbolNumbers.get(value) : undefined;
  if (symbols.length > 0) words.push(BigInt(symbol ?? game.symbolNumbers.size));
  if (value !== undefined) {
    if (symbol === undefined)
      words.push(BigInt(typeof value === "string" ? value === "True" : value));
    return;
  }

  const isTuple = base === "Tuple" && phrase.kind !== "[";
  if (!isTuple && (base !== "Board" || phrase.kind === "(")) throw unexpected(text, type);
  const wrongSize = () => {
    const [rows, cells] = [counted(game.height, "row"), counted(game.width, "cell")];
    const size = isTuple
      ? `${counted(elements.length, "value")}, with \`,\` between them`
      : `${rows} of ${cells}, with \`;\` between rows`;
    return new Mistake(`${quoted(text)} should have ${size}.`);
  };
  const count = isTuple ? elements.length : game.width * game.height;
  for (let index = 0; index < count; index++) {
    const startsRow = !isTuple && index > 0 && index % game.width === 0;
    const child = phrase.children.at(index);
    if (child?.followsSemicolon !== startsRow) throw wrongSize();
    encodePhrase(line, child, isTuple ? elements[index] : game.content, words);
  }
  if (phrase.children.length > count) throw wrongSize();
}

/**
 * @param {string} text
 * @param {Type} type
 */
function parseWord(text, type) {
  const integer = type.base === "Int" && /^([-+]?)(\d+|0x[\da-f]+|0o[0-7]+)$/i.exec(text);
  if (integer) {
    const number = integer[1] === "-" ? -BigInt(integer[2]) : BigInt(integer[2]);
    if (number === BigInt.asIntN(64, number)) return number;
    const range = `${-(2n ** 63n)} to ${2n ** 63n - 1n}`;
    throw new Mistake(`${quoted(text)} is too large: numbers go from ${range}.`);
  }
  const names = namesOf(type);
  if (names.includes(text)) return text;
  for (const spell of [(/** @type {string} */ name) => name.normalize("NFD"), caseless]) {
    const typed = spell(text);
    const [one, other] = names.filter((name) => spell(name) === typed);
    if (other) {
      throw new Mistake(
        `${quoted(text)} could be ${one} or ${other}: capital letters matter here.`,
      );
    }
    if (one) return one;
  }
  const typed = caseless(text);
  const near = names.filter((name) => isNear(typed, caseless(name)));
  if (near.length !== 1) throw unexpected(text, type);
  throw new Mistake(`${quoted(text)} is not one of the choices. Did you mean ${near[0]}?`);
}

/**
 * Whether the text begins the name, or has one letter added, dropped or changed, or two swapped.
 * @param {string} typed
 * @param {string} name
 */
function isNear(typed, name) {
  if (name.startsWith(typed)) return true;
  if (typed.length > name.length + 2) return false;
  const [a, b] = [[...typed], [...name]];
  if (b.length <= 2) return false;
  for (const end of [0, -1]) {
    while (a.length > 0 && a.at(end) === b.at(end)) [a, b].forEach((rest) => rest.splice(end, 1));
  }
  const areSwapped = a.length === 2 && a[1] + a[0] === b.join("");
  return areSwapped || (a.length <= 1 && b.length <= 1);
}

/**
 * @param {string} text
 * @param {Type} type
 */
function unexpected(text, type) {
  return new Mistake(`${quoted(text)} is not ${expected(type)}.`, { text, type });
}

/**
 * The first character that was probably pasted from a document in place of a plain one.
 * @param {string} line
 */
function lookAlike(line) {
  const found = new RegExp(LOOK_ALIKES.map(([like]) => like.source).join("|")).exec(line)?.[0];
  const entry = found && LOOK_ALIKES.find(([like]) => like.test(found));
  if (!entry) return undefined;
  const [, name, plain = found.normalize("NFKC")] = entry;
  const advice = plain ? `Type \`${plain}\` instead.` : "Leave it out.";
  return new Mistake(`\`${found}\` is ${name} (${codePoint(found)}). ${advice}`);
}
