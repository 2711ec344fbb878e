"""The entry point: installs the translator and the Processing provider."""

from __future__ import annotations

import sys
from pathlib import Path

from qgis.core import QgsApplication, QgsProcessingProvider
from qgis.PyQt.QtCore import QCoreApplication, QTranslator


class GeoSplinePlugin:
    def __init__(self) -> None:
        self.provider: QgsProcessingProvider | None = None
        self.translator = QTranslator()
        language = QgsApplication.locale()[:2]
        if self.translator.load(str(Path(__file__).parent / "i18n" / f"geospline_{language}.qm")):
            QCoreApplication.installTranslator(self.translator)

    def initProcessing(self) -> None:
        from .algorithms.provider import GeoSplineProvider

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
        # QGIS forgets only the modules that an import statement named. The others would keep
        # their old base classes, and their old code after an upgrade.
        for name in [name for name in sys.modules if name.startswith(f"{__package__}.")]:
            del sys.modules[name]
