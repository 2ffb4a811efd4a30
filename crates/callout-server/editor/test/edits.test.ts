import assert from "node:assert/strict";
import { test } from "node:test";
import { append, difference, remove, replace, setMember } from "../src/json/edits";
import { nodeAt, parse, pathOf, valueOf } from "../src/json/tree";

test("a member is added in the layout of its neighbors", () => {
  assert.equal(setMember('{"a": 1}', [], "b", [1, 2]), '{"a": 1, "b": [1, 2]}');
  assert.equal(setMember('{\n\t"a" : 1.50\n}', [], "b", 2), '{\n\t"a" : 1.50,\n\t"b": 2\n}');
  assert.equal(setMember('{"a": {}}', ["a"], "b", 2), '{"a": {"b": 2}}');
  assert.equal(setMember('{\n  "a": 1,\n  "c": 3\n}', [], "b", 2, ["z", "a"]), '{\n  "a": 1,\n  "b": 2,\n  "c": 3\n}');
});

test("comments and trailing commas stay where they are", () => {
  assert.equal(append("[\n  1 // one, ]\n]", [], 2), "[\n  1, // one, ]\n  2\n]");
  assert.equal(append("[\n  1, /* one */\n  // more\n]", [], 2), "[\n  1, /* one */\n  2,\n  // more\n]");
  assert.equal(append("[ // none yet\n]", [], 1), "[ // none yet\n  1\n]");
  assert.equal(remove("[\n  // one\n  1,\n  2 // two\n]", [0]), "[\n  // one\n  2 // two\n]");
  assert.equal(remove("[\n  1, // one\n  2\n]", [1]), "[\n  1 // one\n]");
});

test("a long value takes several lines, with the text's own indentation", () => {
  const long = { first: "a".repeat(40), second: "b".repeat(40) };
  assert.equal(
    replace('{\n    "a": 1\n}', ["a"], long),
    `{\n    "a": {\n        "first": "${long.first}",\n        "second": "${long.second}"\n    }\n}`,
  );
});

test("removing what was added gives the text back, and any removal leaves the rest", () => {
  const texts = [
    '{"a":1,"b":[2],"c":3}',
    '{ "a": 1, "b": [2], "c": 3 }',
    '{\n  "a": 1, "b": [2],\n  "c": 3,\n}',
    '{"a": 1, // first\n "b": [2] /* , */ ,\n "c": 3 // last\n}',
    '{ "a": 1\n, "b": [2]\n, "c": 3\n}',
    '```json\n{\n  "a": 1,\n  "b": [2],\n  "c": 3\n}\n```',
  ];
  for (const text of texts) {
    for (const key of ["a", "b", "c"]) {
      const added = setMember(text, [], "new", { x: "}" }, [key]);
      assert.deepEqual({ ...valueOf(nodeAt(added, ["new"])) }, { x: "}" }, added);
      assert.equal(remove(added, ["new"]), text);
      const without = remove(text, [key]);
      assert.ok(parse(without).isWhole, without);
      assert.deepEqual(
        Object.keys(valueOf(parse(without).root)),
        ["a", "b", "c"].filter((other) => other !== key),
      );
    }
  }
});

test("Python's NaN is left as it is, and of two equal keys the last counts", () => {
  assert.equal(setMember('{"v": [NaN, -Infinity, "NaN"]}', [], "b", 1), '{"v": [NaN, -Infinity, "NaN"], "b": 1}');
  assert.equal(replace('{"a": 1, "a": 2}', ["a"], 3), '{"a": 1, "a": 3}');
});

test("a text that is not JSON is not edited", () => {
  assert.throws(() => setMember('{"a": 1 "b": 2}', [], "c", 3), /not valid JSON/);
});

test("a pointer's escapes are read", () => {
  assert.deepEqual(pathOf("/a~1b/0/~01"), ["a/b", "0", "~1"]);
});

test("the difference of two texts is one stretch", () => {
  assert.deepEqual(difference("abcabc", "abc"), { from: 3, to: 6, insert: "" });
  assert.deepEqual(difference("a-c", "a++c"), { from: 1, to: 2, insert: "++" });
});
