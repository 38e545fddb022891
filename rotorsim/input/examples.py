"""The bundled models."""

from pathlib import Path

_IN_WHEEL = Path(__file__).parents[1] / "models"
_FOLDER = _IN_WHEEL if _IN_WHEEL.is_dir() else Path(__file__).parents[2] / "models"


def examples() -> dict[str, Path]:
    return {path.stem: path for path in sorted(_FOLDER.glob("*.toml"))}
