"""A spiral-groove bearing over speed and film. docs/grooved-bearings.md explains the figure."""

import sys

import numpy as np
from matplotlib.figure import Figure

import rotorsim as rs
from rotorsim.parts import Gas, SpiralGrooveBearing

# From P. Dolnicek, "Research study of air bearings", Brno University of Technology, 2015.
bearing = SpiralGrooveBearing(
    inner_diameter="22 mm",
    outer_diameter="50 mm",
    grooved_fraction=0.73,
    groove_depth="20 um",
    groove_angle="71.2 deg",
    groove_to_land_ratio=1.93,
)
model = rs.Model(gas=Gas(viscosity="18.5 uPa*s", pressure="101.3 kPa"), bearing={"main": bearing})

speeds = np.array([0.5, 5, 10, 20, 30, 40, 50, 60])  # 1000 rpm
films = (2, 4, 8, 12, 20)  # um
theories = {"incompressible": ":", "compressible": "--", "annular": "-"}
maps = {
    "load": ("load (N)", 1.0),
    "stiffness": ("stiffness (N/µm)", 1e-6),
    "loss_power": ("loss (W)", 1.0),
    "pressure_rise": ("pressure rise (kPa)", 1e-3),
    "mass_flow": ("mass flow (mg/s)", 1e6),
    "temperature_rise": ("temperature rise (K)", 1.0),
}

figure = Figure(figsize=(10, 6.4), layout="constrained")
axes = figure.subplots(2, 3, sharex=True)
for theory, line in theories.items():
    case = model.replace({"bearing.main.theory": theory})
    for colour, film in enumerate(films):
        ratings = [rs.rate(case, "main", speed=f"{n:g} krpm", film=f"{film} um") for n in speeds]
        for ax, (name, (_, scale)) in zip(axes.flat, maps.items(), strict=True):
            ax.plot(speeds, [scale * rating[name] for rating in ratings], line, color=f"C{colour}")
    load = rs.rate(case, "main", speed="60000 rpm", film="8 um")["load"]
    print(f"{theory}: {load:.1f} N at 60,000 rpm and 8 um")

for ax, (label, _) in zip(axes.flat, maps.values(), strict=True):
    ax.set(ylabel=label, xlim=(0, 60), ylim=(0, None))
    ax.grid(alpha=0.3)
for ax in axes[1]:
    ax.set_xlabel("speed (1000 rpm)")
for colour, film in enumerate(films):
    ax.plot([], color=f"C{colour}", label=f"{film} µm")
for theory, line in theories.items():
    ax.plot([], line, color="black", label=theory)
figure.legend(loc="outside upper center", ncols=8, frameon=False)
rs.plot.save(figure, (*sys.argv[1:], "results/spiral-groove-maps.png")[0], force=True)
