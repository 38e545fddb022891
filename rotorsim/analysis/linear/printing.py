"""Speeds as plain text."""

import math
from collections.abc import Sequence


def rpm(speed: float) -> str:
    value = speed * 30 / math.pi
    return f"{value:.0f} rpm" if abs(value) >= 1000 else f"{value:.4g} rpm"


def rpm_span(speeds: Sequence[float]) -> str:
    low, high = (rpm(round(end(speeds), 6)) for end in (min, max))  # a search may graze zero
    return f"at {low}" if low == high else f"from {low} to {high}"
