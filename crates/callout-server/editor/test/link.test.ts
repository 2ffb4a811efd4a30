import assert from "node:assert/strict";
import { test } from "node:test";
import { chartIn, fragmentOf } from "../src/store/link";

const chart = { spec: '{"title": "Größe 😀"} // mine', name: "Sizes", theme: "dark", width: 320, adapt: true };

test("a link holds the text and the settings", async () => {
  const fragment = await fragmentOf(chart);
  assert.match(fragment, /^#chart=[\w-]+$/);
  assert.deepEqual(await chartIn(fragment), chart);
});

test("a link that was cut short says so, and another fragment is no link", async () => {
  await assert.rejects(chartIn((await fragmentOf(chart)).slice(0, -12)), /cut short/);
  assert.equal(await chartIn("#top"), undefined);
});
