"""The summary of a result file."""

from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np

from rotorsim.arrays import Array
from rotorsim.input.units import show
from rotorsim.storage.reader import Reader
from rotorsim.summary.measured import summarise_record
from rotorsim.summary.summary import Summary
from rotorsim.summary.survey import Survey, first_sample_at, refuse_an_empty_choice, stretches

_BLOCK = 1 << 14  # samples of every signal at once
_UNFINISHED = {
    "running": "the run is still going, or was killed",
    "interrupted": "the run was interrupted",
    "failed": "the run failed",
}


def summarise(result: Reader, above: float = 0.0, after: float = 0.0) -> Summary:
    """Of the samples at or above a speed, and at or after a time."""
    duration = float(result.read("time", -1).max(initial=0.0))
    if result.is_measured:
        blocks = partial(chosen_blocks, result, above, after)
        if next(blocks(), None) is None:
            refuse_an_empty_choice(duration, above, after)
        return summarise_record(result, blocks, above, after)
    unfinished = ""
    if result.status != "complete":
        cause = result.attributes.get("failure") or _UNFINISHED.get(result.status, result.status)
        unfinished = f"{cause}; these figures cover only its first {show(duration, 's')}"
    survey = Survey(result, duration, above, after)
    paths = survey.paths
    for block in result.blocks(*paths, size=_BLOCK):
        survey.add(dict(zip(paths, block, strict=True)))
    return survey.summary(result.status, unfinished)


def chosen_blocks(
    result: Reader, above: float, after: float, *signals: str
) -> Iterator[Sequence[Array]]:
    """Speed, sample number and the signals, in the unbroken stretches that a summary covers."""
    first = first_sample_at(after, result.interval)
    for speed, *values in result.blocks("speed", *signals, start=first):
        numbers = np.arange(first, first := first + len(speed), dtype=np.float64)
        for part in stretches(speed, above):
            yield [column[part] for column in (speed, numbers, *values)]
