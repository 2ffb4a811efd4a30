// Pointing by keyboard: the arrows walk through the picture's things, Shift brushes, and Enter chooses.

import { byId } from "../dom";
import type { Thing } from "../server/types";
import type { Session } from "../session";
import type { Frame } from "./frame";
import { between } from "./hit";
import { spanned } from "./shapes";

const STEPS: Record<string, number | undefined> = {
  ArrowLeft: -1,
  ArrowRight: 1,
  PageUp: -10,
  PageDown: 10,
  Home: -Infinity,
  End: Infinity,
};

/** The thing that a key leads to: along the same track, or with up and down the nearest on the next track. */
function stepped(things: Thing[], from: Thing, key: string): Thing | undefined {
  const steps = STEPS[key];
  if (steps !== undefined) {
    const track = things.filter((thing) => thing.track === from.track);
    return track[Math.max(0, Math.min(track.length - 1, track.indexOf(from) + steps))];
  }
  if (key !== "ArrowUp" && key !== "ArrowDown") return undefined;
  const tracks = [...new Set(things.map((thing) => thing.track))];
  const next = tracks.at((tracks.indexOf(from.track) + (key === "ArrowUp" ? -1 : 1)) % tracks.length);
  const nearness = (a: Thing, b: Thing): number => between(a.anchor, from.anchor) - between(b.anchor, from.anchor);
  return things.filter((thing) => thing.track === next).sort(nearness)[0];
}

export function pointByKeyboard(session: Session, frame: Frame): void {
  const picture = byId("picture");
  /** An index, so that it outlasts a new picture. */
  let cursor = 0;
  let brushStart: Thing | undefined;

  function show(thing: Thing | undefined): void {
    frame.hover(thing, thing && brushStart && spanned(brushStart.anchor, thing.anchor));
    byId("spoken").textContent = [brushStart?.name, thing?.name].filter(Boolean).join(" to ");
  }

  picture.onfocus = () => picture.matches(":focus-visible") && show(session.current?.things[cursor]);
  picture.onblur = () => {
    brushStart = undefined;
    show(undefined);
  };
  picture.onkeydown = (event) => {
    const things = session.current?.things ?? [];
    const thing = things[cursor] ?? things[0];
    if (!thing || event.ctrlKey || event.metaKey || event.altKey) return;
    const next = stepped(things, thing, event.key);
    if (next) {
      brushStart = event.shiftKey ? (brushStart ?? thing) : undefined;
      cursor = things.indexOf(next);
      show(next);
    } else if (event.key === "Enter" || event.key === " ") {
      const range = brushStart && ({ kind: "range", from: brushStart.anchor, to: thing.anchor } as const);
      session.point({ pointer: range ?? thing.pointer, byKeyboard: true });
    } else {
      return;
    }
    event.preventDefault();
  };
}
