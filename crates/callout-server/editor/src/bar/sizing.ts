// The width, the theme, and whether to adapt the chart to its width.

import { byId, fill } from "../dom";
import { server, token } from "../server/client";
import type { Settings } from "../server/types";
import type { Session } from "../session";
import { Signal, watchAll } from "../signal";

export function controlSizing(session: Session): void {
  const width = byId<HTMLInputElement>("width");
  const adapt = byId<HTMLInputElement>("adapt");
  const theme = byId<HTMLSelectElement>("theme");
  const themes = new Signal<string[]>([]);
  const set = (change: Settings): void => session.settings.set({ ...session.settings.value, ...change });

  width.oninput = () => set({ width: width.valueAsNumber });
  byId("own-width").onclick = () => set({ width: undefined, adapt: false });
  adapt.onchange = () => set({ adapt: adapt.checked, width: width.valueAsNumber });
  theme.onchange = () => set({ theme: theme.value || undefined });

  watchAll([themes], () => fill(theme, [new Option("Default", ""), ...themes.value.map((name) => new Option(name))]));
  watchAll([session.settings, session.drawn, themes], () => {
    const settings = session.settings.value;
    const report = session.drawn.value?.report;
    width.value = String(settings.width ?? report?.width ?? width.value);
    adapt.checked = Boolean(settings.adapt);
    theme.value = settings.theme ?? "";
    byId<HTMLButtonElement>("own-width").disabled = settings.width === undefined;
    byId("size").textContent = report ? `${Math.round(report.width)} × ${Math.round(report.height)}` : "";
  });
  // Without the token this fails as the picture does, which then says so.
  watchAll(
    [token],
    () =>
      void server.themes().then(
        (names) => themes.set(names),
        () => themes.set([]),
      ),
  );
}
