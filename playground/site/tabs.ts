import { byId } from "./dom.ts";

/** A tab list. The tab `NAME-tab` shows the panel `NAME`. */
export class Tabs<Name extends string> {
  #shown: Name;

  constructor(private readonly names: readonly [Name, ...Name[]]) {
    this.#shown = names[0];
    names.forEach((name, index) => {
      tab(name).addEventListener("click", () => this.show(name));
      tab(name).addEventListener("keydown", (event) => {
        const wanted = { ArrowLeft: index - 1, ArrowRight: index + 1, Home: 0, End: -1 }[event.key];
        const next = wanted === undefined ? undefined : names.at(wanted % names.length);
        if (next === undefined) return;
        event.preventDefault();
        this.show(next);
        tab(next).focus();
      });
    });
    this.show(this.#shown);
  }

  get shown(): Name {
    return this.#shown;
  }

  show(wanted: Name): void {
    this.#shown = wanted;
    for (const name of this.names) {
      tab(name).setAttribute("aria-selected", String(name === wanted));
      tab(name).tabIndex = name === wanted ? 0 : -1;
      byId(name, HTMLElement).hidden = name !== wanted;
    }
  }
}

function tab(name: string): HTMLElement {
  return byId(`${name}-tab`, HTMLElement);
}
