"""Writes and styles the results of opticalflow."""

from __future__ import annotations

from contextlib import ExitStack

import numpy as np
from osgeo import gdal
from qgis.core import QgsMultiBandColorRenderer, QgsRasterLayer

from ....core.errors import InputError
from ....core.motion.colour_wheel import wheel_colours
from ....core.motion.quality import TRUSTED
from ....core.progress import Progress
from ...display.styles import DIVERGING, BandStyle, NamedStyles, band_styler
from ...framework.job import Job
from ...framework.translation import tr
from ...layers.gdal_errors import writing
from ...layers.raster_writer import Band, RasterWriter
from .arrows import ArrowSample
from .motion_map import MotionMap
from .units import LENGTHS_KEY, ON_GROUND, TIME_SPAN_KEY


def write_motion(
    job: Job, motion: MotionMap, arrows: ArrowSample, progress: Progress
) -> dict[str, float]:
    """Write every output that was asked for, and return the key figures."""
    grid, unit = motion.grid, motion.unit
    share = 0.5 if job.outputs.wanted("COLOR_WHEEL") else 0.95
    # Pixels with a quality, with a motion, and trusted; then the sums of quality and speed.
    totals = np.zeros(5)
    with ExitStack() as stack:
        bands = [Band("dx", unit), Band("dy", unit), Band("quality", "1")]
        output = stack.enter_context(RasterWriter(job, "OUTPUT", grid, bands))
        with writing(job.outputs.final_path("OUTPUT")):
            output.dataset.SetMetadataItem(LENGTHS_KEY, ON_GROUND)
            if motion.time_span:
                output.dataset.SetMetadataItem(TIME_SPAN_KEY, repr(motion.time_span))
        speeds = None
        if job.outputs.wanted("SPEED"):
            speeds = stack.enter_context(RasterWriter(job, "SPEED", grid, [Band("speed", unit)]))
        for rows, block in motion.blocks(progress.part(0, share)):
            speed = np.hypot(block[0], block[1])
            output.write(block, rows.start)
            if speeds:
                speeds.write([speed], rows.start)
            arrows.collect(rows, block)
            counts = [np.isfinite(block[2]), np.isfinite(speed), block[2] >= TRUSTED]
            totals += [*map(np.count_nonzero, counts), np.nansum(block[2]), np.nansum(speed)]
        figures = _figures(motion, totals, progress)
    sample = np.hypot(output.sample("dx"), output.sample("dy"))
    full_speed = float(f"{np.percentile(sample, 99.5) if len(sample) else 0:.2g}") or 1.0
    styles = [
        band_styler(1, output.sample("dx"), unit, DIVERGING, tr("Motion to the east")),
        band_styler(2, output.sample("dy"), unit, DIVERGING, tr("Motion to the north")),
        BandStyle(3, 0, 1, "", DIVERGING[::-1], tr("Quality"), bounded=True),
    ]
    job.outputs.style("OUTPUT", tr("Image motion"), NamedStyles(styles, 1))
    title = tr("Speed") if motion.time_span else tr("Displacement")
    job.outputs.style("SPEED", title, band_styler(1, np.repeat([0, full_speed], 2), unit))
    if job.outputs.wanted("COLOR_WHEEL"):
        _write_wheel(job, motion, full_speed, progress.part(share, 0.95))
    if job.outputs.wanted("ARROWS"):
        arrows.write(motion.length, unit, full_speed)
    return figures


def _figures(motion: MotionMap, totals: np.ndarray, progress: Progress) -> dict[str, float]:
    judged, kept, trusted, quality, speed = totals.tolist()
    if not kept:
        raise InputError(
            "No pixel reaches the quality {least:g}. Lower the minimum quality.",
            least=motion.least_quality,
        )
    coverage = kept / (motion.grid.rows * motion.grid.columns)
    progress.info(
        "{coverage:.1%} of the pixels have a result. Their mean motion is {speed:.4g} {unit}.",
        coverage=coverage,
        speed=speed / kept,
        unit=motion.unit,
    )
    if trusted < judged / 2:
        progress.warn(
            "Only {share:.0%} of the pixels have a quality of {trusted} or more. The rest is "
            "little better than a guess: look at the quality band before you use the result.",
            share=trusted / judged,
            trusted=TRUSTED,
        )
    return {"COVERAGE": coverage, "MEAN_MOTION": speed / kept, "MEAN_QUALITY": quality / judged}


def _write_wheel(job: Job, motion: MotionMap, full_speed: float, progress: Progress) -> None:
    bands = [Band(name, "1") for name in ("red", "green", "blue", "alpha")]
    with RasterWriter(job, "COLOR_WHEEL", motion.grid, bands, np.uint8, None) as writer:
        with writing(job.outputs.final_path("COLOR_WHEEL")):
            for index in range(len(bands)):
                writer.dataset.GetRasterBand(index + 1).SetColorInterpretation(
                    gdal.GCI_RedBand + index
                )
        for rows, block in motion.blocks(progress):
            writer.write(wheel_colours(block[0], block[1], full_speed), rows.start)
    title = tr("Colour wheel (full colour at {speed:g} {unit})", speed=full_speed, unit=motion.unit)
    progress.info(
        "{title}: east is red, south yellow, west light blue and north violet.", title=title
    )
    job.outputs.style("COLOR_WHEEL", title, _style_wheel)


def _style_wheel(layer: QgsRasterLayer) -> None:
    renderer = QgsMultiBandColorRenderer(layer.dataProvider(), 1, 2, 3)
    renderer.setAlphaBand(4)
    layer.setRenderer(renderer)
