"""Translation of the texts that users read."""

from __future__ import annotations

import re
from collections.abc import Mapping

from qgis.PyQt.QtCore import QCoreApplication

from ...core.messages import Message, decimal_comma

CONTEXT = "GeoSpline"
# A parameter's id, unless it stands in brackets behind its description or is given a value.
_ID = re.compile(r"(?<![\w(])[A-Z][A-Z\d_]{2,}(?![\w=])")


def _translate(template: str) -> str:
    # As bytes, because PyQt5 encodes a str key as ASCII.
    return QCoreApplication.translate(CONTEXT, template.encode())


def render(message: Message) -> str:
    """Return a message in the user's language."""
    return message.render(_translate)


def render_labelled(message: Message, labels: Mapping[str, str]) -> str:
    """Render a message with each parameter named as in the dialog, and then by its id."""

    def named(name: str) -> str:
        return tr("'{label}' ({name})", label=labels[name], name=name) if name in labels else name

    def translate(template: str) -> str:
        return _ID.sub(
            lambda id: named(id[0]).replace("{", "{{").replace("}", "}}"), _translate(template)
        )

    def prepared(message: Message) -> Message:
        template, values = message.template, dict(message.values)
        for key, value in values.items():
            if isinstance(inner := getattr(value, "message", value), Message):
                values[key] = prepared(inner)
            # Elsewhere it could be a layer or a station of that name.
            elif key == "parameter" or (key == "name" and template.startswith("{name}")):
                values[key] = named(str(value))
        return Message(template, **values)

    return prepared(message).render(translate)


def localised(number: str) -> str:
    """Return formatted numbers with the decimal mark of the user's language."""
    return number.replace(".", ",") if decimal_comma(_translate) else number


def tr(template: str, /, **values: object) -> str:
    """Translate a literal `str.format` template and fill it."""
    # Loading the plugin asks for two thousand plain texts.
    if not values and "{" not in template:
        return _translate(template)
    return render(Message(template, **values))
