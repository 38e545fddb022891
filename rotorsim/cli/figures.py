"""`rotorsim waterfall` and `rotorsim plot`"""

from pathlib import Path
from typing import Annotated, Any, NamedTuple

from typer import Argument, Option

from rotorsim.cli import terminal
from rotorsim.cli.options import Force, require_distinct
from rotorsim.errors import InputError

_Result = Annotated[Path, Argument(metavar="R.h5", help="A result of `rotorsim run`.")]
_Figure = Annotated[
    Path, Option("--output", "-o", metavar="FIG", help="A PNG, SVG or PDF file to write.")
]
_MaxFrequency = Annotated[
    str | None, Option(metavar="Q", help='Where the frequencies end, such as "3 kHz".')
]


class _Kind(NamedTuple):
    function: str
    #: What follows the kind on the command line.
    takes: str
    options: tuple[str, ...] = ()


_KINDS = {
    "spectrum": _Kind("spectrum", "SIGNAL", ("speed", "max_frequency")),
    "envelope": _Kind(
        "envelope_spectrum", "SIGNAL", ("speed", "max_frequency", "band", "orders", "bearing")
    ),
    "full-spectrum": _Kind("full_spectrum", "PROBE", ("max_frequency",)),
    "bode": _Kind("bode", "SIGNAL", ("order",)),
    "orbits": _Kind("orbits", "PROBE", ("speed",)),
    "poincare": _Kind("poincare", "PROBE", ("speed",)),
    "bifurcation": _Kind("bifurcation", "SIGNAL"),
    "shaft": _Kind("deflected_shaft", "", ("speed",)),
    "ball-loads": _Kind("ball_loads", "BEARING", ("speed",)),
    "against-speed": _Kind("against_speed", "SIGNAL..."),
    "overview": _Kind("overview", ""),
}
_USAGES = ", ".join(f"{name} {kind.takes}".strip() for name, kind in _KINDS.items())


def waterfall(
    source: _Result,
    signal: Annotated[
        str, Argument(metavar="SIGNAL", help="Such as probe/nose/x; a probe gives a full spectrum.")
    ],
    output: _Figure,
    orders: Annotated[bool, Option("--orders", help="Multiples of speed in place of Hz.")] = False,
    cascade: Annotated[bool, Option("--cascade", help="Draw in 3-D.")] = False,
    campbell: Annotated[
        bool, Option("--campbell", help="Lay the natural frequencies over it.")
    ] = False,
    max_frequency: _MaxFrequency = None,
    max_order: Annotated[float | None, Option(metavar="N", help="Where the orders end.")] = None,
    decibels: Annotated[float, Option(metavar="N", help="The span of the colours.")] = 80.0,
    force: Force = False,
) -> None:
    """Draw a signal's spectra against speed."""
    import rotorsim

    result = _checked(source, output, force)
    modes = None
    if campbell:
        from rotorsim.signal_analysis import channel, course, spectra

        run = course.Course(channel.Channel(result, signal).result)
        run.require_sweep("a waterfall")
        top = spectra.top_frequency(run, max_frequency, max_order)
        modes = rotorsim.campbell(result.model, max_frequency=top)
    figure = rotorsim.plot.waterfall(
        result,
        signal,
        orders=orders,
        cascade=cascade,
        campbell=modes,
        max_frequency=max_frequency,
        max_order=max_order,
        decibels=decibels,
    )
    _save(figure, output, force)


def plot(
    source: _Result,
    kind: Annotated[str, Argument(metavar="KIND", help=f"One of: {_USAGES}")],
    output: _Figure,
    names: Annotated[
        list[str] | None, Argument(metavar="[NAME]...", help="The signal, probe or bearing.")
    ] = None,
    speed: Annotated[
        list[str] | None, Option(metavar="Q", help='Such as "60000 rpm"; orbits take several.')
    ] = None,
    order: Annotated[float | None, Option(metavar="N", help="For bode. Default: 1")] = None,
    band: Annotated[
        tuple[str, str] | None, Option(metavar="Q Q", help="For envelope: what to demodulate.")
    ] = None,
    orders: Annotated[bool, Option("--orders", help="For envelope: orders, not Hz.")] = False,
    bearing: Annotated[
        str | None, Option(metavar="NAME", help="For envelope: whose lines to mark.")
    ] = None,
    max_frequency: _MaxFrequency = None,
    force: Force = False,
) -> None:
    """Draw a spectrum, Bode plot, orbits, ball loads or another figure of a result."""
    import rotorsim

    chosen, names = _KINDS.get(kind.lower().replace("_", "-")), names or []
    if chosen is None:
        raise InputError(f'no plot is named "{kind}"; choose from {_USAGES}')
    if len(names) != bool(chosen.takes) and not (names and chosen.takes.endswith("...")):
        raise InputError(
            f"write it as: rotorsim plot R.h5 {f'{kind} {chosen.takes}'.strip()} -o FIG"
        )
    given: dict[str, Any] = {"speed": speed or None, "order": order, "max_frequency": max_frequency}
    given |= {"band": band, "orders": orders or None, "bearing": bearing}
    options: dict[str, Any] = {key: value for key, value in given.items() if value is not None}
    if unused := [key for key in options if key not in chosen.options]:
        raise InputError(f"{kind} has no use for --{unused[0].replace('_', '-')}; leave it out")
    if speed and chosen.function == "orbits":
        options["speeds"] = options.pop("speed")
    elif speed:
        options["speed"], *more = speed
        if more:
            raise InputError(f"{kind} shows one speed; give --speed once")
    result = _checked(source, output, force)
    _save(getattr(rotorsim.plot, chosen.function)(result, *names, **options), output, force)


def _checked(source: Path, output: Path, force: bool) -> Any:
    """The result, once it is known that the figure may be written."""
    from rotorsim.plot.canvas import figure_path
    from rotorsim.result import open_result

    require_distinct(source, output)
    result = open_result(source)
    figure_path(output, force)
    return result


def _save(figure: Any, output: Path, force: bool) -> None:
    from rotorsim.plot.canvas import save

    save(figure, output, force=force)
    terminal.tell(f"Wrote {output}")
