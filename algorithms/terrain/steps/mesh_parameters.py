"""The parameters and figures of the algorithms that make a mesh or patch polygons."""

from __future__ import annotations

from typing import Any

from ....core.errors import OutputError
from ...framework import parameters as p
from ...framework.job import Job
from ...framework.translation import tr

MESH_SUFFIXES = (".ply", ".2dm", ".obj", ".glb")


def mesh_parameter(name: str, optional: bool = False) -> p.Parameter:
    formats = [
        tr("PLY mesh (*.ply)"),
        tr("SMS 2DM mesh (*.2dm)"),
        tr("Wavefront OBJ (*.obj)"),
        tr("Binary glTF (*.glb)"),
    ]
    return p.file_output(
        name,
        tr("Mesh"),
        tr(
            "Triangles over the patches. The extension picks the format: .ply and .2dm load as "
            "mesh layers, .obj is in map coordinates, and .glb is in metres from a local origin, "
            "for 3D viewers."
        ),
        ";;".join(formats),
        optional=optional,
        by_default=False,
    )


def tolerance_parameter(name: str) -> p.Parameter:
    return p.number(
        name,
        tr("Mesh tolerance (height units)"),
        tr(
            "The largest vertical distance between the mesh and the patches at any cell centre. "
            "Against the DEM, the patches' own error comes on top. "
            "Empty: the tolerance of the patches."
        ),
        minimum=0,
    )


def mesh_figures() -> list[Any]:
    return [
        p.figure("TRIANGLE_COUNT", tr("Triangles")),
        p.figure("VERTEX_COUNT", tr("Vertices")),
        p.figure("MESH_ERROR", tr("Largest error of the mesh against the patches")),
        p.figure("TOTAL_ERROR", tr("Limit of the mesh's error against the DEM")),
    ]


def patches_parameter() -> p.Parameter:
    return p.vector_output(
        "PATCHES",
        tr("Patch polygons"),
        tr(
            "A polygon for each patch, with its level, its size in cells, its largest error and "
            "its 16 Bézier control heights."
        ),
        p.POLYGONS,
        optional=True,
        by_default=False,
    )


def check_format(job: Job, name: str) -> None:
    """Refuse a mesh file of an unknown format, before any work is done."""
    if job.outputs.wanted(name) and job.outputs.path(name).suffix.lower() not in MESH_SUFFIXES:
        raise OutputError(
            "'{path}' has no extension of a mesh format. Use one of {suffixes}.",
            path=job.outputs.final_path(name),
            suffixes=", ".join(MESH_SUFFIXES),
        )
