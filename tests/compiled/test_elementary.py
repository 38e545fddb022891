import numba
import numpy as np
import pytest

from rotorsim.compiled.elementary import exp, log, power
from rotorsim.compiled.jit import entry_point
from rotorsim.compiled.lanes import WIDTH, load, store


def _all_three(x, found):
    for first in range(0, len(x), WIDTH):
        lanes = load(x, first)
        store(found, first, exp(lanes))
        store(found, len(x) + first, log(lanes))
        store(found, 2 * len(x) + first, power(lanes, 0.68))
    found[3, 0], found[3, 1], found[3, 2] = exp(x[0]), log(x[0]), power(x[0], 0.68)


@pytest.fixture(scope="module")
def compiled():
    kernel = entry_point(_all_three, numba.float64[::1], numba.float64[:, ::1])

    def evaluate(x):
        found = np.zeros((4, len(x)))
        kernel(x, found)
        return found

    return evaluate


def test_lanes_meet_numpy_over_the_range_of_floats(compiled):
    random = np.random.default_rng(0)
    x = np.r_[random.uniform(-700, 700, 100 * WIDTH), random.uniform(-1, 1, 100 * WIDTH)]
    np.testing.assert_allclose(compiled(x)[0], np.exp(x), rtol=1e-15)
    np.testing.assert_allclose(compiled(np.exp(x))[1], np.log(np.exp(x)), rtol=1e-15)
    x = np.exp(x / 20)
    np.testing.assert_allclose(compiled(x)[2], x**0.68, rtol=1e-14)


def test_limits_and_failures_keep_their_meaning(compiled):
    x = np.resize([2.0, 0.0, 1.0, -1.0, 800.0, -800.0, np.inf, -np.inf, np.nan], WIDTH)
    with np.errstate(all="ignore"):
        expected = [np.exp(x), np.log(x), np.exp(0.68 * np.log(x))]
    found = compiled(x)
    np.testing.assert_allclose(found[:3], expected, rtol=1e-14)
    np.testing.assert_allclose(found[3, :3], found[:3, 0], rtol=1e-14)
