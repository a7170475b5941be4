// Runs a game's module, and serves its imports. It knows words, but no types and no page.

import { sectionOf } from "./description.js";

/**
 * @import { Culprit } from "./description.js"
 *
 * @typedef {object} Host The words that it is given are valid only during the call.
 * @property {(site: bigint) => bigint[] | Promise<bigint[]>} read Promises only if it `suspends`.
 * @property {(words: BigInt64Array) => void} board
 * @property {(index: number, words: BigInt64Array) => void} show
 * @property {boolean} [suspends]
 *
 * @typedef {{ kind: "fault", fault: number, site: bigint, x: bigint, y: bigint }
 *   | { kind: "stack", culprit?: Culprit }
 *   | { kind: "memory" }
 *   | { kind: "internal", message: string }} Reason
 */

const PAGE_BYTES = 1 << 16;
/** Enough frames to see past an innocent helper, to the function that filled the stack. */
const TRACED_FRAMES = 128;

/** The game stopped with an error. */
export class Failure extends Error {
  /** @param {Reason} reason */
  constructor(reason) {
    super(reason.kind);
    this.reason = reason;
  }
}

export class Machine {
  /** How many words at the end of the state outlast a run. */
  keptWords = 0;
  #output = new BigInt64Array(256);
  #outputLength = 0;
  /** @type {bigint[]} */
  #queue = [];
  #taken = 0;
  #seed = 0n;
  #liveBlocks = 0;
  #section;
  #heapEnd;
  #memory;
  #play;

  /**
   * @param {WebAssembly.Module} module
   * @param {Host} host
   * @param {WebAssembly.ModuleImports} [extraImports]
   */
  constructor(module, host, extraImports) {
    this.#section = sectionOf(module);
    this.#heapEnd = this.#section.heap;
    const { exports } = new WebAssembly.Instance(module, {
      bogl: { ...this.#services(host), ...extraImports },
    });
    this.#memory = /** @type {WebAssembly.Memory} */ (exports.memory);
    const play = /** @type {() => void} */ (exports.play);
    this.#play = host.suspends ? WebAssembly.promising(play) : play;
  }

  /** The game's variables. */
  get state() {
    const { start, end } = this.#section.state;
    return new BigUint64Array(this.#memory.buffer, start, (end - start) / 8);
  }

  /** The words that have been put, and not yet shown. */
  get output() {
    return this.#output.subarray(0, this.#outputLength);
  }

  /**
   * Plays from the start, and gives the words of the result.
   * @param {bigint} seed
   * @param {bigint[]} argumentWords
   * @throws {Failure} or what the host threw.
   */
  run(seed, argumentWords) {
    this.#reset(seed, argumentWords);
    try {
      this.#play();
    } catch (error) {
      throw this.#explain(error);
    }
    return this.#takeOutput();
  }

  /**
   * As `run`, for a host that suspends. A run that waits for an answer may be abandoned.
   * @param {bigint} seed
   * @param {bigint[]} argumentWords
   */
  async runSuspending(seed, argumentWords) {
    this.#reset(seed, argumentWords);
    try {
      await this.#play();
    } catch (error) {
      throw this.#explain(error);
    }
    return this.#takeOutput();
  }

  /**
   * @param {Host} host
   * @returns {WebAssembly.ModuleImports}
   */
  #services(host) {
    /** @param {bigint} site */
    const read = (site) => {
      const words = host.read(site);
      return Array.isArray(words) ? this.#give(words) : words.then((later) => this.#give(later));
    };
    /** @type {Record<string, (...words: bigint[]) => unknown>} */
    const services = {
      bogl_read_input: host.suspends ? new WebAssembly.Suspending(read) : read,
      bogl_take: () => this.#queue[this.#taken++],
      bogl_put: (word) => this.#put(word),
      bogl_show_board: () => host.board(this.#takeOutput()),
      bogl_show: (index) => host.show(Number(index), this.#takeOutput()),
      bogl_seed: () => this.#seed,
      bogl_fail: (fault, site, x, y) => {
        throw new Failure({ kind: "fault", fault: Number(fault), site, x, y });
      },
      bogl_allocate: (bytes) => BigInt(this.#allocate(Number(bytes))),
      bogl_check_block: (event, block) => this.#checkBlock(Number(event), Number(block)),
    };
    return services;
  }

  /**
   * @param {bigint} seed
   * @param {bigint[]} argumentWords
   */
  #reset(seed, argumentWords) {
    const { state, heap } = this.#section;
    const bytes = new Uint8Array(this.#memory.buffer);
    bytes.fill(0, state.start, state.end - 8 * this.keptWords).fill(0, heap, this.#heapEnd);
    this.#heapEnd = heap;
    this.#seed = seed;
    this.#outputLength = this.#liveBlocks = 0;
    this.#give(argumentWords);
  }

  /** @param {bigint[]} words */
  #give(words) {
    this.#queue = words;
    this.#taken = 0;
  }

  /** @param {bigint} word */
  #put(word) {
    if (this.#outputLength === this.#output.length) {
      const longer = new BigInt64Array(2 * this.#outputLength);
      longer.set(this.#output);
      this.#output = longer;
    }
    this.#output[this.#outputLength++] = word;
  }

  #takeOutput() {
    const words = this.output;
    this.#outputLength = 0;
    return words;
  }

  /** @param {number} bytes */
  #allocate(bytes) {
    const start = this.#heapEnd;
    const end = start + Math.ceil(bytes / 16) * 16;
    // A vector may be read from the last cell.
    const missing = end + 16 - this.#memory.buffer.byteLength;
    // Growing is slow, so it is done in ever larger steps while there is room for them.
    if (missing > 0 && !this.#grow(missing + end / 4) && !this.#grow(missing)) {
      const culprits = this.#culprits(new Error());
      const isDeep = culprits.length > TRACED_FRAMES / 2;
      throw new Failure(isDeep ? { kind: "stack", culprit: culprits.at(-1) } : { kind: "memory" });
    }
    this.#heapEnd = end;
    return start;
  }

  /** @param {number} bytes */
  #grow(bytes) {
    try {
      this.#memory.grow(Math.ceil(bytes / PAGE_BYTES));
      return true;
    } catch {
      return false;
    }
  }

  /**
   * Follows a block from fresh (0) to live (1) and freed (2), in a game that checks its memory.
   * @param {number} event Allocated, used, freed or finished.
   * @param {number} block
   */
  #checkBlock(event, block) {
    const header = new Uint8Array(this.#memory.buffer, block, 16);
    const complaints = [
      ["", "allocated while in use", ""],
      ["", "", "used after it was freed"],
      ["freed but never allocated", "", "freed twice"],
      [this.#liveBlocks > 0 ? "leaked" : ""],
    ];
    const complaint = complaints[event][header[8]] ?? "overwritten";
    if (complaint) {
      const message = `memory check failed: a block was ${complaint}`;
      throw new Failure({ kind: "internal", message });
    }
    if (event === 0 || event === 2) {
      header[8] = event === 0 ? 1 : 2;
      this.#liveBlocks += event === 0 ? 1 : -1;
    }
  }

  /** @param {unknown} error */
  #explain(error) {
    if (error instanceof WebAssembly.RuntimeError) {
      return new Failure({ kind: "internal", message: `this is a bug in boglc: ${error.message}` });
    }
    // Firefox has an error of its own for a full stack.
    const isOverflow =
      error instanceof Error &&
      /^(RangeError: Maximum call stack|InternalError: too much recursion)/.test(String(error));
    return isOverflow
      ? new Failure({ kind: "stack", culprit: this.#culprits(error).at(-1) })
      : error;
  }

  /**
   * The recursive functions that were running, from the innermost.
   * @param {Error} error
   */
  #culprits({ stack = "" }) {
    const frames = [...stack.matchAll(/wasm-function\[(\d+)\]/g)];
    return frames.flatMap(([, index]) => this.#section.recursiveFunctions[index] ?? []);
  }
}

Error.stackTraceLimit = TRACED_FRAMES;
