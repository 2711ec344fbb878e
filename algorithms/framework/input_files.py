"""The files that a run reads, so that no output replaces one of them."""

from __future__ import annotations

import os
import re
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsMapLayer,
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingFeatureSourceDefinition,
    QgsProviderRegistry,
    QgsVectorLayer,
)

from ...core.errors import OutputError

_NETCDF_VARIABLE = re.compile(r'NETCDF:"(.+)":.+')


def layer_location(layer: QgsMapLayer) -> dict[str, Any]:
    """Return the parts of a layer's source, such as `path` and `layerName`."""
    return QgsProviderRegistry.instance().decodeUri(layer.providerType(), layer.source())


def layer_path(layer: QgsMapLayer) -> str:
    """Return a layer's file, or "" if it has none."""
    # Older QGIS takes apart neither the source of a netCDF variable nor that of a mesh.
    if variable := _NETCDF_VARIABLE.fullmatch(layer.source()):
        return variable[1]
    own = layer.source() if layer.providerType() == "mdal" else ""
    return layer_location(layer).get("path") or own


def layer_table(layer: QgsMapLayer) -> str | None:
    """Return a layer's table, if its file has tables."""
    table, is_open = layer_location(layer).get("layerName"), layer.isValid()
    if (
        not table
        and is_open
        and layer.providerType() == "ogr"
        and ".gpkg" in layer.source().lower()
    ):
        # Without a name QGIS opens the first table.
        provider = layer.dataProvider()
        table = provider.subLayers()[0].split(provider.sublayerSeparator())[1]
    return table or None


def overlap(file: str | Path, table: str | None, other: Path, other_table: str | None) -> bool:
    """Tell whether two tables are the same. A table of None stands for its whole file."""
    if table and other_table and table.lower() != other_table.lower():
        return False
    if os.path.isfile(other) and os.path.isfile(file):
        return os.path.samefile(file, other)
    return Path(file) == other


class InputFiles:
    def __init__(self) -> None:
        self._tables: list[tuple[Path, str | None]] = []

    def add(self, path: Path, table: str | None = None) -> None:
        if os.path.isfile(path):
            self._tables.append((path, table))
            if path.suffix.lower() == ".shp":
                for suffix in (".dbf", ".shx", ".prj", ".cpg"):
                    self.add(path.with_suffix(suffix))

    def add_parameters(
        self,
        algorithm: QgsProcessingAlgorithm,
        parameters: dict[str, Any],
        context: QgsProcessingContext,
    ) -> None:
        for definition in algorithm.parameterDefinitions():
            arguments = (parameters, definition.name(), context)
            if parameters.get(definition.name()) is None:
                continue
            layers = []
            if definition.type() == "file":
                self.add(Path(algorithm.parameterAsFile(*arguments)))
            elif definition.type() in ("source", "vector"):
                layers = [source_layer(algorithm, *arguments)]
            elif definition.type() == "raster":
                layers = [algorithm.parameterAsRasterLayer(*arguments)]
            elif definition.type() == "multilayer":
                layers = algorithm.parameterAsLayerList(*arguments)
                # A bare path stands for all the tables in its file.
                for path in algorithm.parameterAsFileList(*arguments):
                    self.add(Path(path))
            for layer in layers:
                if layer is not None:
                    self.add(Path(layer_path(layer)), layer_table(layer))

    def refuse(self, path: Path, table: str | None = None) -> None:
        """Raise if writing this file, or this table of it, would replace an input."""
        if any(overlap(*known, path, table) for known in self._tables):
            raise OutputError(
                "The output '{path}' is also an input, and inputs are never changed. "
                "Choose another name.",
                path=f"{path}|layername={table}" if table else path,
            )


def source_layer(
    algorithm: QgsProcessingAlgorithm,
    parameters: dict[str, Any],
    name: str,
    context: QgsProcessingContext,
) -> QgsVectorLayer:
    """Return the layer behind a feature source, also when only its selection is used."""
    value = parameters[name]
    if isinstance(value, QgsProcessingFeatureSourceDefinition):
        value = value.source
    return algorithm.parameterAsVectorLayer({name: value}, name, context)
