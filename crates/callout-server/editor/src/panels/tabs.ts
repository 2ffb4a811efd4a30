// The tabs of the pane that has the spec, the data and the rules.

import { byId } from "../dom";

const NAMES = ["spec", "data", "rules"] as const;
type Name = (typeof NAMES)[number];

export class Tabs {
  constructor() {
    NAMES.forEach((name, index) => {
      const tab = byId(`tab-${name}`);
      tab.onclick = () => this.show(name);
      tab.onkeydown = ({ key }) => {
        if (key !== "ArrowLeft" && key !== "ArrowRight") return;
        const next = NAMES.at((index + (key === "ArrowLeft" ? -1 : 1)) % NAMES.length) ?? name;
        this.show(next);
        byId(`tab-${next}`).focus();
      };
    });
    this.show("spec");
  }

  show(shown: Name): void {
    for (const name of NAMES) {
      const tab = byId(`tab-${name}`);
      tab.ariaSelected = String(name === shown);
      tab.tabIndex = name === shown ? 0 : -1;
      byId(`pane-${name}`).hidden = name !== shown;
    }
  }
}
