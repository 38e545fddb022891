"""A model is the same thing in a file, in Python and after any round trip."""

import copy
import math
import pickle
import re
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rotorsim.elements.linear import LinearBearing
from rotorsim.elements.rigid import RigidSupport
from rotorsim.errors import InputError
from rotorsim.input.examples import examples
from rotorsim.model.model import Model
from rotorsim.model.operation import Run
from rotorsim.model.probe import Probe
from rotorsim.model.reading import from_toml, load
from rotorsim.model.unbalance import Unbalance
from rotorsim.rotor.shaft import Section, Shaft
from rotorsim.rotor.wheel import Wheel

RPM = math.pi / 30
TEXT = examples()["turbocharger"].read_text()
DEEP_GROOVE = Path(__file__).parents[1] / "data" / "deep_groove.toml"


@pytest.mark.parametrize("source", [*examples(), DEEP_GROOVE], ids=lambda name: Path(name).stem)
def test_round_trips(source, tmp_path):
    model = load(source)
    model.save(tmp_path / "saved.toml")
    copies = [load(tmp_path / "saved.toml"), model.replace({}), copy.deepcopy(model)]
    for other in (*copies, pickle.loads(pickle.dumps(model))):
        assert other == model and hash(other) == hash(model)
        assert other.to_toml() == model.to_toml()
    assert model.replace({"gravity": 1.62}) != model
    with pytest.raises(InputError, match="exists"):
        model.save(tmp_path / "saved.toml")


def test_the_hybrid_differs_in_its_balls_alone():
    hybrid = load("turbocharger_hybrid")
    changes = {"bearing.*.ball_material": "silicon_nitride", "name": hybrid.name}
    assert load("turbocharger", {**changes, "bearing.*.dynamic_rating": "2000 N"}) == hybrid


def test_python_says_what_a_file_says():
    section = Section(length="400 mm", diameter=0.01)
    model = Model(
        name="Jeffcott rotor",
        gravity=0,
        shaft=Shaft(model="massless", shear=False, sections=[section]),
        wheel={"disc": Wheel(at=0.2, mass="1000 g")},
        unbalance={"disc": Unbalance(on="disc", at=0.2, amount="20 gmm")},
        bearing={
            "left": RigidSupport(type="pinned", at=0),
            "right": RigidSupport(type="pinned", at=0.4),
            "dashpot": LinearBearing(at=0.2, damping=28),
        },
        probe={"disc": Probe(on="disc", at=0.2)},
        run=Run(speed=("0 rpm", "6000 rpm"), duration=10, sample_rate=5000),
    )
    assert model == load("jeffcott") == from_toml(model.to_toml())
    assert model.replace({"bearing.dashpot": LinearBearing(at=0.2, damping=28)}) == model


def test_python_fails_in_the_words_of_a_file_and_the_error_pickles():
    with pytest.raises(InputError, match='Wheel: mas = "1 kg": unknown key; did you') as caught:
        Wheel(at=0, mas="1 kg")
    assert str(pickle.loads(pickle.dumps(caught.value))) == str(caught.value)


def test_nothing_changes_in_place():
    model = pickle.loads(pickle.dumps(load("jeffcott")))
    with pytest.raises(AttributeError, match="replace"):
        model.wheel["disc"].mass = -1
    for parts in (model.wheel, model.housing):
        with pytest.raises(TypeError, match="replace"):
            parts["other"] = None
    with pytest.raises(TypeError, match="replace"):
        model.bearing.pop("left")
    model.replace({"wheel.disc.mass": 2})
    assert model == load("jeffcott")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "cp1252", "cp1250"])
def test_a_file_as_windows_saves_it(tmp_path, encoding):
    text = TEXT.replace("90 um", "0,09 mm").replace("2 us", "2 µs").replace("15 deg", "15°")
    (tmp_path / "model.toml").write_text(text, encoding=encoding, newline="\r\n")
    assert load(tmp_path / "model.toml") == load("turbocharger")


def test_no_break_spaces_from_a_web_page():
    assert from_toml(TEXT.replace(" = ", "\xa0=\xa0")) == load("turbocharger")


def test_tables_beside_the_model_are_read_and_then_written_inline(tmp_path):
    text = TEXT.replace('["5000 rpm", "120000 rpm"]', '"speed.csv"').replace('duration = "4 s"', "")
    (tmp_path / "model.toml").write_text(text.replace('"200 N"', '"thrust.csv"'))
    (tmp_path / "speed.csv").write_text("Rig 2\n\nt [s];n [1/min]\n0;0\n0,5;9000\n", "utf-16")
    (tmp_path / "thrust.csv").write_text("speed_rpm,force_kN\n0,0\n9000,0.25\n")
    model = load(tmp_path / "model.toml")
    assert (model.run.end_time, model.run.top_speed) == pytest.approx((0.5, 9000 * RPM))
    assert (model.thrust.table.against, model.thrust.table.y) == ("speed", (0, 250))
    assert from_toml(model.to_toml()) == model.replace({}) == model

    (tmp_path / "speed.csv").write_text("t [s],n [rpm]\n0,0\n1,fast\n")
    with pytest.raises(InputError, match=r"model.toml: run.speed .*speed.csv: line 3.*fast"):
        load(tmp_path / "model.toml")


def test_a_table_named_in_a_change_is_found_in_the_working_folder(tmp_path, monkeypatch):
    (tmp_path / "down.csv").write_text("time [s],speed [rpm]\n0,600\n20,0\n")
    monkeypatch.chdir(tmp_path)
    times, speeds = load("jeffcott", {"run.speed": "down.csv"}).run.knots()
    assert [*times, *speeds] == pytest.approx([0, 10, 600 * RPM, 300 * RPM])
    (tmp_path / "torque.csv").write_text("time [s],torque [N*m]\n0,1\n20,0\n")
    driven = load("jeffcott", {"drive.torque": "torque.csv", "drive.inertia": 1})
    assert driven.drive.torque.y == (1, 0)


SIZES = st.floats(1e-9, 1e9)
NAMES = st.text(
    st.characters(exclude_categories=("Cc", "Cs"), exclude_characters="/*="), max_size=8
)
NAMES = NAMES.map(str.strip).filter(lambda name: name.strip(". "))
SPEEDS = st.floats(-1e5, 1e5).map(lambda speed: f"{speed!r} rad/s")


@settings(max_examples=60, derandomize=True, deadline=None, database=None)
@given(
    title=st.text(),
    name=NAMES,
    sizes=st.lists(SIZES, min_size=5, max_size=5),
    share=st.floats(1e-9, 1),
    speed=SPEEDS
    | st.tuples(SPEEDS, SPEEDS)
    | st.tuples(*(st.tuples(st.just(t), SPEEDS) for t in ("0 s", "1 s"))),
)
def test_any_model_reads_back_as_written(title, name, sizes, share, speed):
    length, diameter, mass, stiffness, damping = sizes
    spring = {"type": "linear", "at": 0, "speeds": ["0 rpm", "1 Hz"], "kxy": [-stiffness, damping]}
    model = Model(
        name=title,
        shaft={
            "sections": [{"length": length, "diameter": diameter, "bore": diameter * share / 2}]
        },
        wheel={name: {"at": share * length, "mass": mass}},
        unbalance={name: {"on": name, "at": -length, "amount": mass, "angle": f"{share} rad"}},
        bearing={name: {"type": "clamped", "at": 0}, f"{name}2": spring},
        run={"speed": speed, "duration": damping},
    )
    assert from_toml(model.to_toml()) == model


def _keys(table, path=""):
    for step, inner in enumerate(table) if isinstance(table, list | tuple) else table.items():
        yield f"{path}{step}"
        if isinstance(inner, dict | list | tuple):
            yield from _keys(inner, f"{path}{step}.")


@settings(max_examples=150, derandomize=True, deadline=None, database=None)
@given(
    key=st.sampled_from(list(_keys(load("turbocharger").model_dump()))),
    value=st.sampled_from(
        [None, 0, -1, 1e-29, 1e29, 10**400, True, "", "x", [], [[]], {}, {"a": 1}]
    ),
)
def test_any_value_anywhere_is_a_model_or_an_input_error(key, value):
    try:
        model = load("turbocharger", {key: value})
    except InputError as error:
        assert str(error).startswith("turbocharger: ")
    else:
        assert all(model.warnings())
        assert from_toml(model.to_toml()) == model


def test_the_manual_runs_and_names_every_key(tmp_path, monkeypatch):
    manual = (Path(__file__).parents[2] / "docs" / "model-file.md").read_text()
    blocks = dict(re.findall(r"```(\w+)\n(.*?)```", manual, re.DOTALL))
    assert not from_toml(blocks["toml"]).warnings()
    monkeypatch.chdir(tmp_path)
    exec(blocks["python"], {})
    assert load("heavier.toml").wheel["disc"].mass == 2
    for part in (Model, Shaft, Section, Wheel, Unbalance, Run, LinearBearing, RigidSupport):
        assert not [key for key in part.model_fields if not re.search(rf"`\[?{key}\b", manual)]
