"""The numbers of a report: peaks side by side, and the models' values."""

import math
import tomllib
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from rotorsim.pages.runs import Run
from rotorsim.pages.shell import quantity
from rotorsim.summary.summary import Peak

_MOST_IN_A_CELL = 4  # values of a list; a longer one gets a row for each
_SLIGHT = 5e-4  # a smaller share would be shown as 0.0 %


class PeakRow(NamedTuple):
    name: str
    #: For each run, its peak if it has one, and the difference from the first run's.
    cells: list[tuple[Peak | None, str]]


def peak_rows(runs: Sequence[Run]) -> dict[tuple[str, str], list[PeakRow]]:
    """Every peak that any run has, by the kind and the name of its part."""
    peaks = [{peak.path: peak for peak in run.summary.peaks} for run in runs]
    parts: dict[tuple[str, str], list[PeakRow]] = {}
    for path, peak in {path: peak for own in peaks for path, peak in own.items()}.items():
        first, *others = (own.get(path) for own in peaks)
        cells = [(first, ""), *((other, difference(first, other)) for other in others)]
        kind, _, name = path.rpartition("/")[0].partition("/")
        parts.setdefault((kind or "whole machine", name), []).append(PeakRow(peak.long_name, cells))
    return parts


def difference(first: Peak | None, other: Peak | None) -> str:
    """Such as "+12 µm (+3.1 %)". Temperatures differ in kelvin, and have no percentage."""
    if not first or not other or not math.isfinite(change := other.value - first.value):
        return ""
    if not change:
        return "same"
    sign, size = "+" if change > 0 else "\N{MINUS SIGN}", float(f"{abs(change):.3g}")
    if first.units == "K":
        return f"{sign}{size:g}\N{NO-BREAK SPACE}K"
    if abs(change) < _SLIGHT * abs(first.value):
        return f"within {100 * _SLIGHT:g}\N{NO-BREAK SPACE}%"
    text = sign + quantity(size, first.units)
    if abs(change) < 100 * abs(first.value):  # a share of next to nothing says nothing
        text += f" ({sign}{100 * abs(change / first.value):.1f}\N{NO-BREAK SPACE}%)"
    return text


def model_differences(runs: Sequence[Run]) -> dict[str, list[str | None]]:
    """Each run's value, or None, for every key in which the models differ."""
    models = [dict(_flattened(_tables(run))) for run in runs] if runs[1:] else []
    keys = dict.fromkeys(key for model in models for key in model)
    rows = {key: [model.get(key) for model in models] for key in keys}
    return {key: values for key, values in rows.items() if len(set(values)) > 1}


def model_tables(run: Run) -> dict[tuple[str, str], dict[str, str]]:
    """The model's values, by the kind and the name of their table."""
    tables: dict[tuple[str, str], dict[str, str]] = {}
    for kind, table in _tables(run).items():
        if not isinstance(table, Mapping):
            tables.setdefault(("model", ""), {}).update(_flattened(table, kind))
        elif all(isinstance(part, Mapping) for part in table.values()):
            tables.update({(kind, name): dict(_flattened(part)) for name, part in table.items()})
        else:
            tables[kind, ""] = dict(_flattened(table))
    return tables


def _tables(run: Run) -> dict[str, Any]:
    return tomllib.loads(run.result.attributes["model"])


def _flattened(value: Any, key: str = "") -> Iterator[tuple[str, str]]:
    """Dotted keys, as `--set` takes them, with their values as text."""
    if isinstance(value, list):
        if len(value) > _MOST_IN_A_CELL or any(isinstance(v, list | Mapping) for v in value):
            value = dict(enumerate(value))
        else:
            value = ", ".join(map(str, value))
    if isinstance(value, Mapping):
        for name, item in value.items():
            yield from _flattened(item, f"{key}.{name}" if key else name)
    else:
        yield key, str(value).lower() if isinstance(value, bool) else str(value)
