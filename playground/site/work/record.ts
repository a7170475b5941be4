// The form in which work is stored and shared. Every release must read every earlier version.

import type { Work } from "../protocol.ts";

export const VERSION = 1;
const LONGEST_NAME = 60;

/** The work in some JSON of this version, which may have come from anyone. */
export function workIn(json: unknown): Work | undefined {
  const { name, program, prelude } = (json ?? {}) as Record<string, unknown>;
  if (typeof name !== "string" || typeof program !== "string" || typeof prelude !== "string") {
    return undefined;
  }
  // The editor has one kind of line break, and the compiler's offsets must agree with it.
  const lines = (text: string): string => text.replace(/\r\n?/g, "\n");
  return { name: tidyName(name), program: lines(program), prelude: lines(prelude) };
}

/** A name is also that of a file. */
export function tidyName(name: string): string {
  const allowed = name.replace(/[\p{Cc}\p{Bidi_Control}/\\`]/gu, "");
  return Array.from(allowed).slice(0, LONGEST_NAME).join("").trim() || "my-game";
}

export function haveSameTexts(one: Work, other: Work): boolean {
  return one.program === other.program && one.prelude === other.prelude;
}
