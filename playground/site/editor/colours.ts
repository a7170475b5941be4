import { StateEffect, StateField } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView } from "@codemirror/view";
import type { Colour } from "../protocol.ts";

export const setColours = StateEffect.define<Colour[]>();

/** The compiler's colours. They move with the text until its next answer comes. */
export const colours = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(marks, transaction) {
    const fresh = transaction.effects.find((effect) => effect.is(setColours))?.value;
    return fresh ? Decoration.set(fresh.map(mark)) : marks.map(transaction.changes);
  },
  provide: (field) => EditorView.decorations.from(field),
});

function mark([from, to, kind]: Colour): ReturnType<Decoration["range"]> {
  return Decoration.mark({ class: `bogl-${kind}` }).range(from, to);
}
