"""The figures that docs/worked-studies.md quotes for its chosen preload."""

import re
import runpy
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
PAGE = (ROOT / "docs" / "worked-studies.md").read_text("utf-8")


def row(name):
    cells = re.search(rf"^\| {name} \|(.*)\|$", PAGE, re.M)[1]
    return [float(cell) for cell in cells.split("|")]


@pytest.mark.parametrize("balls", ["steel", "ceramic"])
def test_the_page_quotes_its_script_at_the_chosen_preload(balls):
    script = runpy.run_path(str(ROOT / "examples" / "preload_study.py"))
    chosen = float(re.search(r"\*\*(\d+) N\*\*", PAGE)[1])
    column = row("preload, N").index(chosen)
    found = script["measure"](script["MODELS"][balls], chosen)
    assert f"below {found.pop('least preload, N'):.0f} N" in PAGE
    quoted = {label: row(f"{balls}: {label}")[column] for label in found}
    assert found == pytest.approx(quoted, rel=0.01)
