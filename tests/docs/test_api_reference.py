"""docs/api.md is current, every argument is documented, and every example runs."""

import doctest
import inspect
import runpy
from pathlib import Path
from types import SimpleNamespace

import pytest

import rotorsim as rs

api = SimpleNamespace(**runpy.run_path(str(Path(__file__).parents[2] / "docs" / "api.py")))
PUBLIC = api.public()
WITH_CLASSES = PUBLIC | {"Model": rs.Model, "Result": rs.Result}


@pytest.fixture(scope="module")
def given():
    names = {}
    exec(api.SETUP, names)
    return names


def test_the_page_is_current():
    assert api.PAGE.read_text("utf-8") == api.text(), "run `make api`"


@pytest.mark.parametrize("name", PUBLIC)
def test_the_docstring_gives_each_argument_the_result_and_an_example(name):
    function = PUBLIC[name]
    found = api.sections(function)
    documented = [
        each.strip("* ")
        for names, _, about in api.entries(found.get("Parameters", ""))
        for each in names.split(",")
        if about
    ]
    assert sorted(documented) == sorted(each.name for each in api.arguments(function))
    returns = inspect.signature(function).return_annotation is not None
    assert found[""].strip() and returns == bool(found.keys() & {"Returns", "Yields"})
    assert ">>>" in found.get("Examples", "")


@pytest.mark.parametrize("name", WITH_CLASSES)
def test_the_example_runs(name, given, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text = inspect.getdoc(WITH_CLASSES[name])
    example = doctest.DocTestParser().get_doctest(text, given, name, None, 0)
    assert not doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(example).failed
