// Pointing at the picture: hovering names a thing, a click chooses it, and a drag brushes a range.

import { byId } from "../dom";
import type { Pointer, Thing } from "../server/types";
import type { Session } from "../session";
import { follow } from "./drag";
import type { Frame } from "./frame";
import { thingAt } from "./hit";
import { spanned } from "./shapes";

export function pointByMouse(session: Session, frame: Frame): void {
  const picture = byId("picture");
  const under = (event: PointerEvent): Thing | undefined =>
    thingAt(session.current?.things ?? [], frame.pointOf(event), frame.scale);
  const choose = (pointer: Pointer): void => session.current && session.point({ pointer, byKeyboard: false });

  picture.onpointermove = (event) => event.buttons === 0 && frame.hover(under(event));
  picture.onpointerleave = () => frame.hover(undefined);
  picture.onpointerdown = (down) => {
    if (down.button !== 0 || !down.isPrimary) return;
    const from = frame.pointOf(down);
    const thing = under(down);
    const hasSelection = Boolean(session.pointing.value ?? session.note.value);
    follow(down, {
      // A click on nothing first puts down what is selected.
      click: () =>
        !thing && hasSelection ? session.deselect() : choose(thing?.pointer ?? { kind: "place", at: from }),
      move: (event) => frame.hover(undefined, spanned(from, frame.pointOf(event))),
      drop: (event) => choose({ kind: "range", from, to: frame.pointOf(event) }),
      end: () => frame.hover(undefined),
    });
  };
}
