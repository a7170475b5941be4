// The questions that the compiler answers. `src/lib.rs` is the other side.

export type Part = "program" | "prelude";

export interface Work extends Record<Part, string> {
  name: string;
}

/** The texts that are compiled, in the order in which a game numbers its files. */
export function partsOf(work: Work): Part[] {
  return work.prelude === "" ? ["program"] : ["prelude", "program"];
}

export interface Line {
  part: Part;
  /** From 1, or 0 if it is not known. */
  line: number;
}

/** An error that a game met as it ran. */
export interface Fault {
  at: Line;
  message: string;
}

export interface Report {
  games: number;
  endings: { result: string; games: number }[];
  faults: (Fault & { games: number; moves: string[]; savedGame: string })[];
  unreached: { at: Line; text: string }[];
  /** All of it, as `boglc playtest` prints it. */
  text: string;
}

/** Offsets count units of UTF-16, as the editor does. */
export interface Range {
  from: number;
  to: number;
}

export interface Place extends Range {
  part: Part;
}

export interface Problem {
  isError: boolean;
  message: string;
  place: Place;
  label: string;
  related: { place: Place; text: string }[];
  notes: string[];
  help: string | null;
  edits: { place: Place; text: string }[];
  lesson: string;
}

export type Colour = [from: number, to: number, kind: string];

export interface Example {
  line: number;
  expression: string;
  inputs: string[];
  expected: string;
}

/** The first error, in one sentence and as a terminal shows it. */
export interface Refusal {
  message: string;
  report: string;
  /** What was given as an expression looks like a definition. */
  isDefinition: boolean;
}

export type Refusable<T> = T | { refusal: Refusal };

export interface Decoded {
  kind: Part | "saved game";
  text: string;
}

interface Cursor {
  work: Work;
  part: Part;
  at: number;
}

export interface Questions {
  analyse(question: { work: Work }): { problems: Problem[]; colours: Record<Part, Colour[]> };
  hover(question: Cursor): (Range & { code: string; remarks: string }) | null;
  complete(question: Cursor): { word: string; type: string }[];
  format(question: { text: string }): { text: string } | { refusal: string };
  decode(question: { base64: string }): Decoded | { refusal: string };
  examples(question: { text: string }): Example[];
  judge(question: {
    text: string;
    line: number;
    outcome: { Ok: string } | { Err: string };
  }): boolean;
  typeOf(question: { work: Work; expression: string }): Refusable<{ type: string }>;
  module(question: { work: Work; expression?: string }): Refusable<{ module: number[] }>;
  page(question: { work: Work }): Refusable<{ page: string }>;
  playtest(question: { work: Work; seed: number }): Refusable<Report>;
}

export interface ToCompiler {
  module: WebAssembly.Module;
  question: string;
}

export type FromCompiler =
  | { kind: "started" }
  | { kind: "answer"; answer: unknown }
  | { kind: "overflow" }
  | { kind: "crash"; cause: string };
