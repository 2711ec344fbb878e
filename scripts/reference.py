"""Writes docs/algorithms/ from the algorithms themselves. Needs the Python that imports qgis."""

from __future__ import annotations

import os
import re

from checkout import ROOT, import_plugin
from qgis.core import (
    QgsApplication,
    QgsProcessingAlgorithm,
    QgsProcessingParameterDefinition,
    QgsProcessingProvider,
)

FOLDER = ROOT / "docs" / "algorithms"
_NOTICE = "<!-- Generated from the algorithms by scripts/reference.py. -->"
_KINDS = {
    "source": "layer",
    "sink": "layer",
    "rasterDestination": "raster",
    "fileDestination": "file",
    "folderDestination": "folder",
    "multilayer": "layers",
    "string": "text",
    "crs": "CRS",
    "enum": "option",
    "boolean": "yes or no",
}
_FLAGS = QgsProcessingParameterDefinition.Flag


def _cell(text: str) -> str:
    return " ".join(text.split()).replace("|", "\\|").replace("<", "&lt;")


def is_required(parameter: QgsProcessingParameterDefinition) -> bool:
    return not parameter.flags() & _FLAGS.FlagOptional and parameter.defaultValue() is None


def _row(parameter: QgsProcessingParameterDefinition) -> str:
    name = f"**`{parameter.name()}`**" if is_required(parameter) else f"`{parameter.name()}`"
    kind = _KINDS.get(parameter.type(), parameter.type())
    if parameter.defaultValue() is not None:
        kind += f", default {str(parameter.defaultValue()).lower()}"
    meaning = f"*{_cell(parameter.description())}.* {_cell(parameter.help())}"
    if parameter.type() == "enum":
        meaning += "".join(f"<br>{n}: {_cell(text)}" for n, text in enumerate(parameter.options()))
    return f"| {name} | {kind} | {meaning} |"


def _page(algorithm: QgsProcessingAlgorithm) -> str:
    about = re.sub(r"\n+", "\n\n", algorithm.shortHelpString().strip())
    lines = [_NOTICE, f"# {algorithm.displayName()}", "", f"`{algorithm.id()}`", "", about]
    sections: dict[str, list[str]] = {"Parameters": [], "Advanced parameters": [], "Outputs": []}
    for parameter in algorithm.parameterDefinitions():
        section = "Advanced parameters" if parameter.flags() & _FLAGS.FlagAdvanced else "Parameters"
        sections["Outputs" if parameter.isDestination() else section].append(_row(parameter))
    for output in algorithm.outputDefinitions():
        if algorithm.parameterDefinition(output.name()) is None:
            kind = "number" if output.type() == "outputNumber" else "text"
            sections["Outputs"].append(
                f"| `{output.name()}` | {kind} | {_cell(output.description())} |"
            )
    for title, rows in sections.items():
        if rows:
            lines += ["", f"## {title}", "", "| name | type | meaning |", "|---|---|---|", *rows]
    return "\n".join(lines) + "\n"


def pages(provider: QgsProcessingProvider) -> dict[str, str]:
    """Return the text of every page by its file name."""
    algorithms = sorted(provider.algorithms(), key=lambda a: (a.group(), a.name()))
    index = [
        _NOTICE,
        "# Algorithms",
        "",
        "On each page the names in bold are required.",
        "",
        "| group | id | name |",
        "|---|---|---|",
        *(
            f"| {a.group()} | [`{a.name()}`]({a.name()}.md) | {a.displayName()} |"
            for a in algorithms
        ),
    ]
    return {
        "README.md": "\n".join(index) + "\n",
        **{f"{a.name()}.md": _page(a) for a in algorithms},
    }


def public_names(provider: QgsProcessingProvider) -> set[str]:
    """Return a line for each thing that a script or a model can rely on."""
    from geospline import core

    names = {f"core {name}" for name in core.__all__}
    for algorithm in provider.algorithms():
        for parameter in algorithm.parameterDefinitions():
            line = f"{algorithm.name()} takes {parameter.name()}"
            names.add(f"{line} {parameter.type()}{'' if is_required(parameter) else ' optional'}")
            if parameter.type() == "enum":
                names.update(f"{line}={n} {text}" for n, text in enumerate(parameter.options()))
        names.update(f"{algorithm.name()} gives {o.name()}" for o in algorithm.outputDefinitions())
    return names


def main() -> None:
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    application = QgsApplication([], False)
    application.initQgis()
    import_plugin()
    from geospline.algorithms.provider import GeoSplineProvider

    provider = GeoSplineProvider()
    application.processingRegistry().addProvider(provider)
    FOLDER.mkdir(exist_ok=True)
    for name, text in pages(provider).items():
        (FOLDER / name).write_text(text, encoding="utf-8")
    # Lines are only ever added, so a name that disappears from the code fails the tests.
    released = ROOT / "tests" / "released.txt"
    names = public_names(provider) | set(released.read_text(encoding="utf-8").splitlines())
    released.write_text("\n".join(sorted(names)) + "\n", encoding="utf-8")
    application.exitQgis()


if __name__ == "__main__":
    main()
