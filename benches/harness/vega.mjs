// Answers one JSON request a line with Vega's own output. Text is measured as a browser measures it.
import process from "node:process";
import { createInterface } from "node:readline";
import { GlobalFonts } from "canvas";
import * as vega from "vega";
import { compile } from "vega-lite";

const [fonts, base] = process.argv.slice(2);
for (const face of ["Regular", "Bold", "Italic", "BoldItalic"]) {
  GlobalFonts.registerFromPath(`${fonts}/LiberationSans-${face}.ttf`, "sans-serif");
}

async function answer({ spec, want }) {
  const compiled = spec.marks ? spec : compile(spec, { logger: vega.logger(vega.None) }).spec;
  const loader = vega.loader({ baseURL: `${base}/` });
  loader.http = (url) => Promise.reject(new Error(`only local files are read, not ${url}`));
  const view = new vega.View(vega.parse(compiled), { renderer: "none", loader, logLevel: vega.None });
  await view.runAsync();
  const result = want === "svg" ? await view.toSVG() : JSON.parse(view.scenegraph().toJSON());
  view.finalize();
  return result;
}

for await (const line of createInterface({ input: process.stdin })) {
  const reply = await answer(JSON.parse(line)).then(
    (ok) => ({ ok }),
    (error) => ({ error: String(error) }),
  );
  process.stdout.write(`${JSON.stringify(reply)}\n`);
}
