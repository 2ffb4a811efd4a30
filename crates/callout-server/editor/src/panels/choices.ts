// What can be said of the thing that the user has pointed at.

import type { Actions } from "../actions";
import { byId, element, fill } from "../dom";
import { Latest, server } from "../server/client";
import type { Choice, Topic } from "../server/types";
import type { Session } from "../session";
import { attempt } from "../toast";
import { offerButton, walkByArrows } from "./offers";

export function showChoices(session: Session, actions: Actions): void {
  const panel = byId("choices");
  const list = byId("topics");
  const asking = new Latest();
  walkByArrows(list);

  function section(topic: Topic): HTMLElement {
    const rows = topic.choices.map((choice) =>
      offerButton(actions, { ...choice, view: topic.view }, choice.label, wordsOf(choice)),
    );
    const heading = element(
      "header",
      {},
      element("h3", {}, topic.title),
      topic.detail !== "" && element("p", {}, topic.detail),
    );
    return element(
      "section",
      { ariaLabel: topic.title, onpointerenter: () => session.outlined.set(topic.shapes) },
      heading,
      ...rows,
    );
  }

  async function update(): Promise<void> {
    const pointing = session.pointing.value;
    const chart = session.drawn.value?.chart;
    panel.hidden = !pointing;
    fill(list, []);
    if (!pointing || !chart) return asking.cancel();
    const topics = await asking.run(0, (signal) => server.topics(chart, pointing.pointer, signal));
    if (!topics) return;
    const nothing = element(
      "p",
      { className: "quiet" },
      "There is nothing to say of that. Try a mark, or a wider range.",
    );
    fill(list, topics.length > 0 ? topics.map(section) : [nothing]);
    session.outlined.set(topics[0]?.shapes ?? []);
    list.onpointerleave = () => session.pointing.value === pointing && session.outlined.set(topics[0]?.shapes ?? []);
    if (pointing.byKeyboard) list.querySelector("button")?.focus();
  }

  session.pointing.watch(() => attempt(update));
}

function wordsOf({ words, instances, needsWords }: Choice): string {
  if (needsWords) return "";
  return words.join(" · ") + (words.length > 0 && instances > words.length ? " …" : "");
}
