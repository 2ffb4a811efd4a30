// The responsive rules that shaped the picture.

import type { Actions } from "../actions";
import { byId, element, fill } from "../dom";
import { print } from "../json/print";
import type { Session } from "../session";
import { watchAll } from "../signal";
import { addRules } from "../spec/rules";
import { attempt } from "../toast";

export function showRules(session: Session, actions: Actions): void {
  watchAll([session.drawn], () => {
    const drawn = session.drawn.value;
    const sets = drawn?.rules.filter((rules) => rules.transformations.length > 0) ?? [];
    const count = sets.flatMap((rules) => rules.transformations).length;
    byId("rule-count").textContent = count > 0 ? String(count) : "";
    byId("no-rules").hidden = count > 0;
    byId("keep-rules").hidden = count === 0 || !drawn?.chart.adapt;
    const parts = sets.flatMap(({ name, transformations }) => [
      element("h3", {}, name ?? "Rules in force"),
      ...transformations.map((rule) => element("pre", {}, print(rule))),
    ]);
    fill(byId("rule-list"), parts);
  });

  byId("keep-rules").onclick = () =>
    attempt(() => {
      const drawn = session.current;
      const width = drawn?.chart.width;
      if (!drawn || width === undefined) return;
      const transformations = drawn.rules.flatMap((rules) => rules.transformations);
      session.source.edit((text) => addRules(text, width, transformations));
      session.settings.set({ ...session.settings.value, adapt: false });
      actions.tellUndoable(`The spec now has these rules for widths up to ${width} px.`);
    });
}
