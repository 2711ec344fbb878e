"""The project's layers that show a file which a run is about to replace."""

from __future__ import annotations

import os
from collections.abc import Iterator, Sequence
from concurrent import futures
from contextlib import ExitStack, contextmanager
from typing import Callable

from qgis.core import QgsDataProvider, QgsMapLayer, QgsProcessingContext
from qgis.PyQt.QtCore import QCoreApplication, QObject, QThread, pyqtSignal, pyqtSlot

from ...core.errors import OutputError
from .destinations import Destination
from .input_files import layer_path, layer_table, overlap

_PATIENCE_SECONDS = 60


def layers_showing(destination: Destination, context: QgsProcessingContext) -> list[QgsMapLayer]:
    stores = [context.project(), context.temporaryLayerStore() if _is_main_thread() else None]
    return [
        layer
        for layer in (one for store in stores if store for one in store.mapLayers().values())
        # The first test spares asking every GeoPackage in the project for its tables.
        if overlap(layer_path(layer), None, destination.final, None)
        and overlap(layer_path(layer), layer_table(layer), destination.final, destination.table)
    ]


@contextmanager
def released(layers: Sequence[QgsMapLayer], replacing: bool = True) -> Iterator[None]:
    """Make the layers close their files, and read them anew after the block.

    A CRS that the user assigned gives way to that of a new file, unless neither file has one.
    """
    with ExitStack() as stack:
        for layer in layers:
            stack.enter_context(_released(layer, replacing))
        yield


@contextmanager
def _released(layer: QgsMapLayer, replacing: bool) -> Iterator[None]:
    source, assigned = layer.source(), layer.crs()
    had_crs, renewed = layer.isValid() and layer.dataProvider().crs().isValid(), False
    rest = (layer.name(), layer.providerType(), QgsDataProvider.ProviderOptions())
    if layer.providerType() == "ogr" and layer.isValid():
        # This closes the idle connections of QGIS's pool, which would outlast the layer's own.
        layer.dataProvider().reloadData()
    # A mesh layer ignores an empty source.
    layer.setDataSource(os.devnull + "/replaced", *rest)
    try:
        yield
        renewed = replacing
    finally:
        layer.setDataSource(source, *rest)
        if layer.isValid():
            layer.reload()
            stored = layer.dataProvider().crs()
            layer.setCrs(stored if renewed and (stored.isValid() or had_crs) else assigned)
        layer.triggerRepaint()


class _Errand(QObject):
    sent = pyqtSignal()

    def __init__(self, work: Callable[[], None]) -> None:
        super().__init__()
        self._work = work
        self.future: futures.Future[None] = futures.Future()
        self.moveToThread(QCoreApplication.instance().thread())
        self.sent.connect(self.run)

    @pyqtSlot()
    def run(self) -> None:
        if self.future.set_running_or_notify_cancel():
            try:
                self._work()
                self.future.set_result(None)
            except Exception as error:  # noqa: BLE001, since the waiting thread raises it
                self.future.set_exception(error)


def with_layers(layers: Sequence[QgsMapLayer], work: Callable[[], None]) -> None:
    """Do work that changes the project's `layers`, which only the main thread may."""
    if not layers or _is_main_thread():
        work()
        return
    errand = _Errand(work)
    errand.sent.emit()
    # A script that waits for the run on the main thread would otherwise wait for ever.
    if not futures.wait([errand.future], _PATIENCE_SECONDS).done and errand.future.cancel():
        raise OutputError(
            "QGIS is too busy to reload the layer '{layer}', which shows an output. "
            "Remove it from the project, or choose another name.",
            layer=layers[0].name(),
        )
    errand.future.result()


def _is_main_thread() -> bool:
    return QThread.currentThread() == QCoreApplication.instance().thread()
