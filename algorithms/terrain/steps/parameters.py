"""The parameters and figures that the terrain algorithms share."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING, Any

from ...framework import parameters as p
from ...framework.job import Job
from ...framework.translation import tr

if TYPE_CHECKING:
    from ....core.terrain.patches.grid import DemGrid


def mesh_parameter(name: str, optional: bool = False) -> p.Parameter:
    formats = [
        tr("PLY mesh (*.ply)"),
        tr("SMS 2DM mesh (*.2dm)"),
        tr("Wavefront OBJ (*.obj)"),
        tr("Binary glTF (*.glb)"),
        tr("STL solid (*.stl)"),
        tr("LandXML (*.xml)"),
        tr("DXF faces (*.dxf)"),
    ]
    return p.file_output(
        name,
        tr("Mesh"),
        tr(
            "The extension picks the format: .ply and .2dm load as mesh layers; .obj, .dxf and "
            ".xml (LandXML) are in map coordinates; .glb for 3D viewers and .stl for printing are "
            "in metres from a local origin."
        ),
        ";;".join(formats),
        optional=optional,
    )


def tolerance_parameter(name: str, help: str) -> p.Parameter:
    return p.number(name, tr("Mesh tolerance (height units)"), help, minimum=0)


def budget_parameter() -> p.Parameter:
    return p.number(
        "MAX_TRIANGLES",
        tr("Largest number of triangles"),
        tr(
            "Gives the closest mesh with at most so many triangles, and reports its error. If a "
            "tolerance is given too and needs fewer, the mesh stops there."
        ),
        minimum=2,
        maximum=20_000_000,
        whole=True,
    )


def mesh_figures() -> list[Any]:
    return [
        p.figure("TRIANGLE_COUNT", tr("Triangles")),
        p.figure("VERTEX_COUNT", tr("Vertices")),
        p.figure("MESH_ERROR", tr("Largest error of the mesh against the patches")),
        p.figure("TOTAL_ERROR", tr("Limit of the mesh's error against the DEM")),
    ]


def band_parameter() -> p.Parameter:
    return p.band("BAND", tr("Band"), tr("The band that holds the heights."), "INPUT")


def scheduler_parameter() -> p.Parameter:
    return p.text(
        "SCHEDULER",
        tr("Dask scheduler"),
        tr(
            "The address of a running cluster, such as tcp://host:8786, whose workers have "
            "GeoSpline and the DEM under the same path. Empty: this machine's cores."
        ),
    )


def patches_input() -> p.Parameter:
    help = tr("A file made by thinning a DEM.")
    return p.file("INPUT", tr("Patches file"), help, tr("Terrain patches (*.patches)"))


def height_unit_parameter(help: str) -> p.Parameter:
    options = [tr("As in the file"), tr("Metres"), tr("Feet"), tr("US survey feet")]
    return p.choice("HEIGHT_UNIT", tr("Unit of the heights"), help, options)


def with_height_unit(job: Job, grid: DemGrid) -> DemGrid:
    """Return a stored grid with the unit that HEIGHT_UNIT names."""
    return replace(grid, unit=(grid.unit, "m", "ft", "US survey foot")[job.choice("HEIGHT_UNIT")])


def corner_methods() -> list[str]:
    return [
        tr("Least squares (smallest file)"),
        tr("Total filtering: mean"),
        tr("Total filtering: inverse distance"),
        tr("Total filtering: exponential weights"),
        tr("Controlled selection (keeps peaks)"),
    ]


def criteria() -> list[str]:
    return [tr("Largest deviation (guaranteed)"), tr("RMS deviation"), tr("Summed deviation")]
