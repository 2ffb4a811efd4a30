// Follows one press of a mouse, a pen or a finger, and tells a click from a drag.

/** A press that has moved less than this, in pixels, is still a click. */
const WOBBLE = 5;

export interface Press {
  click(): void;
  move(event: PointerEvent): void;
  drop(event: PointerEvent): void;
  /** Called last, also when Escape or a scroll has cancelled the press. */
  end(): void;
}

export function follow(down: PointerEvent, press: Press): void {
  const listening = new AbortController();
  const options = { signal: listening.signal, capture: true };
  let isDragging = false;
  const finish = (act?: () => void): void => {
    listening.abort();
    act?.();
    press.end();
  };
  const move = (event: PointerEvent): void => {
    isDragging ||= Math.hypot(event.clientX - down.clientX, event.clientY - down.clientY) > WOBBLE;
    if (isDragging) press.move(event);
  };
  const release = (event: PointerEvent): void => finish(() => (isDragging ? press.drop(event) : press.click()));
  addEventListener("pointermove", move, options);
  addEventListener("pointerup", release, options);
  addEventListener("pointercancel", () => finish(), options);
  addEventListener("keydown", (event) => event.key === "Escape" && finish(), options);
}
