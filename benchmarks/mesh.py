"""Compares the triangles of thindem and patchestomesh with pydelatin's at the same error.

The errors are measured on the written PLY file, by matplotlib's interpolation in triangles.
"""

import numpy as np
import trimesh
from matplotlib.tri import LinearTriInterpolator, Triangulation
from osgeo import gdal
from scipy.ndimage import distance_transform_edt

from .bench import Bench, arguments, open_bench
from .dems import CASES, read_heights
from .speed import header, row


def mesh_heights(mesh, shape, transform):
    cells = (mesh.vertices[:, :2] - transform[::3]) / (transform[1], transform[5]) - 0.5
    triangulation = Triangulation(*cells.round().T, mesh.faces)
    rows, columns = np.indices(shape)
    return LinearTriInterpolator(triangulation, mesh.vertices[:, 2])(columns, rows).filled(np.nan)


def peer_triangles(bench: Bench, surface, tolerance):
    """pydelatin knows no voids, so it gets them filled with the nearest height."""
    nearest = distance_transform_edt(np.isnan(surface), return_distances=False, return_indices=True)
    np.save(bench.work / "surface.npy", surface[tuple(nearest)].astype(np.float32))
    bench.measure(
        bench.python("benchmarks.mesh_array", "pydelatin", "surface.npy", tolerance, peer=True)
    )
    return int((bench.work / "pydelatin.txt").read_text().split()[0].replace(",", ""))


def compare(bench: Bench, name, tolerance):
    dem = bench.data / "dem" / name
    patches, restored = bench.work / "a.patches", bench.work / "a.tif"
    direct, later = bench.work / "a.ply", bench.work / "b.ply"
    bench.measure(
        bench.plugin("thindem", INPUT=dem, TOLERANCE=tolerance, OUTPUT=patches, MESH=direct)
    )
    bench.measure(bench.plugin("restoredem", INPUT=patches, OUTPUT=restored))
    bench.measure(bench.plugin("patchestomesh", INPUT=patches, OUTPUT=later))
    cells = []
    for source, path in ((dem, direct), (restored, later)):
        surface, transform = read_heights(source)
        mesh = trimesh.load(path, process=False)
        errors = mesh_heights(mesh, surface.shape, transform) - surface
        ours, theirs = len(mesh.faces), peer_triangles(bench, surface, tolerance)
        cells += [
            f"{ours:,}",
            f"{theirs:,}",
            f"{ours / theirs:.2f}",
            f"{np.nanmax(np.abs(errors)):.4g}",
        ]
    row(name, tolerance, *cells)


def main():
    gdal.UseExceptions()
    data = arguments(__doc__).parse_args().data
    columns = "pydelatin", "ratio", "largest error"
    header("DEM", "tolerance", "`thindem`", *columns, "`patchestomesh`", *columns)
    with open_bench(data) as bench:
        for name, tolerances in CASES.items():
            for tolerance in tolerances:
                compare(bench, name, tolerance)


if __name__ == "__main__":
    main()
