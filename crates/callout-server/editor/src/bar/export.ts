// Downloads, the link and the Python program. Each gives the chart as it is shown: with its theme, width and rules.

import { byId, element } from "../dom";
import { print } from "../json/print";
import { walkByArrows } from "../panels/offers";
import { server } from "../server/client";
import type { Session } from "../session";
import { watchAll } from "../signal";
import { asPython } from "../spec/python";
import type { Charts } from "../store/charts";
import { fragmentOf } from "../store/link";
import { attempt, tell } from "../toast";

export function controlExport(session: Session, charts: Charts): void {
  const menu = byId("export-menu");
  const fileName = (extension: string): string =>
    `${
      charts.name.value
        .replace(/[^\p{L}\p{N}]+/gu, "-")
        .replace(/^-|-$/g, "")
        .toLowerCase() || "chart"
    }.${extension}`;
  const hasSettings = (): boolean => session.chart.theme !== undefined || session.chart.width !== undefined;
  const image = async (format: string, scale = 1): Promise<void> =>
    download(await server.image(session.chart, format, scale), fileName(format));

  const commands: Record<string, () => unknown> = {
    png: () => image("png", 2),
    svg: () => image("svg"),
    pdf: () => image("pdf"),
    spec: async () =>
      download(hasSettings() ? await server.plainSpec(session.chart) : session.chart.spec, fileName("json")),
    written: () => download(session.chart.spec, fileName("json")),
    rules: async () => {
      const transformations = (await session.settled())?.rules.flatMap((rules) => rules.transformations);
      if (transformations) download(`${print({ transformations })}\n`, fileName("rules.json"));
    },
    python: () => copy(asPython(session.chart.spec, session.chart, fileName("png")), "the Python program"),
    link: async () => {
      const fragment = await fragmentOf({ ...session.chart, name: charts.name.value });
      await copy(new URL(fragment, location.href).href, "a link that holds the whole chart");
    },
  };
  for (const [name, run] of Object.entries(commands)) {
    byId(`export-${name}`).onclick = () => {
      menu.hidePopover();
      attempt(run);
    };
  }
  watchAll([session.drawn, session.settings], () => {
    byId("export-written").hidden = !hasSettings();
    byId("spec-detail").textContent = hasSettings() ? "with the theme, width and rules" : "JSON";
    byId("export-rules").hidden = !session.drawn.value?.rules.some((rules) => rules.transformations.length > 0);
  });
  walkByArrows(menu);
}

function download(content: Blob | string, name: string): void {
  const link = element("a", { href: URL.createObjectURL(new Blob([content])), download: name });
  link.click();
  URL.revokeObjectURL(link.href);
}

async function copy(text: string, what: string): Promise<void> {
  try {
    await navigator.clipboard.writeText(text);
    tell(`Copied ${what}.`);
  } catch {
    // A page that is served over plain HTTP has no clipboard.
    const area = byId<HTMLTextAreaElement>("copy-text");
    area.value = text;
    byId<HTMLDialogElement>("copy").showModal();
    area.select();
  }
}
