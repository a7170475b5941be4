import { button, element, prose } from "../dom.ts";
import type { Line, Place, Problem } from "../protocol.ts";

interface Surroundings {
  isAnnounced: boolean;
  lineOf: (place: Place) => Line;
  select: () => void;
  fix: () => void;
}

export function nameOf({ part, line }: Line): string {
  return `${part === "prelude" ? "Prelude, line" : "Line"} ${line}`;
}

export function problemCard(problem: Problem, surroundings: Surroundings): HTMLElement {
  const { isAnnounced, lineOf, select, fix } = surroundings;
  const where = (place: Place): string => nameOf(lineOf(place));
  const details = [
    problem.label,
    ...problem.related.map(({ place, text }) => `${where(place)}: ${text}`),
    ...problem.notes,
  ];
  const message = element(
    "strong",
    isAnnounced ? { role: "alert" } : {},
    ...prose(problem.message),
  );
  const help = [
    ...(problem.edits.length > 0 ? [button({ class: "fix" }, fix, "Fix it")] : []),
    ...(problem.help === null ? [] : [element("span", {}, ...prose(problem.help))]),
  ];
  return element(
    "li",
    { class: problem.isError ? "problem" : "problem warning" },
    element("p", {}, button({ class: "link" }, select, where(problem.place)), " ", message),
    ...details.filter(Boolean).map((text) => element("p", { class: "detail" }, ...prose(text))),
    element("p", { class: "help" }, ...help),
    element("details", {}, element("summary", {}, "Show the lesson"), ...lesson(problem.lesson)),
  );
}

/** A lesson is its code's name, and then paragraphs and indented programs. */
function lesson(text: string): HTMLElement[] {
  const blocks = text.matchAll(/(?<program>(?:^ {4}.*\n+)+)|(?:^.+\n)+/gm);
  return [...blocks]
    .slice(1)
    .map(({ 0: block, groups }) =>
      groups?.program
        ? element("pre", {}, block.replace(/^ {4}/gm, "").trimEnd())
        : element("p", {}, ...prose(block)),
    );
}
