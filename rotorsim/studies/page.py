"""A study's report."""

import os
from pathlib import Path

from rotorsim.errors import InputError
from rotorsim.outputs.files import output_path
from rotorsim.pages.shell import Gallery, write_page
from rotorsim.studies.figures import panels
from rotorsim.studies.outcome import Comparison

_MOST_ROWS = 1000


def _tone(study: Comparison) -> str:
    """The verdict that colours the page. Green needs limits kept, and nothing in doubt."""
    best = study.best()
    if not best or best.verdict == "exceeded":
        return "exceeded"
    if best.warnings or study.caveat or any(case.status != "complete" for case in study):
        return "doubtful"
    return "kept" if study.limits else best.verdict


def write_report(study: Comparison, path: str | os.PathLike[str], force: bool) -> None:
    if Path(path).suffix.lower() not in (".html", ".htm"):
        raise InputError(f"{path}: a report's name must end in .html")
    output_path(path, force)
    gallery = Gallery("Trends")
    caption = "Each is the worst over the parts and the speeds compared. In a map, darker is worse."
    gallery.add("Peaks of each case", lambda: panels(study, study.measures), caption, "whole")
    names, units, *rows = study.table()
    titles = {each.name: each.title for each in study.measures}
    write_page(
        "study.html",
        path,
        force,
        title=study.name or "Study",
        study=study,
        best=study.best(),
        tone=_tone(study),
        gallery=gallery,
        remarked=[case for case in study.cases[:_MOST_ROWS] if case.warnings],
        heads=[(titles.get(name, name), unit) for name, unit in zip(names, units, strict=True)],
        rows=list(zip(study.cases[:_MOST_ROWS], rows, strict=False)),
    )
