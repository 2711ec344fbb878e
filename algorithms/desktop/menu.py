"""The entries of Plugins > GeoSpline."""

from __future__ import annotations

from functools import partial
from typing import Any, Callable

from qgis.PyQt.QtCore import QUrl
from qgis.PyQt.QtGui import QDesktopServices, QIcon
from qgis.PyQt.QtWidgets import QAction

from ..framework.algorithm import JOB_GROUPS, icon_path, manual_url
from ..framework.translation import tr
from .samples import examples, open_example, sample_folder

MENU = "&GeoSpline"


def menu_actions(iface: Any) -> list[QAction]:
    def action(text: str, icon: str, run: Callable[[], object]) -> QAction:
        made = QAction(QIcon(icon_path(icon)), text, iface.mainWindow())
        made.triggered.connect(lambda: run())
        return made

    return [
        *(
            action(one.title, JOB_GROUPS[one.job], partial(open_example, iface, one))
            for one in examples()
        ),
        action(
            tr("Show the sample files"),
            "geospline",
            lambda: QDesktopServices.openUrl(QUrl.fromLocalFile(str(sample_folder()))),
        ),
        action(tr("New passpoint layer"), "passpoints", partial(_new_links, iface)),
        action(
            tr("Manual"), "geospline", lambda: QDesktopServices.openUrl(QUrl(manual_url("index")))
        ),
    ]


def _new_links(iface: Any) -> None:
    from .links import start_links

    start_links(iface)
