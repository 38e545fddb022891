"""One kernel for each film theory, so that a model compiles only what it uses."""

from rotorsim.compiled.complex_step import Stepped
from rotorsim.compiled.jit import inline, subroutine
from rotorsim.compiled.memory import Record, layout
from rotorsim.elements.damper.keys import MAX_LANDS
from rotorsim.elements.damper.midplane_lands import FIELDS, evaluate
from rotorsim.elements.law import Kernel, kernel
from rotorsim.tribology.oil.squeeze import (
    Vector,
    long_full_film,
    long_half_film,
    short_full_film,
    short_half_film,
)
from rotorsim.tribology.oil.squeeze_finite import (
    TABLE_SHAPE,
    finite_full_film,
    finite_half_film,
    finite_supplied_film,
)
from rotorsim.tribology.oil.squeeze_supply import long_supplied_film, short_supplied_film

HALF, FULL, SUPPLIED = range(3)

_FILM = {**FIELDS, "extent": int, "margin": (MAX_LANDS,), "drop": (MAX_LANDS,)}


def kernel_for(theory: str, extent: int) -> Kernel:
    if theory == "short":
        return _short_half_film_damper if extent == HALF else _short_film_damper
    return _long_film_damper if theory == "long" else _finite_film_damper


@inline
def _short_half(_: Record, __: int, x: Stepped, y: Stepped, vx: Stepped, vy: Stepped) -> Vector:
    return short_half_film(x, y, vx, vy)


@subroutine
def _short(data: Record, land: int, x: Stepped, y: Stepped, vx: Stepped, vy: Stepped) -> Vector:
    if data.extent == FULL:
        return short_full_film(x, y, vx, vy)
    return short_supplied_film(x, y, vx, vy, data.margin[land], data.drop[land])


@subroutine
def _long(data: Record, land: int, x: Stepped, y: Stepped, vx: Stepped, vy: Stepped) -> Vector:
    if data.extent == HALF:
        return long_half_film(x, y, vx, vy)
    if data.extent == FULL:
        return long_full_film(x, y, vx, vy)
    return long_supplied_film(x, y, vx, vy, data.margin[land] + data.drop[land])


@subroutine
def _finite(data: Record, land: int, x: Stepped, y: Stepped, vx: Stepped, vy: Stepped) -> Vector:
    table = data.table[land]
    if data.extent == HALF:
        return finite_half_film(table, x, y, vx, vy)
    if data.extent == FULL:
        return finite_full_film(table, x, y, vx, vy)
    return finite_supplied_film(table, x, y, vx, vy, data.margin[land] + data.drop[land])


@kernel(layout(**_FILM), derivatives=True)
def _short_half_film_damper(data: Record, port: Record) -> None:
    evaluate(_short_half, data, port)


@kernel(layout(**_FILM), derivatives=True)
def _short_film_damper(data: Record, port: Record) -> None:
    evaluate(_short, data, port)


@kernel(layout(**_FILM), derivatives=True)
def _long_film_damper(data: Record, port: Record) -> None:
    evaluate(_long, data, port)


@kernel(layout(**_FILM, table=(MAX_LANDS, *TABLE_SHAPE)), derivatives=True)
def _finite_film_damper(data: Record, port: Record) -> None:
    evaluate(_finite, data, port)
