import numpy as np
import pytest

import rotorsim as rs
from rotorsim.compiled.jit import entry_point
from rotorsim.compiled.lanes import NARROW, padded
from rotorsim.solver.native.products import apply, invert, multiply_rows, sweep

_MATRIX = np.zeros((1, 1))


def _products(columns, single, sources, by_rows, swept):
    multiply_rows(columns, sources, by_rows)
    sweep(columns, sources[0], swept[0])
    sweep(single, sources[0], swept[1])
    apply(columns, sources[0], swept[2])


@pytest.fixture(scope="module")
def products():
    return entry_point(_products, _MATRIX, _MATRIX.astype(np.float32), _MATRIX, _MATRIX, _MATRIX)


@pytest.mark.parametrize("rows", [1, 4, 7])
@pytest.mark.parametrize("size", [2, 16, 23, 30, 41])
def test_products_match_numpy_whatever_is_left_over(products, rows, size):
    random, stride = np.random.default_rng(size), padded(size, NARROW)
    columns, sources = random.normal(size=(size, stride)), random.normal(size=(rows, size))
    single = columns.astype(np.float32)
    by_rows, swept = np.full((rows, stride), np.nan), np.full((3, stride), np.nan)
    products(columns, single, sources, by_rows, swept)
    assert by_rows == pytest.approx(sources @ columns, abs=1e-13)
    matrices = np.array([columns, single, columns], float)
    assert swept == pytest.approx(sources[0] @ matrices, abs=1e-13)


def _inverse(rows, scale, pivots):
    invert(rows, scale, pivots)


@pytest.mark.parametrize("size", [2, 8, 27])
def test_an_inverse_needs_no_diagonal(size):
    rows = np.zeros((size, padded(size, NARROW)))
    rows[:, :size] = square = np.random.default_rng(size).normal(size=(size, size)) * (
        1 - np.eye(size)
    )
    vectors = np.geomspace(1, 10, size), np.zeros(size)
    entry_point(_inverse, rows, *vectors)(rows, *vectors)
    assert rows[:, :size] @ square == pytest.approx(np.eye(size), abs=1e-11)


def test_single_precision_propagators_are_lost_in_the_tolerance(monkeypatch):
    run = {"run.speed": "60000 rpm", "run.duration": "10 ms", "run.solver": "native"}
    model = rs.load("turbocharger_air", run)
    rounded = rs.simulate(model)["probe/compressor_nose/x"]
    monkeypatch.setattr("rotorsim.solver.native.workspace._LOOSE", 1.0)
    exact = rs.simulate(model)["probe/compressor_nose/x"]
    assert 0 < np.abs(rounded - exact).max() < model.run.tolerance * np.ptp(exact)
