"""A study as users meet it: a comparison of cases that draws and reports itself."""

import os
from pathlib import Path
from typing import TYPE_CHECKING

from rotorsim.studies.measures import measure
from rotorsim.studies.outcome import Comparison
from rotorsim.studies.scatter import Scatter

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class Study(Comparison):
    """Prints as a table. `study["amplitude"]` lists a figure for each of its `cases`."""

    def plot(self, *measures: str) -> "Figure":
        """The measures against the parameter, or as maps for two."""
        from rotorsim.studies.figures import panels

        return panels(self, [measure(name) for name in measures] or self.measures)

    def report(self, path: str | os.PathLike[str], *, force: bool = False) -> Path:
        """Write one self-contained HTML page, and return its path."""
        from rotorsim.studies.page import write_report

        write_report(self, path, force)
        return Path(path).expanduser()


class ToleranceStudy(Scatter, Study):
    """Prints its yield, the scatter of its measures, and which tolerance matters most."""

    def plot(self, *measures: str) -> "Figure":
        """For each measure: its band against speed, its histogram and its sensitivities."""
        from rotorsim.studies.scatter_figures import overview

        return overview(self, [measure(name) for name in measures] or self.deciding)
