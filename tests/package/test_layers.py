"""Imports run one way, in the order of the table in docs/design.md."""

import ast
import re
from graphlib import TopologicalSorter
from pathlib import Path
from typing import NamedTuple

import pytest

ROOT = Path(__file__).parents[2]
PACKAGE = ROOT / "rotorsim"


class Import(NamedTuple):
    importer: str
    #: The dotted name that it asks for, without "rotorsim."
    name: str

    @property
    def ends(self):
        return self.importer.partition(".")[0], self.name.partition(".")[0]


def imported_by(node, importer):
    for child in ast.iter_child_nodes(node):
        names = []
        if isinstance(child, ast.ImportFrom):
            assert not child.level, f"{importer} has a relative import"
            names = [f"{child.module}.{alias.name}" for alias in child.names]
        elif isinstance(child, ast.Import):
            names = [alias.name for alias in child.names]
        for name in names:
            if name.partition(".")[0] == "rotorsim":
                yield Import(importer, name.partition(".")[2] or "__init__")
        yield from imported_by(child, importer)


@pytest.fixture(scope="module")
def imports():
    found = []
    for path in PACKAGE.rglob("*.py"):
        module = ".".join(path.relative_to(PACKAGE).with_suffix("").parts)
        found += imported_by(ast.parse(path.read_bytes()), module)
    return found


@pytest.fixture(scope="module")
def layers():
    page = (ROOT / "docs/design.md").read_text(encoding="utf-8")
    table = page.partition("## Layers")[2].partition("\n## ")[0]
    rows = [re.findall(r"`(\w+)`", cell) for cell in re.findall(r"^\| (`.*?) \|", table, re.M)]
    rows[-1] += ["__init__", "__main__"]
    return {name: height for height, row in enumerate(rows) for name in row}


def test_every_part_of_the_package_has_a_layer(layers):
    parts = {path.relative_to(PACKAGE).parts[0] for path in PACKAGE.rglob("*.py")}
    assert {part.removesuffix(".py") for part in parts} == set(layers)


def test_nothing_imports_from_a_later_layer(imports, layers):
    def height(part):
        return layers.get(part, layers["__init__"])  # a name that is no module is a public one

    assert imports and not [i for i in imports if height(i.ends[0]) < height(i.ends[1])]


def test_parts_of_one_layer_form_no_cycle(imports):
    graph = TopologicalSorter()
    for importer, imported in {each.ends for each in imports}:
        if importer != imported:
            graph.add(importer, imported)
    order = list(graph.static_order())  # raises on a cycle, and names it
    assert order.index("errors") < order.index("cli")


def test_modules_form_no_cycle(imports):
    """Imports for types alone and those within functions count too."""
    paths = (path.relative_to(PACKAGE).with_suffix("") for path in PACKAGE.rglob("*.py"))
    modules = {".".join(path.parts).removesuffix(".__init__") for path in paths}
    graph = TopologicalSorter()
    for importer, name in imports:
        imported = name if name in modules else name.rpartition(".")[0]
        if (importer := importer.removesuffix(".__init__")) != imported:
            graph.add(importer, imported)
    assert list(graph.static_order())  # raises on a cycle, and names it


def test_private_names_stay_in_their_module(imports):
    assert not [each for each in imports if re.search(r"(^|\.)_[^_]", each.name)]
