"""Translation of the texts that users read."""

from __future__ import annotations

from qgis.PyQt.QtCore import QCoreApplication

from ...core.messages import Message

CONTEXT = "GeoSpline"


def _translate(template: str) -> str:
    # As bytes, because PyQt5 encodes a str key as ASCII.
    return QCoreApplication.translate(CONTEXT, template.encode())


def render(message: Message) -> str:
    """Return a message in the user's language."""
    return message.render(_translate)


def tr(template: str, /, **values: object) -> str:
    """Translate a literal `str.format` template and fill it."""
    return render(Message(template, **values))
