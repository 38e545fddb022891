"""Which roots of a rotor on films count as modes."""

import numpy as np
import pytest

import rotorsim as rs
from rotorsim.analysis.linear import roots
from rotorsim.analysis.linear.roots import RootFinder
from rotorsim.analysis.linear.system import LinearSystem


def found(name, speed, changes=None):
    return RootFinder(LinearSystem(rs.load(name, changes), 25000.0, 0.1)).at(speed)


@pytest.mark.parametrize("speed", [1500.0, 6000.0, 12000.0])
def test_a_gas_film_adds_no_modes_to_the_rotors_own(speed):
    """Far below its first bending mode a rotor has four lateral modes and an axial one."""
    air = found("turbocharger_air", speed)
    low = air.values.imag < 15000
    assert (np.sum(low & ~air.axial), np.sum(low & air.axial)) == (4, 1)


def test_every_branch_that_meets_the_speed_has_its_critical_speed():
    diagram = rs.campbell(rs.load("turbocharger_air"), ("5000 rpm", "60000 rpm"), points=25)
    lateral = [branch.frequency for branch in diagram.branches if branch.kind == "lateral"]
    steps = np.nonzero(np.diff(2 * np.pi * np.array(lateral) > diagram.speeds))[1]
    speeds = [critical.speed for critical in diagram.critical_speeds]
    assert len(steps) >= 3
    assert (np.searchsorted(diagram.speeds, speeds) - 1).tolist() == sorted(steps)


def test_a_ring_keeps_its_modes_and_a_growing_root_is_never_dropped(monkeypatch):
    whirling = "turbocharger_air", 8000.0, {"bearing.turbine_side.clearance": "15 um"}
    ring, air = found("turbocharger_floating_ring", 6000.0), found(*whirling)
    monkeypatch.setattr(roots, "_FILM_SHARE", 2.0)  # no root counts as a film's
    assert found("turbocharger_floating_ring", 6000.0).values == pytest.approx(ring.values)
    monkeypatch.setattr(roots, "_FILM_SHARE", -1.0)  # every root does
    assert air.growth > 0
    assert np.isclose(found(*whirling).values.real, air.least_stable.real).any()
