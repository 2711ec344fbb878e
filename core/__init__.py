"""The numerical core: numpy and scipy only.

The names in `__all__` are public and are kept in every later release. The modules behind them are
not. Each name is imported on first use, so that loading the plugin costs nothing.
"""

from __future__ import annotations

from importlib import import_module
from typing import Any

_PUBLIC = {
    "errors": "GeoSplineError CancelledError",
    "progress": "Progress",
    "interpolation.surface": "Samples Surface",
    "interpolation.automatic": "Automatic",
    "interpolation.bspline": "MultilevelBSpline",
    "interpolation.collocation": "Collocation",
    "interpolation.kernels": "Covariance",
    "interpolation.thinplate": "ThinPlateSpline",
    "interpolation.elastic": "ElasticSpline",
    "interpolation.shepard": "ModifiedShepard",
    "interpolation.shepard_classic": "AlglibShepard RadiusShepard OriginalShepard",
    "interpolation.shepard_nodal": "NodalFunction",
    "interpolation.triangles": "Triangles",
    "interpolation.crossvalidation": "cross_validate",
    "geodesy.stations": "Stations",
    "geodesy.field": "VelocityField",
    "geodesy.strain": "strain_quantities strain_sigmas",
    "geodesy.euler": "EulerPole",
    "adjustment.passpoints": "Passpoints",
    "adjustment.correction": "Correction",
    "adjustment.methods": "CorrectionSettings ResidualMethod",
    "adjustment.transformation": "Transform",
    "terrain.grid": "Dem",
    "terrain.thinning": "thin",
    "terrain.model": "PatchModel",
    "terrain.triangulation": "triangulate",
    "flow.coarse_to_fine": "estimate_flow",
    "flow.directional_constraints": "Constraints",
    "flow.directional_spline": "DirectionalSpline",
}
_MODULES = {name: module for module, names in _PUBLIC.items() for name in names.split()}

__all__ = list(_MODULES)


def __getattr__(name: str) -> Any:
    if name not in _MODULES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f".{_MODULES[name]}", __name__), name)


def __dir__() -> list[str]:
    return sorted(__all__)
