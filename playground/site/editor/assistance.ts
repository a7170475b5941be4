// Hover and completion. Where the compiler fails they offer nothing: the list of problems says why.

import {
  acceptCompletion,
  autocompletion,
  type CompletionContext,
  type CompletionResult,
  moveCompletionSelection,
  selectedCompletion,
} from "@codemirror/autocomplete";
import type { Extension } from "@codemirror/state";
import { type EditorView, hoverTooltip, keymap, type Tooltip } from "@codemirror/view";
import type { Compiler } from "../compiler.ts";
import { element, prose } from "../dom.ts";
import { notify } from "../notices.ts";
import type { Part, Work } from "../protocol.ts";

const WORD = /[\p{L}\p{N}_']+/u;

export function assistance(compiler: Compiler, part: Part, work: () => Work): Extension {
  const hover = (at: number) => compiler.ask("hover", { work: work(), part, at }).catch(() => null);

  async function tooltip(_: EditorView, at: number): Promise<Tooltip | null> {
    const found = await hover(at);
    if (!found) return null;
    const lines = [element("code", {}, found.code), element("p", {}, ...prose(found.remarks))];
    const dom = element("div", { class: "hover" }, ...lines.filter((line) => line.textContent));
    return { pos: found.from, end: found.to, above: true, create: () => ({ dom }) };
  }

  /** Hover for a keyboard or a screen reader. */
  function describe(view: EditorView): boolean {
    void hover(view.state.selection.main.head).then((found) => {
      const code = found?.code ? `\`${found.code}\` ` : "";
      notify(found ? code + found.remarks : "Put the cursor on a name to ask about it.");
    });
    return true;
  }

  async function complete(context: CompletionContext): Promise<CompletionResult | null> {
    const typed = context.matchBefore(WORD);
    if (!context.explicit && !/^\p{L}/u.test(typed?.text ?? "")) return null;
    const words = await compiler
      .ask("complete", { work: work(), part, at: context.pos })
      .catch(() => []);
    const options = words.map(({ word, type }, rank) => ({
      label: word,
      detail: type,
      boost: -rank / words.length,
    }));
    return {
      from: typed?.from ?? context.pos,
      options,
      validFor: new RegExp(`^${WORD.source}$`, "u"),
    };
  }

  return [
    hoverTooltip(tooltip, { hideOnChange: true }),
    // With nothing selected, Enter still starts a new line.
    autocompletion({
      override: [complete],
      selectOnOpen: false,
      icons: false,
      interactionDelay: 0,
    }),
    keymap.of([
      { key: "Tab", run: acceptFirst },
      { key: "F1", run: describe },
    ]),
  ];
}

function acceptFirst(view: EditorView): boolean {
  if (!selectedCompletion(view.state)) moveCompletionSelection(true)(view);
  return acceptCompletion(view);
}
