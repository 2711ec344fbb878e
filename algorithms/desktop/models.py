"""The example models, under a provider of their own so that they are no released algorithms."""

from __future__ import annotations

from qgis.core import QgsProcessingModelAlgorithm, QgsProcessingProvider
from qgis.PyQt.QtGui import QIcon

from ..framework.algorithm import RESOURCES, icon_path, manual_url
from ..framework.translation import tr


class ExampleModels(QgsProcessingProvider):
    def id(self) -> str:
        return "geospline_examples"

    def name(self) -> str:
        return tr("GeoSpline example models")

    def icon(self) -> QIcon:
        return QIcon(icon_path("geospline"))

    def loadAlgorithms(self) -> None:
        for file in sorted(RESOURCES.glob("models/*.model3")):
            model = QgsProcessingModelAlgorithm()
            if model.fromFile(str(file)):
                model.setGroup("")
                model.setHelpContent({**model.helpContent(), "HELP_URL": manual_url("usage")})
                self.addAlgorithm(model)
