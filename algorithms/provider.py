"""The Processing provider. Every module in a job's folder holds one algorithm."""

from __future__ import annotations

from importlib import import_module
from pathlib import Path

from qgis.core import QgsProcessingProvider
from qgis.PyQt.QtGui import QIcon

from .framework.algorithm import JOB_GROUPS, Algorithm, icon_path


class GeoSplineProvider(QgsProcessingProvider):
    def id(self) -> str:
        return "geospline"

    def name(self) -> str:
        return "GeoSpline"

    def icon(self) -> QIcon:
        return QIcon(self.svgIconPath())

    def svgIconPath(self) -> str:
        return icon_path("geospline")

    def loadAlgorithms(self) -> None:
        for job in JOB_GROUPS:
            for file in sorted((Path(__file__).parent / job).glob("[a-z]*.py")):
                module = import_module(f".{job}.{file.stem}", __package__)
                for member in vars(module).values():
                    own = isinstance(member, type) and member.__module__ == module.__name__
                    if own and issubclass(member, Algorithm):
                        self.addAlgorithm(member())
