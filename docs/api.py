"""Writes api.md, the reference of the Python API, from the docstrings. `make api` runs it."""

import inspect
import re
import textwrap
from pathlib import Path
from typing import Literal, get_args, get_origin

import rotorsim as rs
from rotorsim.input.units import NUMBER, Quantity, write

PAGE = Path(__file__).with_suffix(".md")

#: What every example may take as given.
SETUP = """\
import rotorsim as rs

model = rs.load("turbocharger")
result = rs.simulate(model.replace({"run.speed": ["40 krpm", "80 krpm"], "run.duration": "0.2 s"}))
diagram = rs.campbell(model, points=5)
"""

LEAD = f"""\
# Python API

<!-- `make api` writes this page from the docstrings. Edit those, not this. -->

A quantity is [text with a unit](quantities.md), such as `"90 um"`, or a bare number in SI units.
Speeds, angles and temperatures need a unit. Results are in SI units, so speeds are in rad/s, but
frequencies are in Hz. Bad input raises `InputError` and a failed computation raises `SolverError`.
Both derive from `RotorsimError`.

[Your own bearing](own-bearing.md) describes `rotorsim.extend`. The examples below run as tests,
each after these lines:

```python
{SETUP}```"""

#: Methods of Model and Result that only the package itself calls.
INTERNAL = {
    "attributes_below",
    "faults",
    "held_open",
    "model_post_init",
    "require",
    "rotor",
    "setting",
}

#: Where the manual explains each part's keys. Any other part is in model-file.md.
MANUAL = {
    "aerostatic-bearings.md": "AerostaticBearing",
    "base-motion.md": "BaseMotion",
    "cooling.md": "Channel Coolant",
    "defects.md": "Defect Waviness",
    "drive.md": "Drive GasForce",
    "floating-rings.md": "FloatingRing RingFilm",
    "foil-bearings.md": "FoilBearing FoilThrustBearing",
    "friction-and-life.md": "Friction",
    "grooved-bearings.md": "HerringboneBearing SteppedBearing SpiralGrooveBearing",
    "heat.md": "Link Thermal",
    "journal-bearings.md": "JournalBearing",
    "rolling-bearings.md": "BallBearing HertzBearing RollerBearing",
    "rub.md": "Rub",
    "squeeze-film.md": "Damper Land",
    "thrust-bearings.md": "PadThrustBearing",
    "tilting-pads.md": "TiltingPadBearing",
}


def functions(module):
    found = {f"{module.__name__}.{name}": getattr(module, name) for name in module.__all__}
    return {name: each for name, each in found.items() if inspect.isfunction(each)}


def methods(kind):
    return {
        f"{kind.__name__}.{name}": method
        for name, method in inspect.getmembers_static(kind, inspect.isfunction)
        if method.__module__.startswith("rotorsim") and name[0] != "_" and name not in INTERNAL
    }


def public():
    """Every function and method of the page, by the name of its heading."""
    return functions(rs) | methods(rs.Model) | methods(rs.Result) | functions(rs.plot)


def sections(thing):
    """A numpy-style docstring by its headings. What comes before the first is under ""."""
    lead, *rest = re.split(r"^(\w[\w ]*)\n-{3,}\n", inspect.getdoc(thing) or "", flags=re.M)
    return {"": lead, **dict(zip(rest[::2], rest[1::2], strict=True))}


def entries(section):
    """The name, type and description of each entry of a section such as Parameters."""
    for head, body in re.findall(r"^(\S.*)((?:\n+ +.*)*)", section, re.M):
        name, _, kind = head.partition(" : ")
        yield name, kind, " ".join(body.split())


def arguments(function):
    found = inspect.signature(function).parameters.values()
    return [each.replace(annotation=each.empty) for each in found if each.name != "self"]


def docstring(thing):
    for title, text in sections(thing).items():
        if title == "Examples":
            yield f"```pycon\n{text.strip()}\n```"
        elif title in ("", "Notes"):
            yield text.strip()
        else:
            yield f"**{title}**"
            yield "\n".join(
                f"- `{name}`{f' ({kind})' if kind else ''}{': ' if about else ''}{about}"
                for name, kind, about in entries(text)
            )


def described(named):
    yield " · ".join(f"[{name.rpartition('.')[2]}](#{anchor(name)})" for name in named)
    for name, function in named.items():
        call = f"{name}{inspect.Signature(arguments(function))}"
        yield f"### {name}"
        yield f"```text\n{textwrap.fill(call, 100, subsequent_indent='    ')}\n```"
        yield from docstring(function)


def anchor(heading):
    return heading.lower().replace(".", "")


def default(field):
    if field.is_required():
        return "required"
    value = field.get_default(call_default_factory=True)
    if hasattr(type(value), "model_fields"):
        return f"`{type(value).__name__}()`"
    if value is None or (hasattr(value, "__len__") and not len(value)):
        return ""
    kind = quantity(field)
    return f"`{write(value, kind) if kind not in (None, NUMBER) else value!r}`"


def nested(annotation):
    yield annotation
    for inner in get_args(annotation):
        yield from nested(inner)


def quantity(field):
    marks = [*field.metadata, *nested(field.annotation)]
    return next((mark.kind for mark in marks if isinstance(mark, Quantity)), None)


def takes(field):
    """The kind of quantity, the choices or the parts that a key takes, if its type tells."""
    words = [kind.name] if (kind := quantity(field)) else []
    for each in nested(field.annotation):
        if get_origin(each) is Literal:
            words += [f"`{choice!r}`" for choice in get_args(each)]
        elif isinstance(each, type) and each.__name__ in rs.parts.__all__:
            words.append(f"[{each.__name__}](#parts{each.__name__.lower()})")
    plain = {bool: "true or false", int: "whole number", str: "text"}
    simple = [plain[each] for each in nested(field.annotation) if each in list(plain)]
    return ", ".join(dict.fromkeys(words or simple))


def part(name):
    kind = getattr(rs.parts, name)
    page = next((page for page, names in MANUAL.items() if name in names.split()), "model-file.md")
    rows = (f"| `{key}` | {takes(f)} | {default(f)} |" for key, f in kind.model_fields.items())
    yield f"### parts.{name}"
    yield f"{sections(kind)[''].strip()} [The manual]({page}) explains its keys."
    yield "\n".join(["| key | takes | default |", "|---|---|---|", *rows])


def blocks():
    yield from (LEAD, "## Functions", *described(functions(rs)))
    for kind in (rs.Model, rs.Result):
        yield from (f"## {kind.__name__}", *docstring(kind), *described(methods(kind)))
    yield from ("## Figures", *docstring(rs.plot), *described(functions(rs.plot)))
    yield from ("## Parts", *docstring(rs.parts))
    yield "A key without a default may be left out, unless the manual says that it is needed."
    for name in rs.parts.__all__:
        yield from part(name)


def text():
    return "\n\n".join(blocks()) + "\n"


if __name__ == "__main__":
    PAGE.write_text(text(), encoding="utf-8", newline="\n")
