"""The parameters that lay out an output raster. `grid.read_grid` reads the first three."""

from __future__ import annotations

from . import parameters as p
from .translation import tr


def extent_parameter() -> p.Parameter:
    return p.extent(
        "EXTENT",
        tr("Extent"),
        tr("The area to compute. It grows to a whole number of cells. Empty: that of the data."),
    )


def cell_size_parameter() -> p.Parameter:
    return p.number(
        "CELL_SIZE",
        tr("Cell size"),
        tr(
            "The width of a cell in the units of the output's CRS, so in degrees for a "
            "geographic one. Empty: chosen from the data and logged."
        ),
        minimum=0,
    )


def grid_parameters() -> list[p.Parameter]:
    """Return EXTENT, CELL_SIZE, TARGET_CRS and MASK_DISTANCE."""
    return [
        extent_parameter(),
        cell_size_parameter(),
        *p.advanced(
            p.crs("TARGET_CRS", tr("Output CRS"), tr("The raster's CRS. Empty: the input's.")),
            p.number(
                "MASK_DISTANCE",
                tr("Mask distance"),
                tr(
                    "Cells farther than this from every point get no value. In metres, or in "
                    "the layer's units if it has no CRS. 0 masks nothing. Empty: chosen from "
                    "the spacing of the points and logged."
                ),
                minimum=0,
            ),
        ),
    ]
