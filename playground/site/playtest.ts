// The report of a playtest.

import type { Compiler } from "./compiler.ts";
import { button, element, prose } from "./dom.ts";
import type { Line, Report, Work } from "./protocol.ts";
import { type Act, refusing } from "./stage.ts";

const MOST_ENDINGS = 8;
const MOST_MOVES = 12;

type Linker = (line: Line) => HTMLElement;
type Replayer = (savedGame: string) => void;

export function playtesting(compiler: Compiler, work: Work, linkTo: Linker, replay: Replayer): Act {
  return async (scene, signal) => {
    const heading = element("h2", { "aria-live": "polite" }, "Playing at random…");
    scene.append(heading);
    const seed = Math.floor(Math.random() * 2 ** 32);
    const report = await compiler.ask("playtest", { work, seed }, signal);
    if ("refusal" in report) return scene.replaceChildren(...refusing(report.refusal));
    const found = report.faults.length > 0 ? count(report.faults.length, "fault") : "No faults";
    heading.textContent = `${found} in ${count(report.games, "random game")}`;
    const whole = element("pre", { class: "report", tabindex: "0" }, report.text);
    scene.append(
      ...report.faults.map((fault) => faultCard(fault, linkTo, replay)),
      ...endings(report),
      ...unreached(report, linkTo),
      element("details", {}, element("summary", {}, "The whole report"), whole),
    );
  };
}

function count(number: number, noun: string): string {
  return `${number.toLocaleString("en")} ${noun}${number === 1 ? "" : "s"}`;
}

function faultCard(fault: Report["faults"][number], linkTo: Linker, replay: Replayer): HTMLElement {
  const { at, message, games, moves, savedGame } = fault;
  const listed = moves.slice(0, MOST_MOVES).join("; ") + (moves.length > MOST_MOVES ? "; …" : "");
  const after =
    moves.length > 0 ? ` The shortest has ${count(moves.length, "move")}: ${listed}` : "";
  return element(
    "div",
    { class: "problem" },
    element("p", {}, at.line > 0 ? linkTo(at) : "", " ", element("strong", {}, ...prose(message))),
    element("p", { class: "detail" }, `In ${count(games, "game")}.${after}`),
    element(
      "p",
      {},
      button({ class: "fix" }, () => replay(savedGame), "Show me"),
    ),
  );
}

function endings({ endings, games: all }: Report): HTMLElement[] {
  const rows = endings.slice(0, MOST_ENDINGS).map(({ result, games }) => {
    const percent = (100 * games) / all;
    return element(
      "tr",
      {},
      element("th", { scope: "row" }, result),
      element("td", {}, percent < 0.1 ? "<0.1%" : `${percent.toFixed(1)}%`),
      element("td", { "aria-hidden": "true" }, element("div", { style: `width: ${percent}%` })),
    );
  });
  if (rows.length === 0) return [];
  const title = rows.length < endings.length ? "The commonest endings" : "How they ended";
  return [element("h3", {}, title), element("table", { class: "endings" }, ...rows)];
}

function unreached({ unreached }: Report, linkTo: Linker): HTMLElement[] {
  const lines = unreached.map(({ at, text }) =>
    element("p", {}, linkTo(at), " ", element("code", {}, text)),
  );
  return lines.length > 0 ? [element("h3", {}, "No game got here"), ...lines] : [];
}
