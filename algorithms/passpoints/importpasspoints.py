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
        return tr(
            "control points, GCP, Georeferencer, LTOP, koo, GSI, Allmaps, MapAnalyst, ArcGIS, "
            "links, coordinate list, CSV, read"
        )

    def shortHelpString(self) -> str:
        return tr(
            "Reads passpoints from a Georeferencer .points file, from the links of ArcGIS or "
            "MapAnalyst, from an Allmaps annotation, from a raster's own GCPs, or from a table or "
            "workbook with the source and the target in each row. With a targets file it reads two "
            "coordinate lists (tables, LTOP .koo or Leica GSI), matches them by point name, and "
            "lists the names without a partner."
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
            p.crs(
                "TARGET_CRS",
                tr("Target CRS"),
                tr(
                    "Stored with the passpoints, as the default of the other algorithms. "
                    "Empty: the one that the file names."
                ),
            ),
            p.text(
                "COLUMNS",
                tr("Columns"),
                tr(
                    "For a table that is not recognised: the names of its columns in their order, "
                    "with - for one to skip. Passpoints have name, source_x, source_y, source_z, "
                    "target_x, target_y, target_z, enable and weight. A list has name, x, y and z."
                ),
            ),
            *p.advanced(
                p.text(
                    "TARGET_COLUMNS",
                    tr("Columns of the targets file"),
                    tr("Its columns, if they differ from those of the source list."),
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
        from ...core.passpoints.formats.passpoint_table import is_header
        from ...core.passpoints.formats.passpoints import read_rows
        from ..layers.workbook import table_file
        from .steps.imported import passpoint_styler, write_passpoints
        from .steps.raster_gcps import read_gcps

        path, progress = job.file("INPUT"), job.progress.part(0, 0.5)
        gcps = None if job.given("TARGETS") else read_gcps(path, job.flag("SWAP_AXES"))
        passpoints = (
            gcps.usable(progress)
            if gcps
            else read_rows(
                table_file(job, "INPUT", is_header),
                table_file(job, "TARGETS", is_header) if job.given("TARGETS") else None,
                job.flag("SWAP_AXES"),
                job.text("COLUMNS"),
                job.text("TARGET_COLUMNS"),
                progress,
            )
        )
        write_passpoints(job, passpoints, job.progress.part(0.5, 1))
        job.progress.info("{count} passpoints were imported.", count=len(passpoints.names))
        job.outputs.style("OUTPUT", tr("Passpoints of {file}", file=path.name), passpoint_styler)
        return {"PASSPOINT_COUNT": len(passpoints.names), "UNMATCHED_COUNT": passpoints.unmatched}
