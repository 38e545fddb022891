"""ROSS repeats the material in every element. A model names each once."""

from rotorsim.exchange.ross.draft import Draft, tidy
from rotorsim.exchange.ross.source import Entry

SOFTEST = 1e6  # Pa: the least modulus of a model
_LIGHTEST = 1e-3  # kg/m^3


def material_name(draft: Draft, entry: Entry) -> str:
    tag = str(entry.values.get("name") or "material")
    subject = f"material {tag}"
    modulus, density = entry.size("E"), entry.size("rho")
    if "Poisson" in entry and "G_s" not in entry:
        poisson = entry.number("Poisson")
    elif entry.size("G_s"):
        poisson = round(modulus / (2 * entry.size("G_s")) - 1, 12)
    else:
        entry.refuse("G_s", "must be greater than zero")

    # Layers that add only mass, or only stiffness, are made of such materials.
    if modulus < SOFTEST:
        draft.note(subject, f"E = {modulus:g} Pa is raised to 1 MPa, the least that a model takes")
    if not density:
        draft.note(subject, f"rho = 0 is raised to {_LIGHTEST:g} kg/m^3")
    possible = min(max(poisson, 0.0), 0.5)
    if possible != poisson:
        draft.note(
            subject,
            f"E and G_s give a Poisson's ratio of {poisson:.4g}; {possible:g} is used, "
            "which changes the stiffness in shear and torsion",
        )

    values = {
        "youngs_modulus": tidy(max(modulus, SOFTEST)),
        "poisson_ratio": tidy(possible),
        "density": tidy(density or _LIGHTEST),
    }
    origin = f'ROSS material "{tag}"'
    for name, known in draft.tables.get("material", {}).items():
        if known == values and draft.origins["material", name] == origin:
            return str(name)
    return draft.add("material", tag, origin, **values)
