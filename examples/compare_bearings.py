"""One turbocharger rotor on each bearing system: power lost and nose motion through a run-up.

    python examples/compare_bearings.py [FIGURE]

Prints the table of docs/bearing-systems.md and draws its figure, by default to
results/bearing-systems.png. To compare another machine, add it to `MACHINES`.
The oil films do not warm here, so their losses are too high at speed. That page says where.
"""

import argparse
import math
from itertools import cycle

import numpy as np
from matplotlib.figure import Figure

import rotorsim as rs

SPRINGS = {f"bearing.{end}_side.centering_stiffness": 0.5e6 for end in ("compressor", "turbine")}
MACHINES = {  # a model, and the changes to it
    "Ball bearings": ("turbocharger", {}),
    "Floating rings": ("turbocharger_floating_ring", {}),
    "Semi-floating rings": ("turbocharger_semi_floating", {}),
    "Semi-floating, with springs": ("turbocharger_semi_floating", SPRINGS),
    "Air bearings, 50 N of thrust": ("turbocharger_air", {}),
}
COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9")
QUANTITIES = {
    "loss": "Power lost, whole machine (W)",
    "radial_loss": "Power lost, thrust bearing left out (W)",
    "compressor_nose": "Compressor nose amplitude (µm)",
    "turbine_nose": "Turbine nose amplitude (µm)",
}
PARTS = 46  # of the run-up, each 2,500 rpm wide
TABLE_SPEEDS = (30_000, 60_000, 90_000, 120_000)  # rpm; each stands for the part that ends there


def trends(result):
    """Each quantity in each part of the run, and the `rpm` at which that part ends."""

    def in_parts(values, measure):
        return np.array([measure(part) for part in np.array_split(values, PARTS)])

    loss = result["loss_power"]
    thrust_loss = sum(
        result[f"bearing/{name}/loss_power"]
        for name, bearing in result.model.bearing.items()
        if not bearing.grip().radial
    )
    found = {
        "rpm": in_parts(result["speed"], np.max) * 30 / math.pi,
        "loss": in_parts(loss, np.mean),
        "radial_loss": in_parts(loss - thrust_loss, np.mean),
    }
    for probe in ("compressor_nose", "turbine_nose"):
        swings = [in_parts(result[f"probe/{probe}/{axis}"], np.ptp) for axis in "xy"]
        found[probe] = np.max(swings, axis=0) / 2 * 1e6
    # The first part holds the fall from the concentric start, which is no vibration.
    return {name: values[1:] for name, values in found.items()}


def table(machines):
    rows = [["", *(f"{speed:,} rpm" for speed in TABLE_SPEEDS)], ["---"] * (1 + len(TABLE_SPEEDS))]
    for quantity, heading in QUANTITIES.items():
        rows.append([f"**{heading}**", *[""] * len(TABLE_SPEEDS)])
        for name, found in machines.items():
            values = np.interp(TABLE_SPEEDS, found["rpm"], found[quantity])
            rows.append([name, *(f"{value:.0f}" for value in values)])
    return "\n".join(f"| {' | '.join(row)} |" for row in rows)


def figure(machines):
    drawing = Figure(figsize=(9, 6.4), layout="constrained")
    panels = drawing.subplots(2, 2, sharex=True, sharey="row")
    for ax, (quantity, heading) in zip(panels.flat, QUANTITIES.items(), strict=True):
        for (name, found), colour in zip(machines.items(), cycle(COLOURS)):
            ax.plot(found["rpm"] / 1000, found[quantity], color=colour, label=name)
        ax.set_title(heading, loc="left", size=11)
        ax.spines[["top", "right"]].set_visible(False)
        ax.grid(alpha=0.3)
    for ax in panels[:, 0]:
        ax.set(xlim=0, ylim=0)
    for ax in panels[1]:
        ax.set_xlabel("shaft speed (1,000 rpm)")
    panels[0, 1].legend(frameon=False)
    return drawing


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("figure", nargs="?", default="results/bearing-systems.png")
    parser.add_argument("--force", action="store_true", help="replace the figure if it exists")
    options = parser.parse_args()
    machines = {name: trends(rs.simulate(rs.load(*model))) for name, model in MACHINES.items()}
    print(table(machines))
    try:
        rs.plot.save(figure(machines), options.figure, force=options.force)
    except rs.InputError as error:
        raise SystemExit(str(error)) from None


if __name__ == "__main__":
    main()
