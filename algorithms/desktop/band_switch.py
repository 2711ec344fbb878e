"""Keeps the named styles of our rasters at hand, and the ramp in step with the band."""

from __future__ import annotations

from qgis.core import QgsMapLayer, QgsProject, QgsSingleBandPseudoColorRenderer
from qgis.PyQt.QtCore import QObject, QTimer, pyqtSlot

from ..framework.layer_properties import BAND_STYLES_KEY


class BandSwitch(QObject):
    """Deleting it ends all its connections."""

    def __init__(self, project: QgsProject) -> None:
        super().__init__()
        self._project, self._waiting = project, set[str]()
        # Layer Styling has to finish its change first.
        self._timer = QTimer(self)
        self._timer.setSingleShot(True)
        self._timer.timeout.connect(self._attend)
        project.layerWasAdded.connect(self._watch)
        for layer in project.mapLayers().values():
            self._watch(layer)

    @pyqtSlot("QgsMapLayer*")
    def _watch(self, layer: QgsMapLayer) -> None:
        if layer.providerType() == "gdal":
            layer.rendererChanged.connect(self._changed)
            self._note(layer)

    @pyqtSlot()
    def _changed(self) -> None:
        self._note(self.sender())

    def _note(self, layer: QgsMapLayer) -> None:
        if layer.customProperty(BAND_STYLES_KEY):
            self._waiting.add(layer.id())
            self._timer.start(0)

    @pyqtSlot()
    def _attend(self) -> None:
        for layer in map(self._project.mapLayer, list(self._waiting)):
            if layer is not None and isinstance(layer.renderer(), QgsSingleBandPseudoColorRenderer):
                follow_band(layer)
        self._waiting.clear()


def follow_band(layer: QgsMapLayer) -> None:
    """If the user chose another band, choose that band's style."""
    from ..display.styles import NamedStyles

    named, manager = NamedStyles.of(layer), layer.styleManager()
    titles = {style.band: style.title for style in named.styles}
    if len(titles) < 2 or named.band not in titles or max(titles) > layer.bandCount():
        return
    if len(manager.styles()) == 1 and manager.currentStyle() not in titles.values():
        # It was opened from a file, whose .qml holds a single style.
        manager.renameStyle(manager.currentStyle(), titles[named.band])
        named.add_missing(layer)
    left = next((band for band, title in titles.items() if title == manager.currentStyle()), None)
    if left not in (None, named.band) and titles[named.band] in manager.styles():
        layer.renderer().setBand(left)
        manager.setCurrentStyle(titles[named.band])
        layer.emitStyleChanged()
