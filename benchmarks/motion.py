"""The accuracy of opticalflow, through qgis_process, beside scikit-image and OpenCV."""

from __future__ import annotations

import numpy as np
from checkout import import_plugin
from osgeo import gdal
from scipy import ndimage
from scipy.signal import fftconvolve
from scipy.stats import spearmanr

from .bench import Bench, arguments, open_bench
from .jobs.motion import equalised, mirrored, on_rock, write_image, yahtse_images, yahtse_paths

LUMINANCE = (0.299, 0.587, 0.114)


def ours(bench: Bench, before: object, after: object, **settings: object) -> np.ndarray:
    """Return u and v in pixels, and the quality."""
    output = bench.work / "flow.tif"
    # QGIS would otherwise leave statistics beside the public data.
    bench.profile.environment["GDAL_PAM_ENABLED"] = "NO"
    bench.measure(
        bench.plugin("opticalflow", BEFORE=before, AFTER=after, OUTPUT=output, **settings)
    )
    dataset = gdal.Open(str(output))
    transform = dataset.GetGeoTransform()
    return dataset.ReadAsArray() / np.array([transform[1], transform[5], 1])[:, None, None]


def peer(bench: Bench, method: str, images: np.ndarray) -> np.ndarray:
    np.save(bench.work / "pair.npy", images)
    command = ("benchmarks.motion_timer", method, "pair.npy", "p.npy")
    run = bench.measure(bench.python(*command, peer=method != "geospline"))
    print(f"  {method}: {run.output.split('processor=')[1].strip()} s of processor time")
    return np.load(bench.work / "p.npy")


def compare(bench: Bench, name: str, paths: list, images: np.ndarray, truth: np.ndarray) -> None:
    known = np.isfinite(truth[0])
    fields = [
        ours(bench, *paths),
        *(peer(bench, method, images) for method in ("tvl1", "ilk", "dis")),
    ]
    errors = [np.hypot(*(field[:2] - truth))[known] for field in fields]
    quality = fields[0][2][known]
    fifths = np.array_split(errors[0][np.argsort(-quality)], 5)
    print(
        f"{name}: AEE {errors[0].mean():.3f}, TV-L1 {errors[1].mean():.3f}, "
        f"ILK {errors[2].mean():.3f}, DIS {errors[3].mean():.3f}; "
        f"rank correlation {spearmanr(quality, errors[0])[0]:.2f}; "
        f"by fifths of quality {', '.join(f'{part.mean():.3f}' for part in fifths)}"
    )


def middlebury(bench: Bench) -> None:
    from geospline.core.motion.formats.flo import read_flo

    for name in ("Hydrangea", "RubberWhale"):
        folder = bench.data / "flow" / name
        paths, truth = (
            [folder / "frame10.png", folder / "frame11.png"],
            read_flo(folder / "flow10.flo"),
        )
        colour = np.array([gdal.Open(str(path)).ReadAsArray() for path in paths])
        compare(bench, name, paths, np.tensordot(LUMINANCE, colour, (0, 1)), truth)
        for method in (1, 2):
            errors = np.hypot(*(ours(bench, *paths, METHOD=method)[:2] - truth))
            print(f"  METHOD {method}: AEE {np.nanmean(errors):.3f}")


def synthetic(bench: Bench) -> None:
    """Real ground moved by a known field, with noise added to both images."""
    ground = yahtse_images(bench)[0]
    dem = 10.0 * gdal.Open(str(bench.data / "dem" / "bigtujunga.tif")).ReadAsArray()
    y, x = np.indices((400, 500)).astype(float)
    stream = 18 * np.clip(1 - ((y - 200 - 40 * np.sin(x / 90)) / 55) ** 4, 0, 1)
    slide = np.exp(-((x - 250) ** 2 + (y - 200) ** 2) / 5000)
    cases = {
        "shift of 30 px": (ground[50:, 1100:], 24.3 + 0 * x, -17.6 + 0 * x, 100),
        "ice stream of 18 px": (ground[350:, 300:], stream, 0.44 * stream * np.cos(x / 90), 150),
        "landslide of 6 px in a DEM": (dem, 5 * slide, -3 * slide, 20),
    }
    rng = np.random.default_rng(0)
    for name, (image, u, v, noise) in cases.items():
        before = ndimage.map_coordinates(image, [y + 40 + v, x + 40 + u], order=5)
        images = np.rint(rng.normal([before, image[40:440, 40:540]], noise))
        paths = [write_image(bench.work / f"{index}.tif", images[index]) for index in (0, 1)]
        compare(bench, name, paths, images, np.array([u, v]))


def coarse_sensor(bench: Bench) -> None:
    """Means of 4 x 4 pixels, taken one pixel apart: a shift with no interpolation in it."""
    ground = yahtse_images(bench)[0]
    images = np.rint(
        [ground[:1080, left : left + 1680].reshape(270, 4, 420, 4).mean((1, 3)) for left in (1, 0)]
    )
    paths = [write_image(bench.work / f"{index}.tif", images[index]) for index in (0, 1)]
    truth = np.array([0.25, 0])[:, None, None] * np.ones((270, 420))
    compare(bench, "aliased shift of 0.25 px", paths, images, truth)
    print(f"  mean u {ours(bench, *paths)[0].mean():.3f}")


def block_matches(images: np.ndarray, size: int = 40, reach: int = 30) -> np.ndarray:
    """Return row, column, u and v, in whole pixels, wherever plain correlation has a clear peak."""
    detail = images - ndimage.gaussian_filter(images, (0, 2, 2))
    before, after = detail / np.sqrt(ndimage.gaussian_filter(detail**2, (0, 3, 3)))
    matches = []
    for top in range(reach, before.shape[0] - size - reach, size // 2):
        for left in range(reach, before.shape[1] - size - reach, size // 2):
            area = after[top - reach : top + size + reach, left - reach : left + size + reach]
            block = before[top : top + size, left : left + size]
            scores = fftconvolve(area, block[::-1, ::-1], "valid")
            row, column = np.unravel_index(scores.argmax(), scores.shape)
            best = scores[row, column]
            scores[max(row - 3, 0) : row + 4, max(column - 3, 0) : column + 4] = 0
            if best > 1.4 * scores.max():
                matches.append((top + size // 2, left + size // 2, column - reach, row - reach))
    return np.array(matches).T


def yahtse(bench: Bench) -> None:
    images = yahtse_images(bench)
    rows, columns, u, v = block_matches(images)
    fast = np.hypot(u, v) > 8
    fields = {
        "ours": ours(bench, *yahtse_paths(bench)),
        "TV-L1": peer(bench, "tvl1", equalised(images)),
        "DIS": peer(bench, "dis", equalised(images)),
    }
    peer(bench, "geospline", images)
    print(f"Yahtse: {(fields['ours'][2] >= 0.5).mean():.1%} have a quality of 0.5")
    for name, field in fields.items():
        rock = on_rock(field[:2])
        offset = np.median(rock, axis=1)
        rms = np.sqrt(((rock - offset[:, None]) ** 2).sum(axis=0).mean())
        near = np.hypot(field[0, rows, columns] - u, field[1, rows, columns] - v) < 1.5
        print(
            f"Yahtse, {name}: on rock {np.hypot(*rock).mean():.3f} px, offset {offset.round(3)}, "
            f"RMS about it {rms:.3f}; within 1.5 px of {near.mean():.1%} of {len(near)} block "
            f"matches, and of {near[fast].mean():.1%} of the {fast.sum()} above 8 px"
        )


def large(bench: Bench) -> None:
    """The ground mirrored to full size, and shifted by 27 and 13 pixels."""
    size = 10_000
    ground = mirrored(yahtse_images(bench)[0].astype(np.uint16), [size + 40, size + 40])
    write_image(bench.work / "0.tif", ground[13 : 13 + size, 27 : 27 + size])
    write_image(bench.work / "1.tif", ground[:size, :size])
    outputs = {"OUTPUT": "flow.tif", "SPEED": "speed.tif", "ARROWS": "arrows.gpkg"}
    run = bench.measure(bench.plugin("opticalflow", BEFORE="0.tif", AFTER="1.tif", **outputs))
    dataset, worst = gdal.Open(str(bench.work / "flow.tif")), 0.0
    for top in range(0, size, 500):
        dx, dy, _ = dataset.ReadAsArray(0, top, size, 500) / 15
        worst = max(worst, np.hypot(dx - 27, dy + 13).max())
    print(
        f"{size} x {size}: {run.seconds:.0f} s, {run.megabytes:.0f} MB, worst error {worst:.3f} px"
    )


if __name__ == "__main__":
    parser = arguments(__doc__)
    parser.add_argument("--large", action="store_true", help="run only the 10,000 x 10,000 pair")
    options = parser.parse_args()
    import_plugin()
    with open_bench(options.data) as opened:
        for part in [large] if options.large else [middlebury, synthetic, coarse_sensor, yahtse]:
            part(opened)
