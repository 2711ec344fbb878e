"""Adds GeoSpline's parts to QGIS Desktop, and takes them out again."""

from __future__ import annotations

from contextlib import ExitStack
from typing import Any

from qgis.core import QgsApplication, QgsProject
from qgis.PyQt import sip

from .band_switch import BandSwitch
from .drops import DropHandler
from .menu import MENU, menu_actions
from .models import ExampleModels
from .samples import close_examples


def install(iface: Any) -> ExitStack:
    """Return what removes it all when it is closed."""
    undo, registry = ExitStack(), QgsApplication.processingRegistry()
    models = ExampleModels()
    if registry.addProvider(models):
        undo.callback(registry.removeProvider, models)
    for action in menu_actions(iface):
        iface.addPluginToMenu(MENU, action)
        undo.callback(sip.delete, action)
        undo.callback(iface.removePluginMenu, MENU, action)
    undo.callback(close_examples)
    drops = DropHandler(iface)
    iface.registerCustomDropHandler(drops)
    undo.callback(iface.unregisterCustomDropHandler, drops)
    undo.callback(sip.delete, BandSwitch(QgsProject.instance()))
    return undo
