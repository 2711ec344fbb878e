"""Names, styles and stacks the results that QGIS loads, and writes .qml files beside results."""

from __future__ import annotations

import math
import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, Callable

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsMapLayer,
    QgsMeshLayer,
    QgsProcessing,
    QgsProcessingContext,
    QgsProcessingLayerPostProcessorInterface,
    QgsProcessingUtils,
    QgsRasterLayer,
    QgsVectorLayer,
)

from ...core.progress import Progress

Styler = Callable[[Any], None]

# Stands as the last line of a style file of ours. QGIS drops it when a user saves over the file.
_OUR_STYLE = b"<!-- Written by GeoSpline, and replaced when the result is written again. -->\n"
# QGIS would give one style file to every layer of the same name, such as dem.tif and dem.ply.
_LAYER_SUFFIXES = ".tif .tiff .vrt .img .asc .hgt .nc .png .jpg .gpkg .shp .geojson .csv .ply .2dm"
# MDAL reads a whole mesh to open it, and cannot be cancelled.
_LARGEST_STYLED_MESH_BYTES = 20_000_000
# Rasters and meshes have the rank 0 and other vectors 1. The highest is drawn on top.
_RANKS = {
    QgsProcessing.SourceType.TypeVectorLine: 2,
    QgsProcessing.SourceType.TypeVectorPoint: 3,
}


@dataclass(frozen=True)
class Look:
    title: str
    styler: Styler | None = None
    mesh: bool = False

    def named_by_user(self, value: Any, requested: str) -> Look:
        """Prefer the name that a user or a model gave to the output."""
        typed = requested[len("memory:") :] if requested.startswith("memory:") else ""
        return replace(self, title=getattr(value, "destinationName", "") or typed or self.title)

    def renew(self, layers: Sequence[QgsMapLayer]) -> None:
        """Style layers whose file was replaced, since the old legend may state another scale."""
        for layer in layers:
            if isinstance(layer, QgsRasterLayer) and layer.isValid():
                layer.setCrs(raster_crs(layer))
            if self.styler is not None and layer.isValid() and layer.isSpatial():
                self.styler(layer)
                layer.triggerRepaint()


class _PostProcessor(QgsProcessingLayerPostProcessorInterface):
    """`ranks` holds the layers that were loaded together so far, by their ids."""

    def __init__(self, look: Look, rank: int | None, ranks: dict[str, int]) -> None:
        super().__init__()
        self.look, self.rank, self.ranks = look, rank, ranks

    def postProcessLayer(self, layer: QgsMapLayer, context: Any, feedback: object) -> None:
        self.look.renew([layer])
        if self.rank is not None and context.project():
            self.ranks[layer.id()] = self.rank
            _stack(context.project().layerTreeRoot(), self.ranks)
        _waiting.discard(self)


# QGIS keeps only the C++ half of a post-processor alive.
_waiting: set[_PostProcessor] = set()


def present(
    definition: Any, result: str, look: Look, context: QgsProcessingContext, progress: Progress
) -> None:
    """Give the result of an output parameter its look."""
    is_vector = definition.type() == "sink"
    rank = _RANKS.get(definition.dataType(), 1) if is_vector else 0
    if look.mesh or context.willLoadLayerOnCompletion(result):
        load_on_completion(definition.name(), result, look, rank, context)
    if look.styler is not None and not _is_temporary(result) and os.path.isfile(result):
        _save_style(Path(result), is_vector, look, progress)


def load_on_completion(
    name: str, result: str, look: Look, rank: int, context: QgsProcessingContext
) -> None:
    """Have QGIS load a result, if there is a project, above those of a lower `rank`."""
    if not context.willLoadLayerOnCompletion(result):
        if not context.project():
            return
        hints = QgsProcessingUtils.LayerHint
        hint = hints.Mesh if look.mesh else hints.Vector
        context.addLayerToLoadOnCompletion(
            result, QgsProcessingContext.LayerDetails(look.title, context.project(), name, hint)
        )
    others = [one.postProcessor() for one in context.layersToLoadOnCompletion().values()]
    ranks = next((one.ranks for one in others if isinstance(one, _PostProcessor)), {})
    details = context.layerToLoadOnCompletionDetails(result)
    # A layer that is loaded already keeps its name and its place.
    known = context.getMapLayer(result)
    if known is None and result.startswith(("GPKG:", "NETCDF:")):
        # Processing would look for a file of this name.
        context.temporaryLayerStore().addMapLayer(QgsRasterLayer(result, look.title))
    loaded = (
        context.project().mapLayer(known.id()) if known is not None and context.project() else None
    )
    details.name = look.title if loaded is None else loaded.name()
    details.forceName = loaded is not None or _is_temporary(result)
    # From 3.32 on QGIS stacks the layers itself.
    stacks = hasattr(details, "layerSortKey")
    if stacks:
        details.layerSortKey = rank
    post_processor = _PostProcessor(look, None if stacks or loaded is not None else rank, ranks)
    _waiting.add(post_processor)
    details.setPostProcessor(post_processor)


def _stack(root: Any, ranks: dict[str, int]) -> None:
    """Move the last layer of `ranks`, which was just loaded, to its place among the others."""
    *others, node = [root.findLayer(id) for id in ranks]
    if node is None:
        return
    group, rank = node.parent(), ranks[node.layerId()]
    rows = {one: group.children().index(one) for one in (node, *others) if one in group.children()}
    above = [row + 1 for one, row in rows.items() if ranks[one.layerId()] > rank]
    below = [row for one, row in rows.items() if ranks[one.layerId()] < rank]
    row = min([max([rows[node], *above]), *below])
    if row != rows[node]:
        group.insertChildNode(row, node.clone())
        group.removeChildNode(node)


def _is_temporary(result: str) -> bool:
    path = Path(result)
    return not path.is_absolute() or Path(QgsProcessingUtils.tempFolder()) in path.parents


def _save_style(result: Path, is_vector: bool, look: Look, progress: Progress) -> None:
    style = result.with_suffix(".qml")
    suffixes = set(_LAYER_SUFFIXES.split()) - {result.suffix.lower()}
    try:
        if any(result.with_suffix(suffix).exists() for suffix in suffixes):
            progress.info("No style file for '{path}': another layer has its name.", path=result)
            return
        if style.exists() and not style.read_bytes().endswith(_OUR_STYLE):
            progress.info("The style file '{path}' is your own and was kept.", path=style)
            return
        style.unlink(missing_ok=True)
        if look.mesh and result.stat().st_size > _LARGEST_STYLED_MESH_BYTES:
            return
        # GDAL leaves this file behind when QGIS has opened a raster.
        statistics = result.with_name(result.name + ".aux.xml")
        is_ours = statistics.exists()
        # QGIS asks for the statistics of a new raster, and GDAL complains of each empty band.
        with _quiet_gdal():
            saved = _write_style(_open(result, is_vector, look.mesh), look, style)
        if not is_ours:
            statistics.unlink(missing_ok=True)
        if saved:
            with style.open("ab") as file:
                file.write(_OUR_STYLE)
    except OSError as error:
        progress.warn("The style file '{path}' was not written: {cause}", path=style, cause=error)


def _write_style(layer: QgsMapLayer, look: Look, style: Path) -> bool:
    look.renew([layer])
    return layer.isValid() and layer.isSpatial() and layer.saveNamedStyle(str(style))[1]


def raster_crs(layer: QgsRasterLayer) -> QgsCoordinateReferenceSystem:
    """Return a layer's CRS with the coordinate epoch of its file, which QGIS 3.22 does not read."""
    from osgeo import gdal

    crs = layer.crs()
    if math.isnan(crs.coordinateEpoch()) and crs.isValid() and crs == layer.dataProvider().crs():
        with _quiet_gdal(), suppress(RuntimeError):
            dataset = gdal.OpenEx(layer.source().split("|option:")[0], gdal.OF_RASTER)
            reference = dataset.GetSpatialRef() if dataset else None
            if epoch := getattr(reference, "GetCoordinateEpoch", float)():
                crs.setCoordinateEpoch(epoch)
    return crs


@contextmanager
def _quiet_gdal() -> Iterator[None]:
    from osgeo import gdal

    gdal.PushErrorHandler("CPLQuietErrorHandler")
    try:
        yield
    finally:
        gdal.PopErrorHandler()


def _open(result: Path, is_vector: bool, mesh: bool) -> QgsMapLayer:
    if mesh:
        return QgsMeshLayer(str(result), result.stem, "mdal")
    layer_type = QgsVectorLayer if is_vector else QgsRasterLayer
    options = layer_type.LayerOptions()
    options.loadDefaultStyle = False
    options.skipCrsValidation = True
    return layer_type(str(result), result.stem, "ogr" if is_vector else "gdal", options)
