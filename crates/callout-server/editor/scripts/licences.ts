// Gathers the licence notices of the packages that the bundle holds.

import { readdirSync, readFileSync } from "node:fs";

export function licences(packages: string[]): string {
  const notices = [...new Set(packages)].sort().map((name) => {
    const folder = `node_modules/${name}`;
    const file = readdirSync(folder).find((file) => /^licen[cs]e/i.test(file));
    if (file === undefined) throw new Error(`${name} has no licence file`);
    const { version } = JSON.parse(readFileSync(`${folder}/package.json`, "utf8")) as { version: string };
    const notice = readFileSync(`${folder}/${file}`, "utf8").replaceAll("\r\n", "\n").trim();
    return `==== ${name} ${version} ====\n\n${notice}\n`;
  });
  return ["callout's editor holds these packages, or of vega-lite its schema, shortened.\n", ...notices].join("\n");
}
