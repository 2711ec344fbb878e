"""The one list of the methods that algorithms offer. Reading it imports no numpy."""

from __future__ import annotations

from importlib import import_module
from typing import Any

from ..messages import Message

# By key: the class, as `core` exports it or by its path there, and the name for users.
METHODS = {
    "automatic": ("Automatic", Message("Automatic")),
    "bspline": ("MultilevelBSpline", Message("Multilevel B-spline")),
    "collocation": ("Collocation", Message("Collocation")),
    "thinplate": ("ThinPlateSpline", Message("Thin-plate spline")),
    "elastic": ("ElasticSpline", Message("Elastic spline")),
    "shepard": ("ModifiedShepard", Message("Modified Shepard")),
    "alglib": ("AlglibShepard", Message("Modified Shepard as in ALGLIB")),
    "radius": ("RadiusShepard", Message("Shepard by radius as in ALGLIB")),
    "original": ("OriginalShepard", Message("Original Shepard")),
    "triangles": ("Triangles", Message("Triangles")),
    "shen": ("interpolation.strain.shen.ShenFit", Message("Shen's weighted fit")),
    "judged_triangles": ("interpolation.strain.judged.JudgedTriangles", Message("Triangles")),
}


def method_label(key: str) -> Message:
    """Return a method's name for users."""
    return METHODS[key][1]


def create_method(key: str, *settings: object) -> Any:
    """Return a `Method` with the settings in its own order. Only that method is imported."""
    module, _, name = METHODS[key][0].rpartition(".")
    return getattr(import_module(f"..{module}", __package__), name)(*settings)
