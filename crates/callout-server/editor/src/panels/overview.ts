// The side panel's lists: the chart's notes, and suggestions for more.

import type { Actions } from "../actions";
import { handleOf } from "../canvas/handles";
import { button, byId, capitalized, fill, span } from "../dom";
import { Latest, server } from "../server/client";
import type { Entry } from "../server/types";
import type { Session } from "../session";
import { watchAll } from "../signal";
import { hasEffect } from "../spec/annotations";
import { readWords } from "../spec/words";
import { offerButton, walkByArrows } from "./offers";

const SUGGESTING_PAUSE = 200;
const EFFECTS = ["highlight", "enclosure", "indicator", "inset", "glyph", "connector"];

/** An annotation's words, or else what it draws. */
export function describe(session: Session, entry: Entry): string {
  const path = session.written(entry.path);
  const effect = EFFECTS.find((key) => path && hasEffect(session.drawn.value?.chart.spec ?? "", path, key));
  const written = path && readWords(session.drawn.value?.chart.spec ?? "", path);
  return (
    entry.text ?? session.drawn.value?.descriptions[entry.path] ?? (written || capitalized(effect ?? "annotation"))
  );
}

export function showOverview(session: Session, actions: Actions): void {
  walkByArrows(byId("overview"));
  watchAll([session.pointing, session.note, session.drawn], () => {
    const hasNote = session.drawn.value?.report.annotations.some((entry) => entry.path === session.note.value?.path);
    byId("overview").hidden = session.pointing.value !== undefined;
    byId("welcome").hidden = Boolean(hasNote);
  });
  watchAll([session.drawn], () => listNotes(session));

  const suggesting = new Latest();
  watchAll([session.drawn], () => {
    const chart = session.drawn.value?.chart;
    const show = (rows: HTMLElement[]): void => {
      fill(byId("suggestion-list"), rows);
      byId("suggestions").hidden = rows.length === 0;
    };
    show([]);
    if (!chart) return suggesting.cancel();
    suggesting
      .run(SUGGESTING_PAUSE, (signal) => server.suggest(chart, signal))
      .then(
        (found) =>
          found &&
          show(
            found.map(({ kind, text = "", view = "", annotation }) =>
              offerButton(actions, { view, annotation }, capitalized(kind), text),
            ),
          ),
      )
      // Nobody has asked for suggestions, and whatever keeps them away shows when the chart is drawn.
      .catch(() => show([]));
  });
}

function listNotes(session: Session): void {
  const byPath = Map.groupBy(session.drawn.value?.report.annotations ?? [], (entry) => entry.path);
  const rows = [...byPath].map(([path, entries]) => {
    const [first] = entries;
    const troubled = entries.find((entry) => entry.status !== "placed");
    const select = (): void => {
      session.select({ path, instance: 0 });
      (handleOf({ path, instance: 0 }) ?? byId("note-words")).focus({ preventScroll: true });
    };
    return button(
      "row",
      select,
      span("label", first && describe(session, first)),
      entries.length > 1 && span("quiet", `and ${entries.length - 1} more`),
      troubled && span("badge", troubled.status.replace("-", " ")),
    );
  });
  fill(byId("note-list"), rows);
  byId("notes").hidden = rows.length === 0;
}
