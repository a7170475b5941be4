import type { Compiler } from "./compiler.ts";
import type { Questions, Work } from "./protocol.ts";

type Built = ReturnType<Questions["module"]>;

/**
 * Compiles a program as it is opened, so that it is ready by the time Play is pressed. That also
 * warms up the compiler, each of whose functions the browser compiles when it is first called.
 */
export class Builds {
  #ahead: { work: Work; built: Promise<Built>; controller: AbortController } | undefined;

  constructor(private readonly compiler: Compiler) {}

  prepare(work: Work): void {
    this.#ahead?.controller.abort();
    const controller = new AbortController();
    const built = this.compiler.ask("module", { work }, controller.signal);
    // If Play is pressed it shows a failure; otherwise nobody needs to hear of it.
    built.catch(() => undefined);
    this.#ahead = { work, built, controller };
  }

  game(work: Work, signal: AbortSignal): Promise<Built> {
    const ahead = this.#ahead;
    this.#ahead = undefined;
    if (ahead?.work !== work) {
      ahead?.controller.abort();
      return this.compiler.ask("module", { work }, signal);
    }
    signal.addEventListener("abort", () => ahead.controller.abort(signal.reason));
    return ahead.built;
  }
}
