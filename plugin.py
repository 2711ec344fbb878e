"""The entry point: installs the translator and the Processing provider."""

from __future__ import annotations

from pathlib import Path

from qgis.core import QgsApplication
from qgis.PyQt.QtCore import QCoreApplication, QTranslator

from .algorithms.provider import GeoSplineProvider


class GeoSplinePlugin:
    def __init__(self) -> None:
        self.provider: GeoSplineProvider | None = None
        self.translator = QTranslator()
        language = QgsApplication.locale()[:2]
        if self.translator.load(str(Path(__file__).parent / "i18n" / f"geospline_{language}.qm")):
            QCoreApplication.installTranslator(self.translator)

    def initProcessing(self) -> None:
        if self.provider is None:
            self.provider = GeoSplineProvider()
            QgsApplication.processingRegistry().addProvider(self.provider)

    def initGui(self) -> None:
        self.initProcessing()

    def unload(self) -> None:
        if self.provider is not None:
            QgsApplication.processingRegistry().removeProvider(self.provider)
            self.provider = None
        QCoreApplication.removeTranslator(self.translator)
