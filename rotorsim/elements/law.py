"""A force law: a compiled kernel with its data. Runs, linearisations and ratings all use it."""

import ctypes
import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, fields
from functools import cache, cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from rotorsim.arrays import Array
from rotorsim.compiled.jit import c_function
from rotorsim.compiled.memory import Record, address, record
from rotorsim.elements.port import MAX_SIGNALS, MAX_STATES, MOTIONS, PORT, TILT_X, evaluate
from rotorsim.errors import InputError
from rotorsim.outputs.signals import FORCES, Limit, Rating, Signal, limit_warnings

_AS_RECORD = np.dtype((np.record, PORT))
_STEP = 1e-5  # of a typical value, for central differences
_LEVER = 0.01  # m; turns a displacement step into a tilt step

WITHOUT_DEFECTS = "the bearing is taken without its defects and waviness; only a run feels them"


@dataclass(frozen=True)
class Kernel:
    """A function `(data, port) -> None`, compiled at its first use. Made by `kernel`."""

    function: Callable[[Record, Record], None]
    layout: np.dtype
    gives_derivatives: bool

    @cached_property
    def compiled(self) -> Any:
        return c_function(self.function, self.layout, PORT)

    def data(self, **values: Any) -> Record:
        """The record that this kernel reads, filled with `values`."""
        return record(self.layout, **values)


def kernel(layout: np.dtype, *, derivatives: bool = False) -> Callable[[Any], Kernel]:
    """Mark a function as an element's kernel, with the layout of its data.

    Say `derivatives=True` if it fills in the port's derivatives when asked. Otherwise they come
    from central differences. A kernel allocates nothing and raises nothing. It may keep scratch
    values in its data, but its answer must not depend on them.
    """
    return lambda function: Kernel(function, layout, derivatives)


@dataclass(frozen=True)
class State:
    """A first-order state that an element owns. Its tolerance follows from its `typical` size."""

    name: str
    typical: float
    initial: float = 0.0
    units: str = "m"
    #: False for an angle that keeps turning. Steady analyses hold it at its initial value.
    settles: bool = True
    #: What each rad/s of the shaft adds to its initial value.
    per_speed: float = 0.0


@dataclass(frozen=True, eq=False)
class Law:
    """An element made ready for one machine."""

    kernel: Kernel
    data: Record
    signals: tuple[Signal, ...] = ()
    limits: tuple[Limit, ...] = ()
    states: tuple[State, ...] = ()
    #: A displacement over which the force changes markedly. It sets the differencing step.
    length: float = 1e-6
    #: Constant added mass on the five motions. It has no weight.
    mass: Array = field(default_factory=lambda: np.zeros((MOTIONS, MOTIONS)))
    #: Motions that are held at exactly zero.
    held: tuple[int, ...] = ()
    #: False promises that the two moments are always zero, which spares the solver some work.
    moments: bool = True
    #: The shaft's turn during the law's shortest pulse of force, which a solver must not miss.
    pulse_angle: float = math.inf
    #: The same element without its defects, if it has any.
    flawless: "Law | None" = None
    #: The stiffness of each held motion that stands for a spring. It shares out a redundant load.
    held_stiffness: Mapping[int, float] = field(default_factory=dict)
    #: Of a body that it moves against the outer one, and the state that is its velocity in x.
    #: The next state is that in y. The machine couples the two bodies: see `machine.rings`.
    ring_mass: float = 0.0
    ring_velocity: int = 0
    #: Whether its kernel reads the port's `acceleration` and writes its `mass`.
    feels_acceleration: bool = False
    #: Whether it reads the port's `torque`: the friction of the bearings in its inner body.
    feels_torque: bool = False
    #: Whether it writes the port's `shaft_torque`. If not, a driven shaft is braked by its
    #: `friction_torque` signal, or else by its `loss_power`.
    gives_torque: bool = False
    #: A usual stiffness against tilt, if that at rest says nothing of it. It guides the reduction.
    tilt_stiffness: float = 0.0
    #: Whether its states have rests that they would topple from, which the statics must avoid.
    topples: bool = False

    def __post_init__(self) -> None:
        if len(self.states) > MAX_STATES or len(self.signals) > MAX_SIGNALS:
            raise InputError(f"an element has at most {MAX_STATES} states, {MAX_SIGNALS} signals")
        if self.data.dtype.fields != self.kernel.layout.fields:
            raise InputError("a law's data must come from its kernel's `data` method")

    @property
    def without_defects(self) -> "Law":
        """The law for analyses of a steady state, which defects do not have."""
        return self.flawless or self

    def port(self) -> Record:
        """A port at rest, wired to this law. It is valid while the law lives."""
        return np.frombuffer(bytearray(self._port_at_rest), _AS_RECORD)[0]

    @cached_property
    def _port_at_rest(self) -> bytes:
        """Kept, since an analysis asks for thousands of ports."""
        return record(
            PORT,
            kernel=self.kernel.compiled.address,
            data=address(self.data),
            gives_derivatives=self.kernel.gives_derivatives,
            wants_derivatives=True,
            feels_acceleration=self.feels_acceleration,
            states=len(self.states),
            signals=len(self.signals),
            state=[state.initial for state in self.states],
            motion_step=_STEP * self.length / np.where(np.arange(MOTIONS) < TILT_X, 1, _LEVER),
            state_step=[_STEP * state.typical for state in self.states],
        ).tobytes()

    def evaluate(
        self,
        displacement: ArrayLike = (),
        velocity: ArrayLike = (),
        *,
        speed: float = 0.0,
        angle: float = 0.0,
        state: ArrayLike = (),
        acceleration: ArrayLike = (),
        derivatives: bool = True,
    ) -> Record:
        """The port with every answer filled in. Motions left out are zero.

        `derivatives=False` leaves those out, which is quicker.
        """
        port = self.port()
        port["speed"], port["angle"] = speed, angle
        for name, given in (
            ("displacement", displacement),
            ("velocity", velocity),
            ("state", state),
            ("acceleration", acceleration),
        ):
            port[name][: np.size(given)] = given
        port["wants_derivatives"], port["wants_torque"] = derivatives, self.gives_torque
        port_evaluator()(port.base.ctypes.data)  # `address` would spell out every field
        return port

    def readings(self, port: Record) -> dict[Signal, float]:
        return dict(zip(self.signals, port.signal.tolist(), strict=False))

    def rating(self, port: Record, more: Mapping[Signal, Any]) -> Rating:
        """An evaluated port's signals after `more`, with a warning for each limit passed."""
        readings = {**more, **self.readings(port)}
        watched = {**dict(zip(FORCES, port.force.tolist(), strict=False)), **readings}
        return Rating(readings, limit_warnings(self.limits, watched))


@dataclass(frozen=True, eq=False)
class Wrapping(Law):
    """A law whose kernel calls that of another."""

    #: What its data point to, kept alive.
    owned: tuple[Any, ...] = ()

    @classmethod
    def of(cls, law: Law, *owned: Any, **changes: Any) -> "Wrapping":
        same = {each.name: getattr(law, each.name) for each in fields(Law)}
        return cls(**{**same, **changes}, owned=(law, *owned))


def _element_port(port: Record) -> None:
    evaluate(port, port.wants_derivatives, True)


@cache
def port_evaluator() -> Callable[[int], None]:
    """A function that fills in the port at an address: its signals, and derivatives if wanted."""
    compiled = c_function(_element_port, PORT)
    function: Any = ctypes.CFUNCTYPE(None, ctypes.c_void_p)(compiled.address)
    function.owner = compiled  # keeps the machine code alive
    return function
