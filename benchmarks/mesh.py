"""Compares the triangles of patchestomesh with pydelatin's, on the same surface and tolerance.

The errors are measured on the written PLY file, by matplotlib's interpolation in triangles.
"""

import numpy as np
import trimesh
from matplotlib.tri import LinearTriInterpolator, Triangulation
from osgeo import gdal
from scipy.ndimage import distance_transform_edt

from .bench import Bench, arguments, open_bench
from .dems import CASES, read_heights


def mesh_heights(mesh, shape, transform):
    cells = (mesh.vertices[:, :2] - transform[::3]) / (transform[1], transform[5]) - 0.5
    triangulation = Triangulation(*cells.round().T, mesh.faces)
    rows, columns = np.indices(shape)
    return LinearTriInterpolator(triangulation, mesh.vertices[:, 2])(columns, rows).filled(np.nan)


def peer_triangles(bench: Bench, surface, tolerance):
    """pydelatin knows no voids, so it gets them filled with the nearest height."""
    nearest = distance_transform_edt(np.isnan(surface), return_distances=False, return_indices=True)
    np.save(bench.work / "surface.npy", surface[tuple(nearest)].astype(np.float32))
    command = bench.python("benchmarks.mesh_peer", "surface.npy", tolerance, peer=True)
    return int(bench.measure(command).output)


def compare(bench: Bench, name, tolerance):
    dem = bench.data / "dem" / name
    patches, ply, restored = (bench.work / file for file in ("a.patches", "a.ply", "a.tif"))
    bench.measure(bench.plugin("thindem", INPUT=dem, TOLERANCE=tolerance, OUTPUT=patches))
    bench.measure(bench.plugin("restoredem", INPUT=patches, OUTPUT=restored))
    bench.measure(bench.plugin("patchestomesh", INPUT=patches, TOLERANCE=tolerance, OUTPUT=ply))
    surface, transform = read_heights(restored)
    mesh = trimesh.load(ply, process=False)
    meshed = mesh_heights(mesh, surface.shape, transform)
    total = meshed - read_heights(dem)[0]
    ours, theirs = len(mesh.faces), peer_triangles(bench, surface, tolerance)
    print(
        f"| {name} | {tolerance} | {ours:,} | {theirs:,} | {ours / theirs:.2f} "
        f"| {np.nanmax(np.abs(meshed - surface)):.4g} | {np.nanmax(np.abs(total)):.4g} "
        f"| {np.sqrt(np.nanmean(total**2)):.3g} "
        f"| {np.count_nonzero(np.isnan(meshed) != np.isnan(surface))} |",
        flush=True,
    )


def main():
    gdal.UseExceptions()
    data = arguments(__doc__).parse_args().data
    print(
        "| DEM | tolerance, m | triangles | pydelatin | ratio | largest error against the patches "
        "| against the DEM | RMSE against the DEM | cells left out |\n" + "|---" * 9 + "|"
    )
    with open_bench(data) as bench:
        for name, tolerances in CASES.items():
            for tolerance in tolerances:
                compare(bench, name, tolerance)


if __name__ == "__main__":
    main()
