"""One run of an algorithm: its parameter values, its progress and its outputs."""

from __future__ import annotations

import math
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingFeatureSource,
    QgsProcessingFeedback,
    QgsRasterLayer,
)
from qgis.PyQt.QtCore import QVariant

from ...core.errors import InputError
from ...core.messages import Message
from ...core.progress import Progress
from .translation import render_labelled


def is_null(value: object) -> bool:
    """Tell a missing value, which is a null QVariant on Qt5 and None on Qt6."""
    return value is None or (isinstance(value, QVariant) and value.isNull())


def known_crs(crs: QgsCoordinateReferenceSystem) -> QgsCoordinateReferenceSystem:
    """Return a layer's CRS, or none for the placeholder of a GeoPackage that has none."""
    undefined = crs.description().lower().startswith("undefined")
    return QgsCoordinateReferenceSystem() if undefined else crs


def require_crs(crs: QgsCoordinateReferenceSystem, layer: str) -> None:
    if not crs.isValid():
        raise InputError(
            "The layer '{layer}' has no CRS, so its place on the Earth is unknown. Assign one: "
            "EPSG:4326 for longitude and latitude.",
            layer=layer,
        )


def missing_file(name: str, path: object) -> InputError:
    return InputError("{name}: there is no file '{path}'. Check the path.", name=name, path=path)


def no_layer(name: str, value: object) -> InputError:
    return InputError(
        "{name}: '{value}' cannot be opened as a layer. Check the path and the format.",
        name=name,
        value=value,
    )


class Job:
    """Reads parameters by name. `notes` keeps what was logged, and whether as a warning.

    `labels` holds the parameters' names as the dialog shows them.
    """

    def __init__(
        self,
        algorithm: QgsProcessingAlgorithm,
        parameters: dict[str, Any],
        context: QgsProcessingContext,
        feedback: QgsProcessingFeedback,
    ) -> None:
        # Loading the plugin has no need of all that writes files.
        from .outputs import Outputs

        self.algorithm = algorithm
        self.parameters = parameters
        self.context = context
        notes: list[tuple[str, bool]] = []
        labels = {one.name(): one.description() for one in algorithm.parameterDefinitions()}

        def report(fraction: float | None) -> bool:
            if fraction is not None:
                feedback.setProgress(100 * fraction)
            return feedback.isCanceled()

        def log(message: Message, warning: bool) -> None:
            text = render_labelled(message, labels)
            # A layer that is read twice has its faults named once.
            if not (warning and (text, True) in notes):
                notes.append((text, warning))
                (feedback.pushWarning if warning else feedback.pushInfo)(text)

        self.notes, self.labels = notes, labels
        self.progress = Progress(report, log)
        self.outputs = Outputs(algorithm, parameters, context, self.progress)

    def given(self, name: str) -> bool:
        """Tell whether the user set a value, as opposed to leaving it empty."""
        value = self.parameters.get(name)
        return not is_null(value) and not (isinstance(value, (str, list)) and not value)

    def number(self, name: str) -> float:
        """Return a number that has a default."""
        value = self.algorithm.parameterAsDouble(self.parameters, name, self.context)
        if not math.isfinite(value):
            raise InputError("{name} is {value}. Give a finite number.", name=name, value=value)
        return value

    def optional_number(self, name: str) -> float | None:
        return self.number(name) if self.given(name) else None

    def integer(self, name: str) -> int:
        """Return a whole number or a band number that has a default."""
        return self.algorithm.parameterAsInt(self.parameters, name, self.context)

    def optional_integer(self, name: str) -> int | None:
        return self.integer(name) if self.given(name) else None

    def choice(self, name: str) -> int:
        return self.algorithm.parameterAsEnum(self.parameters, name, self.context)

    def flag(self, name: str) -> bool:
        return self.algorithm.parameterAsBoolean(self.parameters, name, self.context)

    def text(self, name: str) -> str:
        """Return a string or a field's name, or "" if it is empty."""
        return self.algorithm.parameterAsString(self.parameters, name, self.context)

    def crs(self, name: str) -> QgsCoordinateReferenceSystem:
        """Return a CRS, which is invalid if the parameter is empty."""
        crs = self.algorithm.parameterAsCrs(self.parameters, name, self.context)
        value = self.parameters.get(name)
        if not crs.isValid() and isinstance(value, str) and value:
            raise InputError(
                "{name} '{value}' is not a known CRS. Give a code such as EPSG:25832.",
                name=name,
                value=value,
            )
        return crs

    def file(self, name: str) -> Path:
        """Return an input file that exists."""
        path = Path(self.algorithm.parameterAsFile(self.parameters, name, self.context))
        if not path.is_file():
            raise missing_file(name, path)
        return path

    def source(self, name: str) -> QgsProcessingFeatureSource:
        return self._loaded(name, self.algorithm.parameterAsSource)

    def raster_layer(self, name: str) -> QgsRasterLayer:
        return self._loaded(name, self.algorithm.parameterAsRasterLayer)

    def _loaded(self, name: str, load: Any) -> Any:
        layer = load(self.parameters, name, self.context)
        if layer is None:
            raise no_layer(name, self.parameters.get(name))
        return layer
