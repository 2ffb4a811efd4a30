import datetime as dt
import json

import altair as alt
import numpy as np
import polars as pl
import pytest
from charts import texts

import callout

UNITS = {"North": [30, 60, 45], "South": [10, 20, 35]}
# Newest first, since the order of the rows must not matter.
SALES = pl.DataFrame(
    {"year": year, "day": dt.date(year, 1, 1), "shop": shop, "units": units}
    for shop, sold in UNITS.items()
    for year, units in zip((2021, 2022, 2023), sold, strict=True)
).reverse()
BASE = alt.Chart(SALES, width=400, height=300)
LINES = BASE.mark_line().encode(x="day", y="units", color="shop")
LINE = BASE.transform_filter("datum.shop == 'North'").mark_line().encode(x="day", y="units")
BARS = BASE.mark_bar().encode(x="year:O", y="sum(units)")
SIDEWAYS = BASE.mark_bar().encode(y="year:O", x="sum(units)")
STACKS = BARS.encode(color="shop")
PIE = BASE.mark_arc().encode(theta="sum(units)", color="shop")
POINTS = BASE.mark_point().encode(x=alt.X("year", scale=alt.Scale(zero=False)), y="units", color="shop")

CASES = [
    (LINES, callout.peak(), ["60"]),
    (LINES, callout.peak("{shop} in {year:d}", by="shop"), ["North in 2022", "South in 2023"]),
    (LINES, callout.peak(count=2, format=".1f"), ["60.0", "45.0"]),
    (STACKS, callout.low(whole="stack"), ["40"]),
    (LINES, callout.low("{{low}} {units}", where={"shop": "North"}), ["{low} 30"]),
    (BARS, callout.values(), ["40", "80", "80"]),
    (SIDEWAYS, callout.values(format="$d", where=alt.datum.units < 50), ["$40"]),
    (STACKS, callout.totals(), ["40", "80", "80"]),
    (STACKS, callout.shares(where={"year": 2021}), ["75%", "25%"]),
    (PIE, callout.shares(format=".1%"), ["67.5%", "32.5%"]),
    (LINE, callout.ends(), ["45"]),
    (LINES, callout.ends(), ["45", "35"]),
    (LINES, callout.ends("{series} {measure}", first=True), ["North 30", "South 10"]),
    (LINES, callout.labels(), ["North", "South"]),
    (POINTS, callout.labels("{shop} {units}", where="datum.units > 40"), ["North 60", "North 45"]),
    (POINTS, callout.labels(field="shop", where={"year": 2021}), ["North", "South"]),
    (LINE, callout.average(), ["Average 45"]),
    (LINES, callout.average(by="shop", format=".1f"), ["North average 45.0", "South average 21.7"]),
    (STACKS, callout.average("{value:d}", whole="stack", where={"year": [2021, 2022]}), ["60"]),
    (BARS, callout.rule(y=np.int64(50)), ["50"]),
    (BARS, callout.rule("Zero", y=0), ["Zero"]),
    (LINE, callout.rule("Opened", x=dt.date(2022, 6, 1)), ["Opened"]),
    (LINE, callout.period("{count} years", dt.date(2021, 6, 1)), ["2 years"]),
    (SIDEWAYS, callout.period("Early", end=2022), ["Early"]),
    (LINE, callout.change(), ["+50%"]),
    (LINES, callout.change("{series} {change}"), ["North +15", "South +25"]),
    (LINE, callout.change(where={"day": [dt.date(2022, 1, 1), dt.date(2023, 1, 1)]}), ["\N{MINUS SIGN}25%"]),
    (STACKS, callout.change(whole="stack"), ["+100%"]),
    (BARS.encode(color="year:N"), callout.change(by=[]), ["+100%"]),
    (POINTS, callout.trend("{slope:.1f}"), ["10.0"]),
    (POINTS, callout.trend("{series} {slope:.1f}", by="shop"), ["North 7.5", "South 12.5"]),
    (LINES, callout.highlight("{series}", where={"shop": "South"}), ["South"]),
    (LINE, callout.note("Unaudited"), ["Unaudited"]),
    (BARS, callout.note({"text": "{as it is}"}, x=2021, y=60), ["{as it is}"]),
    (LINES, callout.note("{count} good years", where="datum.units > 40"), ["2 good years"]),
]


@pytest.mark.parametrize(("chart", "note", "expected"), CASES, ids=[" ".join(case[2]) for case in CASES])
def test_a_helper_says_what_is_true(chart, note, expected):
    assert note == json.loads(json.dumps(note))
    assert sorted(texts(callout.draw(chart, note))) == sorted(expected)


@pytest.mark.parametrize("note", [callout.trend(), callout.period("", end=2022), callout.average("")])
def test_a_guide_needs_no_text(note):
    (entry,) = callout.draw(BARS, note).report["annotations"]
    assert entry["indicator"]
    assert "text" not in entry


def test_a_highlight_is_of_the_peak_unless_told_otherwise():
    (entry,) = callout.draw(LINES, callout.highlight()).report["annotations"]
    assert SALES[entry["rows"], "units"].to_list() == [60]
    assert "#123456" in callout.draw(BARS, callout.highlight(where={"year": 2021}, color="#123456")).svg()


@pytest.mark.parametrize("name", ["it's", 'a "b"', "back\\slash", "' || true || '", "né 😀", None])
def test_where_takes_any_name_and_value_as_it_is(name):
    rows = [{"a.b 'c'": name, "units": 1}, {"a.b 'c'": "other", "units": 2}]
    spec = {"mark": "tick", "encoding": {"x": {"field": "units", "type": "quantitative"}}}
    assert texts(callout.draw(spec, callout.values(where={"a.b 'c'": name}), data=rows)) == ["1"]


def test_other_keywords_are_keys_of_the_annotation():
    note = callout.peak("High", color="red", style={"fontSize": 20}, enclosure={"shape": "circle"})
    assert note["style"] == {"color": "red", "fontSize": 20}
    assert callout.draw(LINE, note).report["annotations"][0]["enclosure"]
    with pytest.warns(callout.Warning, match="colour"):
        callout.draw(LINE, callout.peak(colour="red"))


@pytest.mark.parametrize(
    "call",
    [
        lambda: callout.rule("Target"),
        lambda: callout.rule(50),
        lambda: callout.rule(x=1, y=2),
        lambda: callout.period("Recession"),
        lambda: callout.period(2008, 2009),
        lambda: callout.note("Here", x=1),
        lambda: callout.labels("{a}", field="b"),
        lambda: callout.values(where=pl.col("units") > 1),
    ],
)
def test_a_call_with_no_meaning_is_refused(call):
    with pytest.raises(TypeError):
        call()
