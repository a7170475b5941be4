import { messageOf } from "./dom.ts";
import type { FromCompiler, Questions, ToCompiler } from "./protocol.ts";
import { startWorker } from "./start-worker.ts";

/** A worker that dies sends no event, so one that is silent this long is replaced. */
const START_MILLISECONDS = 2_000;
const ANSWER_MILLISECONDS = 60_000;

const TOO_DEEP =
  "This program is nested too deeply for the browser. " +
  "Split its longest expression into several definitions.";

type Ending = Exclude<FromCompiler, { kind: "started" }> | { kind: "lost" | "slow" | "stopped" };

export async function loadModule(): Promise<WebAssembly.Module> {
  if (!("toWellFormed" in String.prototype)) {
    throw new Error("This browser is too old. Use Chrome 112, Firefox 121, Safari 18.2 or later.");
  }
  if (location.protocol === "file:") {
    throw new Error(
      "A browser will not run the playground from a file. Put its folder on a web host.",
    );
  }
  try {
    // Not streamed, because that needs a host that knows the file's type.
    const response = await fetch(MODULE_FILE);
    if (!response.ok) throw new Error(`the web host answered ${response.status}`);
    return await WebAssembly.compile(await response.arrayBuffer());
  } catch (cause) {
    throw new Error(`boglc did not load (${messageOf(cause)}). Reload the page.`, { cause });
  }
}

/** boglc in a worker, which answers in order and is started again whenever it has ended. */
export class Compiler {
  #worker: Worker | undefined;
  #queue: Promise<unknown> = Promise.resolve();

  constructor(private readonly module: Promise<WebAssembly.Module>) {}

  ask<Name extends keyof Questions>(
    name: Name,
    question: Parameters<Questions[Name]>[0],
    signal?: AbortSignal,
  ): Promise<ReturnType<Questions[Name]>> {
    const answer = this.#queue.then(() => this.#answer({ [name]: question }, signal));
    this.#queue = answer.catch(() => undefined);
    return answer as Promise<ReturnType<Questions[Name]>>;
  }

  async #answer(json: object, signal?: AbortSignal): Promise<unknown> {
    const module = await this.module;
    // Rust has no string with half a surrogate pair.
    const question = JSON.stringify(json, (_, value: unknown) =>
      typeof value === "string" ? value.toWellFormed() : value,
    );
    for (let patience = START_MILLISECONDS; patience < ANSWER_MILLISECONDS; patience *= 3) {
      signal?.throwIfAborted();
      const ending = await this.#attempt({ module, question }, patience, signal);
      if (ending.kind === "answer") return ending.answer;
      this.#worker?.terminate();
      this.#worker = undefined;
      if (ending.kind === "overflow") throw new Error(TOO_DEEP);
      if (ending.kind === "slow")
        throw new Error("boglc took more than a minute, and was stopped.");
      if (ending.kind === "crash") {
        throw new Error(
          `boglc crashed, which is not your fault. Your work is safe. (${ending.cause})`,
        );
      }
    }
    throw new Error("boglc could not be started. Your work is safe: reload the page.");
  }

  #attempt(message: ToCompiler, patience: number, signal?: AbortSignal): Promise<Ending> {
    const worker = (this.#worker ??= startWorker("compiler"));
    return new Promise((resolve) => {
      const end = (ending: Ending): void => {
        clearTimeout(timer);
        signal?.removeEventListener("abort", stop);
        resolve(ending);
      };
      const stop = (): void => end({ kind: "stopped" });
      let timer = setTimeout(() => end({ kind: "lost" }), patience);
      signal?.addEventListener("abort", stop);
      worker.onerror = (event) => {
        event.preventDefault();
        end({ kind: "lost" });
      };
      worker.onmessage = ({ data }: MessageEvent<FromCompiler>) => {
        if (data.kind !== "started") return end(data);
        clearTimeout(timer);
        timer = setTimeout(() => end({ kind: "slow" }), ANSWER_MILLISECONDS);
      };
      worker.postMessage(message);
    });
  }
}
