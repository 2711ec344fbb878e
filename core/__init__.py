"""The numerical core: numpy and scipy only.

The names in `__all__` are public and are kept in every later release. The modules behind them are
not. Each name is imported on first use, so that loading the plugin costs nothing.
"""

from __future__ import annotations

from importlib import import_module
from typing import Any

from .. import __version__ as __version__

_PUBLIC = {
    "errors": "GeoSplineError InputError CancelledError",
    "progress": "Progress",
    "interpolation.samples": "Samples",
    "interpolation.surface": "Method Surface",
    "interpolation.automatic.method": "Automatic",
    "interpolation.bspline.multilevel": "MultilevelBSpline",
    "interpolation.kernels.collocation": "Collocation",
    "interpolation.kernels.functions": "Covariance",
    "interpolation.kernels.thinplate": "ThinPlateSpline",
    "interpolation.kernels.elastic": "ElasticSpline",
    "interpolation.shepard.modified": "ModifiedShepard",
    "interpolation.shepard.classic": "AlglibShepard RadiusShepard OriginalShepard",
    "interpolation.shepard.nodal": "NodalFunction",
    "interpolation.triangles": "Triangles",
    "interpolation.crossvalidation": "cross_validate",
    "velocity.stations": "Stations",
    "velocity.formats.velocities": "read_velocities",
    "velocity.faults.fault": "Fault",
    "velocity.field": "VelocityField",
    "velocity.strain": "strain_quantities strain_sigmas",
    "velocity.euler": "EulerPole",
    "insar.tracks": "Track look_vectors",
    "insar.field": "LineOfSightField LineOfSightSettings",
    "passpoints.passpoints": "Passpoints",
    "passpoints.correction": "Correction",
    "passpoints.methods": "CorrectionSettings",
    "passpoints.choices": "ResidualMethod Transform",
    "passpoints.formats.passpoints": "read_passpoints",
    "terrain.patches.grid": "Dem",
    "terrain.thinning": "thin",
    "terrain.model": "PatchModel",
    "terrain.mesh.triangulation": "triangulate",
    "terrain.formats.meshes": "write_mesh",
    "terrain.pyramid": "write_tiles",
    "motion.coarse_to_fine": "estimate_flow",
    "motion.directional_constraints": "Constraints",
    "motion.directional_spline": "DirectionalSpline",
}
_MODULES = {name: module for module, names in _PUBLIC.items() for name in names.split()}

__all__ = list(_MODULES)


def __getattr__(name: str) -> Any:
    if name not in _MODULES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f".{_MODULES[name]}", __name__), name)


def __dir__() -> list[str]:
    return sorted(__all__)
