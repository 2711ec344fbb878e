"""The base of algorithms that also run in the toolbox's mode 'Edit Features In-Place'."""

from __future__ import annotations

import os
from typing import Any

from qgis.core import (
    QgsFeature,
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeatureSource,
    QgsVectorLayer,
)

from .algorithm import Algorithm
from .input_files import source_layer


class InPlaceAlgorithm(Algorithm):
    """If `in_place` is set, `compute` changes the edit buffer of INPUT and writes no OUTPUT.

    QGIS would otherwise delete the features and add new ones, which breaks their relations. It
    keeps them for an algorithm that has `processFeature`, and prepares that one on the main thread
    within one step of undo. So the work is done there, and nothing is left for each feature.
    """

    in_place = False

    def flags(self) -> Any:
        return super().flags() | QgsProcessingAlgorithm.Flag.FlagSupportsInPlaceEdits

    def supportInPlaceEdit(self, layer: Any) -> bool:
        return isinstance(layer, QgsVectorLayer) and layer.isSpatial()

    def initAlgorithm(self, configuration: Any = None) -> None:
        self.in_place = bool(configuration and configuration.get("IN_PLACE"))
        super().initAlgorithm()

    def prepareAlgorithm(
        self, parameters: dict[str, Any], context: QgsProcessingContext, feedback: Any
    ) -> bool:
        if not self.in_place:
            return True
        edited = source_layer(self, parameters, "INPUT", context)
        try:
            results = self.processAlgorithm({**parameters, "OUTPUT": None}, context, feedback)
        except QgsProcessingException as error:
            # After a failure QGIS discards all unsaved edits, the user's earlier ones too.
            if not edited.undoStack().index():
                raise
            edited.destroyEditCommand()
            edited.beginEditCommand(self.displayName())
            feedback.reportError(str(error), True)
            return True
        # In this mode QGIS neither loads nor lists any other output.
        for output in self.destinationParameterDefinitions():
            if os.path.isfile(path := results.get(output.name()) or ""):
                feedback.pushInfo(f"{output.description()}: {path}")
        return True

    def processFeature(self, feature: QgsFeature, *_: object) -> list[QgsFeature]:
        return [feature]

    def sourceFlags(self) -> Any:
        return QgsProcessingFeatureSource.Flag.FlagSkipGeometryValidityChecks

    def outputFields(self, unchanged: Any) -> Any:
        return unchanged

    outputWkbType = outputCrs = outputFields
