// What a module says of its game, in its custom section.

/**
 * @typedef {"None" | "Int" | "Bool" | "Board" | "Tuple"} Base
 * @typedef {{ name: string, file: number, line: number }} Culprit
 *
 * @typedef {object} Section The JSON as boglc wrote it. A type is an index into `types`.
 * @property {string} name
 * @property {string[]} symbols
 * @property {{ base: Base, elements: number[], symbols: number[] }[]} types
 * @property {number} input
 * @property {number} result
 * @property {number} content
 * @property {number} width
 * @property {number} height
 * @property {{ name: string, type: number }[]} parameters
 * @property {{ pieces: string[], types: number[] }[]} shows
 * @property {boolean} draws
 * @property {boolean} places
 * @property {boolean} readsColumn
 * @property {string[]} files
 * @property {Culprit[]} recursions
 * @property {Record<string, Culprit>} recursiveFunctions
 * @property {{ start: number, end: number }} state
 * @property {number} heap
 *
 * @typedef {{ game: Game, base: Base, elements: Type[], symbols: string[] }} Type
 * @typedef {{ type: Type, parameter?: string }} Question
 */

export class Game {
  /** @param {Section} section */
  constructor(section) {
    this.section = section;
    this.name = section.name;
    this.width = section.width;
    this.height = section.height;
    this.symbolNumbers = new Map(section.symbols.map((name, number) => [name, number]));
    /** @type {Type[]} */
    this.types = section.types.map(({ base, symbols }) => ({
      game: this,
      base,
      elements: [],
      symbols: symbols.map((number) => section.symbols[number]),
    }));
    section.types.forEach(({ elements }, index) => {
      this.types[index].elements = elements.map((element) => this.types[element]);
    });
    this.content = this.types[section.content];
    this.result = this.types[section.result];
    /** @type {Type} */
    this.board = { game: this, base: "Board", elements: [], symbols: [] };
  }

  /**
   * What the game asks for after so many answers: its arguments, and then its inputs.
   * @param {number} answered
   * @returns {Question}
   */
  question(answered) {
    const parameter = this.section.parameters.at(answered);
    return { type: this.types[parameter?.type ?? this.section.input], parameter: parameter?.name };
  }
}

/**
 * @param {WebAssembly.Module} module
 * @returns {Section}
 */
export function sectionOf(module) {
  const [bytes] = WebAssembly.Module.customSections(module, "bogl");
  if (!bytes) throw new Error("this module was not made by boglc");
  return JSON.parse(new TextDecoder().decode(bytes));
}

/** @param {WebAssembly.Module} module */
export function describe(module) {
  return new Game(sectionOf(module));
}
