// The chart's data as a table, with other charts that could be made of it.

import { button, byId, counted, element, fill, span } from "../dom";
import { parse } from "../json/tree";
import { Latest, problemOf, server, token } from "../server/client";
import type { Table } from "../server/types";
import type { Session } from "../session";
import { Signal } from "../signal";
import { dataText, specOnDataOf } from "../spec/data";
import type { Charts } from "../store/charts";
import { attempt } from "../toast";

const TYPING_PAUSE = 150;

/** Keeps the Data tab current, and gives the table that it shows. */
export function showTable(session: Session, charts: Charts): Signal<Table | undefined> {
  const table = new Signal<Table | undefined>(undefined);
  const asking = new Latest();
  let shownData: string | undefined;

  function show(found: Table | undefined, summary: string): void {
    table.set(found);
    byId("table-summary").textContent = summary;
    fill(byId("table"), found ? [head(found), body(found)] : []);
    const starters = (found?.starters ?? []).map(({ name, spec }) => {
      const start = (): Promise<void> =>
        charts.create(`${charts.name.value}, ${name.toLowerCase()}`, specOnDataOf(spec, session.source.text.value));
      return button("", () => attempt(start), name);
    });
    fill(byId("starters"), [starters.length > 0 && span("quiet", "New chart of it:"), ...starters]);
  }

  async function update(): Promise<void> {
    const text = session.source.text.value;
    if (!parse(text).isWhole || dataText(text) === shownData) return;
    shownData = dataText(text);
    try {
      const found = await asking.run(TYPING_PAUSE, (signal) => server.table(text, signal));
      if (found !== undefined) show(found ?? undefined, found ? summaryOf(found) : "The spec has no data yet.");
    } catch (error) {
      shownData = undefined;
      show(undefined, problemOf(error).message);
    }
  }

  // After each attempt to draw, since a table is most needed when the chart fails.
  session.isBusy.watch(() => session.isBusy.value || void update());
  token.watch(() => (shownData = undefined));
  return table;
}

function summaryOf({ count, rows }: Table): string {
  return counted(count, "row") + (rows.length < count ? `, of which the first ${rows.length} are shown` : "");
}

function head({ columns }: Table): HTMLElement {
  const cells = columns.map(({ name, kind }) =>
    element("th", { scope: "col", className: kind }, name, span("quiet", kind)),
  );
  return element("thead", {}, element("tr", {}, ...cells));
}

function body({ columns, rows }: Table): HTMLElement {
  const cell = (text: string, index: number): HTMLElement => element("td", { className: columns[index]?.kind }, text);
  return element("tbody", {}, ...rows.map((row) => element("tr", {}, ...row.map(cell))));
}
