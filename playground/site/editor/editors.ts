import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { lintGutter, lintKeymap } from "@codemirror/lint";
import { searchKeymap } from "@codemirror/search";
import { Annotation, EditorState, Transaction } from "@codemirror/state";
import {
  EditorView,
  highlightActiveLine,
  highlightSpecialChars,
  keymap,
  lineNumbers,
  placeholder,
  type ViewUpdate,
} from "@codemirror/view";
import type { Compiler } from "../compiler.ts";
import { byId } from "../dom.ts";
import type { Line, Part, Place, Work } from "../protocol.ts";
import { Tabs } from "../tabs.ts";
import { assistance } from "./assistance.ts";
import { colours } from "./colours.ts";

export const PARTS = ["program", "prelude"] as const;

const WORDS = {
  program: { label: "Program", empty: "Write your game here. It starts with: game Name" },
  prelude: { label: "Prelude", empty: "Definitions written here are read before the program." },
};

const fromElsewhere = Annotation.define<boolean>();

/** The program's editor and the prelude's. */
export class Editors {
  readonly tabs = new Tabs(PARTS);
  readonly views = {
    program: new EditorView({ parent: byId("program", HTMLElement) }),
    prelude: new EditorView({ parent: byId("prelude", HTMLElement) }),
  };

  constructor(
    private readonly compiler: Compiler,
    private readonly work: () => Work,
    private readonly onEdit: (part: Part, text: string) => void,
  ) {}

  /** Starts afresh, so that undoing cannot bring another program's text into this one. */
  open(work: Work): void {
    for (const part of PARTS) this.views[part].setState(this.#state(part, work[part]));
    this.tabs.show("program");
  }

  /** Takes over what another tab has written. */
  follow(work: Work): void {
    for (const part of PARTS) {
      const annotations = [fromElsewhere.of(true), Transaction.addToHistory.of(false)];
      const view = this.views[part];
      view.dispatch({ changes: difference(view.state.doc.toString(), work[part]), annotations });
    }
  }

  lineOf({ part, from }: Place): Line {
    return { part, line: this.views[part].state.doc.lineAt(from).number };
  }

  select({ part, from, to }: Place): void {
    const view = this.views[part];
    const within = (offset: number): number => Math.min(offset, view.state.doc.length);
    this.tabs.show(part);
    const effects = EditorView.scrollIntoView(within(from), { yMargin: 60 });
    view.dispatch({ selection: { anchor: within(to), head: within(from) }, effects });
    view.focus();
  }

  /** Gives the place of the line. */
  scrollToLine({ part, line }: Line): Place {
    const view = this.views[part];
    const { from, to } = view.state.doc.line(Math.min(line, view.state.doc.lines));
    this.tabs.show(part);
    // Only the editor scrolls: on a narrow screen the page stays at the game.
    view.scrollDOM.scrollTop = view.lineBlockAt(from).top - view.scrollDOM.clientHeight / 3;
    return { part, from, to };
  }

  /** Adds text to the end of the program, unless it is there already. */
  append(text: string): void {
    const view = this.views.program;
    const old = view.state.doc.toString();
    if (!old.includes(text)) {
      const changes = { from: old.trimEnd().length, to: old.length, insert: `\n\n${text}\n` };
      view.dispatch({ changes, userEvent: "input.paste" });
    }
    const anchor = view.state.doc.toString().indexOf(text) + text.length;
    this.tabs.show("program");
    view.dispatch({ selection: { anchor }, scrollIntoView: true });
  }

  async format(): Promise<void> {
    const view = this.views[this.tabs.shown];
    const { doc } = view.state;
    const text = doc.toString();
    const answer = await this.compiler.ask("format", { text });
    if ("refusal" in answer) throw new Error(`Cannot format: ${answer.refusal}.`);
    if (view.state.doc !== doc) return;
    const anchor = samePlace(text.slice(0, view.state.selection.main.head), answer.text);
    view.dispatch({ changes: difference(text, answer.text), selection: { anchor } });
  }

  #state(part: Part, doc: string): EditorState {
    const report = ({ docChanged, transactions, state }: ViewUpdate): void => {
      if (docChanged && !transactions.some((each) => each.annotation(fromElsewhere))) {
        this.onEdit(part, state.doc.toString());
      }
    };
    // Ctrl-Enter is left to the page, where it means Play.
    const keys = defaultKeymap.filter((binding) => binding.key !== "Mod-Enter");
    const extensions = [
      lineNumbers(),
      lintGutter(),
      highlightActiveLine(),
      highlightSpecialChars(),
      bracketMatching(),
      history(),
      colours,
      assistance(this.compiler, part, this.work),
      placeholder(WORDS[part].empty),
      keymap.of([...keys, ...historyKeymap, ...searchKeymap, ...lintKeymap]),
      EditorState.languageData.of(() => [{ commentTokens: { line: "--" } }]),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ "aria-label": WORDS[part].label, tabindex: "0" }),
      EditorView.updateListener.of(report),
    ];
    return EditorState.create({ doc, extensions });
  }
}

/** One change that leaves the common start and end alone, and with them the scroll position. */
function difference(old: string, wanted: string): { from: number; to: number; insert: string } {
  const shorter = Math.min(old.length, wanted.length);
  let [start, end] = [0, 0];
  while (start < shorter && old[start] === wanted[start]) start++;
  while (start + end < shorter && old.at(-1 - end) === wanted.at(-1 - end)) end++;
  return { from: start, to: old.length - end, insert: wanted.slice(start, wanted.length - end) };
}

/** Where the text `before` ends in `formatted`, which differs from it in white space alone. */
function samePlace(before: string, formatted: string): number {
  let offset = 0;
  for (
    let left = before.replace(/\s/g, "").length;
    left > 0 && offset < formatted.length;
    offset++
  ) {
    if (/\S/.test(formatted.charAt(offset))) left--;
  }
  return offset;
}
