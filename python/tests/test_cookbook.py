"""The Python of the cookbook and the tutorial draws what their specs do."""

import json
import re
import shutil

import pytest
from charts import ROOT

import callout

GOLDEN = ROOT / "golden"
RECIPE = re.compile(r"```python\n(.*?)```.*?golden/([\w-]+\.json)", re.DOTALL)
RECIPES = {name: code for code, name in RECIPE.findall((ROOT / "docs/cookbook.md").read_text())}


def test_every_recipe_has_python():
    assert set(RECIPES) == {file.name for file in GOLDEN.glob("recipe-*.json")}


@pytest.mark.parametrize("name", RECIPES)
def test_a_recipes_helpers_draw_its_picture(name, monkeypatch):
    monkeypatch.chdir(GOLDEN)
    chart = json.loads((GOLDEN / name).read_text())
    del chart["annotations"]
    drawing = eval(RECIPES[name], {"callout": callout, "chart": chart})
    assert drawing.png() == callout.draw(GOLDEN / name).png()


def test_the_tutorials_python_draws_its_picture(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "data").mkdir()
    shutil.copy(GOLDEN / "data/rides.csv", "data")
    [code] = re.findall(r"```python\n(.*?)```", (ROOT / "docs/tutorial.md").read_text(), re.DOTALL)
    exec(code, {})
    shown = callout.draw(GOLDEN / "tutorial.json", theme="editorial", scale=2)
    assert (tmp_path / "rides.png").read_bytes() == shown.png()
