"""The notebooks run, give the values that they store, and only call the public interface."""

import ast
import os

import nbformat
import pytest
from nbclient import NotebookClient

import exactlp
import exactlp.testing
from tests.support import ROOT

FOLDER = ROOT / "notebooks"
NOTEBOOKS = sorted(FOLDER.glob("*.ipynb"))
MOST_BYTES = 120_000

each_notebook = pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)


def code_cells(notebook):
    return [cell for cell in notebook.cells if cell.cell_type == "code"]


def results(notebook):
    """For each cell, where it printed, what it displayed, and its value as plain text."""
    return [
        (
            cell.source,
            {output.name for output in cell.outputs if output.output_type == "stream"},
            [(set(out.data), out.data["text/plain"]) for out in cell.outputs if "data" in out],
        )
        for cell in code_cells(notebook)
    ]


def test_the_index_lists_all_six():
    index = (FOLDER / "README.md").read_text(encoding="utf-8")
    assert [f"({path.name})" in index for path in NOTEBOOKS] == [True] * 6


@each_notebook
def test_it_gives_the_stored_values(path, tmp_path, monkeypatch):
    monkeypatch.setenv("PYTHONPATH", str(ROOT), prepend=os.pathsep)
    for name in ("IPYTHONDIR", "JUPYTER_RUNTIME_DIR"):
        monkeypatch.setenv(name, str(tmp_path))
    notebook = nbformat.read(path, as_version=4)
    stored = results(notebook)
    NotebookClient(notebook, timeout=300, resources={"metadata": {"path": tmp_path}}).execute()
    assert results(notebook) == stored


@each_notebook
def test_it_is_small_and_holds_no_algorithm(path):
    assert path.stat().st_size < MOST_BYTES
    notebook = nbformat.read(path, as_version=4)
    nbformat.validate(notebook)
    public = {"exactlp": [*exactlp.__all__, "testing"], "exactlp.testing": exactlp.testing.__all__}
    for node in ast.walk(ast.parse("\n".join(cell.source for cell in code_cells(notebook)))):
        assert not isinstance(node, ast.For | ast.While | ast.comprehension | ast.ImportFrom)
        if isinstance(node, ast.Attribute):
            assert not node.attr.startswith("_")
            assert node.attr in public.get(ast.unparse(node.value), [node.attr])
