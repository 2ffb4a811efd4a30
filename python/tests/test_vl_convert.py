import inspect
import json
import os
import shutil

import pytest
from charts import BARS, RAIN, ROOT, SPEC, png_size, run_python

import callout

STYLE = "config theme show_warnings allowed_base_urls format_locale time_format_locale"
#: As `inspect.signature` gives them in vl-convert-python 1.9.0.
ARGUMENTS = {
    "vegalite_to_png": f"vl_spec vl_version scale ppi {STYLE}",
    "vegalite_to_svg": f"vl_spec vl_version {STYLE}",
    "vegalite_to_jpeg": f"vl_spec vl_version scale quality {STYLE}",
    "vegalite_to_pdf": f"vl_spec vl_version scale {STYLE.replace('show_warnings', '')}",
    "get_themes": "",
    "get_format_locale": "name",
    "get_time_format_locale": "name",
    "get_local_tz": "",
    "register_font_directory": "font_dir",
}


@pytest.mark.parametrize("name", ARGUMENTS)
def test_the_arguments_are_vl_converts_in_their_order(name):
    assert list(inspect.signature(getattr(callout, name)).parameters) == ARGUMENTS[name].split()


def test_each_format():
    width, height = png_size(callout.vegalite_to_png(json.dumps(SPEC), "v6_4"))
    assert png_size(callout.vegalite_to_png(SPEC, scale=2, ppi=144)) == (4 * width, 4 * height)
    assert ">Tue<" in callout.vegalite_to_svg(SPEC)
    assert callout.vegalite_to_pdf(SPEC).startswith(b"%PDF")
    assert len(callout.vegalite_to_jpeg(SPEC, quality=5)) < len(callout.vegalite_to_jpeg(SPEC))
    with pytest.warns(callout.Warning, match="scale"):
        assert callout.vegalite_to_pdf(SPEC, scale=2) == callout.vegalite_to_pdf(SPEC)


@pytest.mark.parametrize("name", ["dark", "ggplot2"])
def test_a_themes_name_is_vega_themes(name):
    assert callout.vegalite_to_svg(SPEC, theme=name) == callout.vegalite_to_svg(SPEC, config=callout.get_themes()[name])
    assert callout.vegalite_to_svg(SPEC, theme=name) != callout.draw(SPEC, theme="dark").svg()


def test_locales_by_name_and_by_definition():
    spec = SPEC | {"transform": [{"calculate": "datum.rain * 1000", "as": "rain"}]}
    assert ">10.000<" in callout.vegalite_to_svg(spec, format_locale="de-DE")
    assert ">10.000<" in callout.vegalite_to_svg(spec, format_locale=callout.get_format_locale("de-DE"))
    assert callout.get_time_format_locale("de-DE")["months"][2] == "März"
    with pytest.raises(ValueError, match="unknown locale"):
        callout.get_format_locale("xx")


def test_allowed_urls_shut_out_files(tmp_path):
    file = tmp_path / "rain.json"
    file.write_text(json.dumps(RAIN))
    spec = BARS | {"data": {"url": str(file)}}
    assert ">Tue<" in callout.vegalite_to_svg(spec)
    with pytest.raises(ValueError, match="not allowed"):
        callout.vegalite_to_svg(spec, allowed_base_urls=[])


def test_warnings_show_unless_turned_off():
    with pytest.warns(callout.Warning, match="titel"):
        shown = callout.vegalite_to_svg(SPEC | {"titel": "Rain"})
    assert callout.vegalite_to_svg(SPEC | {"titel": "Rain"}, show_warnings=False) == shown


def test_they_follow_the_machines_zone_and_draw_does_not():
    spec = SPEC | {"annotations": [{"text": {"expr": "timeFormat(0, 'at %H')"}}]}
    script = f"""
        import callout
        print(callout.get_local_tz(), "at 09" in callout.vegalite_to_svg({spec}), "at 00" in callout.draw({spec}).svg())
    """
    assert run_python(script, env=os.environ | {"TZ": "Asia/Tokyo"}) == "Asia/Tokyo True True"


def test_a_registered_font_is_found(tmp_path):
    # Under another family's name, since the bundled one is found anyway.
    font = (ROOT / "assets/fonts/LiberationSans-Bold.ttf").read_bytes()
    for encoding in ("ascii", "utf-16-be"):
        font = font.replace("Liberation".encode(encoding), "Registered".encode(encoding))
    (tmp_path / "font.ttf").write_bytes(font)
    spec = SPEC | {"config": {"font": "Registered Sans"}}
    before = callout.vegalite_to_png(spec, show_warnings=False)
    callout.register_font_directory(str(tmp_path))
    assert callout.vegalite_to_png(spec) != before
    shutil.rmtree(tmp_path)
