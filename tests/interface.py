"""What a program can see of rotorsim: arguments, attributes, flags and JSON keys."""

import inspect
from dataclasses import is_dataclass
from importlib import import_module

import pydantic

HOMES = ("rotorsim", "rotorsim.plot", "rotorsim.parts", "rotorsim.extend")
DAMPED = ("turbocharger", "--set", "run.duration=2 ms")
JSON_COMMANDS = {
    "example": ("example",),
    "check": ("check", "turbocharger"),
    "run": ("run", *DAMPED, "-o", "run.h5"),
    "report": ("report", "run.h5"),
    "export": ("export", "run.h5", "-o", "run.csv"),
    "modes": ("modes", "jeffcott", "--speed", "1000 rpm"),
    "campbell": ("campbell", "jeffcott"),
    "response": ("response", "jeffcott"),
    "study": ("study", *DAMPED, "--vary", "gravity=0, 9.81", "--workers", "1", "-o", "study"),
    "heat": ("heat", "test_rig", "--speed", "3000 rpm"),
    "cooler": ("cooler", "turbocharger_thermal", "--loss", "300 W", "--rise", "20 K"),
    "rate ball": ("rate", "turbocharger", "turbine_side", "--speed", "60000 rpm"),
    "rate damper": ("rate", "turbocharger", "damper.film", "--speed", "60000 rpm"),
    "rate roller": (
        "rate",
        "bearing_defect",
        "floating",
        "--speed",
        "3000 rpm",
        "--radial",
        "500 N",
    ),
    "rate ring": (
        "rate",
        "jeffcott_floating_ring",
        "left",
        "--speed",
        "30000 rpm",
        "--radial",
        "15 N",
    ),
    "rate pad": (
        "rate",
        "turbocharger_floating_ring",
        "thrust",
        "--speed",
        "60000 rpm",
        "--axial",
        "100 N",
    ),
    "rate groove": (
        "rate",
        "turbocharger_air",
        "thrust",
        "--speed",
        "90000 rpm",
        "--axial",
        "20 N",
    ),
}


def arguments(function):
    """Each argument as [name, whether it may be given by position, whether it is required]."""
    return [
        [p.name, p.kind != p.KEYWORD_ONLY, p.default is p.empty]
        for p in inspect.signature(function).parameters.values()
        if p.kind not in (p.VAR_POSITIONAL, p.VAR_KEYWORD)
    ]


def public_callables():
    """By dotted name. The keys of a table count as its arguments."""
    found = {}
    for home in map(import_module, HOMES):
        for name in home.__all__:
            thing, dotted = getattr(home, name), f"{home.__name__}.{name}"
            if inspect.isclass(thing) and issubclass(thing, pydantic.BaseModel):
                found[dotted] = [[k, False, f.is_required()] for k, f in thing.model_fields.items()]
            elif inspect.isfunction(thing) or (inspect.isclass(thing) and is_dataclass(thing)):
                found[dotted] = arguments(thing)
    for name in ("Model", "Result"):
        for method, function in inspect.getmembers_static(getattr(import_module("rotorsim"), name)):
            if inspect.isfunction(function) and not method.startswith(("_", "model_")):
                found[f"rotorsim.{name}.{method}"] = arguments(function)
    return found


def json_keys(value, above=""):
    """The path of every key, with [] for the entries of a list."""
    if isinstance(value, list):
        return {key for item in value for key in json_keys(item, f"{above}[]")}
    if isinstance(value, dict):
        inner = (json_keys(item, f"{above}/{key}") for key, item in value.items())
        return {f"{above}/{key}" for key in value}.union(*inner)
    return set()


def attributes(thing):
    return [name for name in dir(thing) if not name.startswith(("_", "model_"))]


def returned_objects(result):
    """One of each kind of thing that the public functions return."""
    import rotorsim as rs

    model, summary = result.model, result.summary()
    modes, campbell = rs.modes(model, "1000 rpm"), rs.campbell(model)
    return {
        "Result": result,
        "Summary": summary,
        "Peak": summary.peaks[0],
        "Modes": modes,
        "Mode": modes[0],
        "Campbell": campbell,
        "Branch": campbell.branches[0],
        "Crossing": campbell.critical_speeds[0],
        "Response": rs.response(model),
        "Rating": rs.rate(rs.load("turbocharger"), "turbine_side"),
        "Heat": rs.heat(rs.load("test_rig"), "3000 rpm"),
        "Spectrum": rs.spectrum(result, "probe/disc/x"),
        "Waterfall": rs.waterfall(result, "probe/disc/x"),
        "Track": rs.track_order(result, "probe/disc/x"),
    }
