"""A study's report."""

import os
from pathlib import Path

from rotorsim.errors import InputError
from rotorsim.outputs.files import output_path
from rotorsim.pages.shell import Gallery, write_page
from rotorsim.studies.figures import panels
from rotorsim.studies.outcome import Comparison
from rotorsim.studies.scatter import Scatter
from rotorsim.studies.scatter_figures import overview
from rotorsim.studies.yields import percent

_MOST_ROWS = 1000


def _tone(study: Comparison) -> str:
    """The verdict that colours the page. Green needs limits kept, and nothing in doubt."""
    if isinstance(study, Scatter):
        design = study.chosen
        if design.within_parts < len(design.cases):
            return "doubtful" if design.within_parts else "exceeded"
        warnings = study.remarks or any(case.warnings for case in design.cases)
        return "doubtful" if warnings else "kept"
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
    caption = "Each is the worst over the parts and the speeds compared."
    if isinstance(study, Scatter):
        caption += " Tolerances that act together each have a part, so the parts may exceed 100 %."
        gallery.add("Scatter", lambda: overview(study, study.deciding), caption, "whole")
    else:
        caption += " In a map, darker is worse."
        gallery.add("Peaks of each case", lambda: panels(study, study.measures), caption, "whole")
    names, units, *rows = study.table()
    titles = {each.name: each.title for each in study.measures}
    remarked = [case for case in study.cases[:_MOST_ROWS] if case.warnings]
    write_page(
        "study.html",
        path,
        force,
        title=study.name or "Study",
        study=study,
        best=None if isinstance(study, Scatter) else study.best(),
        share=percent(study.yield_) if isinstance(study, Scatter) else "",
        tone=_tone(study),
        gallery=gallery,
        remarked=[] if isinstance(study, Scatter) else remarked,
        heads=[(titles.get(name, name), unit) for name, unit in zip(names, units, strict=True)],
        rows=list(zip(study.cases[:_MOST_ROWS], rows, strict=False)),
    )
