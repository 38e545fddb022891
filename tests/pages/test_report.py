import base64
import io
import json
import shutil
import tomllib
from html.parser import HTMLParser

import h5py
import numpy as np
import pytest
from PIL import Image

import rotorsim as rs
from rotorsim.cli import main
from rotorsim.pages import tables
from rotorsim.pages.painting import painted, png
from rotorsim.pages.runs import numbered
from rotorsim.pages.shell import Gallery, quantity
from rotorsim.pages.trend_figures import _Sheet, overlaid, trend_gallery
from rotorsim.plot import canvas
from rotorsim.summary.summary import Peak

ODD = "_<script>a & $^$ {{ 1 }}"


class Page(HTMLParser):
    """What a reader sees, by section, and every tag with its attributes."""

    def __init__(self, path):
        super().__init__()
        self.tags, self.sections, self._section = [], {}, "head"
        self.feed(path.read_text(encoding="utf-8"))

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, dict(attributes)))
        if tag == "section":
            self._section = dict(attributes)["id"]

    def handle_data(self, data):
        so_far = self.sections.get(self._section, "")
        self.sections[self._section] = " ".join([*so_far.split(), *data.split()])

    def values(self, tag, attribute):
        return [found[attribute] for name, found in self.tags if name == tag and attribute in found]

    @property
    def verdicts(self):
        return [classes.split()[1] for classes in self.values("article", "class")]

    @property
    def text(self):
        return " ".join(self.sections.values())


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("report")


@pytest.fixture(scope="module")
def turbo(folder):
    changes = {"run.duration": "0.2 s", "name": ODD, "probe": {ODD: {"at": "0 mm"}}}
    changes["damper.film.fluid_inertia"] = False  # gives the page a modelling note
    return rs.simulate(rs.load("turbocharger", changes), folder / "turbo.h5")


@pytest.fixture(scope="module")
def page(turbo, folder):
    return Page(rs.report(turbo, folder / "turbo.html"))


def jeffcott(path, **changes):
    brief = {"run.speed": "2000 rpm", "run.duration": "2 ms", "run.sample_rate": "5 kHz"}
    return rs.simulate(rs.load("jeffcott", brief | changes), path)


def altered(result, path, **attributes):
    shutil.copy(result.path, path)
    with h5py.File(path, "r+") as file:
        file.attrs.update(attributes)
    return rs.open_result(path)


def test_the_verdict_comes_first_and_the_model_last(page):
    order = list(page.sections)
    assert order[1:5] == ["verdict", "peaks", "rotor", "life"] and order[-1] == "model"
    assert page.verdicts == ["doubtful"]
    assert "Not watched tip clearance" in page.sections["verdict"]
    assert "Modelling note damper.film: Fluid inertia" in page.sections["verdict"]
    assert "Limit exceeded" not in page.text


def test_peaks_are_those_of_the_signals(page, turbo):
    pressure = turbo["bearing/turbine_side/hertz_pressure_inner"]
    rpm = float(f"{turbo['speed'][pressure.argmax()] * 30 / np.pi:.4g}")
    assert f"inner race {pressure.max() / 1e9:.4g} GPa {rpm:,.0f} rpm" in page.sections["peaks"]


def test_the_page_needs_nothing_else_and_names_stay_text(page, turbo):
    assert not {"script", "iframe", "object"} & {tag for tag, _ in page.tags}
    addresses = [found[key] for _, found in page.tags for key in ("src", "href") if key in found]
    inside = {f"#{section}" for section in page.sections}
    assert all(address.startswith("data:") or address in inside for address in addresses)
    assert "url(" not in page.text and "@import" not in page.text
    assert all(ODD in page.sections[section] for section in ("head", "peaks", "model"))
    (saved,) = (address for address in addresses if address.startswith("data:application/toml"))
    text = base64.b64decode(saved.partition(",")[2]).decode()
    assert tomllib.loads(text) == tomllib.loads(turbo.model.to_toml())


def test_a_sweep_has_every_figure(page):
    drawn = set(page.values("img", "alt"))
    assert {"Sketch", "Hertz pressure", "Campbell diagram", "Waterfall", "Ball loads"} <= drawn
    assert "Left out" not in page.text


def test_one_speed_on_plain_bearings_has_other_figures_and_says_why(tmp_path):
    result = jeffcott(tmp_path / "r.h5", **{"run.speed": "4000 rpm", "run.duration": "1 s"})
    page = Page(rs.report(result, tmp_path / "r.html"))
    drawn = set(page.values("img", "alt"))
    assert {"Spectrum", "Orbits"} <= drawn and not {"Waterfall", "Ball loads"} & drawn
    assert "the speed is constant" in page.text and "no ball bearing" in page.text
    assert "2652 rpm 44.2 Hz" in page.sections["natural-frequencies"]  # wn sqrt(1 - zeta^2)


def test_an_unstable_rotor_is_flagged_even_in_a_quiet_run(tmp_path):
    # Cross stiffness above c wn = 7785 N/m feeds forward whirl.
    cross = {"bearing.dashpot.kxy": "9000 N/m", "bearing.dashpot.kyx": "-9000 N/m"}
    (run,) = numbered([jeffcott(tmp_path / "r.h5", **cross)])
    assert "unstable" in run.headline and "unstable from 0" in run.instability


def test_a_model_that_cannot_be_rebuilt_keeps_its_peaks_and_curves(tmp_path):
    result = jeffcott(tmp_path / "r.h5")
    text = result.attributes["model"].replace('"linear"', '"magnetic"')
    page = Page(rs.report(altered(result, tmp_path / "s.h5", model=text), tmp_path / "s.html"))
    assert "the linear analysis failed" in page.sections["natural-frequencies"]
    assert "Probe motion" in page.values("img", "alt") and "radial force" in page.sections["peaks"]


def test_an_exceeded_limit_is_told_from_a_note(turbo, tmp_path):
    limits = json.loads(turbo.attributes["limits"])
    limits[0]["value"] = 1e9
    summary = altered(turbo, tmp_path / "r.h5", limits=json.dumps(limits)).summary()
    assert summary.verdict == "exceeded"
    assert summary.warnings == (*summary.exceeded, *summary.notes) and len(summary.exceeded) == 1
    for check in summary.checks:
        values = turbo[check.limit.signal]
        assert check.worst == (values.max() if check.limit.side == "above" else values.min())


@pytest.mark.parametrize(
    ("status", "verdict"),
    [("running", "unfinished"), ("interrupted", "unfinished"), ("failed", "failed")],
)
def test_an_unfinished_run_gets_no_pass(status, verdict, turbo, tmp_path):
    (run,) = numbered([altered(turbo, tmp_path / "r.h5", status=status)])
    assert run.summary.verdict == verdict and "no verdict" in run.headline and verdict in run.tag


def test_a_run_stopped_at_once_still_has_a_report(tmp_path):
    def stop(time, speed):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        rs.simulate(rs.load("jeffcott"), tmp_path / "r.h5", progress=stop)
    page = Page(rs.report(tmp_path / "r.h5", tmp_path / "r.html"))
    assert page.verdicts == ["unfinished"] and "interrupted" in page.sections["verdict"]
    assert "only part of the run" in page.sections["peaks"]


@pytest.mark.parametrize("samples", [0, 1])
def test_a_run_killed_before_it_saved_still_has_a_report(samples, turbo, tmp_path):
    result = altered(turbo, tmp_path / "r.h5", status="running")
    with h5py.File(result.path, "r+") as file:
        about = dict(file.pop("time").attrs)
        file.create_dataset("time", data=np.zeros(samples)).attrs.update(about)
    page = Page(rs.report(result.path, tmp_path / "r.html"))
    assert page.verdicts == ["unfinished"] and "too few samples" in page.text


def test_a_comparison_shows_what_differs_and_by_how_much(tmp_path):
    first = jeffcott(tmp_path / "a" / "r.h5")
    limit = {"signal": "probe/disc/x", "side": "above", "value": 0, "message": "rubs at {value}"}
    second = jeffcott(tmp_path / "r.h5", **{"unbalance.disc.amount": "30 g*mm"})
    second = altered(second, tmp_path / "a" / "s.h5", limits=json.dumps([limit]))
    page = Page(rs.report([first, second.path], tmp_path / "both.html"))
    assert page.verdicts == ["unchecked", "exceeded"]
    assert "Limit exceeded probe.disc: rubs at" in page.sections["verdict"]
    assert page.sections["what-differs"].endswith(
        "1 r.h5 2 s.h5 unbalance.disc.amount 20 g*mm 30 g*mm"
    )
    # The rotor is linear, so motion and force follow the unbalance, and the loss its square.
    assert "(+50.0 %)" in page.sections["peaks"] and "(+125.0 %)" in page.sections["peaks"]
    runs = numbered([first, second])
    panels = overlaid([(run, run.trends) for run in runs], sweep=False)
    one, other = next(curves for panel, curves in panels.items() if panel.kind == "probe/disc")
    assert other.values.size == pytest.approx(1.5 * one.values.size, rel=1e-3)


def test_unlike_runs_are_compared_where_they_can_be(turbo, tmp_path):
    runs = numbered([turbo, *(jeffcott(tmp_path / name / "r.h5") for name in "ab")])
    assert [run.label for run in runs] == [ODD, "a/r.h5", "b/r.h5"]
    differences = tables.model_differences(runs)
    assert differences["damper.film.clearance"] == ["90 um", None, None]
    assert differences["shaft.sections.0.length"] == ["100 mm", "400 mm", "400 mm"]
    assert "shaft.sections.0.diameter" not in differences
    cells = tables.peak_rows(runs)["probe", "disc"][0].cells
    assert cells[0] == (None, "") and cells[1][0].value > 0 and cells[1][1] == ""


@pytest.mark.parametrize(
    ("units", "first", "other", "text"),
    [
        ("m", 80e-6, 60e-6, "-20 µm (-25.0 %)"),
        ("K", 400.0, 412.5, "+12.5 K"),
        ("N", 0.0, 3.0, "+3 N"),
        ("N", 2.0, 2.0, "same"),
        ("N", 2.0, 2.0002, "within 0.05 %"),
    ],
)
def test_differences(units, first, other, text):
    peaks = (Peak("p", "p", units, "highest", value, 0.0, 0.0) for value in (first, other))
    assert " ".join(tables.difference(*peaks).replace("\N{MINUS SIGN}", "-").split()) == text


def test_only_whole_numbers_get_separators():
    assert quantity(4000 * np.pi, "rad/s").split() == ["120,000", "rpm"]
    assert quantity(4.449e-8, "m").split() == ["0.04449", "µm"]


def test_signals_of_other_parts_appear_by_themselves(tmp_path):
    result = jeffcott(tmp_path / "r.h5")
    with h5py.File(result.path, "r+") as file:
        for path, units, value, peak in (
            ("bearing/left/eccentricity", "1", 0.7, "highest"),
            ("bearing/left/film_min", "m", 6e-6, "lowest"),
            ("bearing/left/ring_speed", "rad/s", 50.0, None),
            ("bearing/left/leak", "kg/s", 0.01, "highest"),
            ("thermal/oil/temperature", "K", 393.15, "highest"),
        ):
            signal = file.create_dataset(path, data=np.full(result.samples, value))
            signal.attrs.update(units=units, long_name=path.rpartition("/")[2])
            signal.attrs.update({"peak": peak} if peak else {})
    runs = numbered([rs.open_result(result.path)])
    titles = {picture.title for picture in trend_gallery(runs).pictures}
    assert {"Eccentricity", "Thinnest film", "Ring speed", "Leak", "Temperature"} <= titles
    (row,) = tables.peak_rows(runs)["thermal", "oil"]
    assert quantity(row.cells[0][0].value, "K").split() == ["120", "°C"]


def test_the_command(tmp_path, capsys):
    result = jeffcott(tmp_path / "r.h5", probe=None)
    assert main(["report", str(result.path), "--json"]) == 0
    answer = json.loads(capsys.readouterr().out)
    assert answer["output"] == str(tmp_path / "r.html")
    assert answer["runs"][0]["verdict"] == "unchecked"
    assert "the model has no probe" in Page(tmp_path / "r.html").text
    for arguments, message in (
        ([result.path], "--force"),
        ([result.path, "-o", result.path, "--force"], "must end in .html"),
        ([tmp_path / "r.html", "-o", tmp_path / "s.html"], "not HDF5"),
        ([tmp_path / "none.h5"], "no such result"),
    ):
        assert main(["report", *map(str, arguments)]) == 2
        assert message in capsys.readouterr().err
    assert {path.name for path in tmp_path.iterdir()} == {"r.h5", "r.html"}


@pytest.mark.parametrize("results", [[], None, [3], rs.load("jeffcott")])
def test_only_results_are_reported(results, tmp_path):
    with pytest.raises(rs.InputError, match="result"):
        rs.report(results, tmp_path / "r.html")


@pytest.mark.parametrize("width", [2.5, 4.4, 9.0])
@pytest.mark.parametrize("ends", [(5000, 120000), (300000, 0), (119000, 120000)])
def test_speed_labels_keep_apart(width, ends):
    ax = canvas.new_axes(None, width, 3.0)
    canvas.label_axis(ax.xaxis, "speed", "rad/s", 1e4)
    ax.set_xlim(ends)
    ax.figure.draw_without_rendering()
    shown = [t for t in ax.get_xticklabels() if min(ends) <= t.get_position()[0] <= max(ends)]
    edges = np.sort([label.get_window_extent().intervalx for label in shown], axis=0)
    assert len(shown) >= 2
    assert (edges[1:, 0] - edges[:-1, 1]).min() * 72 / ax.figure.dpi > 9  # a letter's height


def test_a_trend_keeps_nothing_of_the_panel_before_it(turbo):
    (run,) = numbered([rs.open_result(turbo)])
    panels = overlaid([(run, run.trends)], sweep=True)
    together, sheet = Gallery(""), _Sheet()
    for panel, curves in panels.items():
        sheet.painted(panel, curves, sweep=True)
        if panel.quantity == "force on the shaft":  # it may be negative, so sets no limits
            for each in (sheet, _Sheet()):
                together.embed("", each.painted(panel, curves, sweep=True), "", "third")
    sources = [picture.source for picture in together.pictures]
    assert sources
    assert sources[::2] == sources[1::2]


def test_a_picture_decodes_to_what_was_painted():
    surface = painted(rs.plot.sketch(rs.load("jeffcott")).figure)
    decoded = np.asarray(Image.open(io.BytesIO(png(surface))))
    assert np.array_equal(decoded, np.asarray(surface.buffer_rgba())[..., :3])
