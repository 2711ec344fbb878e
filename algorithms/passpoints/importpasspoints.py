"""Reads passpoints from one file, or from two coordinate lists, into a point layer."""

from __future__ import annotations

from typing import Any

from ..framework import parameters as p
from ..framework.algorithm import Algorithm
from ..framework.job import Job
from ..framework.translation import tr


class ImportPasspoints(Algorithm):
    def displayName(self) -> str:
        return tr("Import passpoints")

    def keywords(self) -> str:
        return tr("control points, GCP, Georeferencer, LTOP, koo, coordinate list, CSV, read")

    def shortHelpString(self) -> str:
        return tr(
            "Reads passpoints from a Georeferencer .points file or from a table with the source "
            "and the target in each row. With a targets file it reads two coordinate lists (tables "
            "or LTOP .koo), matches them by point name, and lists the names without a partner."
            "\n\nThe result has a point at each source position, and the other passpoint "
            "algorithms read it without further settings."
            "\n\nExample: choose lv03.koo as the file and lv95.koo as the targets."
        )

    def declare(self) -> list[Any]:
        return [
            p.file(
                "INPUT",
                tr("Passpoints, or the source list"),
                tr(
                    "A table without a header has the columns name (optional), source x, source y, "
                    "target x, target y. A list has name, x, y and optionally a height."
                ),
            ),
            p.file(
                "TARGETS",
                tr("Targets file"),
                tr("The list of the same points in the target system, if it is a file of its own."),
                optional=True,
            ),
            p.crs(
                "SOURCE_CRS",
                tr("Source CRS"),
                tr("The CRS of the source coordinates. Empty: none, as for a scan or a drawing."),
            ),
            *p.advanced(
                p.crs(
                    "TARGET_CRS",
                    tr("Target CRS"),
                    tr(
                        "Stored with the passpoints, as the default of the other algorithms. "
                        "Empty: the one that a Georeferencer file names."
                    ),
                ),
                p.flag(
                    "SWAP_AXES",
                    tr("Swap x and y"),
                    tr("For files that have the northing first, or call the northing x."),
                ),
            ),
            p.vector_output(
                "OUTPUT",
                tr("Passpoints"),
                tr(
                    "Points with name, target_x, target_y, target_z and enable, and with weight "
                    "and target_crs where these are known. A source height is the point's Z."
                ),
                p.POINTS,
            ),
            p.figure("PASSPOINT_COUNT", tr("Number of passpoints")),
            p.figure("UNMATCHED_COUNT", tr("Number of points without a partner")),
        ]

    def compute(self, job: Job) -> dict[str, Any]:
        from ...core.passpoints.formats.passpoints import read_rows
        from .steps.imported import passpoint_styler, write_passpoints

        path = job.file("INPUT")
        passpoints = read_rows(
            path,
            job.file("TARGETS") if job.given("TARGETS") else None,
            job.flag("SWAP_AXES"),
            job.progress.part(0, 0.5),
        )
        write_passpoints(job, passpoints, job.progress.part(0.5, 1))
        job.progress.info("{count} passpoints were imported.", count=len(passpoints.names))
        job.outputs.style("OUTPUT", tr("Passpoints of {file}", file=path.name), passpoint_styler)
        return {"PASSPOINT_COUNT": len(passpoints.names), "UNMATCHED_COUNT": passpoints.unmatched}
