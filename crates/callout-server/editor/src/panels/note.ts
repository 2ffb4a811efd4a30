// The options of the selected note.

import type { Actions } from "../actions";
import { byId, capitalized, counted } from "../dom";
import { endOf, keysOf, nodeAt, stringOf, type Path } from "../json/tree";
import type { Session } from "../session";
import { watchAll } from "../signal";
import { flash, unflash } from "../source/flash";
import { hasEffect, setOrRemove, setTextKeys, setTextStyle, textPath, textStyle } from "../spec/annotations";
import { attempt } from "../toast";
import { describe } from "./overview";

const PLACE_KEYS = ["sides", "inside", "within", "maxDistance", "position", "dx", "dy"];

interface Switch {
  isOn(text: string, path: Path): boolean;
  set(text: string, path: Path, on: boolean): string;
}

function effect(key: string, value: Record<string, never> | true): Switch {
  return {
    isOn: (text, path) => hasEffect(text, path, key),
    set: (text, path, on) => setOrRemove(text, path, key, on ? value : null),
  };
}

function style(key: string, value: string): Switch {
  return {
    isOn: (text, path) => textStyle(text, path, key) === value,
    set: (text, path, on) => setTextStyle(text, path, key, on ? value : null),
  };
}

/** By the ids of their checkboxes. */
const SWITCHES: Record<string, Switch> = {
  "note-bold": style("fontWeight", "bold"),
  "note-color": style("color", "mark"),
  "note-arrow": effect("connector", {}),
  "note-ring": effect("glyph", {}),
  "note-highlight": effect("highlight", true),
};

export function showNote(session: Session, actions: Actions): void {
  const heading = byId<HTMLInputElement>("note-heading");
  const change = (edit: (text: string, path: Path) => string): void => {
    const note = session.note.value;
    if (note) attempt(() => actions.change(note, edit));
  };
  for (const [id, option] of Object.entries(SWITCHES)) {
    const box = byId<HTMLInputElement>(id);
    box.onchange = () => {
      const isOn = box.checked;
      change((text, path) => option.set(text, path, isOn));
    };
  }
  heading.onchange = () => {
    const title = heading.value.trim() || null;
    change((text, path) => setTextKeys(text, path, { title }));
  };
  const noPlace = Object.fromEntries(PLACE_KEYS.map((key) => [key, null]));
  byId("note-free").onclick = () => change((text, path) => setTextKeys(text, path, noPlace));
  byId("note-words").onclick = () => attempt(() => session.note.value && actions.editWords(session.note.value));
  byId("note-delete").onclick = () => attempt(() => session.note.value && actions.remove(session.note.value));

  watchAll([session.note, session.drawn], () => update(session));
  session.note.watch(() => {
    const path = session.note.value && session.current && session.written(session.note.value.path);
    const node = path && nodeAt(session.source.text.value, path);
    if (node) flash(session.source.view, node.offset, endOf(node));
    // The selection also ends in the midst of a keystroke, when the text takes no other change.
    else queueMicrotask(() => session.current && unflash(session.source.view));
  });
}

function update(session: Session): void {
  const note = session.note.value;
  const drawn = session.drawn.value;
  const entries = drawn?.report.annotations.filter((entry) => entry.path === note?.path) ?? [];
  const entry = entries[note?.instance ?? 0];
  byId("note").hidden = !entry;
  if (!entry || !drawn) return;

  const text = drawn.chart.spec;
  const path = session.written(entry.path);
  byId("note-title").textContent = describe(session, entry);
  const ofSet = entries.length > 1 ? `One of ${counted(entries.length, "label")}, which share these options.` : "";
  const ofRule = path ? "" : "It cannot be edited here. If a responsive rule makes it, reset the width.";
  byId("note-status").textContent = [entry.reason ? `${capitalized(entry.reason)}.` : "", ofSet, ofRule]
    .join(" ")
    .trim();
  byId("note-options").hidden = !path;
  if (!path) return;

  const words = nodeAt(text, textPath(text, path));
  const hasTarget = hasEffect(text, path, "target");
  byId("note-words").textContent = words ? "Edit its words" : "Add words";
  for (const part of byId("note").querySelectorAll<HTMLElement>("[data-needs]")) {
    const needs = part.dataset.needs ?? "";
    part.hidden = (needs.includes("words") && !words) || (needs.includes("target") && !hasTarget);
  }
  for (const [id, option] of Object.entries(SWITCHES)) byId<HTMLInputElement>(id).checked = option.isOn(text, path);
  byId<HTMLInputElement>("note-heading").value = stringOf(nodeAt(text, [...textPath(text, path), "title"])) ?? "";
  byId("note-free").hidden = !keysOf(words).some((key) => PLACE_KEYS.includes(key));
}
