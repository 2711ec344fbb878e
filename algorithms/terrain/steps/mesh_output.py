"""Triangulates a thinned DEM and writes the mesh, with its CRS."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from qgis.core import QgsCoordinateReferenceSystem

from ....core.progress import SILENT, Progress
from ....core.terrain.formats.landxml import landxml_units
from ....core.terrain.formats.local_frame import local_origin
from ....core.terrain.formats.meshes import WITH_UNITS, mesh_format, write_mesh
from ....core.terrain.mesh.mesh import Mesh
from ....core.terrain.mesh.triangulation import triangulate
from ....core.terrain.model import PatchModel
from ....core.terrain.patches.deviation import Deviation
from ....core.terrain.patches.grid import Dem, DemGrid
from ....core.terrain.patches.summary import Criterion
from ...framework.job import Job
from ...framework.translation import tr
from .dem import grid_crs, ground_scale, is_geographic, metric_axes
from .mesh_style import mesh_styler

_MESH_LAYERS = (".ply", ".2dm")
# Files of these kinds take their CRS from a .prj file of the same name, as our meshes would.
_OTHER_PRJ_USERS = (".shp", ".asc", ".bil", ".bsq", ".bip", ".flt", ".sdat", ".csv")


@dataclass(frozen=True)
class MeshResult:
    """`total_error` is measured if `from_dem` is there, and else the sum of the two errors."""

    tolerance: float
    triangle_count: int
    vertex_count: int
    from_patches: Deviation
    from_dem: Deviation | None
    total_error: float

    def figures(self) -> dict[str, float]:
        """Return the numeric outputs."""
        return {
            "TRIANGLE_COUNT": self.triangle_count,
            "VERTEX_COUNT": self.vertex_count,
            "MESH_ERROR": self.from_patches.max_error,
            "TOTAL_ERROR": self.total_error,
        }


def check_format(job: Job, name: str, grid: DemGrid) -> None:
    """Refuse a mesh file that cannot be written, before any work is done."""
    if job.outputs.wanted(name) and mesh_format(job.outputs.final_path(name)) == ".xml":
        landxml_units(ground_scale(grid, SILENT)[0].unit)


def write_mesh_output(
    job: Job,
    name: str,
    model: PatchModel,
    grid: DemGrid,
    tolerance: float | None,
    dem: Dem | None,
    progress: Progress,
) -> MeshResult:
    """Write the mesh output `name`, within `tolerance` of the patches.

    Without one it takes theirs, and follows the `dem` itself if that is at hand.
    """
    summary, budget = model.summary, job.optional_integer("MAX_TRIANGLES")
    # The patches' stored error is that of Float32 heights, so only with these do the errors add.
    restored = Dem(grid, lambda rows, columns: model.read(rows, columns).astype(np.float32))
    surface, other = (dem, restored) if dem and tolerance is None else (restored, dem)
    is_asked = tolerance is not None or job.given("TOLERANCE")
    if tolerance is None:
        tolerance = summary.max_error if summary.criterion == Criterion.SUM else summary.tolerance
    least = tolerance if is_asked or budget is None else 0.0
    mesh = triangulate(surface, least, other, progress.part(0, 0.85), max_triangles=budget)
    from_patches, from_dem = mesh.from_surface, mesh.from_dem
    if surface is dem and from_dem:
        from_patches, from_dem = from_dem, from_patches
    total = from_dem.max_error if from_dem else summary.max_error + from_patches.max_error
    progress.info(
        "The mesh has {triangles:,} triangles and {vertices:,} vertices. It is at most {total} "
        "from the DEM and {error} from the patches.",
        triangles=len(mesh.triangles),
        vertices=len(mesh.vertices),
        error=with_unit(from_patches.max_error, grid.unit),
        total=with_unit(total, grid.unit),
    )
    if is_asked and mesh.tolerance > least and mesh.from_surface.max_error > least:
        progress.warn(
            "{most:,} triangles are too few for the tolerance of {tolerance}. The mesh is up to "
            "{error} off.",
            most=budget,
            tolerance=with_unit(least, grid.unit),
            error=with_unit(mesh.from_surface.max_error, grid.unit),
        )
    _write_file(job, name, mesh, grid, progress.part(0.85, 1))
    if job.outputs.path(name).suffix.lower() in _MESH_LAYERS:
        shown = with_unit(mesh.tolerance, grid.unit)
        title = tr("Terrain mesh, tolerance {tolerance}", tolerance=shown)
        ground, height = ground_scale(grid, SILENT)
        # QGIS shows a geographic mesh in 3-D only in a projected scene, which is mostly in metres.
        scale = height if is_geographic(grid) else height / ground.unit
        job.outputs.style(name, title, mesh_styler(mesh, grid, scale), mesh=True)
    counts = len(mesh.triangles), len(mesh.vertices)
    return MeshResult(mesh.tolerance, *counts, from_patches, from_dem, total)


def with_unit(value: float, unit: str) -> str:
    """Format a height difference to four digits, or to whole units if it has more."""
    number = f"{value:.0f}" if abs(value) >= 1000 else f"{value:.4g}"
    return f"{number} {unit}".strip()


def _write_file(job: Job, name: str, mesh: Mesh, grid: DemGrid, progress: Progress) -> None:
    path = job.outputs.path(name)
    suffix = path.suffix.lower()
    metres = None
    if suffix == ".xml":
        # Surveyors want the map's own coordinates, whatever its scale on the ground.
        ground, height = ground_scale(grid, progress)
        metres = np.array([ground.unit, ground.unit, height])
    elif suffix in WITH_UNITS:
        ends = mesh.vertices[np.r_[mesh.vertices.argmin(axis=0), mesh.vertices.argmax(axis=0)], :2]
        metres = metric_axes(grid, local_origin(mesh), ends, progress)
    write_mesh(mesh, path, metres, progress)
    if suffix in (".2dm", ".obj", ".dxf"):
        _write_prj(job, name, grid_crs(grid))
    if suffix in (".obj", ".dxf") and is_geographic(grid):
        progress.warn(
            "The file has x and y in degrees, so a 3D program will show it as a thin spike. "
            "A .glb or .stl file is in metres."
        )


def _write_prj(job: Job, name: str, crs: QgsCoordinateReferenceSystem) -> None:
    if not crs.isValid():
        return
    final = job.outputs.final_path(name)
    others = [final.with_suffix(end) for end in _OTHER_PRJ_USERS if final.with_suffix(end).exists()]
    if others:
        job.progress.warn(
            "No .prj file was written for the mesh, since it would also apply to '{other}'. "
            "Give the mesh another name to get one.",
            other=others[0],
        )
    else:
        job.outputs.path(name).with_suffix(".prj").write_text(crs.toWkt(), encoding="utf-8")
