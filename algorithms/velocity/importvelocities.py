"""Reads a file of station velocities into a point layer."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsCoordinateReferenceSystem

from ..framework import parameters as p
from ..framework.algorithm import Algorithm
from ..framework.job import Job
from ..framework.translation import tr

# The mm/yr in each option of UNITS, which is numbered as in the field algorithms.
_UNITS = (1.0, 1000.0, 10.0, None)


class ImportVelocities(Algorithm):
    def displayName(self) -> str:
        return tr("Import velocities")

    def keywords(self) -> str:
        return tr(
            "GNSS, GPS, stations, GLOBK, MIDAS, PBO, GAGE, psvelo, SINEX, SSC, Bernese, CSV, read"
        )

    def shortHelpString(self) -> str:
        return tr(
            "Reads station velocities from GLOBK (also velrot and cvframe), MIDAS, PBO/GAGE, GMT "
            "psvelo, Strain_2D, SINEX, SSC, Bernese, StrainTool, Blocks and SCEC CMM files, and "
            "from any table or workbook whose columns a header or you name. The result is a "
            "point layer in mm/yr that the other velocity algorithms read without further settings."
            "\n\nOf several dated solutions for one station the latest is kept. The log names the "
            "columns and the unit that were used, and whatever was skipped."
            "\n\nExample: choose midas.IGS14.txt as the file and DataHoldings.txt as the positions."
        )

    def declare(self) -> list[Any]:
        return [
            p.file(
                "INPUT",
                tr("Velocity file"),
                tr(
                    "A text file in any usual encoding and with any separator, which may be "
                    "gzipped, or a workbook (.xlsx, .xls, .ods)."
                ),
            ),
            p.choice(
                "FORMAT",
                tr("Format"),
                tr("Choose one only if the file is not recognised, or is recognised wrongly."),
                [
                    tr("Automatic"),
                    "GLOBK (velrot, cvframe)",
                    "MIDAS",
                    "PBO/GAGE",
                    "GMT psvelo",
                    "Strain_2D",
                    "SINEX",
                    tr("Table with a header"),
                    "SSC (ITRF, EUREF)",
                    "Bernese VEL",
                    "StrainTool",
                    "Blocks",
                    "SCEC CMM",
                ],
            ),
            p.text(
                "COLUMNS",
                tr("Columns"),
                tr(
                    "For a table that is not recognised: the names of its columns in their order, "
                    "with - for one to skip, as in: name lat lon - vn sn ve se. Other names are "
                    "vu, su and corr. A name may say more, as lon(W), ve(m/yr) and se(95%) do."
                ),
            ),
            p.file(
                "POSITIONS",
                tr("Positions file"),
                tr(
                    "A list of names, latitudes and longitudes, for a velocity file without "
                    "positions, such as MIDAS with 24 columns. For Bernese it is the CRD file."
                ),
                optional=True,
            ),
            *p.advanced(
                p.choice(
                    "UNITS",
                    tr("Units in the file"),
                    tr("Overrules the format and the header. The result is always in mm/yr."),
                    [tr("mm/yr"), tr("m/yr"), tr("cm/yr"), tr("From the format or the header")],
                    default=_UNITS.index(None),
                )
            ),
            p.vector_output(
                "OUTPUT",
                tr("Stations"),
                tr(
                    "Points in EPSG:4326 with name, ve, vn, vu, their sigmas se, sn, su, and the "
                    "east-north correlation corr. What the file does not give is NULL."
                ),
                p.POINTS,
            ),
            p.figure("STATION_COUNT", tr("Number of stations")),
        ]

    def compute(self, job: Job) -> dict[str, Any]:
        import numpy as np

        from ...core.velocity.formats.positions import is_position_header
        from ...core.velocity.formats.velocities import VelocityFormat, read_velocity_list
        from ...core.velocity.formats.velocity_table import is_velocity_header
        from ..layers.vector_writer import write_table
        from ..layers.workbook import table_file
        from .steps.station_style import station_styler

        stations = read_velocity_list(
            table_file(job, "INPUT", is_velocity_header),
            VelocityFormat(job.choice("FORMAT")),
            table_file(job, "POSITIONS", is_position_header) if job.given("POSITIONS") else None,
            _UNITS[job.choice("UNITS")],
            job.text("COLUMNS"),
            job.progress.part(0, 0.6),
        )
        columns = {
            "name": [name or None for name in stations.names],
            **dict(zip(("ve", "vn", "vu"), stations.velocity.T)),
            **dict(zip(("se", "sn", "su"), stations.sigma.T)),
            "corr": stations.correlation,
        }
        points = np.column_stack([stations.lon, stations.lat])
        write_table(job, "OUTPUT", columns, points, QgsCoordinateReferenceSystem("EPSG:4326"))
        job.progress.info("{count} stations were imported.", count=len(stations))
        title = tr("Stations of {file}", file=job.file("INPUT").name)
        job.outputs.style("OUTPUT", title, station_styler(stations.velocity))
        return {"STATION_COUNT": len(stations)}
