// The menu of the user's charts and the examples, and the open chart's name.

import { button, byId, element, fill, span } from "../dom";
import { walkByArrows } from "../panels/offers";
import { watchAll } from "../signal";
import type { Charts } from "../store/charts";
import { list, type Listing } from "../store/database";
import { attempt } from "../toast";

const STATES = { untouched: "Example", saving: "Saving…", saved: "Saved in this browser", unsaved: "Not saved" };

export function controlCharts(charts: Charts, examples: Record<string, string>): void {
  const menu = byId("charts-menu");
  const name = byId<HTMLInputElement>("name");
  name.onchange = () => charts.name.set(name.value.trim() || "Chart");
  watchAll([charts.name, charts.state], () => {
    if (document.activeElement !== name) name.value = charts.name.value;
    document.title = `${charts.name.value} · callout`;
    byId("saved").textContent = STATES[charts.state.value];
  });

  function row(open: () => Promise<void>, label: string, detail = ""): HTMLElement {
    const choose = (): void => {
      menu.hidePopover();
      attempt(open);
    };
    return button("row", choose, span("label", label), span("quiet", detail));
  }

  function ownRow(listing: Listing): HTMLElement {
    const isOpen = listing.id === charts.id;
    const saved = new Date(listing.saved).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });
    const erase = button("icon", () => attempt(() => charts.erase(listing).then(listOwn)), "×");
    erase.ariaLabel = erase.title = `Delete ${listing.name}`;
    erase.disabled = isOpen;
    return element(
      "div",
      { className: "own" },
      row(() => charts.open(listing), listing.name, isOpen ? "open" : saved),
      erase,
    );
  }

  async function listOwn(): Promise<void> {
    const listings = await list();
    byId("own-charts").hidden = listings.length === 0;
    fill(byId("own-list"), listings.map(ownRow));
  }

  /** The user's charts come first, so until they are listed a click could hit the example of the same name. */
  async function showWhenListed(): Promise<void> {
    menu.style.visibility = "hidden";
    try {
      await listOwn();
    } finally {
      menu.style.visibility = "";
    }
  }

  const exampleRow = ([name, text]: [string, string]): HTMLElement =>
    row(() => charts.create(name, text, {}, true), name);
  fill(byId("example-list"), Object.entries(examples).map(exampleRow));
  menu.addEventListener("beforetoggle", ({ newState }) => newState === "open" && attempt(showWhenListed));
  walkByArrows(menu);
}
