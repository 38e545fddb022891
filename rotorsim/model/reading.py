"""Reading a model file."""

import os
import re
import tomllib
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from rotorsim.errors import InputError
from rotorsim.input.examples import examples
from rotorsim.input.schema import suggest
from rotorsim.input.textfile import read_text
from rotorsim.model import overrides
from rotorsim.model.model import Model

# Text pasted from a page brings spaces that TOML allows only inside strings and comments.
_ODD_SPACE = re.compile(rf"({overrides.STRING_OR_COMMENT})|[\xa0\u2000-\u200b\u202f\u3000]")


def load(source: str | os.PathLike[str], changes: Mapping[str, Any] | None = None) -> Model:
    """Read a model. Raises `InputError` with every fault found, each with its key and cure.

    Parameters
    ----------
    source
        A model file, or the name of a bundled model.
    changes
        Values to change by dotted key, as `Model.replace` takes them.

    Returns
    -------
    Model
        The validated machine and its run.

    Examples
    --------
    >>> import rotorsim as rs
    >>> rs.load("turbocharger", {"damper.film.clearance": "70 um"}).damper["film"].clearance
    7e-05
    """
    name = os.fspath(source)
    path = Path(name).expanduser()
    if not os.path.isfile(path) and name in examples():
        path = examples()[name]
    elif not os.path.lexists(path) and name == path.stem:
        raise InputError(f"{name}: no such file or bundled model; {suggest(name, examples())}")
    return from_toml(read_text(path), changes, name, path.parent)


def from_toml(
    text: str,
    changes: Mapping[str, Any] | None = None,
    source: str = "model",
    folder: Path = Path(),
) -> Model:
    tables = _tables(text, source)
    if not tables:
        raise InputError(
            f"{source}: the file is empty; `rotorsim example` lists models to start from"
        )
    return overrides.build(Model, tables, changes or {}, source, folder)


def _tables(text: str, source: str) -> dict[str, Any]:
    spaced = text if text.isascii() else _ODD_SPACE.sub(lambda match: match[1] or " ", text)
    if overrides.has_long_key(spaced):
        raise InputError(f"{source}: {overrides.TOO_DEEP}")
    try:
        return tomllib.loads(spaced)
    except RecursionError:
        raise InputError(f"{source}: its brackets are nested too deeply for a model") from None
    except ValueError as error:
        place = re.search(r"at line (\d+)", str(error))
        lines = text.rstrip("\n").split("\n")
        line = lines[min(int(place[1]), len(lines)) - 1 if place else -1].strip()[:120]
        cure = 'text and quantities go in straight quotes, as in clearance = "90 um"'
        if re.search("twice|overwrite", str(error)):
            cure = "each key and each table may appear only once"
        elif "\\" in line:
            cure = "write a path with / in place of \\, and save the file as UTF-8"
        raise InputError(f"{source}: not valid TOML: {error}\n    {line}\n{cure}") from None
