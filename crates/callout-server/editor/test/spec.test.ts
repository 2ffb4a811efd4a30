import assert from "node:assert/strict";
import { test } from "node:test";
import { addAnnotation, removeAnnotation, setTextKeys, setTextStyle } from "../src/spec/annotations";
import { dataOf, isSpec, replaceData } from "../src/spec/data";
import { asPython } from "../src/spec/python";
import { readWords, writeWords } from "../src/spec/words";

const FIRST = ["annotations", 0];
const withText = (text: string) => `{"annotations": [{"target": "a", "text": ${text}}]}`;

test("a first annotation gets a list before the data, which goes again with it", () => {
  const spec = '{\n  "mark": "bar", // mine\n  "data": {"values": [1.0]}\n}';
  const { text, pointer } = addAnnotation(spec, "", { text: "Hi" });
  assert.equal(text, spec.replace("mine\n", 'mine\n  "annotations": [\n    {"text": "Hi"}\n  ],\n'));
  assert.equal(pointer, "/annotations/0");
  assert.equal(removeAnnotation(text, FIRST), spec);
});

test("an annotation goes to its own view, or to the top if the text has no such view", () => {
  const spec = '{"hconcat": [{"mark": "bar"}, {"annotations": {"text": "a"}}]}';
  const { text, pointer } = addAnnotation(spec, "/hconcat/1", { text: "b" });
  assert.equal(text, '{"hconcat": [{"mark": "bar"}, {"annotations": [{"text": "a"}, {"text": "b"}]}]}');
  assert.equal(pointer, "/hconcat/1/annotations/1");
  assert.equal(addAnnotation(spec, "/spec", {}).pointer, "/annotations/0");
});

test("a string becomes an object to take a place, and a string again without one", () => {
  const placed = setTextKeys(withText('"caf\\u00e9"'), FIRST, { sides: ["left"], dx: null });
  assert.equal(placed, withText('{"text": "caf\\u00e9", "sides": ["left"]}'));
  assert.equal(setTextKeys(placed, FIRST, { sides: null }), withText('"caf\\u00e9"'));
  assert.equal(setTextKeys(withText('["a", "b"]'), FIRST, { dx: 3 }), withText('[{"text": "a", "dx": 3}, "b"]'));
});

test("a style key is set and removed beside the others", () => {
  const bold = setTextStyle(withText('"a"'), FIRST, "fontWeight", "bold");
  const both = setTextStyle(bold, FIRST, "color", "mark");
  assert.equal(both, withText('{"text": "a", "style": {"fontWeight": "bold", "color": "mark"}}'));
  assert.equal(setTextStyle(both, FIRST, "color", null), bold);
  assert.equal(setTextStyle(bold, FIRST, "fontWeight", null), withText('"a"'));
});

test("every form of words reads as a template, but an expression", () => {
  const read = (text: string) => readWords(withText(text), FIRST);
  assert.equal(read('"a {b}"'), "a {{b}}");
  assert.equal(read('{"text": ["a", "b"]}'), "a\nb");
  assert.equal(read('{"field": "rain", "format": ".1f"}'), "{rain:.1f}");
  assert.equal(read('{"channel": "y"}'), "{y}");
  assert.equal(read('{"expr": "1"}'), undefined);
});

test("words are a template only if they have a slot", () => {
  const write = (text: string, words: string) => writeWords(withText(text), FIRST, words);
  assert.equal(write('"a"', 'Say "{y}"'), withText('{"template": "Say \\"{y}\\""}'));
  assert.equal(write('{"template": "{y}"}', "a {{b}}"), withText('"a {b}"'));
  assert.equal(write('{"field": "a", "format": "d", "dx": 2}', "{a}!"), withText('{"dx": 2, "template": "{a}!"}'));
  assert.equal(write('{"field": "a"}', "{a}"), withText('{"field": "a"}'));
});

test("with no words, only what still draws something stays", () => {
  assert.equal(writeWords(withText('"a"'), FIRST, " "), "{}");
  assert.equal(writeWords(withText('"a", "glyph": {}'), FIRST, ""), '{"annotations": [{"target": "a", "glyph": {}}]}');
  assert.equal(writeWords(withText('{"title": "T", "text": "a"}'), FIRST, ""), withText('{"title": "T"}'));
  assert.equal(writeWords(withText('["a", "b"]'), FIRST, ""), withText('["b"]'));
});

test("a file replaces the data that the views share, and keeps how it is parsed", () => {
  const csv = dataOf({ text: "a\n1", format: { type: "csv" } });
  const own = '{"format": {"type": "csv"}, "values": "a\\n1"}';
  assert.equal(
    replaceData('{"layer": [{"data": {"url": "a"}}, {"data": {"url": "b"}}, {"data": {"url":"a"}}]}', csv),
    `{"layer": [{"data": ${own}}, {"data": {"url": "b"}}, {"data": ${own}}]}`,
  );
  assert.match(replaceData('{"data": {"url": "a", "format": {"parse": {"a": "date"}}}}', csv), /"csv", "parse": {"a"/);
  assert.equal(replaceData('{"data": {"name": "old"}, "datasets": {"old": [1]}}', csv), `{"data": ${own}}`);
  assert.equal(replaceData('{"mark": "bar"}', csv), `{"mark": "bar", "data": ${own}}`);
});

test("a JSON list stays a list, digit for digit", () => {
  const data = dataOf({ text: '[{"id": 12345678901234567890}]\n', format: { type: "json" } });
  assert.equal(replaceData('{"data": {}}', data), '{"data": {"values": [{"id": 12345678901234567890}]}}');
  assert.equal(dataOf({ text: '{"a": 1}\n{"a": 2}', format: { type: "json" } }).values, '{"a": 1}\n{"a": 2}');
});

test("a spec is told from rows that have a field called mark", () => {
  assert.ok(isSpec('{"mark": "bar", "data": {"url": "a.csv"}}'));
  assert.ok(!isSpec('{"mark": "A", "pupil": 1}\n{"mark": "B", "pupil": 2}'));
  assert.ok(!isSpec("mark,encoding\n1,2"));
});

test("Python gets its own words, and the text inside strings stays", () => {
  const spec = '// Mine\n{"a": [true, null, NaN], /* why */ "b": "true \\/ \\ud83d\\ude00"}\n';
  assert.equal(
    asPython(spec, { theme: "dark", width: 300, adapt: true }, "a.png"),
    'import callout\n\n# Mine\nspec = {"a": [True, None, float("nan")], # why\n "b": "true / 😀"}\n\n' +
      'callout.draw(spec, theme="dark", width=300, adapt=True, scale=2).save("a.png")\n',
  );
});

test("a new topology keeps the part that the spec draws", () => {
  const data = dataOf({ text: "{}", format: { type: "topojson", feature: "counties" } });
  const format = '{"type": "topojson", "mesh": "states"}';
  const replaced = replaceData(`{"data": {"url": "a", "format": ${format}}}`, data);
  assert.deepEqual(JSON.parse(replaced).data, { format: JSON.parse(format), values: "{}" });
});
