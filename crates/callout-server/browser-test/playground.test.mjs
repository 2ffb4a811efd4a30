// Drives the playground in headless Chromium.
// usage: node playground.test.mjs PATH/TO/callout [SCREENSHOT.png]
import assert from "node:assert/strict";
import { execSync, spawn } from "node:child_process";
import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createInterface } from "node:readline";
import { after, beforeEach, test } from "node:test";
import { chromium } from "playwright-core";

const [binary, screenshot] = process.argv.slice(2);
const server = spawn(binary, ["serve", "--port", "0"], { stdio: ["ignore", "ignore", "pipe"] });
process.on("exit", () => server.kill());
const { url } = JSON.parse((await once(createInterface(server.stderr), "line"))[0]);
const executablePath = process.env.CHROMIUM ?? execSync("command -v chromium").toString().trim();
const browser = await chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
const page = await browser.newPage({ viewport: { width: 1280, height: 760 } });
const mishaps = [];
page.on("pageerror", (error) => mishaps.push(error.message));
page.on("request", (request) => request.url().includes(url) || mishaps.push(request.url()));

const shown = (words) => page.locator("#picture text", { hasText: words }).first();
const edit = async (change) => page.fill("#spec", change(await page.inputValue("#spec")));

beforeEach(async () => {
  await page.goto(url);
  await page.locator("#picture > svg").waitFor();
});

after(async () => {
  await browser.close();
  server.kill();
});

test("the picture and the report follow the typing", async () => {
  await page.evaluate(() => document.fonts.ready);
  if (screenshot) await page.screenshot({ path: screenshot });
  await edit((spec) => spec.replace("Heat wave", "<b>Hot</b>"));
  await shown("<b>Hot</b>").waitFor();
  assert.match(await page.locator("#report tbody").innerText(), /placed\s+<b>Hot<\/b>/);
});

test("an error is marked at its line", async () => {
  await edit((spec) => spec.replace('"field": "rides"', '"field": "ridse"'));
  const line = (await page.inputValue("#spec")).split("\n").findIndex((text) => text.includes("ridse")) + 1;
  assert.equal(await page.locator("#gutter .error").innerText(), String(line));
  assert.match(await page.locator("#problems").innerText(), /did you mean "rides"/);
});

test("the width slider brings in the responsive rules", async () => {
  await page.selectOption("#example", "Responsive rules");
  await shown("Commute").waitFor();
  assert.ok(await page.locator("#rules").isHidden());
  await page.fill("#width", "340");
  await page.locator("#rules", { hasText: "transpose" }).waitFor();
  assert.equal((await page.locator("#picture > svg").boundingBox()).width, 340);
});

test("a suggestion is added to the spec and drawn", async () => {
  const before = await page.locator("#report tbody tr").count();
  await page.click("#suggest");
  await page.locator("#suggestions button").first().click();
  await page.locator("#report tbody tr").nth(before).waitFor();
});

test("a hover note shows only while the pointer is on its target", async () => {
  await page.selectOption("#example", "Hover notes");
  const note = shown("Roasts its own");
  await note.waitFor({ state: "attached" });
  const isSeen = () => note.evaluate((text) => text.checkVisibility({ opacityProperty: true, visibilityProperty: true }));
  assert.equal(await isSeen(), false);
  const report = await (await fetch(`${url}report`, { method: "POST", body: await page.inputValue("#spec") })).json();
  const [x, y, width, height] = report.annotations.find(({ text }) => text?.includes("Roasts its own")).targetBox;
  const origin = await page.locator("#picture > svg").boundingBox();
  await page.mouse.move(origin.x + x + width / 2, origin.y + y + height / 2);
  await page.waitForTimeout(300);
  assert.equal(await isSeen(), true);
});

test("each download is a file of its kind", async () => {
  for (const [format, signature] of Object.entries({ png: "PNG", svg: "<svg", pdf: "%PDF", json: "{" })) {
    const [download] = await Promise.all([page.waitForEvent("download"), page.click(`[data-format=${format}]`)]);
    assert.ok((await readFile(await download.path())).subarray(0, 4).includes(signature), format);
  }
});

test("no script failed, and nothing was asked of another host", () => {
  assert.deepEqual(mishaps, []);
});
