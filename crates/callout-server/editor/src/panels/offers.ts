// The button of an annotation that is on offer: pointing at it previews it, and a click adds it.

import type { Actions, Offer } from "../actions";
import { button, span } from "../dom";
import { attempt } from "../toast";

export function offerButton(actions: Actions, offer: Offer, label: string, words: string): HTMLButtonElement {
  const add = (): void => attempt(() => actions.add(offer));
  const made = button("row offer", add, span("label", label), words !== "" && span("says", words));
  made.onpointerenter = made.onfocus = () => actions.preview(offer);
  made.onpointerleave = made.onblur = () => actions.preview(undefined);
  return made;
}

/** Lets the up and down arrows walk through a container's rows. */
export function walkByArrows(container: HTMLElement): void {
  container.addEventListener("keydown", (event) => {
    const rows = [...container.querySelectorAll<HTMLElement>("button.row")];
    const at = rows.findIndex((row) => row === document.activeElement);
    if (at < 0 || (event.key !== "ArrowDown" && event.key !== "ArrowUp")) return;
    event.preventDefault();
    rows.at((at + (event.key === "ArrowDown" ? 1 : -1)) % rows.length)?.focus();
  });
}
