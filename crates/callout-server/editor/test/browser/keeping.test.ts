import assert from "node:assert/strict";
import { test } from "node:test";
import { Editor, editors, render, serve } from "./page";

const open = await editors();

async function reword(editor: Editor, from: string, to: string) {
  await editor.note(from).click();
  await editor.page.locator("#words-input").fill(to);
  await editor.page.keyboard.press("Enter");
  await editor.shows(to);
}

test("an example or a file of other fields opens beside the user's chart", async () => {
  const editor = await open();
  await reword(editor, "Bridge", "Mine");
  await editor.menu("Charts", "Stacked bars");
  await editor.shows("Bread");
  await editor.menu("Charts", "Notes on a line");
  await editor.shows("Mine");
  await editor.drop("pets.json", '[{"pet": "Cat", "kg": 4}, {"pet": "Dog", "kg": 19}]');
  await editor.shows("Dog");
  await editor.reload();
  await editor.shows("Dog");
  await editor.menu("Charts", "Notes on a line");
  await editor.shows("Mine");
});

test("a spec is opened, and a file that is no table is refused by name", async () => {
  const editor = await open();
  await editor.drop("book.xlsx", Buffer.from("PK\x03\x04\x14\0\0\0", "latin1"));
  await editor.page.locator("#toast.failed", { hasText: /book\.xlsx/i }).waitFor();
  await editor.drop("chart.png", await editor.download("PNG"), "image/png");
  await editor.page.locator("#toast.failed", { hasText: "chart.png is a picture" }).waitFor();
  await editor.shows("Bridge closed");
  const spec = '{"title": "Größe", "data": {"values": [1]}, "mark": "point"} // mine';
  await editor.drop("mine.vl.json", Buffer.from(`\ufeff${spec}`, "utf16le"));
  await editor.shows("Größe");
  assert.equal(await editor.text(), spec);
  assert.equal(await editor.page.locator("#toast").innerText(), "");
});

test("a spec whose file the server may not read says how to supply it", async () => {
  const editor = await open();
  await editor.drop("pets.json", '{"data": {"url": "pets.csv"}, "mark": "bar", "encoding": {"x": {"field": "pet"}}}');
  await editor.page.locator("#problems .error", { hasText: "drop the file on this page" }).waitFor();
  await editor.drop("pets.csv", "pet\nCat\nDog");
  await editor.shows("Dog");
});

test("a note that a rule has moved under the chart is listed in its finished words", async () => {
  const editor = await open();
  const spec = JSON.parse(await editor.text());
  spec.annotations = [{ target: { type: "data-extreme", op: "max" }, text: { template: "Peak: {rides}" } }];
  const outside = { specifier: { role: "annotation" }, action: "reposition", option: { external: true } };
  spec.responsive = [{ metadata: { maxWidth: 400 }, transformations: [outside] }];
  await editor.paste(JSON.stringify(spec));
  await editor.page.fill("#width", "340");
  await editor.shows("1. Peak: 91");
  assert.equal(await editor.page.locator("#note-list").innerText(), "Peak: 91");
});

test("two tabs that change one chart both keep their changes", async () => {
  const first = await open();
  await reword(first, "Bridge", "Shared");
  const second = await Editor.inTab(await first.page.context().newPage(), first.page.url());
  await reword(second, "Shared", "Second");
  await first.page.bringToFront();
  await reword(first, "Shared", "First");
  await Promise.all([first.reload(), second.reload()]);
  await Promise.all([first.shows("First"), second.shows("Second")]);
});

test("a link carries the spec and the settings to another browser", async () => {
  const sender = await open();
  await reword(sender, "Bridge", "Sent");
  await sender.page.selectOption("#theme", "dark");
  const receiver = await open();
  await receiver.page.goto(await sender.copy("Copy a link"));
  await receiver.shows("Sent");
  await receiver.reload();
  assert.ok((await receiver.download("SVG")).equals(await sender.download("SVG")));
});

test("downloads and the Python program have the rules in force", async () => {
  const editor = await open("Responsive rules");
  const { page } = editor;
  await page.selectOption("#theme", "minimal");
  await page.fill("#width", "340");
  await page.click("#tab-rules");
  await page.locator("#rule-list", { hasText: "transpose" }).waitFor();
  assert.ok(render(await editor.text(), "--format", "svg").equals(await editor.download("SVG")));
  assert.match((await editor.download("Rules in force")).toString(), /"transpose"/);
  assert.ok((await editor.download("PDF")).subarray(0, 4).includes("%PDF"));
  assert.match(await editor.copy("Copy as Python"), /callout\.draw\(spec, theme="minimal", width=340, scale=2\)/);
});

test("the rules that callout finds for a width can be kept in the spec", async () => {
  const editor = await open("Stacked bars");
  const { page } = editor;
  await page.fill("#width", "240");
  await page.check("#adapt");
  await page.click("#tab-rules");
  await editor.settled();
  const adapted = await editor.download("SVG");
  assert.ok(render(await editor.text(), "--format", "svg").equals(adapted));
  await page.click("#keep-rules");
  await editor.settled();
  assert.ok(render(await editor.download("Spec as written"), "--format", "svg", "--width", "240").equals(adapted));
});

test("a server with a token asks for it", async (context) => {
  const guarded = await serve("--token", "invented");
  context.after(guarded.stop);
  const editor = await Editor.inTab(await (await open()).page.context().newPage(), guarded.url);
  await editor.page.fill("#token", "invented");
  await editor.page.keyboard.press("Enter");
  await editor.shows("Bridge closed");
  await editor.page.selectOption("#theme", "dark");
});
