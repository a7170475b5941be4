import type { Compiler } from "../compiler.ts";
import { byId, element, onPress } from "../dom.ts";
import { attempt } from "../notices.ts";
import type { Desk } from "./desk.ts";

export function offerDownloads(desk: Desk, compiler: Compiler): void {
  const dialog = byId("downloads", HTMLDialogElement);
  onPress("download", () => {
    byId("download-prelude", HTMLElement).hidden = desk.work.prelude === "";
    dialog.showModal();
  });
  onPress("download-program", () => download(`${desk.work.name}.bgl`, desk.work.program));
  onPress("download-prelude", () => download(`${desk.work.name}-prelude.bgl`, desk.work.prelude));
  onPress("download-game", () =>
    attempt(async () => {
      const { work } = desk;
      const answer = await compiler.ask("page", { work });
      if ("refusal" in answer) throw new Error(`The game is not ready: ${answer.refusal.message}.`);
      download(`${work.name}.html`, answer.page);
    }),
  );
}

function download(name: string, text: string): void {
  // With a type of text, some browsers would add `.txt` to the name.
  const href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
