"""Which preload suits the reference turbocharger? docs/worked-studies.md explains."""

from matplotlib.figure import Figure

import rotorsim as rs

MODELS = {"steel": "turbocharger", "ceramic": "turbocharger_hybrid"}
PRELOADS = (15, 30, 60, 120, 180)
SIDES = ("compressor_side", "turbine_side")
SETTLED = 0.2  # s


def measure(name: str, preload: float) -> dict[str, float]:
    """Hold one model at full speed with a preload in N, and read the settled part of the run."""
    changes: dict[str, object] = {
        "run.solver": "native",
        "run.speed": "120000 rpm",
        "run.duration": "0.3 s",
        "thrust.rise_time": "10 ms",
    }
    for side in SIDES:
        changes[f"bearing.{side}.preload"] = preload
        changes[f"bearing.{side}.kinematics"] = "traction"
        changes[f"bearing.{side}.friction"] = {"model": "contacts"}
    model = rs.load(name).replace(changes)
    rating = rs.rate(model, "turbine_side", speed="120000 rpm", axial=preload)
    result = rs.simulate(model)
    late = result["time"] >= SETTLED
    slip, balls, loss = (
        [result[f"bearing/{side}/{signal}"][late] for side in SIDES]
        for signal in ("cage_slip", "loaded_balls", "loss_power")
    )
    lives = result.summary(after=f"{SETTLED} s").life
    return {
        "slip under the preload alone, %": 100 * rating["cage_slip"],
        "fewest loaded balls": min(each.min() for each in balls),
        "reference life, h": min(lives[side].reference_life for side in SIDES) / 3600,
        "loss of both bearings, W": sum(each.mean() for each in loss),
        "slip in the run, %": 100 * max(each.mean() for each in slip),
        "least preload, N": rating["least_preload"],
    }


if __name__ == "__main__":
    figure = Figure(figsize=(8, 5.5), layout="constrained")
    panels = figure.subplots(2, 2, sharex=True)
    for balls, name in MODELS.items():
        cases = [measure(name, preload) for preload in PRELOADS]
        rows = {label: [case[label] for case in cases] for label in cases[0]}
        for label, values in rows.items():
            print(f"| {balls}: {label} |", " | ".join(f"{v:.3g}" for v in values), "|")
        for ax, (label, values) in zip(panels.T.flat, rows.items(), strict=False):
            ax.plot(PRELOADS, values, "o-" if balls == "steel" else "s--", label=balls)
            ax.set(ylabel=label, xticks=PRELOADS)
    for ax in panels.flat:
        ax.set_ylim(bottom=0)
    for ax in panels[1]:
        ax.set_xlabel("preload, N")
    panels[0, 0].legend()
    rs.plot.save(figure, "results/preload-study.png", force=True)
