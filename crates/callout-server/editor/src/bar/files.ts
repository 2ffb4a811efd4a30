// Takes a file that is dropped or picked: a spec is opened, and a table becomes the chart's data.

import type { Actions } from "../actions";
import { byId, counted } from "../dom";
import type { Tabs } from "../panels/tabs";
import { Refusal, server } from "../server/client";
import type { Session } from "../session";
import { dataOf, isSpec, replaceData, specOf } from "../spec/data";
import type { Charts } from "../store/charts";
import { attempt, hush, tell, warn } from "../toast";

export class Files {
  constructor(
    private readonly session: Session,
    private readonly charts: Charts,
    private readonly actions: Actions,
    private readonly tabs: Tabs,
  ) {
    const picker = byId<HTMLInputElement>("picker");
    picker.onchange = () => {
      this.take([...(picker.files ?? [])]);
      picker.value = "";
    };
    for (const opener of document.querySelectorAll<HTMLElement>(".pick-file")) {
      opener.onclick = () => {
        byId("charts-menu").hidePopover();
        picker.click();
      };
    }
    this.listenForDrops();
  }

  private listenForDrops(): void {
    const sheet = byId("drop");
    addEventListener("dragover", (event) => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      sheet.hidden = false;
    });
    addEventListener("dragleave", (event) => (sheet.hidden ||= event.relatedTarget === null));
    addEventListener("drop", (event) => {
      sheet.hidden = true;
      if (!event.dataTransfer?.files.length) return;
      event.preventDefault();
      this.take([...event.dataTransfer.files]);
    });
  }

  private take([file, ...others]: File[]): void {
    // Whatever is said of an earlier file would seem to be about this one.
    hush();
    if (others.length > 0) warn("Drop one file at a time.");
    else if (file?.type.startsWith("image/")) warn(`The file ${file.name} is a picture. Drop a table or a spec.`);
    else if (file) attempt(() => this.open(file));
  }

  private async open(file: File): Promise<void> {
    const name = file.name.replace(/(\.v[gl])?\.[^.]*$/, "");
    const read = await server.readFile(file);
    if (isSpec(read.text)) {
      await this.charts.create(name, read.text);
      return this.tabs.show("spec");
    }
    if (!read.table) throw new Refusal(read.error);

    const data = dataOf(read);
    const rows = `${counted(read.table.count, "row")} of ${file.name}`;
    const before = this.session.source.text.value;
    if (this.charts.state.value !== "untouched" && (await this.draws(() => replaceData(before, data)))) {
      this.session.source.edit((text) => replaceData(text, data));
      this.actions.tellUndoable(`The chart now shows the ${rows}.`);
    } else {
      const starter = read.table.starters[0]?.spec ?? { mark: "point", encoding: {} };
      const kept = this.charts.state.value === "untouched" ? "" : " Your other chart is under Charts.";
      await this.charts.create(name, specOf(starter, data));
      tell(`Made a first chart of the ${rows}.${kept}`);
    }
    this.tabs.show("data");
    if (read.warnings.length > 0) warn(`Read with a warning: ${read.warnings.join("; ")}`);
  }

  /** Whether the open chart works with other data, as it does if that has its fields. */
  private async draws(spec: () => string): Promise<boolean> {
    try {
      await server.preview({ spec: spec() });
      return true;
    } catch {
      return false;
    }
  }
}
