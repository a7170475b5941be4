// Opening files, and downloading them.

import type { Compiler } from "../compiler.ts";
import { byId, element, onPress } from "../dom.ts";
import { attempt, notify } from "../notices.ts";
import type { Part } from "../protocol.ts";
import type { Desk } from "./desk.ts";
import { tidyName } from "./record.ts";

/** More than the compiler takes in any encoding, so it will refuse what is cut short here. */
const MOST_BYTES = 17 << 20;

export function offerOpening(desk: Desk, compiler: Compiler, shownPart: () => Part): void {
  const open = (files: FileList | null | undefined): void => {
    const chosen = [...(files ?? [])];
    attempt(() => openFiles(chosen, desk, compiler, shownPart()));
  };
  const input = byId("file", HTMLInputElement);
  onPress("open", () => input.click());
  input.addEventListener("change", () => {
    open(input.files);
    input.value = "";
  });
  // Captured, or the editor would paste a dropped file into the open program.
  for (const kind of ["dragover", "drop"] as const) {
    const take = (event: DragEvent): void => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      event.stopPropagation();
      if (kind === "drop") open(event.dataTransfer.files);
    };
    addEventListener(kind, take, { capture: true });
  }
}

async function openFiles(
  files: File[],
  desk: Desk,
  compiler: Compiler,
  shown: Part,
): Promise<void> {
  const programs = [];
  const preludes = [];
  for (const file of files) {
    const { text, isPrelude } = await read(file, compiler);
    // A program may just have lost its `game` line, so a prelude needs a second sign.
    const isMeant = shown === "prelude" || files.length > 1 || /prelude|\.bglp$/i.test(file.name);
    if (isPrelude && isMeant) preludes.push(text);
    else
      programs.push({ name: tidyName(file.name.replace(/(\.bgl)?(\.txt)?$/i, "")), program: text });
  }
  const prelude = preludes.join("\n");
  for (const program of programs) desk.bring({ ...program, prelude });
  if (programs.length > 0) {
    notify(`Opened \`${desk.work.name}\`. Your other work is in My programs.`);
  } else if (preludes.length > 0) {
    desk.bring({ ...desk.work, prelude });
    notify(`Opened the prelude with a copy of your program, \`${desk.work.name}\`.`);
  }
}

async function read(file: File, compiler: Compiler): Promise<{ text: string; isPrelude: boolean }> {
  const refuse = (why: string): never => {
    throw new Error(`Cannot open \`${file.name}\`: ${why}.`);
  };
  const contents = await file
    .slice(0, MOST_BYTES)
    .arrayBuffer()
    .catch(() => refuse("it cannot be read as a file"));
  const decoded = await compiler.ask("decode", { bytes: [...new Uint8Array(contents)] });
  return "refusal" in decoded ? refuse(decoded.refusal) : decoded;
}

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
