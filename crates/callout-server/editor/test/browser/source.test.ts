import assert from "node:assert/strict";
import { test } from "node:test";
import { editors } from "./page";

const open = await editors();

const SPEC = `// Invented rain
{ "data" : {"values": [{"day": "Mon", "rain": 4.0}, {"day": "Tue", "rain": 19}, {"day": "Wed", "rain": NaN}]},
\t"mark": "bar",   "width": 2e2,
\t"encoding": {"x": {"field": "day"}, "y": {"field": "rain", "type": "quantitative"}}, // mine
}`;

test("an edit by pointing leaves the rest of the text, and is one step to undo, after a reload too", async () => {
  const editor = await open();
  await editor.paste(SPEC);
  await editor.click("Tue: 19", 0, 10);
  await editor.choice("Highest: 19").click();
  await editor.shows("Highest");
  const edited = await editor.text();
  assert.ok(edited.startsWith(SPEC.slice(0, -1) + '\t"annotations": [\n\t\t{'), edited);
  await editor.reload();
  await editor.page.keyboard.press("ControlOrMeta+z");
  assert.equal(await editor.text(), SPEC);
  await editor.page.click("#redo");
  assert.equal(await editor.text(), edited);
});

test("an error is marked at its place, and the schema finds those after it", async () => {
  const editor = await open();
  const notes =
    '"annotations": [{"target": {"type": "data-extreme", "op": "top"}},\n{"text": {"text": "a", "dx": "4"}}]}';
  await editor.paste(SPEC.replace(/}$/, notes));
  await editor.page.locator("#problems .error").nth(1).waitFor();
  const [first, second, ...more] = await editor.page.locator("#problems .error").allInnerTexts();
  assert.match(first, /Line 5\s.*top/);
  assert.match(second, /Line 6\s+Expected a number/);
  assert.deepEqual(more, []);
  assert.deepEqual(await editor.page.locator(".cm-lintRange-error").allInnerTexts(), ['"op": "top"', '"4"']);
});

test("completion knows Vega-Lite, the annotations and the data's columns", async () => {
  const editor = await open();
  const { page } = editor;
  const complete = async (typed: string, wanted: string) => {
    await page.keyboard.type(typed);
    await page.locator(".cm-tooltip-autocomplete [aria-selected]", { hasText: wanted }).click();
  };
  await editor.paste(SPEC);
  await page.locator("#table th", { hasText: "rain" }).waitFor({ state: "attached" });
  await page.keyboard.press("ArrowLeft");
  await complete('"padd', "padding");
  await complete('5, "annot', "annotations");
  await complete('[{"targ', "target");
  await complete('{"typ', "type");
  await complete('"data-ext', "data-extreme");
  await complete(', "op": "mi', "min");
  await complete(', "field": "ra', "rain");
  const typed = '"padding": 5, "annotations": [{"target": {"type": "data-extreme", "op": "min", "field": "rain"}}]';
  assert.ok((await editor.text()).includes(typed), await editor.text());
});

test("the audit's faults are marked on the picture", async () => {
  const editor = await open();
  await editor.paste(SPEC.replace(/}$/, '"title": {"text": "Faint", "color": "#eee"}}'));
  await editor.page.locator("#problems .fault", { hasText: "Too faint" }).waitFor();
  const mark = await editor.page.locator("#faults .fault").boundingBox();
  const title = await editor.page.locator("#picture text", { hasText: "Faint" }).boundingBox();
  assert.ok(Math.abs(mark.x + mark.width / 2 - title.x - title.width / 2) < 3 && Math.abs(mark.y - title.y) < 6);
});

test("on a narrow screen, an undo leaves the picture in sight and withdraws its offer", async () => {
  const editor = await open(undefined, { viewport: { width: 375, height: 640 } });
  const { page } = editor;
  await editor.note("Bridge").focus();
  await page.keyboard.press("Delete");
  await page.locator("#toast", { hasText: "Deleted the note" }).waitFor();
  const before = await page.locator("#picture").boundingBox();
  await page.click("#undo");
  await editor.shows("Bridge closed");
  assert.deepEqual(await page.locator("#picture").boundingBox(), before);
  assert.equal(await page.locator("#toast").innerText(), "");
});
