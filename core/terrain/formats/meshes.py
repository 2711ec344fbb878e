"""Writes a mesh in the format that a file's extension names."""

from __future__ import annotations

import os

from numpy.typing import ArrayLike

from ...errors import OutputError
from ...progress import SILENT, Progress
from ..mesh.mesh import Mesh
from .draft import DraftFile, as_path
from .gltf import write_glb
from .landxml import write_landxml
from .local_frame import local_frame
from .mesh_text import write_2dm, write_dxf, write_obj
from .ply import write_ply
from .stl import write_stl

PLAIN = {".ply": write_ply, ".2dm": write_2dm, ".obj": write_obj, ".dxf": write_dxf}
WITH_UNITS = {".glb": write_glb, ".stl": write_stl, ".xml": write_landxml}


def mesh_format(path: str | os.PathLike[str]) -> str:
    """Return the extension of a mesh file, and refuse an unknown one."""
    suffix = as_path(path).suffix.lower()
    if suffix not in {**PLAIN, **WITH_UNITS}:
        raise OutputError(
            "'{path}' has no extension of a mesh format. Use one of {suffixes}.",
            path=path,
            suffixes=", ".join([*PLAIN, *WITH_UNITS]),
        )
    return suffix


def write_mesh(
    mesh: Mesh,
    path: str | os.PathLike[str],
    metres_per_unit: ArrayLike | None = None,
    progress: Progress = SILENT,
) -> None:
    """Write a mesh to a file, which replaces an older one only when it is complete.

    Parameters
    ----------
    mesh : Mesh
        A result of `triangulate`.
    path : path-like
        Its extension picks the format: .ply, .2dm, .obj, .dxf or .xml (LandXML) in map
        units, .glb or .stl in metres.
    metres_per_unit : (3,) or (3, 3) array-like, optional
        The metres on the ground in a unit of x, y and height, for .glb, .stl and .xml. The core
        cannot look up a CRS, so a mesh that has one needs this.
    progress : Progress, optional

    Returns
    -------
    None

    Examples
    --------
    >>> from geospline import core
    >>> core.write_mesh(core.triangulate([[1, 2], [3, 5]], 0.1), "square.obj")
    """
    suffix = mesh_format(path)
    with DraftFile(path) as file:
        if suffix in WITH_UNITS:
            WITH_UNITS[suffix](file, mesh, local_frame(mesh, metres_per_unit), progress)
        else:
            PLAIN[suffix](file, mesh, progress)
