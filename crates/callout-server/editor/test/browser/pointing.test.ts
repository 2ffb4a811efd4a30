import assert from "node:assert/strict";
import { test } from "node:test";
import { editors } from "./page";

const open = await editors();

test("a stack, a piece and a legend entry each have their own choices", async () => {
  const editor = await open("Stacked bars");
  await editor.click("Bread, Q2: 45", 0, -8);
  await editor.choice("105").click();
  await editor.shows("105");
  await editor.click("Coffee, Q3: 36", 0, 10);
  await editor.choice("Give its share").click();
  await editor.shows("31%");
  await editor.click("Cakes in the legend");
  await editor.choice("Cakes: 142 in all").click();
  await editor.shows("142");
  assert.deepEqual(
    (await editor.annotations()).map(({ target }) => target),
    [
      { type: "data-expr", expr: "datum.quarter == 'Q2'", whole: "stack" },
      { type: "data-expr", expr: "datum.quarter == 'Q3' && datum.product == 'Coffee'" },
      { type: "data-expr", expr: "datum.product == 'Cakes'", whole: "series" },
    ],
  );
});

test("a click between a line's points means the line, and a choice is previewed before it is made", async () => {
  const editor = await open("Several lines");
  const before = await editor.text();
  const [from, to] = [await editor.where("Science, 2022: 305"), await editor.where("Science, 2023: 398")];
  await editor.page.mouse.click((from.x + to.x) / 2, (from.y + to.y) / 2);
  await editor.choice("Give its change").hover();
  await editor.page.locator(".previewing #picture text", { hasText: "+120% since 2017" }).first().waitFor();
  await editor.page.keyboard.press("Escape");
  await editor.page.locator("#frame:not(.previewing)").waitFor();
  assert.equal(await editor.text(), before);
});

test("a note that is dragged far gets an anchor, an offset and an arrow, and can be let go again", async () => {
  const editor = await open();
  await editor.click("Jul: 91");
  await editor.choice("Peak: 91").click();
  await editor.shows("Peak: 91");
  const peak = await editor.where("Jul: 91");
  const goal = { x: peak.x - 150, y: peak.y + 60 };
  await editor.dragNote("Peak", goal);
  const landed = await editor.middleOf("Peak");
  assert.ok(Math.hypot(landed.x - goal.x, landed.y - goal.y) < 2);
  const { text, connector } = (await editor.annotations())[1];
  assert.deepEqual([Object.keys(text), connector], [["template", "position", "dx", "dy"], {}]);
  await editor.page.click("#note-free");
  await editor.settled();
  assert.deepEqual((await editor.annotations())[1].text, { template: "Peak: {rides}" });
});

test("one of many labels is dragged alone, and with Shift they all go", async () => {
  const editor = await open("Labelled scatterplot");
  const fenwick = await editor.where(/Fenwick/);
  await editor.dragNote("Fenwick", { x: fenwick.x + 90, y: fenwick.y + 30 });
  const [others, own] = await editor.annotations();
  assert.deepEqual([others.target.filter, others.text], ["!(datum.town == 'Fenwick')", { field: "town" }]);
  assert.deepEqual([own.target.filter, own.connector], ["datum.town == 'Fenwick'", {}]);

  await editor.page.click("#undo");
  await editor.settled();
  await editor.page.keyboard.down("Shift");
  await editor.dragNote("Fenwick", { x: fenwick.x + 90, y: fenwick.y + 30 });
  const [all, ...more] = await editor.annotations();
  assert.deepEqual([all.target, "position" in all.text, more], [{ type: "marks" }, true, []]);
});

test("words stay text, and words that cannot be drawn stay in their box", async () => {
  const editor = await open();
  const { page } = editor;
  await editor.note("Bridge").click();
  await page.locator("#words-input").fill("{nonsense}");
  await page.keyboard.press("Enter");
  await page.locator("#reads .failed", { hasText: "nonsense" }).waitFor();
  await page.locator("#words-input").fill("<img src=x> until ");
  await page.locator(".chip", { hasText: "{max}" }).click();
  await page.keyboard.press("Enter");
  await editor.shows("<img");
  assert.equal(await page.locator("#note-title").innerText(), "<img src=x> until Nov");
  assert.equal(await page.locator("img[src=x]").count(), 0);
});

test("the keyboard alone adds, rewrites, moves and deletes a note, and brushes a range", async () => {
  const editor = await open();
  const { page } = editor;
  const press = async (...keys: string[]) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  await page.locator("#theme").focus();
  await press("Tab", "ArrowRight", "ArrowRight");
  assert.equal(await page.locator("#spoken").textContent(), "Mar: 31");
  await press("Enter");
  await page.locator(".offer:focus").waitFor();
  await press("ArrowDown", "Enter");
  await page.locator(".handle:focus", { hasText: "Mar: 31" }).waitFor();
  await press("Enter");
  await page.locator("#words-input:focus").fill("Spring");
  await press("Enter");
  await page.locator(".handle:focus", { hasText: "Spring" }).waitFor();

  const before = await editor.middleOf("Spring");
  await press("Shift+ArrowUp");
  await page.locator("#toast", { hasText: "The note now" }).waitFor();
  await editor.settled();
  assert.ok(Math.abs((await editor.middleOf("Spring")).y - (before.y - 32)) < 4);
  await press("Delete");
  await editor.note("Spring").waitFor({ state: "detached" });
  await editor.settled();
  await press("Shift+ArrowRight", "Shift+ArrowRight", "Enter");
  await editor.choice("Mar to May").waitFor();
});

test("on a phone nothing is wider than the screen, and a tap brings up the choices", async () => {
  const editor = await open(undefined, { viewport: { width: 360, height: 700 }, hasTouch: true });
  const { x, y } = await editor.where("Jul: 91");
  await editor.page.touchscreen.tap(x + 3, y + 3);
  await editor.choice("Peak: 91").tap();
  await editor.shows("Peak: 91");
  assert.equal(await editor.page.evaluate(() => document.documentElement.scrollWidth), 360);
});

test("a suggestion is offered in finished words", async () => {
  const editor = await open("Several lines");
  const suggestion = editor.page.locator("#suggestions .offer").first();
  const words = await suggestion.locator(".says").innerText();
  assert.doesNotMatch(words, /[{}]/);
  await suggestion.click();
  await editor.page.locator(".handle").first().waitFor();
  assert.equal((await editor.annotations()).length, 1);
});

test("a hover note shows only while the pointer is on its target", async () => {
  const editor = await open("Hover notes");
  const note = editor.page.locator("#picture text", { hasText: "Roasts its own" }).first();
  const isSeen = () =>
    note.evaluate((text) => text.checkVisibility({ opacityProperty: true, visibilityProperty: true }));
  assert.equal(await isSeen(), false);
  const { x, y } = await editor.where(/Roasts its own/);
  await editor.page.mouse.move(x, y);
  await note.evaluate((text) =>
    Promise.all((text.getRootNode() as ShadowRoot).getAnimations().map((it) => it.finished)),
  );
  assert.equal(await isSeen(), true);
});
