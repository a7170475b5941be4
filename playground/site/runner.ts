// Plays a game with no page, for an example or an expression.

import { describe } from "../../web/page/description.js";
import { readAnswers } from "../../web/page/saved.js";
import { Session } from "../../web/page/session.js";
import { boardsIn, literal } from "../../web/page/values.js";
import { expected } from "../../web/page/wording.js";
import { startWorker } from "./start-worker.ts";

export interface Order {
  module: number[];
  seed?: bigint;
  /** Without these, the run ends as soon as there is anything to ask or to draw. */
  inputs?: string[];
}

export interface Ending {
  kind: "value" | "error" | "needs a player";
  /** A literal or a message. */
  text: string;
  /** Of an error: its file and line. */
  place?: string;
}

/** Runs until the game ends or one of the signals aborts it. */
export async function run(
  { module, seed, inputs }: Order,
  ...signals: AbortSignal[]
): Promise<Ending> {
  const bytes = Uint8Array.from(module);
  const game = describe(await WebAssembly.compile(bytes));
  const given = readAnswers(game, inputs?.join("\n") ?? "");
  signals.forEach((signal) => signal.throwIfAborted());

  function ending({ notice, turn }: Session): Ending | undefined {
    const { problem } = notice ?? {};
    if (problem) return { kind: "error", text: problem.message, place: problem.place(game) };
    const isDrawn = turn.shown.length > 0 || boardsIn(turn.result ?? "").length > 0;
    if (!inputs && (isDrawn || turn.state === "waiting"))
      return { kind: "needs a player", text: "" };
    if (turn.result !== undefined) return { kind: "value", text: literal(turn.result) };
    if (turn.state !== "waiting") return undefined;
    const ranOut = `the input ran out while the game was waiting for ${expected(session.question.type)}`;
    return { kind: "error", text: given.problem?.message ?? ranOut };
  }

  let onChange = (): void => undefined;
  const session = new Session(game, bytes, {
    startWorker: () => startWorker("game"),
    seed,
    onChange: () => onChange(),
  });
  return new Promise<Ending>((resolve, reject) => {
    for (const signal of signals)
      signal.addEventListener("abort", () => reject(signal.reason as Error));
    onChange = () => {
      const found = ending(session);
      if (found) resolve(found);
    };
    session.start(given);
  }).finally(() => session.close());
}

export function inWords({ kind, text, place }: Ending): string {
  return kind === "error" ? `${place ? `${place}: ` : ""}error: ${text}` : text;
}
