"""The plate motion models of the ITRF, by the names that PROJ gives their plates.

Altamimi et al. (2017), doi:10.1093/gji/ggx136, and Altamimi et al. (2023),
doi:10.1029/2023GL106373. The values are those in PROJ's files ITRF2014 and ITRF2020.
"""

from __future__ import annotations

import numpy as np

from ..errors import InputError
from .euler import MAS_PER_YEAR, EulerPole

# The rates about X, Y and Z in mas/yr.
_RATES = {
    "ITRF2014": {
        "ANTA": (-0.248, -0.324, 0.675),
        "ARAB": (1.154, -0.136, 1.444),
        "AUST": (1.510, 1.182, 1.215),
        "EURA": (-0.085, -0.531, 0.770),
        "INDI": (1.154, -0.005, 1.454),
        "NAZC": (-0.333, -1.544, 1.623),
        "NOAM": (0.024, -0.694, -0.063),
        "NUBI": (0.099, -0.614, 0.733),
        "PCFC": (-0.409, 1.047, -2.169),
        "SOAM": (-0.270, -0.301, -0.140),
        "SOMA": (-0.121, -0.794, 0.884),
    },
    "ITRF2020": {
        "AMUR": (-0.131, -0.551, 0.837),
        "ANTA": (-0.269, -0.312, 0.678),
        "ARAB": (1.129, -0.146, 1.438),
        "AUST": (1.487, 1.175, 1.223),
        "CARB": (0.207, -1.422, 0.726),
        "EURA": (-0.085, -0.519, 0.753),
        "INDI": (1.137, 0.013, 1.444),
        "NAZC": (-0.327, -1.561, 1.605),
        "NOAM": (0.045, -0.666, -0.098),
        "NUBI": (0.090, -0.585, 0.717),
        "PCFC": (-0.404, 1.021, -2.154),
        "SOAM": (-0.261, -0.282, -0.157),
        "SOMA": (-0.081, -0.719, 0.864),
    },
}
# Along X, Y and Z in mm/yr. A plate's name ends in _T to have it.
_ORIGIN_RATES = {"ITRF2020": (0.37, 0.35, 0.74)}


def named_plate(name: str) -> tuple[EulerPole, np.ndarray]:
    """Return the rotation and the origin rate of a name such as ITRF2020:EURA_T."""
    model, _, plate = "".join(name.upper().split()).partition(":")
    translated = plate.endswith("_T") and model in _ORIGIN_RATES
    rates = _RATES.get(model, {}).get(plate[:-2] if translated else plate)
    if rates is None:
        raise InputError(
            "The plate '{name}' is not known. Give a model and a plate, as in ITRF2014:EURA. "
            "These are known: {plates}.",
            name=name,
            plates="; ".join(f"{known}: {', '.join(each)}" for known, each in _RATES.items()),
        )
    origin = _ORIGIN_RATES[model] if translated else (0.0, 0.0, 0.0)
    return EulerPole(np.multiply(rates, MAS_PER_YEAR)), np.array(origin)
