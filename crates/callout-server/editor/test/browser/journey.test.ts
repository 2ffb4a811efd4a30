import assert from "node:assert/strict";
import { test } from "node:test";
import { editors, render } from "./page";

const open = await editors();

/** Invented monthly counts. */
function rides(counts: number[]) {
  const rows = counts.map((count, month) => `2024-${String(month + 1).padStart(2, "0")}-01,${count}\n`);
  return `month,rides\n${rows.join("")}`;
}

test("from a CSV file to a spec that the command draws alike, and whose note follows the peak", async () => {
  const editor = await open();
  const { page } = editor;
  await editor.drop("rides.csv", rides([21, 24, 31, 38, 44, 49, 83, 57, 61, 55, 59, 62]));
  await page.locator("#table td", { hasText: "83" }).waitFor();

  await editor.click("Jul 2024: 83");
  assert.equal(await page.locator("#topics h3").first().innerText(), "The peak");
  await editor.choice("Peak: 83").click();
  await editor.shows("Peak: 83");

  await editor.click("Mar 2024: 31");
  await editor.choice("Write a note, with an arrow").click();
  await page.locator("#words-input:focus").waitFor();
  await page.keyboard.type("Lanes open in {month}");
  await page.keyboard.press("Enter");
  await editor.shows("Lanes open in Mar 2024");

  await editor.drag(await editor.where("Sep 2024: 61"), await editor.where("Nov 2024: 59"));
  await editor.choice("Sep 2024 to Nov 2024").click();
  await editor.shows("Nov 2024");

  const peak = await editor.where("Jul 2024: 83");
  await editor.dragNote("Peak", { x: peak.x - 34, y: peak.y });

  await editor.reload();
  const spec = await editor.text();
  const [onPeak, onMarch, onRange] = JSON.parse(spec).annotations;
  assert.deepEqual(onPeak, {
    target: { type: "data-extreme", op: "max" },
    text: { template: "Peak: {rides}", sides: ["left"] },
  });
  assert.deepEqual(onMarch.target, { type: "data-expr", expr: "time(datum.month) == time('2024-03-01')" });
  assert.deepEqual(onRange.target.range, ["2024-09-01", "2024-11-01"]);
  assert.ok(render(spec, "--format", "svg").equals(await editor.download("SVG")));
  assert.ok(render(spec, "--format", "png", "--scale", "2").equals(await editor.download("PNG")));

  await editor.drop("revised.csv", rides([21, 24, 31, 38, 144, 49, 83, 57, 61, 55, 59, 62]));
  await editor.shows("Peak: 144");
  await editor.shows("Lanes open in Mar 2024");
  for (const width of [undefined, "400"]) {
    if (width) await page.fill("#width", width);
    const newPeak = await editor.where("May 2024: 144");
    const note = await editor.middleOf("Peak: 144");
    assert.ok(note.x < newPeak.x - 20 && note.x > newPeak.x - 50 && Math.abs(note.y - newPeak.y) < 8);
  }
});
