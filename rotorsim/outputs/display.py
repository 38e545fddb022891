"""How a result shows itself: as plain text at a prompt, and as HTML in a notebook."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from html import escape
from typing import Any

from rotorsim.errors import worded

# No colours of text or ground, so that a notebook's dark theme stays readable.
_WARNING = "border-left: 4px solid #e69f00; padding-left: 0.6em"


@dataclass(frozen=True)
class Table:
    """Cells are shown as `str` gives them. A row of one cell heads the rows below it."""

    #: Empty for a table without a head.
    heads: Sequence[str]
    rows: Sequence[Sequence[object]]
    #: The columns, counted from 0, that are aligned to the right.
    right: Sequence[int] = ()

    def text(self) -> str:
        rows = [[str(cell) for cell in row] for row in (self.heads, *self.rows) if row]
        widths = [
            max(len(row[column]) for row in rows if column < len(row))
            for column in range(max(map(len, rows), default=0))
        ]
        return "\n".join(
            "  ".join(
                (cell.rjust if column in self.right else cell.ljust)(widths[column])
                for column, cell in enumerate(row)
            ).rstrip()
            for row in rows
        )

    def html(self) -> str:
        span = max(map(len, (self.heads, *self.rows)))
        body = "".join(
            f'<tr><th colspan="{span}" style="text-align: left">{_literal(row[0])}</th></tr>'
            if len(row) == 1 < span
            else self._row("td", row)
            for row in self.rows
        )
        head = f"<thead>{self._row('th', self.heads)}</thead>" if self.heads else ""
        return f"<table>{head}<tbody>{body}</tbody></table>"

    def _row(self, tag: str, cells: Sequence[object]) -> str:
        sides = ("right" if column in self.right else "left" for column in range(len(cells)))
        inner = (
            f'<{tag} style="text-align: {side}">{_literal(cell)}</{tag}>'
            for side, cell in zip(sides, cells, strict=True)
        )
        return f"<tr>{''.join(inner)}</tr>"


@dataclass(frozen=True)
class Title:
    words: str

    def text(self) -> str:
        return self.words

    def html(self) -> str:
        return f"<p><strong>{_literal(self.words)}</strong></p>"


@dataclass(frozen=True)
class Warnings:
    messages: Sequence[str]

    def text(self) -> str:
        return "\n".join(f"Warning: {worded(message)}" for message in self.messages)

    def html(self) -> str:
        return "".join(
            f'<p style="{_WARNING}"><strong>Warning:</strong> {_literal(worded(message))}</p>'
            for message in self.messages
        )


#: A string is a line of text. An empty one is a blank line, which HTML leaves out.
Block = str | Table | Title | Warnings


class Displayed:
    """A result that states its `_blocks` once, and gets `str`, `repr` and HTML from them.

    A subclass may keep a `__str__` of its own, which `repr` then follows.
    """

    def _blocks(self) -> Iterable[Block]:
        raise NotImplementedError

    def __init_subclass__(cls, **options: Any) -> None:
        super().__init_subclass__(**options)
        # `dataclass` writes its own repr unless the class itself, not a base, has one.
        cls.__repr__ = cls.__repr__  # type: ignore[method-assign]

    def __str__(self) -> str:
        return as_text(self._blocks())

    def __repr__(self) -> str:
        return str(self)

    def _repr_html_(self) -> str:
        return as_html(self._blocks())


class Warned(Displayed):
    """A frozen dataclass whose `warnings` hold advice, which is worded for whoever made it."""

    warnings: tuple[str, ...]

    def __post_init__(self) -> None:
        object.__setattr__(self, "warnings", tuple(map(worded, self.warnings)))


def without_nan(values: Any) -> Any:
    """An array as lists for JSON, which has no NaN."""
    if values.ndim > 1:
        return [without_nan(row) for row in values]
    return [None if math.isnan(value) else value for value in values.tolist()]


def as_text(blocks: Iterable[Block]) -> str:
    parts = (block if isinstance(block, str) else block.text() or None for block in blocks)
    return "\n".join(part for part in parts if part is not None).rstrip()


def as_html(blocks: Iterable[Block]) -> str:
    parts = (f"<p>{_literal(b)}</p>" if isinstance(b, str) else b.html() for b in blocks if b)
    # These classes keep MathJax from reading a user's "$" as the start of a formula.
    return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(parts)}</div>'


def _literal(text: object) -> str:
    return escape(str(text)).replace("\n", "<br>")
