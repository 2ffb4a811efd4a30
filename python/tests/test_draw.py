import copy
import datetime
import inspect
import io
import json
import pickle
import re
import warnings

import numpy as np
import pytest
from charts import BARS, HIGHEST, RAIN, ROOT, SPEC, command, png_size, rain_chart, texts

import callout


def test_every_form_of_a_chart_gives_the_same_picture(tmp_path):
    spec = rain_chart().to_dict()
    file = tmp_path / "chart.json"
    file.write_text(json.dumps(spec))
    forms = [rain_chart(), spec, json.dumps(spec), json.dumps(spec).encode("utf-16"), file]
    drawings = [callout.draw(form, HIGHEST) for form in forms]
    assert texts(drawings[0]) == ["Top 19"]
    assert len({drawing.png() for drawing in drawings}) == 1


def test_annotations_follow_the_specs_own_and_leave_it_unchanged():
    spec = SPEC | {"annotations": [{"text": "Own"}]}
    before = copy.deepcopy(spec)
    assert texts(callout.draw(spec, [{"text": "Listed"}], HIGHEST)) == ["Own", "Listed", "Top 19"]
    assert spec == before


@pytest.mark.parametrize(
    ("keywords", "flags"),
    [
        ({"width": 320, "height": 200}, ["--width", "320", "--height", "200"]),
        ({"scale": np.float32(2), "ppi": 96}, ["--scale", "2", "--ppi", "96"]),
        ({"theme": "editorial", "background": "ivory"}, ["--theme", "editorial", "--background", "ivory"]),
        ({"params": {"least": 5}}, ["--param", "least=5"]),
        ({"format_locale": "de-DE"}, ["--format-locale", "de-DE"]),
        ({"width": 150, "adapt": True}, ["--width", "150", "--adapt"]),
    ],
)
def test_keywords_do_what_the_commands_flags_do(keywords, flags):
    steps = [{"filter": "datum.rain > least"}, {"calculate": "datum.rain * 1000", "as": "rain"}]
    spec = SPEC | {"params": [{"name": "least", "value": 0}], "transform": steps, "annotations": [HIGHEST]}
    done = command("render", "-", "-o", "-", "--format", "png", *flags, stdin=json.dumps(spec).encode())
    assert callout.draw(spec, **keywords).png() == done.stdout != callout.draw(spec).png()


def test_every_flag_of_render_has_a_keyword():
    flags = set(re.findall(r"^ +(?:-\w, )?--([a-z-]+)", command("render", "--help").stdout.decode(), re.MULTILINE))
    elsewhere = {"help", "output", "format", "report", "watch"}
    renamed = {"no-system-fonts": "system-fonts"}
    keywords = inspect.signature(callout.draw).parameters
    names = [renamed.get(flag, flag).replace("-", "_") for flag in flags - elsewhere]
    assert len(names) > 20
    assert [name for name in names if name not in keywords and f"{name}s" not in keywords] == []


def test_a_config_may_be_a_file_with_comments(tmp_path):
    file = tmp_path / "config.json"
    file.write_text('{"bar": {"color": "#123456"}, // ours\n}')
    assert "#123456" in callout.draw(SPEC, config=file).svg()
    assert "#123456" in callout.draw(SPEC, config=str(file)).svg()


def test_a_locale_may_be_json_text_with_space_around_it():
    note = {"text": {"expr": "format(1.5, '.1f')"}}
    assert texts(callout.draw(SPEC, note, format_locale='\n{"decimal": ","}\n')) == ["1,5"]


def test_now_and_the_zone_reach_expressions():
    note = {"text": {"expr": "utcFormat(now(), '%d %H:%M')"}}
    drawing = callout.draw(SPEC, note, now=datetime.datetime(2024, 3, 1, 12), timezone="Asia/Tokyo")
    assert texts(drawing) == ["01 03:00"]


def test_relative_urls_lead_to_the_specs_folder_or_the_base(tmp_path):
    (tmp_path / "rain.json").write_text(json.dumps(RAIN))
    spec = BARS | {"data": {"url": "rain.json"}}
    (tmp_path / "chart.json").write_text(json.dumps(spec))
    expected = callout.draw(SPEC).png()
    assert callout.draw(tmp_path / "chart.json").png() == expected
    assert callout.draw(spec, base=tmp_path).png() == expected
    assert callout.draw(BARS, data=tmp_path / "rain.json").png() == expected
    with pytest.raises(callout.Error, match="not allowed"):
        callout.draw(spec, base=tmp_path, read_files=False)


def test_font_folders_are_searched():
    with pytest.raises(callout.Error, match="not a folder"):
        callout.draw(SPEC, font_dirs=ROOT / "no-such-folder")
    assert callout.draw(SPEC, font_dirs=ROOT / "assets/fonts", system_fonts=False).png() == callout.draw(SPEC).png()


@pytest.mark.parametrize(
    ("name", "method", "start"),
    [("a.png", "png", b"\x89PNG"), ("a.PDF", "pdf", b"%PDF"), ("a.jpg", "jpeg", b"\xff\xd8"), ("a.svg", "svg", b"<")],
)
def test_a_drawing_saves_in_every_format(tmp_path, name, method, start):
    drawing = callout.draw(SPEC)
    drawing.save(tmp_path / name)
    saved = (tmp_path / name).read_bytes()
    encoded = getattr(drawing, method)()
    assert saved.startswith(start)
    assert saved == (encoded.encode() if method == "svg" else encoded)
    stream = io.BytesIO()
    drawing.save(stream, method)
    assert stream.getvalue() == saved


def test_a_failed_save_leaves_the_old_file(tmp_path):
    file = tmp_path / "chart.png"
    file.write_text("old")
    with pytest.raises(callout.Error) as raised:
        callout.draw(SPEC, scale=1000).save(file)
    assert raised.value.kind == "limit"
    assert [other.read_text() for other in tmp_path.iterdir()] == ["old"]
    with pytest.raises(callout.Error, match="unknown format"):
        callout.draw(SPEC).save(tmp_path / "chart.gif")


def test_a_notebook_gets_the_picture_at_the_charts_own_size():
    data, metadata = callout.draw(SPEC, width=300, height=200, scale=2)._repr_mimebundle_()
    assert png_size(data["image/png"]) == (600, 400)
    assert metadata == {"image/png": {"width": 300, "height": 200}}


def test_an_error_has_its_place_and_help():
    spec = json.dumps(SPEC, indent=1).replace('"field": "rain"', '"field": "rian"')
    with pytest.raises(callout.Error) as raised:
        callout.draw(spec)
    error = pickle.loads(pickle.dumps(raised.value))
    assert (error.kind, error.path, error.help) == ("spec", "/encoding/y/field", 'did you mean "rain"?')
    assert "rian" in spec.splitlines()[error.line - 1]
    assert error.path in str(error)
    assert error.help in str(error)


def test_a_dict_has_no_lines():
    with pytest.raises(callout.Error) as raised:
        callout.draw(SPEC | {"mark": "barr"})
    assert (raised.value.path, raised.value.line) == ("/mark", None)


@pytest.mark.parametrize(
    "keywords",
    [
        {"scale": -1},
        {"scale": "2"},
        {"theme": "nope"},
        {"timezone": "Mars/Base"},
        {"fetch_timeout": 0},
        {"limits": {"rowz": 1}},
        {"limits": {"rows": -1}},
        {"allowed_base_urls": ["nowhere"]},
    ],
)
def test_a_wrong_option_is_named(keywords):
    with pytest.raises(callout.Error) as raised:
        callout.draw(SPEC, **keywords)
    assert (raised.value.origin, raised.value.path) == ("options", f"/{next(iter(keywords))}")


def test_nan_is_not_taken_for_a_default():
    with pytest.raises(callout.Error, match="an option"):
        callout.draw(SPEC, scale=float("nan"))


@pytest.mark.parametrize("args", [(3,), (SPEC, "Peak"), (SPEC, callout.draw), (SPEC | {"title": object()},)])
def test_a_wrong_type_is_a_type_error(args):
    with pytest.raises(TypeError):
        callout.draw(*args)


def test_a_warning_comes_once_and_at_the_callers_line():
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        drawing = callout.draw(SPEC | {"titel": "Rain"})
        drawing.png()
    assert [(warning.category, warning.filename) for warning in caught] == [(callout.Warning, __file__)]
    assert caught[0].message.path == drawing.warnings[0].path == "/titel"


def test_warnings_can_be_errors_or_only_kept():
    with pytest.raises(callout.Error, match="titel"):
        callout.draw(SPEC | {"titel": "Rain"}, strict=True)
    assert len(callout.draw(SPEC | {"titel": "Rain"}, warn=False).warnings) == 1


def test_a_strict_save_writes_nothing_after_a_late_warning(tmp_path):
    drawing = callout.draw(SPEC, HIGHEST | {"href": "javascript:void(0)"}, strict=True)
    with pytest.raises(callout.Error):
        drawing.save(tmp_path / "chart.svg")
    assert list(tmp_path.iterdir()) == []


def test_labels_keep_the_places_of_an_earlier_drawing(tmp_path):
    def drawn(sides, **options):
        axes = {name: {"field": name, "type": "quantitative"} for name in "xy"}
        spec = {"data": {"values": [{"x": n, "y": n} for n in (0, 5, 9)]}, "mark": "circle", "encoding": axes}
        note = {"target": {"type": "data-index", "indices": [1]}, "text": {"text": "Middle", "sides": sides}}
        return callout.draw(spec, note, **options)

    def text_box(drawing):
        return drawing.report["annotations"][0]["textBox"]

    below = drawn(["bottom"])
    file = tmp_path / "report.json"
    file.write_text(json.dumps(below.report))
    assert text_box(drawn(["top", "bottom"])) != text_box(below)
    for earlier in (below, below.report, file):
        assert text_box(drawn(["top", "bottom"], keep_places=earlier)) == text_box(below)
