"""Does in a running QGIS Desktop what a user would, by the labels that the user sees."""

from __future__ import annotations

import gc
import os
import sys
import time
import traceback
from collections.abc import Sequence
from importlib import import_module
from typing import Any

from checkout import ROOT
from processing import createAlgorithmDialog
from qgis.core import QgsApplication, QgsMapLayer, QgsProject
from qgis.gui import QgsProcessingAlgorithmDialogBase
from qgis.PyQt.QtCore import QMimeData, QPoint, Qt, QTimer, QUrl
from qgis.PyQt.QtGui import QDragEnterEvent, QDropEvent
from qgis.PyQt.QtWidgets import QAction, QDockWidget, QTextEdit, QToolBar, QWidget
from qgis.utils import iface


def start(module: str, arguments: Sequence[str]) -> None:
    """Call a module's `act` once QGIS has started, and end QGIS."""

    def fail(*error: Any) -> None:
        traceback.print_exception(*error)
        os._exit(1)

    def act() -> None:
        import_module(module).act(DesktopUser(), *arguments)
        sys.stdout.flush()
        os._exit(0)

    # QGIS would wait for a click on its own message about an error.
    sys.stdout, sys.stderr, sys.excepthook = sys.__stdout__, sys.__stderr__, fail
    QTimer.singleShot(1000, act)


def wait(seconds: float = 0.3) -> None:
    end = time.monotonic() + seconds
    while time.monotonic() < end or iface.mapCanvas().isDrawing():
        QgsApplication.processEvents()
        time.sleep(0.01)


def layer(name: str) -> QgsMapLayer:
    return QgsProject.instance().mapLayersByName(name)[-1]


def show_only(*names: str) -> None:
    """Tick these layers and unfold their legends."""
    for node in QgsProject.instance().layerTreeRoot().findLayers():
        node.setItemVisibilityChecked(node.name() in names)
        # The panel folds a long legend without telling its node.
        node.setExpanded(False)
        node.setExpanded(node.name() in names)


def _show_layers_panel() -> None:
    window = iface.mainWindow()
    for dock in window.findChildren(QDockWidget):
        dock.setVisible(dock.objectName() == "Layers")
    window.resizeDocks([window.findChild(QDockWidget, "Layers")], [370], Qt.Horizontal)


class DesktopUser:
    def __init__(self) -> None:
        self.dialog, window = None, iface.mainWindow()
        for bar in window.findChildren(QToolBar):
            bar.setVisible(bar.objectName() in ("mMapNavToolBar", ""))
        window.showNormal()
        window.resize(1100, 620)
        _show_layers_panel()

    def menu(self, text: str) -> None:
        """Choose an entry of Plugins > GeoSpline."""
        next(a for a in iface.mainWindow().findChildren(QAction) if a.text() == text).trigger()
        gc.collect()
        wait()
        dialogs = iface.mainWindow().findChildren(QgsProcessingAlgorithmDialogBase)
        self.dialog = next((one for one in dialogs if one.isVisible()), None)

    def sample(self, text: str) -> None:
        QgsProject.instance().clear()
        self.menu(f"Sample: {text}")

    def tool(self, name: str) -> None:
        algorithms = QgsApplication.processingRegistry().providerById("geospline").algorithms()
        self.dialog = createAlgorithmDialog(next(a for a in algorithms if a.displayName() == name))
        self.dialog.show()

    def drop(self, path: str) -> None:
        """Drop a file on the main window."""
        data, buttons = QMimeData(), (Qt.LeftButton, Qt.NoModifier)
        data.setUrls([QUrl.fromLocalFile(path)])
        for kind in (QDragEnterEvent, QDropEvent):
            event = kind(QPoint(5, 5), Qt.CopyAction, data, *buttons)
            QgsApplication.sendEvent(iface.mainWindow(), event)

    def fill(self, values: dict[str, object]) -> None:
        """Set parameters by their labels, and choices by their texts."""
        panel, definitions = (
            self.dialog.mainWidget(),
            self.dialog.algorithm().parameterDefinitions(),
        )
        for label, value in values.items():
            definition = next(one for one in definitions if one.description() == label)
            if definition.type() == "enum":
                value = definition.options().index(value)
            value = value.id() if isinstance(value, QgsMapLayer) else value
            panel.wrappers[definition.name()].setParameterValue(value, panel.processing_context)

    def run(self) -> dict:
        """Press Run, print the log, close the dialog and return the results."""
        finished = []
        self.dialog.algorithmFinished.connect(lambda ok, results: finished.append((ok, results)))
        self.dialog.runButton().click()
        end = time.monotonic() + 600
        while not finished and time.monotonic() < end:
            wait(0.1)
        print(self.dialog.findChild(QTextEdit, "txtLog").toPlainText(), flush=True)
        self.dialog.close()
        if not (finished and finished[0][0]):
            raise RuntimeError("the run failed")
        return finished[0][1]

    def picture_of_dialog(self, name: str) -> None:
        self.dialog.resize(860, 620)
        _save(self.dialog, name)

    def picture_of_map(self, name: str, *layers: str) -> None:
        """Take the window with only these layers ticked, zoomed to the last."""
        show_only(*layers)
        _show_layers_panel()
        iface.messageBar().clearWidgets()
        wait()
        iface.setActiveLayer(layer(layers[-1]))
        iface.zoomToActiveLayer()
        iface.mapCanvas().zoomByFactor(1.1)
        _save(iface.mainWindow(), name)


def _save(widget: QWidget, name: str) -> None:
    wait(1)
    if not widget.grab().save(str(ROOT / "docs" / "images" / f"{name}.png")):
        raise OSError(f"{name}.png could not be written")
