"""The entry point: installs the translator, the Processing provider and the desktop's parts."""

from __future__ import annotations

import sys
from contextlib import ExitStack
from pathlib import Path

from qgis.core import QgsApplication, QgsProcessingProvider
from qgis.PyQt.QtCore import QCoreApplication, QTranslator


class GeoSplinePlugin:
    def __init__(self, iface: object = None) -> None:
        self.iface, self.desktop = iface, ExitStack()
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
        if self.iface is not None:
            from .algorithms.desktop.installation import install

            self.desktop = install(self.iface)

    def unload(self) -> None:
        self.desktop.close()
        if self.provider is not None:
            QgsApplication.processingRegistry().removeProvider(self.provider)
            self.provider = None
        QCoreApplication.removeTranslator(self.translator)
        # QGIS forgets only the modules that an import statement named. The others would keep
        # their old base classes, and their old code after an upgrade.
        for name in [name for name in sys.modules if name.startswith(f"{__package__}.")]:
            del sys.modules[name]
