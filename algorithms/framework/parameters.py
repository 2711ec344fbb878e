"""Builders of parameters and outputs. Each takes a name, a label and a help text.

A parameter that is added to a released algorithm must be `optional` even if it has a default, or
QGIS 3.22 calls saved models invalid.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from qgis.core import (
    QgsProcessing,
    QgsProcessingOutputNumber,
    QgsProcessingOutputString,
    QgsProcessingParameterBand,
    QgsProcessingParameterBoolean,
    QgsProcessingParameterCrs,
    QgsProcessingParameterEnum,
    QgsProcessingParameterExtent,
    QgsProcessingParameterFeatureSink,
    QgsProcessingParameterFeatureSource,
    QgsProcessingParameterField,
    QgsProcessingParameterFile,
    QgsProcessingParameterFileDestination,
    QgsProcessingParameterFolderDestination,
    QgsProcessingParameterMultipleLayers,
    QgsProcessingParameterNumber,
    QgsProcessingParameterRasterDestination,
    QgsProcessingParameterRasterLayer,
    QgsProcessingParameterString,
)
from qgis.core import QgsProcessingParameterDefinition as Parameter

from .translation import tr

POINTS = QgsProcessing.SourceType.TypeVectorPoint
LINES = QgsProcessing.SourceType.TypeVectorLine
POLYGONS = QgsProcessing.SourceType.TypeVectorPolygon
ANY_GEOMETRY = QgsProcessing.SourceType.TypeVectorAnyGeometry
TABLE = QgsProcessing.SourceType.TypeVector
CREATION_OPTIONS = "CREATION_OPTIONS"


def described(parameter: Parameter, help: str) -> Parameter:
    """Give help to a parameter of any type."""
    parameter.setHelp(help)
    return parameter


def advanced(*parameters: Parameter) -> list[Parameter]:
    """Move the parameters to the dialog's advanced section."""
    for parameter in parameters:
        parameter.setFlags(parameter.flags() | Parameter.Flag.FlagAdvanced)
    return list(parameters)


def source(
    name: str, label: str, help: str, types: Sequence[Any] = (POINTS,), optional: bool = False
) -> Parameter:
    return described(
        QgsProcessingParameterFeatureSource(name, label, list(types), optional=optional), help
    )


def layers(name: str, label: str, help: str, kind: Any = ANY_GEOMETRY) -> Parameter:
    return described(QgsProcessingParameterMultipleLayers(name, label, kind), help)


def field(
    name: str, label: str, help: str, parent: str, optional: bool = True, multiple: bool = False
) -> Parameter:
    """A field of any type, since a CSV layer holds its numbers as text."""
    parameter = QgsProcessingParameterField(name, label, None, parent, optional=optional)
    parameter.setAllowMultiple(multiple)
    return described(parameter, help)


def raster(name: str, label: str, help: str, optional: bool = False) -> Parameter:
    return described(QgsProcessingParameterRasterLayer(name, label, optional=optional), help)


def band(name: str, label: str, help: str, parent: str, default: int | None = 1) -> Parameter:
    return described(QgsProcessingParameterBand(name, label, default, parent, optional=True), help)


def file(name: str, label: str, help: str, filter: str = "", optional: bool = False) -> Parameter:
    # The default, *.*, refuses a file without an extension.
    filter = filter or tr("All files (*)")
    return described(
        QgsProcessingParameterFile(name, label, optional=optional, fileFilter=filter), help
    )


def number(
    name: str,
    label: str,
    help: str,
    default: float | None = None,
    minimum: float | None = None,
    maximum: float | None = None,
    whole: bool = False,
    optional: bool = False,
) -> Parameter:
    """A number, which may be left empty if it has no default."""
    types = QgsProcessingParameterNumber.Type
    parameter = QgsProcessingParameterNumber(
        name, label, types.Integer if whole else types.Double, default, optional or default is None
    )
    if minimum is not None:
        parameter.setMinimum(minimum)
    if maximum is not None:
        parameter.setMaximum(maximum)
    return described(parameter, help)


def choice(
    name: str,
    label: str,
    help: str,
    options: Sequence[str],
    default: int = 0,
    optional: bool = False,
) -> Parameter:
    return described(
        QgsProcessingParameterEnum(name, label, list(options), False, default, optional), help
    )


def flag(
    name: str, label: str, help: str, default: bool = False, optional: bool = False
) -> Parameter:
    return described(QgsProcessingParameterBoolean(name, label, default, optional), help)


def text(name: str, label: str, help: str) -> Parameter:
    return described(QgsProcessingParameterString(name, label, optional=True), help)


def crs(name: str, label: str, help: str) -> Parameter:
    return described(QgsProcessingParameterCrs(name, label, optional=True), help)


def extent(name: str, label: str, help: str) -> Parameter:
    return described(QgsProcessingParameterExtent(name, label, optional=True), help)


def _destination(parameter: Parameter, help: str, optional: bool, by_default: bool) -> Parameter:
    if optional:
        parameter.setFlags(parameter.flags() | Parameter.Flag.FlagOptional)
        parameter.setCreateByDefault(by_default)
    return described(parameter, help)


def vector_output(
    name: str,
    label: str,
    help: str,
    kind: Any = ANY_GEOMETRY,
    optional: bool = False,
    by_default: bool = True,
) -> Parameter:
    """A layer. `by_default` says whether the dialog starts with an optional one switched on."""
    parameter = QgsProcessingParameterFeatureSink(name, label, kind)
    return _destination(parameter, help, optional, by_default)


def raster_output(
    name: str, label: str, help: str, optional: bool = False, by_default: bool = True
) -> Parameter:
    parameter = QgsProcessingParameterRasterDestination(name, label)
    return _destination(parameter, help, optional, by_default)


def creation_options() -> Parameter:
    """The parameter that `Algorithm` adds wherever there is a raster output."""
    help = tr(
        "GDAL's options for the rasters, as in COMPRESS=ZSTD|PREDICTOR=3. COG=YES writes a Cloud "
        "Optimized GeoTIFF. Empty: tiled, and compressed without loss."
    )
    parameter = text(CREATION_OPTIONS, tr("Creation options"), help)
    parameter.setMetadata({"widget_wrapper": {"widget_type": "rasteroptions"}})
    return advanced(parameter)[0]


def file_output(
    name: str, label: str, help: str, filter: str, optional: bool = False, by_default: bool = True
) -> Parameter:
    parameter = QgsProcessingParameterFileDestination(name, label, filter)
    return _destination(parameter, help, optional, by_default)


def folder_output(name: str, label: str, help: str) -> Parameter:
    return described(QgsProcessingParameterFolderDestination(name, label), help)


def report_output(help: str) -> Parameter:
    return file_output("REPORT", tr("Report"), help, tr("HTML files (*.html)"), optional=True)


def figure(name: str, label: str) -> QgsProcessingOutputNumber:
    """A numeric output."""
    return QgsProcessingOutputNumber(name, label)


def text_figure(name: str, label: str) -> QgsProcessingOutputString:
    return QgsProcessingOutputString(name, label)
