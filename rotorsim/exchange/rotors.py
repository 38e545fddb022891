"""Any file of a rotor as a model. Its kind is told from its name and its contents."""

import os
from collections.abc import Iterable, Mapping
from functools import partial
from pathlib import Path

from rotorsim.errors import InputError, blaming
from rotorsim.exchange import ross
from rotorsim.exchange.draft import Draft
from rotorsim.exchange.model_text import Conversion
from rotorsim.exchange.sheets import xltrc
from rotorsim.exchange.sheets.sections import NO_SECTIONS, add_sections
from rotorsim.input.tables.columns import NoSuchColumn
from rotorsim.input.tables.csvfile import first_reading
from rotorsim.input.tables.workbook import sheets_of
from rotorsim.input.textfile import read_bytes, read_text
from rotorsim.input.units import LENGTH, parse
from rotorsim.model.model import Model

File = str | os.PathLike[str]
Placed = Iterable[tuple[int | str, File]]

_TEXT_FILES, _WORKBOOKS = (".csv", ".tsv", ".txt"), (".xls", ".xlsx", ".xlsm")
_LARGEST_WORKBOOK = 30_000_000  # bytes; macros and charts make them large


def import_rotor(path: File, bearings: Mapping[int | str, File] | Placed = ()) -> Model:
    """Read a rotor from an XLTRC workbook, a table of sections, or a file of ROSS.

    Each thing that cannot be carried over as it is gives a `UserWarning`.

    Parameters
    ----------
    path : str or path
        A workbook (.xls, .xlsx), a CSV file, or what `import_ross` reads.
    bearings : dict, or pairs
        For a spreadsheet: workbooks of coefficients against speed, in the layout of XLUseKCM, by
        their place. That is a station's number, or a length such as "120 mm".

    Returns
    -------
    Model
        It has a probe at each wheel and bearing, and an assumed run. Without bearings it has its
        free-free `modes` and `campbell`, but cannot be run.

    Examples
    --------
    >>> import pathlib
    >>> import rotorsim as rs
    >>> table = "length [mm],diameter [mm],material\\n500,20,steel"
    >>> _ = pathlib.Path("shaft.csv").write_text(table)
    >>> round(rs.import_rotor("shaft.csv").mass_properties().mass, 3)
    1.233
    """
    return convert(path, bearings.items() if isinstance(bearings, Mapping) else bearings).warned()


def convert(path: File, bearings: Placed = ()) -> Conversion:
    name, bearings = os.fspath(path), list(bearings)
    if Path(name).suffix.lower() not in (*_TEXT_FILES, *_WORKBOOKS) or _is_of_ross(name):
        if bearings:
            raise InputError(f"{name} is no spreadsheet; leave out --bearing")
        return ross.convert(path)
    draft = Draft.named_after(name, "station")
    origin = _add_spreadsheet(draft, name)
    for place, file in bearings:
        if "shaft" not in draft.tables:
            raise InputError(f"{name} has no shaft; leave out --bearing")
        sheets = _sheets(file)
        with blaming(os.fspath(file)):
            is_station = str(place).strip().isdecimal()
            at = (
                xltrc.place_of(draft, int(place), "its place")
                if is_station
                else parse(place, LENGTH)
            )
            xltrc.add_bearing(draft, sheets, Path(file).stem, at)
    if "shaft" in draft.tables:
        if not bearings:
            draft.note("the rotor", "it has no bearings; add them to the model, or import them")
        draft.add_probes()
        draft.add_run(0.0, "Assumed: the file has no run.")
    return Conversion(draft.build(name), draft, name, origin)


def _is_of_ross(name: str) -> bool:
    """A browser may have saved it as text."""
    is_text = Path(name).suffix.lower() in _TEXT_FILES
    return is_text and "ShaftElement" in read_text(os.path.expanduser(name))


def _add_spreadsheet(draft: Draft, name: str) -> str:
    """Returns what it was."""
    if Path(name).suffix.lower() in _TEXT_FILES:
        text = read_text(os.path.expanduser(name))
        with blaming(name):
            first_reading(text, partial(add_sections, draft), NoSuchColumn(NO_SECTIONS))
        return "a table of sections"
    sheets = _sheets(name)
    with blaming(name):
        if xltrc.has(sheets, "elemnum"):
            xltrc.add_rotor(draft, sheets)
            return "a rotor in XLTRC's layout"
        if xltrc.has(sheets, "kxx"):
            xltrc.add_bearing(draft, sheets, Path(name).stem, 0.0)
            draft.note("the bearing", "it has no shaft, and stands at z = 0; copy it into a model")
            return "a bearing in XLTRC's layout"
        return f'a table of sections in sheet "{_add_the_table(draft, sheets)}"'


def _add_the_table(draft: Draft, sheets: xltrc.Sheets) -> str:
    found: list[str] = []
    for title, lines in sheets.items():
        try:
            add_sections(Draft() if found else draft, lines)
        except NoSuchColumn:
            continue
        except InputError as error:
            raise InputError(f'sheet "{title}", {error}') from None
        found.append(title)
    if len(found) != 1:
        several = f"sheets {' and '.join(found)} each hold sections; save one by itself"
        raise InputError(several if found else NO_SECTIONS)
    return found[0]


def _sheets(file: File) -> xltrc.Sheets:
    data = read_bytes(Path(file).expanduser(), _LARGEST_WORKBOOK)
    with blaming(os.fspath(file)):
        return sheets_of(data)
