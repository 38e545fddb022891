"""Writing text that a spreadsheet will show, and not run."""

_FORMULA_STARTS = ("=", "+", "-", "@", "\uff1d", "\uff0b", "\uff0d", "\uff20")


def safe_cell(text: str) -> str:
    """With an apostrophe in front if it could be taken for a formula.

    For text only: pass numbers to the CSV writer as numbers, or negative ones become text.
    """
    risky = text.startswith(("\t", "\r", "\n")) or text.lstrip().startswith(_FORMULA_STARTS)
    return f"'{text}" if risky else text
