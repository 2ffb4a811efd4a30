// Marks the part of the text that a gesture has written or selected, so that the user learns the grammar by using it.

import { StateEffect, StateField } from "@codemirror/state";
import { Decoration, EditorView, type DecorationSet } from "@codemirror/view";

const setFlash = StateEffect.define<DecorationSet>();
const mark = Decoration.mark({ class: "cm-flash" });

export const flashing = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update: (marks, { effects, docChanged, selection }) =>
    effects.find((effect) => effect.is(setFlash))?.value ?? (docChanged || selection ? Decoration.none : marks),
  provide: (field) => EditorView.decorations.from(field),
});

export function unflash(view: EditorView): void {
  view.dispatch({ effects: setFlash.of(Decoration.none) });
}

export function flash(view: EditorView, from: number, to: number): void {
  view.dispatch({ effects: setFlash.of(from < to ? Decoration.set(mark.range(from, to)) : Decoration.none) });
  // Only the text scrolls. On a narrow screen, scrolling it into view would take the picture out of sight.
  view.requestMeasure({
    read: () => {
      const { scrollTop, clientHeight } = view.scrollDOM;
      const { top } = view.lineBlockAt(Math.min(from, view.state.doc.length));
      return top < scrollTop || top > scrollTop + 0.8 * clientHeight ? top - clientHeight / 3 : scrollTop;
    },
    write: (scrollTop) => view.scrollDOM.scrollTo({ top: scrollTop }),
  });
}
