"""Vega itself, in a Node.js process."""

import json
import os
import subprocess
from pathlib import Path
from typing import Any

from . import DATASETS, FONTS, Json


class VegaError(Exception):
    """Vega cannot draw a spec."""


class Vega:
    """Draws Vega and Vega-Lite specs in UTC, with data from under `base`."""

    def __init__(self, base: Path = DATASETS) -> None:
        command = ["node", str(Path(__file__).with_name("vega.mjs")), str(FONTS), str(base.resolve())]
        pipe = subprocess.PIPE
        self._node = subprocess.Popen(command, env=os.environ | {"TZ": "UTC"}, stdin=pipe, stdout=pipe, text=True)

    def __enter__(self) -> "Vega":
        return self

    def __exit__(self, *_: object) -> None:
        self._node.communicate()

    def svg(self, spec: Json) -> str:
        """The picture."""
        return str(self._ask("svg", spec))

    def scene(self, spec: Json) -> Json:
        """Every item's geometry."""
        return dict(self._ask("scene", spec))

    def _ask(self, want: str, spec: Json) -> Any:
        assert self._node.stdin and self._node.stdout
        print(json.dumps({"spec": spec, "want": want}), file=self._node.stdin, flush=True)
        if not (line := self._node.stdout.readline()):
            raise RuntimeError("Node.js has stopped; see benches/README.md for what it needs")
        reply = json.loads(line)
        if "error" in reply:
            raise VegaError(reply["error"])
        return reply["ok"]
