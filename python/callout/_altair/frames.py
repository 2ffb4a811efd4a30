"""Gets an Altair chart's spec without writing its frames as JSON."""

from __future__ import annotations

import os
import threading
from typing import Any

import altair as alt

from .._tables import Tables, is_table

# Altair's data transformer is global, so only one thread at a time may swap it.
_swap = threading.RLock()


def spec_of(chart: alt.TopLevelMixin, tables: Tables) -> dict[str, Any]:
    """The chart's spec, in which names stand for the frames that go to `tables`."""
    with _swap:
        thread = threading.get_ident()
        usual = alt.data_transformers.get() or alt.to_values

        def by_name(data: Any) -> Any:
            if threading.get_ident() != thread:
                return usual(data)
            return {"name": tables.add(data)} if is_table(data) else alt.to_values(data)

        alt.data_transformers.register("callout", by_name)
        try:
            # Altair's validation takes longer than most drawings, and callout finds the same faults.
            with alt.data_transformers.enable("callout"):
                return chart.to_dict(validate=False)
        finally:
            alt.data_transformers.register("callout", None)


if hasattr(os, "register_at_fork"):
    # A child must not begin with another thread's swap half done.
    os.register_at_fork(before=_swap.acquire, after_in_parent=_swap.release, after_in_child=_swap.release)
