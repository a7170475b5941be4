// Phrases that messages share. They are those of a native game.

import { namesOf } from "./values.js";

/** @import { Type } from "./description.js" */

const MOST_NAMES = 10;
const LONGEST_EXAMPLE = 60;
const LONGEST_QUOTE = 40;

/** @param {string} character */
export function codePoint(character) {
  return `U+${character.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")}`;
}

/**
 * Someone else's text, with controls and changes of direction spelt out.
 * @param {string} text
 */
export function printable(text) {
  const obeyed = /[\p{Cc}\u2028-\u202E\u2066-\u2069]/gu;
  return text.replace(obeyed, (found) => (found === "\t" ? " " : `<${codePoint(found)}>`));
}

/** @param {string} text */
export function quoted(text) {
  const start = [...text.slice(0, 2 * LONGEST_QUOTE)].slice(0, LONGEST_QUOTE).join("");
  return `\`${printable(start)}${start === text ? "" : "..."}\``;
}

/**
 * @param {number} count
 * @param {string} noun
 */
export function counted(count, noun) {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

/**
 * `Rock, Paper or Scissors`; `a pair such as (1, 2)`.
 * @param {Type} type
 */
export function expected(type) {
  const choices = [...baseInWords(type), ...namesOf(type)];
  if (choices.length > MOST_NAMES) choices.splice(3, choices.length - 4, "...");
  const last = choices.pop() ?? "";
  return choices.length > 0 ? `${choices.join(", ")} or ${last}` : last;
}

/** @param {Type} type */
function baseInWords(type) {
  const { game, base, elements } = type;
  if (base === "None" || base === "Bool") return [];
  if (base === "Int") return ["a whole number"];
  const tuple = elements.length === 2 ? "a pair" : `a group of ${elements.length} values`;
  const kind = base === "Board" ? `a ${game.width} by ${game.height} board` : tuple;
  return [`${kind} such as ${example(type)}`];
}

/** @param {Type} whole */
function example(whole) {
  let text = "";
  let lastNumber = 0;
  /** @param {Type} type */
  const write = (type) => {
    const { game, base, elements } = type;
    if (base !== "Tuple" && base !== "Board") {
      text += base === "Int" ? ++lastNumber : namesOf(type)[0];
      return;
    }
    const isTuple = base === "Tuple";
    text += isTuple ? "(" : "[";
    for (let index = 0; index < (isTuple ? elements.length : game.width * game.height); index++) {
      if (index > 0) text += isTuple || index % game.width > 0 ? ", " : "; ";
      if (new TextEncoder().encode(text).length > LONGEST_EXAMPLE) {
        text += "...";
        break;
      }
      write(isTuple ? elements[index] : game.content);
    }
    text += isTuple ? ")" : "]";
  };
  write(whole);
  return text;
}
