"""Reads lines and polygons as longitudes and latitudes that follow them as they are drawn."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from qgis.core import QgsFeatureRequest, QgsGeometry, QgsWkbTypes

from ....core.errors import InputError, LimitError
from ....core.messages import Message, listed
from ....core.raster.ellipsoid import arc_length, normals
from ....core.velocity.zones import densified
from ...framework.job import Job, known_crs, require_crs
from ...layers.area_of_use import check_area_of_use
from ...layers.geographic import MapFrame
from ...layers.point_reader import features
from ...layers.reprojection import degrees_per_unit

_SEGMENTS = 1000
# Metres. Shorter features have no direction and no area that could be computed with.
_SMALLEST = 0.1


@dataclass(frozen=True)
class Outline:
    """A feature's lines or closed rings, each (m, 2) in degrees, and which of them are holes.

    `x` is where it lies in the layer, which tells 0 to 360 from -180 to 180.
    """

    id: int
    lines: list[np.ndarray]
    holes: list[bool]
    x: float


def read_outlines(job: Job, name: str, polygons: bool, most: int) -> list[Outline]:
    """Read the source `name`. Features without a length or an area are skipped and reported."""
    source, progress = job.source(name), job.progress.part(0, 0)
    layer, crs = source.sourceName(), known_crs(source.sourceCrs())
    require_crs(crs, layer)
    if source.featureCount() > most:
        raise LimitError(
            "The layer '{layer}' has {count:,} features, and the limit is {most:,}. "
            "Select a part of them.",
            layer=layer,
            count=source.featureCount(),
            most=most,
        )
    frame, degrees = MapFrame(job, crs), degrees_per_unit(crs) or 0.0
    outlines, skipped, repaired, corners = [], [], [], {}
    for feature in features(source, progress, QgsFeatureRequest().setNoAttributes()):
        progress.check()
        geometry = feature.geometry()
        if polygons and not geometry.isEmpty() and not geometry.isGeosValid():
            geometry = geometry.makeValid()
            repaired.append(feature.id())
        parts = _parts(geometry, polygons)
        step = sum(np.linalg.norm(np.diff(xy, axis=0), axis=1).sum() for xy, _ in parts) / _SEGMENTS
        lines, holes = [], []
        for xy, hole in parts if step > 0 else ():
            lonlat = np.column_stack(frame.to_lonlat(densified(xy, step)))
            corners[feature.id()] = xy[0]
            if np.isnan(lonlat).any() or np.abs(np.diff(xy[:, 0])).max() * degrees > 180:
                raise InputError(
                    "Layer '{layer}', feature {feature}, leaves the Earth or runs more than half "
                    "way round it. Check the CRS, and across 180° go on to 181° or split it.",
                    layer=layer,
                    feature=feature.id(),
                )
            if arc_length(normals(*lonlat.T), normals(*lonlat[0])).max() > _SMALLEST:
                lines.append(lonlat)
                holes.append(hole)
        if lines:
            outlines.append(Outline(feature.id(), lines, holes, float(parts[0][0][0, 0])))
        else:
            skipped.append(feature.id())
    if not outlines:
        wanted = Message("polygon") if polygons else Message("line")
        raise InputError(
            "The layer '{layer}' holds no {kind}. Check the layer, and any selection or filter.",
            layer=layer,
            kind=wanted,
        )
    where = Message("Layer '{layer}'", layer=layer)
    check_area_of_use(np.array([*corners.values()]), crs, where, progress, [*corners])
    if repaired:
        progress.warn(
            "{where}: invalid polygons were repaired for the computation: {features}",
            where=where,
            features=listed(repaired),
        )
    if skipped:
        progress.warn(
            "{where}: features without a length or an area were skipped: {features}",
            where=where,
            features=listed(skipped),
        )
    return outlines


def spread_over(outlines: list[Outline]) -> tuple[np.ndarray, np.ndarray]:
    """Return longitudes and latitudes along all outlines, which say where to fit the stations."""
    each = [np.vstack(outline.lines) for outline in outlines]
    lon, lat = np.vstack([places[:: len(places) // 50 + 1] for places in each]).T
    return lon, lat


def _parts(geometry: QgsGeometry, polygons: bool) -> list[tuple[np.ndarray, bool]]:
    """Return the vertices of each ring or line, with arcs as chords, and whether it is a hole."""
    if geometry.isEmpty():
        return []
    parts = []
    for part in QgsGeometry(geometry.constGet().segmentize()).asGeometryCollection():
        if QgsWkbTypes.isMultiType(part.wkbType()):
            parts += _parts(part, polygons)
        elif part.constGet().dimension() == 1 + polygons:
            for index, ring in enumerate(part.asPolygon() if polygons else [part.asPolyline()]):
                if len(ring) > 1 + 2 * polygons:
                    parts.append((np.array([(point.x(), point.y()) for point in ring]), index > 0))
    return parts
