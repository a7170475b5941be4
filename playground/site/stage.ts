import { mount } from "../../web/page/game.js";
import { byId, element, messageOf } from "./dom.ts";
import { type Fault, partsOf, type Refusal, type Work } from "./protocol.ts";
import { startWorker } from "./start-worker.ts";
import { setStoppable, stoppable } from "./stopping.ts";

/** Fills `scene`. The signal says that Stop was pressed, or that the scene has been replaced. */
export type Act = (scene: HTMLElement, signal: AbortSignal) => Promise<void> | void;

/** The place beside the code. It shows one thing at a time: a game or a report. */
export class Stage {
  readonly #place = byId("stage", HTMLElement);
  readonly #welcome = [...this.#place.children];
  #controller: AbortController | undefined;
  /** A game takes the focus from this, but not from what the user has turned to since. */
  #asker: Element | null = null;

  constructor(
    private readonly reveal: () => void,
    private readonly onFault: (work: Work, fault: Fault) => void,
  ) {}

  clear(): void {
    this.#controller?.abort();
    this.#place.replaceChildren(...this.#welcome);
  }

  show(act: Act): void {
    const scene = element("div", { "aria-busy": "true" });
    this.#controller?.abort();
    this.#controller = new AbortController();
    this.#place.replaceChildren(scene);
    this.reveal();
    this.#asker = document.activeElement;
    void stoppable(async (signal) => act(scene, signal), this.#controller)
      .catch((error: unknown) => scene.append(element("p", { role: "alert" }, messageOf(error))))
      .finally(() => scene.removeAttribute("aria-busy"));
  }

  /** The act of playing a game compiled from `work`, from its start or from some saved moves. */
  playing(work: Work, module: number[], saved?: string): Act {
    return (scene, signal) => {
      const stop = (): void => game.stop();
      const game = mount(scene, Uint8Array.from(module), {
        startWorker: () => startWorker("game"),
        offersStop: false,
        isCompact: true,
        takesFocus: [this.#asker, document.body].includes(document.activeElement),
        saved,
        onState: (state) => setStoppable(stop, state === "thinking"),
        onProblem: ({ site, message }) => {
          const part = site && partsOf(work)[site.file];
          if (part) this.onFault(work, { at: { part, line: site.line }, message });
        },
      });
      signal.addEventListener("abort", () => {
        game.remove();
        setStoppable(stop, false);
      });
    };
  }
}

export function refusing({ report }: Refusal): HTMLElement[] {
  return [
    element("h2", {}, "The game cannot start yet"),
    element("pre", { role: "alert", class: "wrong report", tabindex: "0" }, report),
  ];
}
