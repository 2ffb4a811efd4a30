"""What the README, the manual and the example notebook show runs as it stands."""

import base64
import os
import re

import nbclient
import nbformat
import pytest
from charts import COMMAND, ROOT, png_size

import callout


@pytest.mark.parametrize("page", ["README.md", "docs/altair.md", "docs/python.md"])
def test_a_pages_python_runs_and_writes_its_pictures(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", f"{COMMAND.parent}{os.pathsep}{os.environ['PATH']}")
    code = "\n".join(re.findall(r"```python\n(.*?)```", (ROOT / page).read_text(), re.DOTALL))
    try:
        exec(code, {})
    finally:
        callout.disable()
    named = set(re.findall(r'"([\w-]+\.(?:png|svg|pdf|jpg))"', code))
    assert named
    assert named <= {file.name for file in tmp_path.iterdir() if file.stat().st_size}


def test_the_example_notebook_shows_its_charts(tmp_path, monkeypatch):
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path))
    notebook = nbformat.read(ROOT / "python/examples/tour.ipynb", as_version=4)
    nbclient.NotebookClient(notebook, resources={"metadata": {"path": tmp_path}}).execute()
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    assert [output for output in outputs if output.output_type != "execute_result"] == []
    sizes = [png_size(base64.b64decode(output.data["image/png"])) for output in outputs]
    assert len(sizes) == 4
    assert (tmp_path / "shops.svg").read_text().count("<svg") == 1
