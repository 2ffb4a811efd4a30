// Serves the page from its sources, and passes all else to a running `callout serve`. Each reload bundles them anew.
// usage: npm run dev -- [URL of callout] [PORT]

import { readFileSync } from "node:fs";
import { createServer, request, type IncomingMessage, type ServerResponse } from "node:http";
import { extname } from "node:path";
import { bundle } from "./bundle";

const TYPES: Record<string, string> = { ".html": "text/html", ".css": "text/css", ".js": "text/javascript" };
const [callout = "http://127.0.0.1:3000/", port = "3001"] = process.argv.slice(2);
let files = new Map<string, string>();

async function answer(incoming: IncomingMessage, outgoing: ServerResponse): Promise<void> {
  const { url = "/", method, headers } = incoming;
  if (url === "/") files = (await bundle()).set("index.html", readFileSync("index.html", "utf8"));
  const name = url === "/" ? "index.html" : url.replace("/editor/", "");
  const text = files.get(name);
  if (text !== undefined) {
    outgoing.writeHead(200, { "content-type": `${TYPES[extname(name)] ?? "text/plain"}; charset=utf-8` }).end(text);
    return;
  }
  const passed = request(callout, { path: url, method, headers }, (response) => {
    response.pipe(outgoing.writeHead(response.statusCode ?? 502, response.headers));
  });
  incoming.pipe(passed.on("error", () => outgoing.destroy()));
}

createServer((incoming, outgoing) => {
  answer(incoming, outgoing).catch((error: unknown) => outgoing.writeHead(500).end(String(error)));
}).listen(Number(port), "127.0.0.1", () => console.log(`http://127.0.0.1:${port}/`));
