"""Opens .patches, .points and velocity files that are dropped on QGIS."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from qgis.core import (
    Qgis,
    QgsApplication,
    QgsProcessingException,
    QgsProcessingFeedback,
    QgsProcessingOutputLayerDefinition,
    QgsProject,
)
from qgis.gui import QgsCustomDropHandler
from qgis.PyQt import sip
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import QProgressDialog

from ..framework.translation import tr

_ALGORITHMS = {
    ".patches": "restoredem",
    ".points": "importpasspoints",
    **dict.fromkeys((".vel", ".snx", ".ssc", ".cmm4", ".gmtvec"), "importvelocities"),
}
# These are left to QGIS unless they say that they hold velocities.
_ANY_TEXT = (".csv", ".tsv", ".txt", ".dat")


def opener_of(path: Path) -> str | None:
    """Return the algorithm that opens a file, if it is one of ours."""
    suffix = Path(path.name.lower().removesuffix(".gz")).suffix
    if suffix not in _ANY_TEXT:
        return _ALGORITHMS.get(suffix)
    try:
        from ...core.velocity.formats.velocities import names_velocities
    except ImportError:
        return None
    return "importvelocities" if names_velocities(path) else None


class _Warnings(QgsProcessingFeedback):
    def __init__(self) -> None:
        super().__init__()
        self.texts: list[str] = []

    def pushWarning(self, text: str) -> None:
        self.texts.append(text)


class DropHandler(QgsCustomDropHandler):
    def __init__(self, iface: Any) -> None:
        super().__init__()
        self._iface = iface

    def handleFileDrop(self, file: str) -> bool:
        algorithm = opener_of(Path(file))
        if algorithm is not None:
            self._open(file, f"geospline:{algorithm}")
        return algorithm is not None

    def _open(self, file: str, algorithm: str) -> None:
        from processing import runAndLoadResults

        name, feedback = Path(file).name, _Warnings()
        dialog = QProgressDialog(name, tr("Cancel"), 0, 100, self._iface.mainWindow())
        dialog.setWindowModality(Qt.WindowModality.WindowModal)
        dialog.setMinimumDuration(1000)
        dialog.canceled.connect(feedback.cancel)
        feedback.progressChanged.connect(lambda done: dialog.setValue(min(int(done), 99)))
        output = QgsProcessingOutputLayerDefinition("TEMPORARY_OUTPUT", QgsProject.instance())
        output.destinationName = Path(file).stem
        try:
            runAndLoadResults(algorithm, {"INPUT": file, "OUTPUT": output}, feedback=feedback)
        except QgsProcessingException as error:
            if not feedback.isCanceled():
                tool = QgsApplication.processingRegistry().algorithmById(algorithm).displayName()
                text = tr("{error} The settings are in '{tool}'.", error=error, tool=tool)
                self._say(name, text, Qgis.MessageLevel.Critical)
        finally:
            sip.delete(dialog)
        for text in feedback.texts:
            self._say(name, text, Qgis.MessageLevel.Warning)

    def _say(self, name: str, text: str, level: Any) -> None:
        from html import escape

        self._iface.messageBar().pushMessage(escape(name), escape(text, False), level, 0)
