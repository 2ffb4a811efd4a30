// Undo and redo, from the buttons and from anywhere on the page.

import { byId } from "../dom";
import { watchAll } from "../signal";
import type { Source } from "../source/source";
import type { Charts } from "../store/charts";

export function controlHistory(source: Source, charts: Charts): void {
  const undo = byId<HTMLButtonElement>("undo");
  const redo = byId<HTMLButtonElement>("redo");
  undo.onclick = () => source.undo();
  redo.onclick = () => source.redo();
  watchAll([source.text, charts.name], () => {
    undo.disabled = !source.canUndo;
    redo.disabled = !source.canRedo;
  });
  addEventListener("keydown", (event) => {
    // A field that takes text has an undo of its own.
    const isInText =
      event.target instanceof Element &&
      event.target.matches("textarea, [type=text], [type=password], [contenteditable]");
    const key = event.key.toLowerCase();
    if (isInText || !(event.ctrlKey || event.metaKey) || (key !== "z" && key !== "y")) return;
    event.preventDefault();
    if (key === "y" || event.shiftKey) source.redo();
    else source.undo();
  });
}
