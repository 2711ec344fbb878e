"""The files that a run reads, so that no output replaces one of them."""

from __future__ import annotations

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

_CONTAINER_TABLE = re.compile(r"""dbname='(?P<file>.+?)'.*table="(?P<table>.+?)\"""")
_PIPED_TABLE = re.compile(r"(?P<file>[^|]+)\|.*layername=(?P<table>[^|]+)")


def layer_location(layer: QgsMapLayer) -> dict[str, Any]:
    """Return the parts of a layer's source, such as `path` and `layerName`."""
    return QgsProviderRegistry.instance().decodeUri(layer.providerType(), layer.source())


class InputFiles:
    def __init__(self) -> None:
        # A table of None stands for the whole file.
        self._tables: list[tuple[Path, str | None]] = []

    def add(self, path: Path, table: str | None = None) -> None:
        if path.is_file():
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
            for layer in layers:
                if layer is not None:
                    self._add_layer(layer)

    def refuse_file(self, path: Path) -> None:
        """Raise if writing this file would replace an input."""
        if path.exists() and any(path.samefile(known) for known, _ in self._tables):
            raise _also_an_input(path)

    def refuse_table(self, destination: str) -> None:
        """Raise if a table in a container, such as a GeoPackage, would replace an input."""
        match = _CONTAINER_TABLE.search(destination) or _PIPED_TABLE.match(destination)
        if match and Path(match["file"]).exists():
            for known, table in self._tables:
                same_table = table is None or table.lower() == match["table"].lower()
                if same_table and known.samefile(match["file"]):
                    raise _also_an_input(destination)

    def _add_layer(self, layer: QgsMapLayer) -> None:
        location = layer_location(layer)
        path, table = location.get("path"), location.get("layerName")
        if not path:
            return
        if not table and layer.providerType() == "ogr" and path.lower().endswith(".gpkg"):
            # Without a name QGIS opens the first table.
            provider = layer.dataProvider()
            table = provider.subLayers()[0].split(provider.sublayerSeparator())[1]
        self.add(Path(path), table or None)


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


def _also_an_input(path: object) -> OutputError:
    return OutputError(
        "The output '{path}' is also an input, and inputs are never changed. Choose another name.",
        path=path,
    )
