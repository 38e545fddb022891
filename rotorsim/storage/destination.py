"""One run's claim on its output path, and what an earlier run left there."""

import glob
import tomllib
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any

from rotorsim.errors import InputError
from rotorsim.model.model import Model
from rotorsim.model.released_laws import with_laws_of
from rotorsim.outputs.files import discard, output_path
from rotorsim.outputs.locks import LockedError, locked
from rotorsim.storage.reader import Reader


@contextmanager
def claim(target: Path) -> Iterator[None]:
    """Keep other runs off `target`. A killed run loses its claim."""
    with ExitStack() as stack:
        try:
            stack.enter_context(locked(target.with_name(f".{target.name[:200]}.lock"), wait=False))
        except LockedError as error:
            refusal = f"another run is writing {target}; wait, or choose another name"
            raise InputError(". ".join([refusal, *error.args])) from None
        except OSError as error:
            raise InputError(f"cannot write {target}: {error.strerror}") from None
        for path in (target, beside(target)):
            pattern = f".{glob.escape(path.stem[:100])}.*.draft{glob.escape(path.suffix)}"
            for draft in path.parent.glob(pattern):
                if draft.name[len(path.stem[:100]) + 2 :].partition(".draft")[0].isdigit():
                    discard(draft)  # a killed run's
        yield


def beside(target: Path) -> Path:
    """Where a new run grows while an old result keeps its place."""
    return target.with_name(f"{target.name}.partial")


def require_unused(target: Path, model: Model) -> None:
    """Refuse a path that is taken, without advising to throw away a run that can go on."""
    earlier = earlier_run(target, model, force=True)
    if earlier and earlier.status in ("running", "interrupted") and target.exists():
        raise InputError(
            f"{target} exists, and this model's run there is unfinished; "
            "carry on with --resume, or start afresh with --force"
        )
    output_path(target, force=False)


def earlier_run(target: Path, model: Model, force: bool) -> Reader | None:
    """The saved run of this very model, if any. Other contents are refused without `force`."""
    refusal = None
    for path in (beside(target), target):
        if not path.is_file() or not path.stat().st_size:
            continue
        try:
            result = Reader(path)
            if changed := changed_keys(result, model):
                listed = ", ".join(changed[:5]) + (" and more" if len(changed) > 5 else "")
                raise InputError(
                    f"cannot resume {path}: the model has changed in {listed}; "
                    "restore it, choose another name, or start afresh with --force"
                )
            return result
        except InputError as error:
            refusal = error
    if refusal and not force:
        raise refusal
    return None


def changed_keys(result: Reader, model: Model) -> list[str]:
    text = model.to_toml()
    if result.attributes["model"] == text:
        return []
    text = with_laws_of(result.attributes["model"], model).to_toml()
    return list(_differences(tomllib.loads(result.model.to_toml()), tomllib.loads(text)))


def _differences(old: Mapping[str, Any], new: Mapping[str, Any], above: str = "") -> Iterator[str]:
    for key in {**old, **new}:
        if isinstance(old.get(key), Mapping) and isinstance(new.get(key), Mapping):
            yield from _differences(old[key], new[key], f"{above}{key}.")
        elif old.get(key) != new.get(key):
            yield f"{above}{key}"
