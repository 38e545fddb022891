"""`exp`, `log` and `power` of a float or of lanes, which the C library would take one by one.

On lanes they are exact to a few last bits. Numbers below 1e-307 count as zero.
"""

import math
from collections.abc import Callable
from typing import Any

from numba import types
from numba.extending import overload

from rotorsim.compiled.jit import HELPER, inline
from rotorsim.compiled.lanes import Lanes, binary_parts, if_positive, nearest_power_of_two

_LOG_2 = math.log(2)
# Its first bits, whose product with an exponent is exact, and the rest.
_LOG_2_HEAD, _LOG_2_TAIL = 0.6931471803691238, 1.9082149292705877e-10
_LEAST, _MOST = 1e-307, 1e308
# Taylor's series, highest term first: of cosh r and sinh r / r, and of artanh s / s.
_COSH = tuple(1 / math.factorial(n) for n in range(12, -1, -2))
_SINH = tuple(1 / math.factorial(n) for n in range(13, 0, -2))
_ARTANH = tuple(1 / n for n in range(19, 0, -2))


def exp(x: Lanes) -> Lanes:
    return math.exp(x)


def log(x: Lanes) -> Lanes:
    return math.log(x)


@inline
def power(base: Lanes, exponent: Lanes) -> Lanes:
    """Of a base that is not negative, nor zero where the exponent is. Twice as fast as `**`."""
    return exp(exponent * log(base))


@inline
def polynomial(coefficients: tuple[float, ...], x: Lanes) -> Lanes:
    """With the highest term first."""
    value = coefficients[0] * x + coefficients[1]
    for i in range(2, len(coefficients)):
        value = value * x + coefficients[i]
    return value


def _exp_of_lanes(x: Lanes) -> Lanes:
    within = min(max(x, -708.0), 709.0)
    doublings, scale = nearest_power_of_two(within * (1 / _LOG_2))
    rest = within - doublings * _LOG_2_HEAD - doublings * _LOG_2_TAIL
    square = rest * rest
    value = scale * (polynomial(_COSH, square) + rest * polynomial(_SINH, square))
    return if_positive(x - within, math.inf, if_positive(within - x, 0.0, value))


def _log_of_lanes(x: Lanes) -> Lanes:
    rest, doublings = binary_parts(x)
    ratio = (rest - 1) / (rest + 1)
    value = doublings * _LOG_2 + 2 * ratio * polynomial(_ARTANH, ratio * ratio)
    not_positive = if_positive(-x, math.nan, x - math.inf)
    return if_positive(x - _MOST, math.inf, if_positive(x - _LEAST, value, not_positive))


def _compile_as(function: Callable[[Any], Any], of_lanes: Callable[[Any], Any]) -> None:
    @overload(function, jit_options={**HELPER, "forceinline": True}, strict=False)
    def choose(x: Any) -> Any:
        return function if isinstance(x, types.Number) else of_lanes


_compile_as(exp, _exp_of_lanes)
_compile_as(log, _log_of_lanes)
