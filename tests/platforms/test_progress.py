from concurrent.futures import ThreadPoolExecutor

import pytest

import rotorsim as rs

MODEL = rs.load("jeffcott", {"run.duration": "1 s"})
CELL = """
import rotorsim as rs
from concurrent.futures import ThreadPoolExecutor
model = rs.load("jeffcott", {"run.duration": "1 s"})
rs.simulate(model, progress=True)
rs.study(model, {"name": ["<b>"]}, executor=ThreadPoolExecutor(1), progress=True)
"""


@pytest.mark.parametrize("progress", [True, False, None])
def test_a_bar_shows_only_if_asked_for(progress, capsys):
    rs.simulate(MODEL, progress=progress)
    with ThreadPoolExecutor(1) as executor:
        rs.study(MODEL, {"gravity": [0, 1]}, executor=executor, progress=progress)
    out, err = capsys.readouterr()
    assert ("100%  1.00 of 1 s" in err) == ("100%  2 of 2" in err) == bool(progress)
    assert not out


def test_anything_else_is_refused_before_the_run(tmp_path):
    with pytest.raises(rs.InputError, match="True, False or a function"):
        rs.simulate(MODEL, tmp_path / "r.h5", progress="bar")
    assert not list(tmp_path.iterdir())


def test_a_notebook_gets_one_bar_for_each_and_the_study_as_a_table():
    nbclient, nbformat = pytest.importorskip("nbclient"), pytest.importorskip("nbformat")
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(CELL)])
    (cell,) = nbclient.NotebookClient(notebook).execute().cells
    run, study, table = (each.data["text/html"] for each in cell.outputs if "data" in each)
    assert '<progress value="1.000">' in run and "1.00 of 1 s" in run
    assert '<progress value="1.000">' in study and "<table" in table
    assert all("&lt;b&gt;" in text and "<b><" not in text for text in (study, table))
