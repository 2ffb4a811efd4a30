import importlib.util
import io
import json
import pickle

import altair as alt
import numpy as np
import pandas as pd
import pytest
from charts import HIGHEST, SPEC, command, png_size, rain_chart, run_python, texts

import callout

NOTED = callout.annotate(rain_chart(), HIGHEST)
TALLER = rain_chart(10)
LINE = rain_chart(2).mark_line()
REPEATED = NOTED.encode(y=alt.Y(alt.repeat("column"), type="quantitative"))

COMBINED = {
    "alone": (NOTED, ["Top 19"]),
    "under a layer": (NOTED + TALLER, ["Top 19"]),
    "over a layer": (TALLER + NOTED, ["Top 19"]),
    "in a row": (TALLER | NOTED, ["Top 19"]),
    "in a column": (NOTED & TALLER, ["Top 19"]),
    "twice": (NOTED | NOTED, ["Top 19", "Top 19"]),
    "facet": (NOTED.facet(column="site"), ["Top 19", "Top 7"]),
    "repeat": (REPEATED.repeat(column=["rain", "sun"]), ["Top 19", "Top 9"]),
    "properties": (NOTED.properties(width=200, name="rain", description="Rain by day"), ["Top 19"]),
    "other marks": (NOTED.mark_point().encode(y="sun").interactive().configure_axis(grid=False), ["Top 9"]),
    "more notes": (callout.annotate(NOTED, {"text": "Second"}), ["Top 19", "Second"]),
    "on a facet": (callout.annotate(rain_chart().facet("site"), HIGHEST), ["Top 19", "Top 7"]),
    "pickled": (pickle.loads(pickle.dumps(NOTED)), ["Top 19"]),
    "from JSON": (alt.Chart.from_json(NOTED.to_json()), ["Top 19"]),
}


@pytest.mark.parametrize(("chart", "expected"), COMBINED.values(), ids=COMBINED)
def test_notes_stay_with_their_view_and_the_saved_json_draws_the_same(chart, expected, tmp_path):
    drawing = callout.draw(chart)
    assert texts(drawing) == expected
    # This validates the chart.
    chart.save(tmp_path / "chart.json")
    assert command("render", tmp_path / "chart.json", "-o", "-", "--format", "png").stdout == drawing.png()


@pytest.mark.parametrize(
    ("join", "operator"),
    [(alt.layer, "__add__"), (alt.hconcat, "__or__"), (alt.vconcat, "__and__"), (alt.concat, "__or__")],
)
def test_notes_on_a_compound_chart_do_not_see_a_view_that_is_added_later(join, operator):
    big = {"target": {"type": "data-expr", "expr": "datum.rain > 15"}, "text": {"field": "rain"}}
    plain = join(rain_chart(), rain_chart().mark_point()).properties(title="Rain").configure_axis(grid=False)
    noted = callout.annotate(plain, big)
    grown = getattr(noted, operator)(TALLER)
    grown.to_dict()
    assert texts(callout.draw(grown)) == texts(callout.draw(noted)) != []


def test_a_layer_added_to_noted_layers_still_inherits_their_data():
    base = rain_chart()
    noted = callout.annotate(base + base.mark_point(), {"text": "Note"})
    noted += alt.Chart().mark_rule().encode(y="mean(rain):Q")
    assert callout.draw(noted).warnings == []


def test_the_chart_is_copied_and_keeps_its_description():
    chart = rain_chart().properties(description="Rain\nby day")
    svg = callout.draw(callout.annotate(chart, {"text": 'A "note"\non two lines \u2028 é'})).svg()
    assert chart.description == "Rain\nby day"
    assert "by day" in svg
    assert "callout-annotations" not in svg


def test_the_stored_form_is_the_released_one():
    noted = callout.annotate(rain_chart().properties(description="Rain"), {"text": "Dry"})
    assert noted.to_dict()["description"] == 'Rain\ncallout-annotations: [{"text": "Dry"}]'


def test_a_damaged_list_is_a_warning():
    damaged = rain_chart().properties(description='callout-annotations: [{"text"')
    noted = callout.annotate(damaged, HIGHEST)
    with pytest.warns(callout.Warning, match="left out"):
        assert texts(callout.draw(damaged)) == []
    assert texts(callout.draw(noted)) == ["Top 19"]


def test_a_dict_or_text_is_annotated_in_kind():
    expected = SPEC | {"annotations": [HIGHEST]}
    assert callout.annotate(SPEC, HIGHEST) == expected
    assert json.loads(callout.annotate(json.dumps(SPEC), HIGHEST)) == expected


def test_a_chart_that_vega_draws_warns_of_its_notes():
    with pytest.warns(callout.Warning, match="enable"):
        assert "text/html" in NOTED._repr_mimebundle_()
    with pytest.warns(callout.Warning, match="left out"):
        NOTED.save(io.StringIO(), "html")


@pytest.mark.parametrize("format", ["png", "svg", "pdf", "jpeg"])
def test_save_goes_through_callout(enabled, tmp_path, format):
    assert importlib.util.find_spec("vl_convert") is None
    (NOTED | LINE).save(tmp_path / f"altair.{format}")
    callout.draw(NOTED | LINE).save(tmp_path / f"own.{format}")
    assert (tmp_path / f"altair.{format}").read_bytes() == (tmp_path / f"own.{format}").read_bytes()


def test_save_takes_altairs_keywords_and_callouts(enabled):
    png = io.BytesIO()
    NOTED.save(png, "png", scale_factor=2, ppi=144, width=200, height=100, engine="vl-convert")
    assert png_size(png.getvalue()) == (800, 400)
    svg = io.StringIO()
    rain_chart(1000).save(svg, format="svg", embed_options={"formatLocale": "de-DE"})
    assert ">10.000<" in svg.getvalue()


def test_other_formats_stay_altairs(enabled, tmp_path):
    NOTED.save(tmp_path / "chart.json")
    assert json.loads((tmp_path / "chart.json").read_text()) == NOTED.to_dict()
    with pytest.warns(callout.Warning, match="left out"):
        (NOTED | LINE).save(tmp_path / "chart.html")
    assert "vegaEmbed" in (tmp_path / "chart.html").read_text()


def test_a_notebook_shows_a_large_chart(enabled):
    chart = alt.Chart(pd.DataFrame({"x": np.arange(6000)})).mark_tick().encode(x="x")
    data, _ = chart._repr_mimebundle_()
    assert data["image/png"] == callout.draw(chart, scale=2).png()


def test_enables_options_hold_for_every_chart_until_disable(enabled):
    callout.enable("svg", theme="dark")
    expected = callout.draw(NOTED, theme="dark").svg()
    saved = io.StringIO()
    NOTED.save(saved, "svg")
    assert NOTED._repr_mimebundle_()[0]["image/svg+xml"] == saved.getvalue() == expected
    with pytest.raises(TypeError, match="them"):
        callout.enable(them="dark")
    callout.disable()
    assert "text/html" in TALLER._repr_mimebundle_()
    with pytest.raises(ValueError, match="vl-convert"):
        TALLER.save(io.BytesIO(), "png")


def test_altair_finds_the_renderer_by_its_entry_point():
    script = """
        import altair as alt
        alt.renderers.enable("callout", format="svg")
        print(*alt.Chart().mark_point()._repr_mimebundle_()[0])
    """
    assert run_python(script) == "image/svg+xml"
