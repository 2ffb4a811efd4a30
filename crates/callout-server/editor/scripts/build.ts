// Writes bundle/. With --check it writes nothing, and fails if bundle/ is not what the sources give.

import { readFileSync, writeFileSync } from "node:fs";
import { bundle } from "./bundle";

for (const [name, text] of await bundle()) {
  const path = `bundle/${name}`;
  if (!process.argv.includes("--check")) {
    writeFileSync(path, text);
  } else if (readFileSync(path, "utf8") !== text) {
    console.error(`${path} is out of date: run "npm run build", and commit it`);
    process.exitCode = 1;
  }
}
