import { type Diagnostic, setDiagnostics } from "@codemirror/lint";
import { counted } from "../../../web/page/wording.js";
import type { Compiler } from "../compiler.ts";
import { byId, element, messageOf, prose } from "../dom.ts";
import type { Fault, Problem, Work } from "../protocol.ts";
import { haveSameTexts } from "../work/record.ts";
import { setColours } from "./colours.ts";
import { type Editors, PARTS } from "./editors.ts";
import { problemCard } from "./problem-card.ts";

/** Colours follow each key. Complaints wait for a pause, since a half-typed line is always wrong. */
const PAUSE_MILLISECONDS = 500;

/** Checks the open program as it changes, and shows its colours and its problems. */
export class Checking {
  readonly #summary = byId("problem-count", HTMLElement);
  readonly #list = byId("problem-list", HTMLElement);
  #isAsking = false;
  #pause: ReturnType<typeof setTimeout> | undefined;
  #shown: { work: Work; problems: Problem[] } | undefined;
  #markup = "";

  constructor(
    private readonly compiler: Compiler,
    private readonly editors: Editors,
    private readonly work: () => Work,
  ) {}

  /** Call after each change. Changes that come while the compiler is busy are checked together. */
  check(): void {
    clearTimeout(this.#pause);
    if (this.#isAsking) return;
    this.#isAsking = true;
    const work = this.work();
    void this.#analyse(work).then((show) => {
      this.#isAsking = false;
      if (this.#isCurrent(work)) show();
      else this.check();
    });
  }

  /** Underlines the line on which a game went wrong, until the next edit. */
  markFault(work: Work, { at, message }: Fault): void {
    if (!this.#isCurrent(work)) return;
    const place = this.editors.scrollToLine(at);
    this.#underline([...this.#currentProblems(), { place, message, isError: true, edits: [] }]);
  }

  async #analyse(work: Work): Promise<() => void> {
    try {
      const { colours, problems } = await this.compiler.ask("analyse", { work });
      return () => {
        for (const part of PARTS) {
          this.editors.views[part].dispatch({ effects: setColours.of(colours[part]) });
        }
        const pause = problems.length > 0 ? PAUSE_MILLISECONDS : 0;
        this.#pause = setTimeout(() => this.#showProblems(work, problems), pause);
      };
    } catch (error) {
      return () => {
        this.#underline([]);
        const card = element(
          "li",
          { class: "problem" },
          element("p", { role: "alert" }, messageOf(error)),
        );
        this.#show("error", "Not checked", [card]);
      };
    }
  }

  #isCurrent(work: Work): boolean {
    return haveSameTexts(work, this.work());
  }

  #showProblems(work: Work, problems: Problem[]): void {
    this.#shown = { work, problems };
    this.#underline(problems);
    const errors = problems.filter((problem) => problem.isError);
    const warnings = problems.filter((problem) => !problem.isError);
    const cards = [...errors, ...warnings].map((problem) => {
      const index = problems.indexOf(problem);
      return problemCard(problem, {
        isAnnounced: problem === errors[0],
        lineOf: (place) => this.editors.lineOf(place),
        select: () => this.editors.select((this.#shown?.problems[index] ?? problem).place),
        fix: () => this.#fix(index),
      });
    });
    const counts = [
      ...(errors.length > 0 ? [counted(errors.length, "mistake")] : []),
      ...(warnings.length > 0 ? [counted(warnings.length, "warning")] : []),
    ];
    const state = errors.length > 0 ? "error" : warnings.length > 0 ? "warning" : "fine";
    this.#show(state, counts.join(", ") || "No mistakes", cards);
  }

  /** What has not changed is left alone, so that it stays open and is not read aloud again. */
  #show(state: string, summary: string, cards: HTMLElement[]): void {
    const markup = summary + cards.map((card) => card.outerHTML).join("");
    if (markup === this.#markup) return;
    this.#markup = markup;
    this.#summary.className = state;
    this.#summary.textContent = summary;
    this.#list.replaceChildren(...cards);
    // The list may have grown over the line that is being typed.
    const view = this.editors.views[this.editors.tabs.shown];
    if (view.hasFocus) view.dispatch({ scrollIntoView: true });
  }

  #underline(problems: Pick<Problem, "place" | "message" | "isError" | "edits">[]): void {
    for (const part of PARTS) {
      const marks = problems.flatMap(({ place, isError, message, edits }, index): Diagnostic[] => {
        const actions = edits.length > 0 ? [{ name: "Fix it", apply: () => this.#fix(index) }] : [];
        const renderMessage = (): Node => element("span", {}, ...prose(message));
        const severity = isError ? "error" : "warning";
        return place.part === part ? [{ ...place, severity, message, renderMessage, actions }] : [];
      });
      const view = this.editors.views[part];
      view.dispatch(setDiagnostics(view.state, marks));
    }
  }

  /** A problem holds offsets, so it is good only for the text in which it was found. */
  #currentProblems(): Problem[] {
    return this.#shown && this.#isCurrent(this.#shown.work) ? this.#shown.problems : [];
  }

  #fix(index: number): void {
    const edits = this.#currentProblems().at(index)?.edits ?? [];
    const first = edits.at(0)?.place;
    if (!first) return;
    const changes = edits.map(({ place, text }) => ({ ...place, insert: text }));
    this.editors.views[first.part].dispatch({ changes });
    this.editors.select({ ...first, to: first.from });
  }
}
