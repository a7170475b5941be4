// The lists from which a program is opened: the shelf of examples, and the user's own.

import { counted } from "../../../web/page/wording.js";
import { button, byId, element, onPress, prose } from "../dom.ts";
import type { Desk } from "./desk.ts";
import type { Entry, Library } from "./library.ts";

export function offerShelf(desk: Desk): void {
  const cards = SHELF.map(({ name, players, shows, program }) => {
    const about = [
      element("span", { class: "players" }, `Players: ${players}`),
      element("span", {}, ...prose(shows)),
    ];
    const open = (): void => desk.bring({ name, program, prelude: "" });
    return element(
      "li",
      {},
      button({ class: "card", type: "submit" }, open, element("strong", {}, name), ...about),
    );
  });
  byId("shelf-list", HTMLElement).append(...cards);
}

export function offerLibrary(desk: Desk, library: Library): void {
  const list = byId("library-list", HTMLElement);
  const fill = (): void => list.replaceChildren(...library.list().map(row));

  function row(entry: Entry): HTMLElement {
    const { id, work, changed } = entry;
    const when = new Date(changed).toLocaleString([], { dateStyle: "medium", timeStyle: "short" });
    const lines = counted(work.program.trimEnd().split("\n").length, "line");
    const about = element("span", {}, `${id === desk.id ? "Open now · " : ""}${lines} · ${when}`);
    const open = (): void => desk.open(library.read(id) ?? entry);
    const remove = (): void => {
      if (!confirm(`Delete “${work.name}” for ever?`)) return;
      desk.remove(id);
      fill();
      list.querySelector("button")?.focus();
    };
    return element(
      "li",
      {},
      button({ class: "card", type: "submit" }, open, element("strong", {}, work.name), about),
      button({ "aria-label": `Delete ${work.name}` }, remove, "Delete"),
    );
  }

  onPress("programs", () => {
    fill();
    byId("library", HTMLDialogElement).showModal();
  });
}
