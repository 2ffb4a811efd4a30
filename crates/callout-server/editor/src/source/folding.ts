// Folds objects and lists, and keeps long tables out of the way.

import { codeFolding, foldEffect, foldGutter, foldService } from "@codemirror/language";
import type { EditorState } from "@codemirror/state";
import type { EditorView } from "@codemirror/view";
import { findNodeAtOffset } from "jsonc-parser";
import { counted, element } from "../dom";
import { endOf, parse, type Node } from "../json/tree";
import { inlineTables } from "../spec/data";

/** A table is folded from these lengths on: as a list of rows, and as a file's text on one line. */
const LONG_LIST = 1500;
const LONG_STRING = 60;

interface Range {
  from: number;
  to: number;
}

const texts = new WeakMap<object, string>();

function nodeAround(state: EditorState, offset: number): Node | undefined {
  const text = texts.get(state.doc) ?? state.doc.toString();
  texts.set(state.doc, text);
  const root = parse(text).root;
  return root && findNodeAtOffset(root, offset);
}

function inside(node: Node): Range {
  return { from: node.offset + 1, to: endOf(node) - 1 };
}

function foldable(state: EditorState, lineStart: number, lineEnd: number): Range | null {
  const node = nodeAround(state, lineEnd);
  return node && (node.type === "object" || node.type === "array") && node.offset >= lineStart ? inside(node) : null;
}

function summary(state: EditorState, range: Range): string {
  const node = nodeAround(state, range.from - 1);
  if (node?.type === "string")
    return counted(
      String(node.value)
        .trim()
        .split(/\r\n?|\n/).length,
      "line",
    );
  return node?.type === "array" ? counted(node.children?.length ?? 0, "item") : "…";
}

export const folding = [
  foldService.of(foldable),
  foldGutter(),
  codeFolding({
    preparePlaceholder: summary,
    placeholderDOM: (_view, onclick, words: string) =>
      element("span", { className: "cm-foldPlaceholder", title: "Unfold", onclick }, words),
  }),
];

/** Folds the long tables that reach into a stretch of the text. */
export function foldTables(view: EditorView, from = 0, to = view.state.doc.length): void {
  const isLong = (node: Node): boolean => node.length > (node.type === "string" ? LONG_STRING : LONG_LIST);
  const tables = inlineTables(view.state.doc.toString()).filter(isLong).map(inside);
  const effects = tables.filter((range) => range.from <= to && from <= range.to).map((range) => foldEffect.of(range));
  if (effects.length > 0) view.dispatch({ effects });
}
