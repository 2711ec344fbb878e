"""Names and styles results: on the loaded layer, or else in a .qml file beside the result."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Callable

from qgis.core import (
    QgsMapLayer,
    QgsMeshLayer,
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


@dataclass(frozen=True)
class Look:
    title: str
    styler: Styler | None
    mesh: bool


class _PostProcessor(QgsProcessingLayerPostProcessorInterface):
    def __init__(self, styler: Styler) -> None:
        super().__init__()
        self.styler = styler

    def postProcessLayer(self, layer: QgsMapLayer, context: object, feedback: object) -> None:
        self.styler(layer)
        layer.triggerRepaint()
        _waiting.discard(self)


# QGIS keeps only the C++ half of a post-processor alive.
_waiting: set[_PostProcessor] = set()


def present(
    name: str,
    result: str,
    kind: str,
    look: Look,
    context: QgsProcessingContext,
    progress: Progress,
) -> None:
    """Give the output `name`, of parameter type `kind`, its look."""
    if look.mesh and context.project() and not context.willLoadLayerOnCompletion(result):
        hint = QgsProcessingUtils.LayerHint.Mesh
        details = QgsProcessingContext.LayerDetails(look.title, context.project(), name, hint)
        context.addLayerToLoadOnCompletion(result, details)
    if context.willLoadLayerOnCompletion(result):
        details = context.layerToLoadOnCompletionDetails(result)
        details.name = look.title
        details.forceName = _is_temporary(result)
        if look.styler is not None:
            post_processor = _PostProcessor(look.styler)
            _waiting.add(post_processor)
            details.setPostProcessor(post_processor)
    if look.styler is not None and not _is_temporary(result):
        _save_style(Path(result), kind, look.styler, look.mesh, progress)


def _is_temporary(result: str) -> bool:
    path = Path(result)
    return not path.is_absolute() or Path(QgsProcessingUtils.tempFolder()) in path.parents


def _save_style(result: Path, kind: str, styler: Styler, mesh: bool, progress: Progress) -> None:
    style = result.with_suffix(".qml")
    namesakes = {result.with_suffix(suffix) for suffix in _LAYER_SUFFIXES.split()} - {result}
    try:
        if any(path.exists() for path in namesakes):
            progress.info("No style file for '{path}': another layer has its name.", path=result)
            return
        if style.exists() and not style.read_bytes().endswith(_OUR_STYLE):
            progress.info("The style file '{path}' is your own and was kept.", path=style)
            return
        style.unlink(missing_ok=True)
        if mesh and result.stat().st_size > _LARGEST_STYLED_MESH_BYTES:
            return
        with _without_statistics_file():
            saved = _write_style(_open(result, kind, mesh), styler, style)
        if saved:
            with style.open("ab") as file:
                file.write(_OUR_STYLE)
    except OSError as error:
        progress.warn("The style file '{path}' was not written: {cause}", path=style, cause=error)


def _write_style(layer: QgsMapLayer, styler: Styler, style: Path) -> bool:
    if not (layer.isValid() and layer.isSpatial()):
        return False
    styler(layer)
    return layer.saveNamedStyle(str(style))[1]


@contextmanager
def _without_statistics_file() -> Iterator[None]:
    """Keep GDAL from leaving an .aux.xml file behind when QGIS opens a raster."""
    from osgeo import gdal

    before = gdal.GetThreadLocalConfigOption("GDAL_PAM_ENABLED", None)
    gdal.SetThreadLocalConfigOption("GDAL_PAM_ENABLED", "NO")
    try:
        yield
    finally:
        gdal.SetThreadLocalConfigOption("GDAL_PAM_ENABLED", before)


def _open(result: Path, kind: str, mesh: bool) -> QgsMapLayer:
    if mesh:
        return QgsMeshLayer(str(result), result.stem, "mdal")
    layer_type = QgsVectorLayer if kind == "sink" else QgsRasterLayer
    options = layer_type.LayerOptions()
    options.loadDefaultStyle = False
    options.skipCrsValidation = True
    return layer_type(str(result), result.stem, "ogr" if kind == "sink" else "gdal", options)
