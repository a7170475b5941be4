import type { FromCompiler } from "./protocol.ts";

interface Exports extends WebAssembly.Exports {
  memory: WebAssembly.Memory;
  playground_resize: (length: number) => void;
  playground_address: () => number;
  playground_length: () => number;
  playground_answer: () => void;
}

/** Starts a game that plays itself, and gives a function from its requests to its responses. */
type Host = (game: WebAssembly.Module) => (request: Uint8Array) => Uint8Array;

/** An instance of the compiler's module. `src/worker/` is the other side. */
export class Boglc {
  readonly #exports: Exports;

  /** Only a playtest needs the `host`. */
  constructor(module: WebAssembly.Module, host?: Host) {
    const imports = { playtest: this.#playtestImports(host) };
    this.#exports = new WebAssembly.Instance(module, imports).exports as Exports;
  }

  /** After anything but an answer, this instance's memory is unsound. */
  ask(question: string): FromCompiler {
    const bytes = new TextEncoder().encode(question);
    this.#exports.playground_resize(bytes.length);
    this.#buffer().set(bytes);
    const text = (): string => new TextDecoder().decode(this.#buffer());
    try {
      this.#exports.playground_answer();
    } catch (error) {
      // Firefox has an error of its own for a full stack.
      if (/^(RangeError: Maximum call stack|InternalError)/.test(String(error)))
        return { kind: "overflow" };
      return { kind: "crash", cause: text() || String(error) };
    }
    return { kind: "answer", answer: JSON.parse(text()) };
  }

  /** As `src/worker/imports.rs` declares them. */
  #playtestImports(host?: Host): WebAssembly.ModuleImports {
    let serve: ReturnType<Host>;
    let response: Uint8Array;
    return {
      load: (address: number, length: number) => {
        if (!host) throw new Error("this instance cannot playtest");
        serve = host(new WebAssembly.Module(this.#bytes(address, length)));
      },
      send: (address: number, length: number) => {
        response = serve(this.#bytes(address, length));
        return response.length;
      },
      receive: (address: number) => this.#bytes(address, response.length).set(response),
      seconds: () => performance.now() / 1000,
    };
  }

  #buffer(): Uint8Array {
    return this.#bytes(this.#exports.playground_address(), this.#exports.playground_length());
  }

  #bytes(address: number, length: number): Uint8Array<ArrayBuffer> {
    return new Uint8Array(this.#exports.memory.buffer, address >>> 0, length);
  }
}
