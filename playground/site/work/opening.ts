// Files that are chosen, or dropped on the page.

import type { Compiler } from "../compiler.ts";
import { byId, onPress } from "../dom.ts";
import { attempt, notify } from "../notices.ts";
import type { Decoded, Part } from "../protocol.ts";
import type { Desk } from "./desk.ts";
import { tidyName } from "./record.ts";

/** More than the compiler takes in any encoding, so it will refuse what is cut short here. */
const MOST_BYTES = 17 << 20;

interface Opener {
  desk: Desk;
  compiler: Compiler;
  shownPart: () => Part;
  replay: (savedGame: string) => void;
}

export function offerOpening(opener: Opener): void {
  const open = (files: FileList | null): void =>
    attempt(() => openFiles([...(files ?? [])], opener));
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
  { desk, compiler, shownPart, replay }: Opener,
): Promise<void> {
  const programs = [];
  const preludes = [];
  let savedGame;
  for (const file of files) {
    const { kind, text } = await read(file, compiler);
    // A program may just have lost its `game` line, so a prelude needs a second sign.
    const isMeant =
      shownPart() === "prelude" || files.length > 1 || /prelude|\.bglp$/i.test(file.name);
    const name = tidyName(file.name.replace(/(\.bgl)?(\.txt)?$/i, ""));
    if (kind === "saved game") savedGame = text;
    else if (kind === "prelude" && isMeant) preludes.push(text);
    else programs.push({ name, program: text });
  }
  const prelude = preludes.join("\n");
  for (const program of programs) desk.bring({ ...program, prelude });
  if (programs.length > 0) {
    notify(`Opened \`${desk.work.name}\`. Your other work is in My programs.`);
  } else if (preludes.length > 0) {
    desk.bring({ ...desk.work, prelude });
    notify(`Opened the prelude with a copy of your program, \`${desk.work.name}\`.`);
  }
  if (savedGame !== undefined) replay(savedGame);
}

async function read(file: File, compiler: Compiler): Promise<Decoded> {
  const reader = new FileReader();
  reader.readAsDataURL(file.slice(0, MOST_BYTES));
  await new Promise((resolve) => (reader.onloadend = resolve));
  const decoded =
    typeof reader.result === "string"
      ? await compiler.ask("decode", { base64: reader.result.split(",")[1] ?? "" })
      : { refusal: "it cannot be read as a file" };
  if ("refusal" in decoded) throw new Error(`Cannot open \`${file.name}\`: ${decoded.refusal}.`);
  return decoded;
}
