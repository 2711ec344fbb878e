"""Triangulates a thinned DEM and writes the mesh, with its CRS and style."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
from qgis.core import QgsCoordinateReferenceSystem, QgsMeshLayer, QgsMeshRendererMeshSettings
from qgis.PyQt.QtGui import QColor

from ....core.progress import Progress
from ....core.terrain.formats.gltf import local_origin
from ....core.terrain.formats.meshes import IN_METRES, write_mesh
from ....core.terrain.mesh.mesh import Mesh
from ....core.terrain.mesh.triangulation import triangulate
from ....core.terrain.model import PatchModel
from ....core.terrain.patches.deviation import Deviation
from ....core.terrain.patches.grid import Dem, DemGrid
from ....core.terrain.patches.summary import Criterion
from ...display.styles import ELEVATION, ramp_shader, value_range
from ...framework.job import Job
from ...framework.loading import Styler
from ...framework.translation import tr
from .dem import grid_crs, ground_scale, is_geographic

_MESH_LAYERS = (".ply", ".2dm")
_NOTABLE_DISTORTION = 0.02
# Files of these kinds take their CRS from a .prj file of the same name, as our meshes would.
_OTHER_PRJ_USERS = (".shp", ".asc", ".bil", ".bsq", ".bip", ".flt", ".sdat", ".csv")


@dataclass(frozen=True)
class MeshResult:
    """`total_error` is measured if `from_dem` is there, and else the sum of the two errors."""

    tolerance: float
    triangle_count: int
    vertex_count: int
    from_surface: Deviation
    from_dem: Deviation | None
    total_error: float

    def figures(self) -> dict[str, float]:
        """Return the numeric outputs."""
        return {
            "TRIANGLE_COUNT": self.triangle_count,
            "VERTEX_COUNT": self.vertex_count,
            "MESH_ERROR": self.from_surface.max_error,
            "TOTAL_ERROR": self.total_error,
        }


def write_mesh_output(
    job: Job,
    name: str,
    model: PatchModel,
    grid: DemGrid,
    tolerance: float | None,
    dem: Dem | None,
    progress: Progress,
) -> MeshResult:
    """Write the mesh output `name`. With `dem` its total error is measured, not only bounded."""
    summary = model.summary
    if tolerance is None:
        tolerance = summary.max_error if summary.criterion == Criterion.SUM else summary.tolerance
    # The patches' stored error is that of Float32 heights, so only with these do the errors add.
    restored = Dem(grid, lambda rows, columns: model.read(rows, columns).astype(np.float32))
    mesh = triangulate(restored, tolerance, dem, progress.part(0, 0.85))
    bound = summary.max_error + mesh.from_surface.max_error
    total = mesh.from_dem.max_error if mesh.from_dem else bound
    result = MeshResult(
        tolerance, len(mesh.triangles), len(mesh.vertices), mesh.from_surface, mesh.from_dem, total
    )
    progress.info(
        "The mesh has {triangles} triangles and {vertices} vertices. It is at most {error} "
        "from the patches (tolerance {tolerance}), and at most {total} from the DEM.",
        triangles=result.triangle_count,
        vertices=result.vertex_count,
        error=with_unit(result.from_surface.max_error, grid.unit),
        tolerance=with_unit(tolerance, grid.unit),
        total=with_unit(total, grid.unit),
    )
    _write_file(job, name, mesh, grid, progress.part(0.85, 1))
    if job.outputs.path(name).suffix.lower() in _MESH_LAYERS:
        title = tr("Terrain mesh, tolerance {tolerance}", tolerance=with_unit(tolerance, grid.unit))
        job.outputs.style(name, title, _styler(mesh, grid), mesh=True)
    return result


def with_unit(value: float, unit: str) -> str:
    """Format a height difference to four digits, or to whole units if it has more."""
    number = f"{value:.0f}" if abs(value) >= 1000 else f"{value:.4g}"
    return f"{number} {unit}".strip()


def _write_file(job: Job, name: str, mesh: Mesh, grid: DemGrid, progress: Progress) -> None:
    path = job.outputs.path(name)
    suffix = path.suffix.lower()
    write_mesh(mesh, path, _metres(mesh, grid, progress) if suffix in IN_METRES else None, progress)
    if suffix in (".2dm", ".obj"):
        _write_prj(job, name, grid_crs(grid))
    if suffix == ".obj" and is_geographic(grid):
        progress.warn(
            "The OBJ file has x and y in degrees, so a 3D program will show it as a thin spike. "
            "A .glb file is in metres."
        )


def _metres(mesh: Mesh, grid: DemGrid, progress: Progress) -> np.ndarray:
    """Return the matrix from x, y and height to metres on the ground at the mesh's origin."""
    ground, height = ground_scale(grid, progress)
    ends = mesh.vertices[np.r_[mesh.vertices.argmin(axis=0), mesh.vertices.argmax(axis=0)]]
    middle, *others = ground.stretch(np.vstack([local_origin(mesh), ends])[:, :2])
    worst = np.nanmax(np.abs(others - middle) / np.diag(middle))
    if worst > _NOTABLE_DISTORTION:
        progress.warn(
            "Lengths are true in the middle of the terrain, and up to {percent:.0f} % off at its "
            "edges. Warp the DEM to a local CRS for true ones.",
            percent=100 * worst,
        )
    axes = np.diag([1.0, 1.0, height])
    # What is left of the shear in a conformal or geographic CRS is rounding.
    axes[:2, :2] = np.where(np.abs(middle) > 1e-6 * middle.max(), middle, 0)
    return axes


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


def _styler(mesh: Mesh, grid: DemGrid) -> Styler:
    """Colour by height, under edges that fade as they crowd, so that they shade the relief."""
    heights = mesh.vertices[:: max(len(mesh.vertices) // 100_000, 1), 2]
    low, high = value_range(heights)
    opacity = min(0.7, 130 / math.sqrt(len(mesh.triangles)))

    def style(layer: QgsMeshLayer) -> None:
        if not layer.crs().isValid():
            layer.setCrs(grid_crs(grid))
        settings = layer.rendererSettings()
        colours = settings.scalarSettings(0)
        colours.setClassificationMinimumMaximum(low, high)
        colours.setColorRampShader(ramp_shader(low, high, ELEVATION, grid.unit))
        settings.setScalarSettings(0, colours)
        settings.setActiveScalarDatasetGroup(0)
        edges = QgsMeshRendererMeshSettings()
        edges.setEnabled(True)
        edges.setLineWidth(0.1)
        edges.setColor(QColor(40, 30, 20, round(255 * opacity)))
        settings.setNativeMeshSettings(edges)
        layer.setRendererSettings(settings)

    return style
