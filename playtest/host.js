// Hosts a game that plays itself, compiled to WebAssembly. `src/wire.rs` describes the requests
// and responses.

import { describe } from "../web/page/description.js";
import { Failure, Machine } from "../web/page/machine.js";
import { problemOf } from "../web/page/problems.js";

/**
 * @param {WebAssembly.Module} module
 * @returns {(request: Uint8Array) => Uint8Array} Gives the response to a request.
 */
export function host(module) {
  const game = describe(module);
  const machine = new Machine(module, { read: refuse, board: refuse, show: refuse });
  return (request) => {
    const [games, noteCount, setCount, ...rest] = decode(request);
    machine.keptWords = Number(noteCount);
    // Looked up each time, since growing the memory replaces its buffer.
    const notes = () => machine.state.subarray(-machine.keptWords);
    notes().set(rest.slice(0, Number(setCount)));
    const queue = rest.slice(Number(setCount));
    const response = new Writer();
    for (let left = Number(games); left > 0; left--) {
      try {
        response.sizedWords(machine.run(0n, queue));
        response.number(0);
      } catch (error) {
        if (!(error instanceof Failure)) throw error;
        const { cause, message, site = { file: 0, line: 0 } } = problemOf(game, error.reason);
        response.sizedWords(machine.output);
        response.number(1);
        response.text(cause);
        response.text(message);
        response.number(site.file * 2 ** 32 + site.line);
        response.words(notes());
      }
    }
    response.words(notes());
    return Uint8Array.from(response.bytes);
  };
}

/** @returns {never} */
function refuse() {
  throw new Error("a game that plays itself has no player to talk to");
}

/** @param {Uint8Array} bytes */
function decode(bytes) {
  const words = [];
  let [word, shift] = [0n, 0n];
  for (const byte of bytes) {
    word |= BigInt(byte & 0x7f) << shift;
    shift += 7n;
    if (byte < 0x80) {
      words.push(word);
      [word, shift] = [0n, 0n];
    }
  }
  return words;
}

class Writer {
  /** @type {number[]} */
  bytes = [];

  /** @param {number} number A whole one, from 0. */
  number(number) {
    let rest = number;
    for (; rest >= 0x80; rest = Math.floor(rest / 0x80)) this.bytes.push((rest % 0x80) | 0x80);
    this.bytes.push(rest);
  }

  /** @param {BigInt64Array | BigUint64Array} words */
  words(words) {
    for (const word of words) {
      let rest = BigInt.asUintN(64, word);
      for (; rest > Number.MAX_SAFE_INTEGER; rest >>= 7n) {
        this.bytes.push(Number(rest & 0x7fn) | 0x80);
      }
      this.number(Number(rest));
    }
  }

  /** @param {BigInt64Array} words */
  sizedWords(words) {
    const inner = new Writer();
    inner.words(words);
    this.#sized(inner.bytes);
  }

  /** @param {string} text */
  text(text) {
    this.#sized(new TextEncoder().encode(text));
  }

  /** @param {number[] | Uint8Array} bytes */
  #sized(bytes) {
    this.number(bytes.length);
    for (const byte of bytes) this.bytes.push(byte);
  }
}
