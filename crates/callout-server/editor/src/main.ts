// Puts the page together, and opens its first chart.

import { Actions } from "./actions";
import { controlCharts } from "./bar/charts-menu";
import { controlExport } from "./bar/export";
import { Files } from "./bar/files";
import { controlHistory } from "./bar/history";
import { controlSizing } from "./bar/sizing";
import { Frame } from "./canvas/frame";
import { Handles } from "./canvas/handles";
import { pointByKeyboard } from "./canvas/keyboard";
import { pointByMouse } from "./canvas/mouse";
import { WordsBox } from "./canvas/words-box";
import { byId } from "./dom";
import { showChoices } from "./panels/choices";
import { showNote } from "./panels/note";
import { showOverview } from "./panels/overview";
import { showProblems } from "./panels/problems";
import { showRules } from "./panels/rules";
import { showTable } from "./panels/table";
import { Tabs } from "./panels/tabs";
import { Schemas } from "./schema/schema";
import { needsToken, server, token } from "./server/client";
import { Session } from "./session";
import { Signal } from "./signal";
import { completion } from "./source/completion";
import { Source } from "./source/source";
import { Charts } from "./store/charts";
import { chartIn } from "./store/link";
import { attempt, warn } from "./toast";

const schemas = new Signal<Schemas | undefined>(undefined);
const columns = (): string[] => table.value?.columns.map(({ name }) => name) ?? [];
const source = new Source(
  byId("pane-spec"),
  completion(() => schemas.value, columns),
);
const session = new Session(source);
const charts = new Charts(session);
const tabs = new Tabs();
const frame = new Frame(session);
const actions = new Actions(session, new WordsBox(session, frame));
const table = showTable(session, charts);

new Handles(session, frame, actions);
pointByMouse(session, frame);
pointByKeyboard(session, frame);

showChoices(session, actions);
showNote(session, actions);
showOverview(session, actions);
showProblems(session, schemas, tabs);
showRules(session, actions);

new Files(session, charts, actions, tabs);
controlSizing(session);
controlHistory(source, charts);
controlExport(session, charts);

function putDown(): void {
  const wasInPanel = byId("side").contains(document.activeElement);
  session.deselect();
  if (wasInPanel) byId("picture").focus({ preventScroll: true });
}
for (const closer of document.querySelectorAll<HTMLElement>(".deselect")) closer.onclick = putDown;
addEventListener("keydown", (event) => event.key === "Escape" && putDown());

const tokenInput = byId<HTMLInputElement>("token");
tokenInput.onchange = () => token.set(tokenInput.value);
needsToken.watch(() => (byId("login").hidden = false));

/** Opens the chart in the address, if there is one. It is then the user's own, and the address no longer stands for it. */
async function openLink(): Promise<boolean> {
  const linked = await chartIn(location.hash).catch((error: Error) => warn(error.message));
  if (!linked) return false;
  const { name, spec, ...settings } = linked;
  await charts.create(name, spec, settings);
  history.replaceState(null, "", location.pathname + location.search);
  return true;
}
addEventListener("hashchange", () => attempt(openLink));

attempt(async () => {
  const examples = await server.examples();
  controlCharts(charts, examples);
  const [name = "Chart", text = "{}"] = Object.entries(examples)[0] ?? [];
  if (!(await openLink()) && !(await charts.resume())) await charts.create(name, text, {}, true);
  schemas.set(new Schemas(...(await server.schemas())));
});
