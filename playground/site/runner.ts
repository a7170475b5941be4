// Plays a game with no page, for an example or an expression.

import { describe } from "../../web/page/description.js";
import { readAnswers } from "../../web/page/saved.js";
import { Session } from "../../web/page/session.js";
import { literal } from "../../web/page/values.js";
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

  let session: Session;
  return new Promise<Ending>((resolve, reject) => {
    const onChange = (): void => {
      const ending = endingOf(session, inputs && given);
      if (ending) resolve(ending);
    };
    session = new Session(game, bytes, { startWorker: () => startWorker("game"), seed, onChange });
    session.start(given);
    for (const signal of signals) {
      signal.addEventListener("abort", () => reject(signal.reason as Error));
    }
  }).finally(() => session.close());
}

function endingOf(session: Session, given?: ReturnType<typeof readAnswers>): Ending | undefined {
  const { game, notice, turn, question } = session;
  if (notice?.problem) {
    return { kind: "error", text: notice.problem.message, place: notice.problem.place(game) };
  }
  const asks = turn.state === "waiting";
  if (!given && (asks || turn.shown.length > 0)) return { kind: "needs a player", text: "" };
  if (turn.result !== undefined) return { kind: "value", text: literal(turn.result) };
  if (!asks) return undefined;
  const ranOut = `the input ran out while the game was waiting for ${expected(question.type)}`;
  return { kind: "error", text: given?.problem?.message ?? ranOut };
}

export function inWords({ kind, text, place }: Ending): string {
  return kind === "error" ? `${place ? `${place}: ` : ""}error: ${text}` : text;
}
