import type { Compiler } from "./compiler.ts";
import { byId, element, messageOf, prose } from "./dom.ts";
import type { Refusal, Work } from "./protocol.ts";
import { inWords, run } from "./runner.ts";
import type { Stage } from "./stage.ts";
import { stoppable } from "./stopping.ts";

const MOST_ANSWERS = 50;

/** The line for expressions, and the answers above it. */
export class Expressions {
  readonly #field = byId("expression", HTMLInputElement);
  readonly #answers = byId("answers", HTMLElement);
  readonly #earlier: string[] = [];
  #recalled = 0;
  #controller: AbortController | undefined;

  constructor(
    private readonly compiler: Compiler,
    private readonly stage: Stage,
    private readonly work: () => Work,
  ) {
    byId("evaluate", HTMLFormElement).addEventListener("submit", (event) => {
      event.preventDefault();
      if (this.#field.value.trim()) this.evaluate(this.#field.value.trim());
      this.#field.value = "";
    });
    this.#field.addEventListener("keydown", (event) => {
      const step = { ArrowUp: -1, ArrowDown: 1 }[event.key];
      const wanted = this.#recalled + (step ?? 0);
      if (!step || wanted < 0 || wanted > this.#earlier.length) return;
      event.preventDefault();
      this.#recalled = wanted;
      this.#field.value = this.#earlier[wanted] ?? "";
    });
  }

  clear(): void {
    this.#controller?.abort();
    this.#answers.replaceChildren();
  }

  evaluate(line: string): void {
    if (this.#earlier.at(-1) !== line) this.#earlier.push(line);
    this.#recalled = this.#earlier.length;
    this.#controller?.abort(new Error("Stopped."));
    this.#controller = new AbortController();
    this.#retire();
    const entry = element("li", { "aria-busy": "true" }, element("code", { class: "asked" }, line));
    this.#answers.append(entry);
    this.#answers.scrollTop = this.#answers.scrollHeight;
    void stoppable((signal) => this.#answer(line, signal), this.#controller)
      .catch((error: unknown) => element("p", { role: "alert" }, messageOf(error)))
      .then((answer) => {
        entry.removeAttribute("aria-busy");
        entry.append(answer);
        if (!entry.nextSibling) this.#answers.scrollTop = entry.offsetTop;
      });
  }

  /** Only the latest answer is the result, or an alert. */
  #retire(): void {
    for (const answer of this.#answers.querySelectorAll("[role]")) {
      answer.removeAttribute("role");
      answer.removeAttribute("aria-label");
    }
    if (this.#answers.children.length >= MOST_ANSWERS) this.#answers.firstChild?.remove();
  }

  async #answer(line: string, signal: AbortSignal): Promise<HTMLElement> {
    const work = this.work();
    const typed = /^:t(?:ype)?\s(.*)/.exec(line)?.[1];
    if (typed !== undefined) {
      const found = await this.compiler.ask("typeOf", { work, expression: typed }, signal);
      return "refusal" in found ? refused(found.refusal) : result(found.type);
    }
    const built = await this.compiler.ask("module", { work, expression: line }, signal);
    if ("refusal" in built) return refused(built.refusal);
    const ending = await run({ module: built.module }, signal);
    if (ending.kind === "value") return result(ending.text);
    if (ending.kind === "error")
      return element("pre", { role: "alert", class: "wrong" }, inWords(ending));
    this.stage.show(this.stage.playing(work, built.module));
    return element("p", { class: "detail" }, "This one plays in the Game tab.");
  }
}

function result(text: string): HTMLElement {
  return element("pre", { role: "status", "aria-label": "Result" }, text);
}

function refused({ report, isDefinition }: Refusal): HTMLElement {
  const advice =
    "Definitions go in the program. Here, name a value like this: `let x = 3 in x + 1`.";
  return isDefinition
    ? element("p", { role: "alert", class: "wrong" }, ...prose(advice))
    : element("pre", { role: "alert", class: "wrong report", tabindex: "0" }, report);
}
