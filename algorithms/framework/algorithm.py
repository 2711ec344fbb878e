"""The base of all algorithms, and the one place where errors become Processing exceptions."""

from __future__ import annotations

import errno
import re
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeedback,
    QgsProcessingOutputDefinition,
)
from qgis.PyQt.QtGui import QIcon

from ...core.errors import GeoSplineError
from .job import Job
from .parameters import creation_options
from .translation import render_labelled, tr

# The folder of each job, and the toolbox group that shows its algorithms.
JOB_GROUPS = {
    "velocity": "velocity",
    "insar": "velocity",
    "passpoints": "passpoints",
    "terrain": "terrain",
    "motion": "motion",
    "surfaces": "surfaces",
}
# Not translated: people search in English and in German, whatever the language of QGIS.
_GROUP_TAGS = {
    "velocity": "deformation, subsidence, uplift, Verformung, Setzung, Senkung, Hebung",
    "passpoints": "ground control points, GCP, tie points, rubbersheet, rubbersheeting, "
    "conflation, Passpunkte, identische Punkte, Homogenisierung, nachbarschaftstreu, Restklaffung",
    "terrain": "elevation, DGM, Gelände",
    "motion": "deformation, Verformung, Rutschung, Gletscher",
}
_PLUGIN = Path(__file__).parents[2]
RESOURCES = _PLUGIN / "resources"


def group_names() -> dict[str, str]:
    """Return the toolbox groups by their ids."""
    return {
        "velocity": tr("Velocity and strain"),
        "passpoints": tr("Passpoints"),
        "terrain": tr("Terrain"),
        "motion": tr("Image motion"),
        "surfaces": tr("Surfaces"),
    }


def icon_path(name: str) -> str:
    return str(RESOURCES / "icons" / f"{name}.svg")


def manual_url(page: str) -> str:
    """Return the address of a page of the manual. A clone has only its source."""
    files = _PLUGIN / "manual" / f"{page}.html", _PLUGIN / "docs" / f"{page}.md"
    return next((file.absolute().as_uri() for file in files if file.is_file()), "")


class Algorithm(QgsProcessingAlgorithm):
    """An algorithm whose id is its file's name and whose group follows from its folder.

    Subclasses give `displayName`, `shortHelpString`, `keywords`, `declare` and `compute`.
    """

    def keywords(self) -> str:
        """Return the search tags, separated by commas."""
        raise NotImplementedError

    def declare(self) -> list[Any]:
        """Return the parameters and outputs, in the dialog's order."""
        raise NotImplementedError

    def compute(self, job: Job) -> dict[str, Any]:
        """Do the work and return the key figures. Layers and files are added to them."""
        raise NotImplementedError

    def name(self) -> str:
        return self.__module__.split(".")[-1]

    def groupId(self) -> str:
        return JOB_GROUPS[self.__module__.split(".")[-2]]

    def group(self) -> str:
        return group_names()[self.groupId()]

    def tags(self) -> list[str]:
        listed = f"{self.keywords()}, {_GROUP_TAGS.get(self.groupId(), '')}"
        return list(dict.fromkeys(filter(None, map(str.strip, listed.split(",")))))

    def helpUrl(self) -> str:
        return manual_url(f"algorithms/{self.name()}")

    def svgIconPath(self) -> str:
        return icon_path(self.groupId())

    def icon(self) -> QIcon:
        return QIcon(self.svgIconPath())

    def createInstance(self) -> Algorithm:
        return type(self)()

    def initAlgorithm(self, configuration: object = None) -> None:
        for definition in self.declare():
            if isinstance(definition, QgsProcessingOutputDefinition):
                self.addOutput(definition)
                continue
            if definition.name() == "REPORT":
                # The Results Viewer lists a report by this alone.
                definition.setDescription(tr("Report: {algorithm}", algorithm=self.displayName()))
            self.addParameter(definition)
        if any(one.type() == "rasterDestination" for one in self.parameterDefinitions()):
            self.addParameter(creation_options())

    def processAlgorithm(
        self,
        parameters: dict[str, Any],
        context: QgsProcessingContext,
        feedback: QgsProcessingFeedback | None,
    ) -> dict[str, Any]:
        job = Job(self, parameters, context, feedback or QgsProcessingFeedback())
        try:
            with job.outputs:
                figures = self.compute(job)
                job.progress.update(1.0)
                return {**_plain(figures), **job.outputs.commit()}
        except GeoSplineError as error:
            text = render_labelled(error.message, job.labels)
        except MemoryError:
            text = tr("There is not enough memory. Use a smaller extent or larger cells.")
        except OSError as error:
            if error.errno in (errno.ENOSPC, errno.EFBIG, getattr(errno, "EDQUOT", errno.ENOSPC)):
                text = tr(
                    "A file could not be written: {cause}. Free some disk space.", cause=error
                )
            else:
                text = tr(
                    "A file could not be read or written: {cause}. "
                    "Check its path and its permissions, and close it in other programs.",
                    cause=error,
                )
        except (ImportError, ValueError) as error:
            text = _import_failure(error)
        # Raised outside the handlers, so that no traceback keeps the run's arrays and files alive.
        raise QgsProcessingException(text)


def _import_failure(error: Exception) -> str:
    """Return the remedy if numpy, scipy or GDAL would not load. Any other error is raised again."""
    import traceback

    loading = [
        frame.f_globals.get("__name__", "")
        for frame, _ in traceback.walk_tb(error.__traceback__)
        if frame.f_code.co_name == "<module>"
    ]
    names = [name.split(".")[0] for name in (getattr(error, "name", None) or "", *loading)]
    if isinstance(error, ImportError):
        names += re.findall(r"numpy|scipy", str(error))
    package = next((name for name in names if name in ("numpy", "scipy", "osgeo")), None)
    if package is None:
        raise error
    is_absent = isinstance(error, ModuleNotFoundError) and (
        error.name == package or not find_spec(package)
    )
    if is_absent and package != "osgeo":
        return tr(
            "GeoSpline needs numpy and scipy. Install the package python3-scipy with "
            "OSGeo4W Setup or your system's package manager, then restart QGIS."
        )
    return tr(
        "GeoSpline needs {package}, which is installed but does not load: {cause}. Remove any "
        "copy of numpy or scipy that pip added, or update or reinstall QGIS. Then restart it.",
        package=package,
        cause=str(error).strip().rstrip("."),
    )


def _plain(figures: dict[str, Any]) -> dict[str, Any]:
    """Turn numpy scalars into Python's and NaN into None, which JSON and models can hold."""
    values = {name: v.item() if hasattr(v, "item") else v for name, v in figures.items()}
    return {name: None if value != value else value for name, value in values.items()}
