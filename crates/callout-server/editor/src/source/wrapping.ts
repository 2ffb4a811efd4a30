// Wraps long lines under their own indentation, so that a narrow pane still shows a spec's shape.

import { Decoration, EditorView, type DecorationSet } from "@codemirror/view";

function indents(view: EditorView): DecorationSet {
  const { doc } = view.state;
  const starts = new Set<number>();
  for (const { from, to } of view.visibleRanges) {
    for (let line = doc.lineAt(from).number; line <= doc.lineAt(to).number; line++) starts.add(doc.line(line).from);
  }
  const hanging = [...starts].map((start) => {
    const spaces = /^ */.exec(doc.sliceString(start, start + 40))?.[0].length ?? 0;
    return Decoration.line({ attributes: { style: `--hang: ${spaces + 2}ch` } }).range(start);
  });
  return Decoration.set(hanging, true);
}

export const wrapping = [EditorView.lineWrapping, EditorView.decorations.of(indents)];
