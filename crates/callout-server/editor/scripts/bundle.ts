// Makes the files that the server holds.

import { readdirSync, readFileSync } from "node:fs";
import { basename } from "node:path";
import { build } from "esbuild";
import { licences } from "./licences";
import { vegaLiteSchema } from "./vega-lite";

/** Each file's text, by its name. */
export async function bundle(): Promise<Map<string, string>> {
  const { outputFiles, metafile } = await build({
    entryPoints: [
      { in: "src/main.ts", out: "editor" },
      { in: "src/styles/index.css", out: "editor" },
    ],
    bundle: true,
    minify: true,
    format: "esm",
    target: "es2023",
    mainFields: ["module", "main"],
    external: ["*.ttf"],
    banner: { js: "/* The licences of the packages in this file are in licences.txt. */" },
    outdir: "bundle",
    write: false,
    metafile: true,
  });
  const packages = Object.keys(metafile.inputs).flatMap(
    (path) => /node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(path)?.[1] ?? [],
  );
  return new Map([
    ...outputFiles.map((file) => [basename(file.path), file.text] as const),

    ["examples.json", examples()],
    ["vega-lite.json", vegaLiteSchema()],
    ["licences.txt", licences([...packages, "vega-lite"])],
  ]);
}

/** The text of each example by its name, which is that of its file: `1-notes-on-a-line.json`. */
function examples(): string {
  const entries = readdirSync("examples")
    .sort()
    .map((file) => {
      const words = basename(file, ".json").split("-").slice(1).join(" ");
      return [words.charAt(0).toUpperCase() + words.slice(1), readFileSync(`examples/${file}`, "utf8")];
    });
  return JSON.stringify(Object.fromEntries(entries));
}
