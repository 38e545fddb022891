"""Which damper clearance suits the reference turbocharger? docs/worked-studies.md explains."""

import rotorsim as rs

model = rs.load("turbocharger", {"run.solver": "native"})
clearances = {"damper.film.clearance": [f"{gap} um" for gap in (50, 60, 70, 80, 90, 100, 120)]}
folder = "results/clearance"

whole = rs.study(model, clearances, folder)
print(whole, end="\n\n")

# The same runs without the lift-off. They are only read again.
running = rs.study(
    model,
    clearances,
    folder,
    above="20000 rpm",
    best="amplitude",
    limits=["displacement < 200 um"],  # assumed; take it from the wheels' tip clearance
    report=True,
)
print(running)
rs.plot.save(running.plot(), f"{folder}/clearance-study.png", force=True)
