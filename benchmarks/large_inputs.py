"""Inputs ten times the size must cost ten times as much, and no more."""

from collections.abc import Iterator
from functools import partial

import numpy as np
from commands import scratch
from measure import Figure, timed

import rotorsim as rs

_BRIEF = {"run.speed": "60000 rpm", "run.duration": "10 ms"}
_MOST = 12  # times; the processor's caches favour the small


def _load_log(rows: int) -> tuple[float, rs.Model]:
    path, time = scratch() / "log.csv", np.arange(rows) / 1000
    speed = 20_000 + 1000 * time + np.random.default_rng(0).normal(0, 30, rows)
    np.savetxt(path, np.c_[time, speed], "%.3f,%.1f", header="time [s],speed [rpm]", comments="")
    return timed(partial(rs.load, "turbocharger", _BRIEF | {"run.speed": path}))


def _run(model: rs.Model) -> float:
    rs.simulate(rs.load("turbocharger", _BRIEF)).summary()  # so that compiling is not timed
    return timed(lambda: rs.simulate(model).summary())[0]


def long_log() -> Iterator[Figure]:
    (short, _), (long, model) = _load_log(10_000), _load_log(100_000)
    yield Figure("loading a speed log of 100,000 rows", long, "s", 1)
    yield Figure("over 10,000 rows", long / short, "times", _MOST)
    yield Figure("a run of 10 ms that stores it, with its summary", _run(model), "s")


def _on_bearings(count: int) -> rs.Model:
    """The reference rotor's two bearings by turns, spread between their places."""
    model = rs.load("turbocharger", _BRIEF)
    pair = list(model.bearing.values())
    places = np.linspace(pair[0].at, pair[1].at, count)
    row = {f"b{i}": pair[i % 2].model_copy(update={"at": at}) for i, at in enumerate(places)}
    return model.replace({"bearing": row})


def many_bearings() -> Iterator[Figure]:
    few, many = _on_bearings(10), _on_bearings(50)
    cost = _run(many)
    yield Figure("10 ms on 50 ball bearings, with its summary", cost, "s")
    yield Figure("over 10 bearings", cost / _run(few), "times", _MOST / 2)
