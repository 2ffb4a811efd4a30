// Lists errors, warnings and the audit's faults under the picture, and marks the first two in the text.

import { setDiagnostics } from "@codemirror/lint";
import { button, byId, capitalized, element, fill, span } from "../dom";
import type { Schemas } from "../schema/schema";
import type { Fault } from "../server/types";
import type { Session } from "../session";
import { watchAll, type Signal } from "../signal";
import { diagnosticsOf, findingOf, furtherFindings, type Finding } from "../source/marks";
import type { Tabs } from "./tabs";

const MOST_LISTED = 30;
const WAYS_TO_DATA = "drop the file on this page, or start the server with --data-dir or --allowed-base-url";

export function showProblems(session: Session, schemas: Signal<Schemas | undefined>, tabs: Tabs): void {
  const { source } = session;

  function findings(): Finding[] {
    const text = source.text.value;
    const failure = session.failure.value;
    if (!failure) return (session.drawn.value?.warnings ?? []).map((warning) => findingOf(text, warning, "warning"));
    // The server reads no file and no URL unless it was told that it may.
    const help = failure.help ?? (failure.path?.endsWith("/data/url") ? WAYS_TO_DATA : undefined);
    const error = findingOf(text, { ...failure, help }, "error");
    return [error, ...(schemas.value ? furtherFindings(schemas.value, text, error) : [])];
  }

  function findingRow({ severity, message, range }: Finding): HTMLElement {
    const go = (): void => {
      tabs.show("spec");
      if (range) source.goTo(range.from, range.to);
    };
    const kind = range ? `Line ${source.view.state.doc.lineAt(range.from).number}` : capitalized(severity);
    return button(`problem ${severity}`, go, span("kind", kind), span("", capitalized(message)));
  }

  watchAll([session.isBusy, schemas], () => {
    if (session.isBusy.value) return;
    const found = findings();
    const faults = session.current?.report.faults ?? [];
    const rows = [...found.map(findingRow), ...faults.map(faultRow)];
    const more = rows.length - MOST_LISTED;
    fill(byId("problems"), [
      ...rows.slice(0, MOST_LISTED),
      more > 0 && element("p", { className: "quiet" }, `and ${more} more`),
    ]);
    source.view.dispatch(setDiagnostics(source.view.state, diagnosticsOf(found)));
  });
}

function faultRow(fault: Fault, index: number): HTMLElement {
  const light = (isOn: boolean): void => void byId("faults").children[index]?.classList.toggle("lit", isOn);
  const kind = span("kind", capitalized(fault.kind.replaceAll("-", " ")));
  const row = button("problem fault", () => light(true), kind, span("", capitalized(fault.message)));
  row.onpointerenter = row.onfocus = () => light(true);
  row.onpointerleave = row.onblur = () => light(false);
  return row;
}
