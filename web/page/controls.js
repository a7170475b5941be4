// The ways to give an answer, chosen by its type. Each one spells a literal, as the field does.

import { button, element, setText } from "./dom.js";
import { namesOf } from "./values.js";
import { expected } from "./wording.js";

/**
 * @import { Question, Type } from "./description.js"
 * @import { Pieces } from "./pieces.js"
 *
 * @typedef {object} Step One part of an answer.
 * @property {Type} type
 * @property {"cell" | "coordinates" | "column"} [tap] What a tap on the board gives.
 */

const MOST_BUTTONS = 100;
const MOST_TOOLS = 12;
const ARROWS = ["Up", "Left", "Right", "Down"];
/** In the order of the arrows. A letter is a direction only among all four. */
const DIRECTIONS = [ARROWS, ["North", "West", "East", "South"], [..."ULRD"], [..."NWES"]];

/** @param {Type | undefined} type */
const isNumber = (type) => type?.base === "Int";
/** @param {Type} type */
const isPosition = ({ elements }) => elements.length === 2 && elements.every(isNumber);

/**
 * A position is a cell, and so are two numbers in a row. A number alone is a column, if the game
 * uses it as one.
 * @param {Type} whole
 * @param {boolean} hasBoard
 * @returns {Step[]}
 */
function stepsOf(whole, hasBoard) {
  const parts = whole.base === "Tuple" && !isPosition(whole) ? [...whole.elements] : [whole];
  /** @type {Step[]} */
  const steps = [];
  for (let type; (type = parts.shift());) {
    if (hasBoard && isPosition(type)) steps.push({ type, tap: "cell" });
    else if (hasBoard && isNumber(type) && isNumber(parts[0])) {
      parts.shift();
      steps.push({ type: { ...type, symbols: [] }, tap: "coordinates" });
    } else steps.push({ type });
  }
  const numbers = steps.filter(({ type }) => isNumber(type));
  const { width, section } = whole.game;
  const mayBeColumn = hasBoard && width > 1 && section.readsColumn && numbers.length === 1;
  if (mayBeColumn && !steps.some(({ tap }) => tap)) numbers[0].tap = "column";
  return steps;
}

/**
 * Whether a board would help to give an answer.
 * @param {Type} type
 */
export function canBeTapped(type) {
  return stepsOf(type, true).some(({ tap }) => tap);
}

export class Controls {
  #prompt = element("p", "prompt", { "aria-live": "polite" });
  #choices = element("div", "choices");
  field = element("input", "", {
    type: "text",
    "aria-label": "Move",
    autocomplete: "off",
    autocapitalize: "off",
    autocorrect: "off",
    spellcheck: "false",
    enterkeyhint: "go",
  });
  #cancel = button("Cancel", () => this.clear(), "quiet");
  /** @type {Question | undefined} */
  #question;
  #hasBoard = false;
  /** @type {Step[]} */
  #steps = [];
  /** The literals of the steps so far. @type {string[]} */
  #picked = [];
  /** The name that each arrow plays. @type {Map<string, string>} */
  #arrows = new Map();
  #offered = "";
  /**
   * When an answer is a name and then a tap, the name is a tool, which stays in the hand.
   * @type {string[]}
   */
  #tools = [];
  #tool = "";
  #pieces;
  #listener;

  /**
   * @param {Pieces} pieces
   * @param {object} listener
   * @param {(line: string) => boolean} listener.submit Says whether the line was taken.
   * @param {() => boolean} listener.isBusy While it is, only the field is heard.
   * @param {(tap: Step["tap"], partial: string, hasArrows: boolean) => void} listener.onStep
   */
  constructor(pieces, listener) {
    this.#pieces = pieces;
    this.#listener = listener;
    const send = () => (listener.submit(this.field.value) ? this.clear() : this.field.select());
    const entry = element("div", "entry", {}, this.field, button("Go", send), this.#cancel);
    this.element = element("div", "controls", {}, this.#prompt, this.#choices, entry);
    this.field.onkeydown = (event) => {
      if (event.key === "Enter" && !event.isComposing) send();
    };
    this.field.oninput = () => {
      if (this.field.value.startsWith(this.#partial)) return;
      this.#picked = [];
      this.#render();
    };
  }

  get tap() {
    return this.#steps[this.#picked.length]?.tap;
  }

  get isMidway() {
    return this.#picked.length > 0;
  }

  get #partial() {
    return this.#picked.map((part) => `${part}, `).join("");
  }

  /**
   * @param {Question} question
   * @param {boolean} hasBoard
   */
  ask(question, hasBoard) {
    const { type, parameter } = this.#question ?? {};
    const isSame = type === question.type && parameter === question.parameter;
    if (isSame && hasBoard === this.#hasBoard) return;
    this.#question = question;
    this.#hasBoard = hasBoard;
    const [first, second, third] = (this.#steps = stepsOf(question.type, hasBoard));
    const hasTools = first.type.base === "None" && second?.tap && !third;
    this.#tools = hasTools && first.type.symbols.length <= MOST_TOOLS ? first.type.symbols : [];
    this.#tool = this.#tools[0] ?? "";
    if (this.#tool) this.#steps.shift();
    this.#picked = [];
    this.#render();
  }

  clear() {
    this.#picked = [];
    this.field.value = "";
    this.#render();
  }

  /**
   * @param {number} x
   * @param {number} y
   */
  pickCell(x, y) {
    const literals = { cell: `(${x}, ${y})`, coordinates: `${x}, ${y}`, column: `${x}` };
    if (this.tap) this.#pick(literals[this.tap]);
  }

  /**
   * Plays the direction of an arrow, if it has one.
   * @param {string} arrow `Up`, `Left`, `Right` or `Down`.
   */
  steer(arrow) {
    const name = this.#arrows.get(arrow);
    if (name) this.#pick(name);
    return name !== undefined;
  }

  /** @param {string} part */
  #pick(part) {
    if (this.#listener.isBusy()) return;
    if (this.#tools.includes(part)) {
      this.#tool = part;
      return this.#render();
    }
    const isWhole = this.#picked.length === 0 && this.#question?.type.symbols.includes(part);
    if (isWhole || this.#picked.length + 1 === this.#steps.length) {
      const tool = this.#tool && !isWhole ? `${this.#tool}, ` : "";
      this.#listener.submit(tool + this.#partial + part);
      return this.clear();
    }
    this.#picked.push(part);
    this.field.value = this.#partial;
    this.#render();
    if (!this.tap && this.#choices.children.length === 0) this.field.focus();
  }

  #render() {
    if (!this.#question) return;
    const { type: whole, parameter } = this.#question;
    const isFirst = this.#picked.length === 0;
    const { type, tap } = this.#steps[this.#picked.length];
    const names = [
      ...new Set([...this.#tools, ...namesOf(type), ...(isFirst ? whole.symbols : [])]),
    ];
    this.#offer(names.length > MOST_BUTTONS ? [] : names);

    for (const choice of this.#choices.querySelectorAll("button")) {
      const name = choice.textContent ?? "";
      choice.ariaPressed = this.#tools.includes(name) ? `${name === this.#tool}` : null;
    }

    const hasButtons = this.#choices.children.length > 0;
    const typed = `type ${expected(isFirst ? whole : type)}`;
    const chosen = this.#arrows.size > 0 ? "choose a direction" : "choose one";
    const rest = this.#tool ? ` for ${this.#tool}` : hasButtons ? ", or choose" : "";
    const tapped = `pick a ${tap === "column" ? "column" : "square"}${rest}`;
    const action = tap ? tapped : hasButtons && /None|Bool/.test(type.base) ? chosen : typed;
    const sentence = `${parameter ? `for ${parameter}, ` : isFirst ? "" : "now "}${action}`;
    setText(this.#prompt, sentence[0].toUpperCase() + sentence.slice(1));
    this.field.placeholder =
      action === typed ? "" : `or type ${expected(whole).replace(/^.* such as /, "")}`;
    this.#cancel.hidden = isFirst;
    this.#listener.onStep(tap, this.#partial, this.#arrows.size > 0);
  }

  /** @param {string[]} names */
  #offer(names) {
    if (names.join() === this.#offered) return;
    this.#offered = names.join();
    const directions = DIRECTIONS.find((set) => {
      const count = set.filter((name) => names.includes(name)).length;
      return count >= (set[0].length > 1 ? 2 : 4);
    });
    this.#arrows.clear();
    const buttons = names.map((name) => {
      const choice = button(name, () => this.#pick(name), "choice");
      const arrow = ARROWS[directions?.indexOf(name) ?? -1];
      if (arrow) this.#arrows.set((choice.dataset.arrow = arrow), name);
      choice.prepend(...this.#pieces.beside(name));
      return choice;
    });
    // The room for them is kept, so that the board does not change size with each step.
    if (names.length > 0) this.element.classList.add("with-buttons");
    const pad = buttons.filter(({ dataset }) => dataset.arrow);
    const hadFocus = this.#choices.contains(document.activeElement);
    this.#choices.replaceChildren(
      ...(pad.length > 0 ? [element("div", "pad", {}, ...pad)] : []),
      ...buttons.filter(({ dataset }) => !dataset.arrow),
    );
    if (hadFocus) (buttons[0] ?? this.element.closest("[tabindex]"))?.focus();
  }
}
