"""The parameters and outputs that the velocity algorithms share."""

from __future__ import annotations

from typing import Any

from ...framework import parameters as p
from ...framework.grid_parameters import grid_parameters
from ...framework.methods import method_labels, method_settings
from ...framework.translation import tr

# The keys of `read_method`, in the order of METHOD's options.
METHODS = (
    "automatic",
    "bspline",
    "collocation",
    "thinplate",
    "elastic",
    "shen",
    "judged_triangles",
)
# Millimetres in each option of UNITS.
UNITS = (1.0, 1000.0, 10.0)
UNIT_NAMES = ("mm/yr", "m/yr", "cm/yr")


def station_parameters(name: str = "INPUT", optional: bool = False) -> list[p.Parameter]:
    """Return the station layer and what says how to read it. See `reader.read_stations`."""

    def field(key: str, label: str, help: str) -> p.Parameter:
        found = tr("Empty: recognised from its name, and logged.")
        return p.field(key, label, f"{help} {found}", name)

    sigma = tr("One standard deviation, in the velocities' unit. It weights the station.")
    return [
        p.source(
            name,
            tr("Stations"),
            tr("Points in any CRS, with velocities towards true east and north, and maybe up."),
            optional=optional,
        ),
        p.choice(
            "UNITS",
            tr("Unit of the velocities"),
            tr("The unit of the stations' velocities and sigmas. Results are always in mm/yr."),
            UNIT_NAMES,
        ),
        *p.advanced(
            field("EAST_FIELD", tr("East velocity"), tr("The velocity towards true east.")),
            field("NORTH_FIELD", tr("North velocity"), tr("The velocity towards true north.")),
            field("UP_FIELD", tr("Up velocity"), tr("It may be NULL at some stations.")),
            field("EAST_SIGMA_FIELD", tr("East sigma"), sigma),
            field("NORTH_SIGMA_FIELD", tr("North sigma"), sigma),
            field("UP_SIGMA_FIELD", tr("Up sigma"), sigma),
            field(
                "CORRELATION_FIELD",
                tr("East-north correlation"),
                tr("The correlation of the east and north errors, from -1 to 1."),
            ),
            field(
                "NAME_FIELD",
                tr("Station name"),
                tr("It names stations in results and finds them in a SINEX file."),
            ),
            p.file(
                "COVARIANCE",
                tr("Covariance file"),
                tr(
                    "The full covariance of the velocities, which replaces the sigma fields: a "
                    "SINEX file, or a plain matrix with east, north and maybe up for each station "
                    "in the layer's order."
                ),
                optional=True,
            ),
        ),
    ]


def fit_parameters() -> list[p.Parameter]:
    """Return METHOD, the methods' settings, and the choice of uncertainty."""
    return [
        p.choice(
            "METHOD",
            tr("Method"),
            tr(
                "Automatic chooses by cross-validation and gives outliers less weight. "
                "The multilevel B-spline is the fastest."
            ),
            method_labels(METHODS),
        ),
        p.flag(
            "UNCERTAINTY",
            tr("Compute standard deviations"),
            tr("Adds the standard deviation of every result, named sigma_…. It takes longer."),
            True,
        ),
        p.source(
            "FAULTS",
            tr("Faults"),
            tr(
                "Traces in any CRS. Their slip is estimated: the horizontal velocity may step "
                "across a creeping trace, and strain gathers along a locked one."
            ),
            [p.LINES],
            optional=True,
        ),
        *p.advanced(
            p.field(
                "FAULT_DEPTH_FIELD",
                tr("Locking depth of the faults (km)"),
                tr("0 creeps. Where it is empty, the depth and any creep are estimated."),
                "FAULTS",
            ),
            p.choice(
                "SIGMA_KIND",
                tr("Kind of standard deviation"),
                tr(
                    "The prediction error says how far the field may be from the truth, and "
                    "grows in gaps. Propagated noise is only the part that the stations' "
                    "covariance causes; it can fall away from the stations."
                ),
                [tr("Prediction error"), tr("Propagated measurement noise")],
            ),
            p.field(
                "TRUSTED_FIELD",
                tr("Trusted stations"),
                tr(
                    "Where this field is true or not 0, the automatic method follows the station "
                    "even if it stands alone, and no method flags it as an outlier."
                ),
                "INPUT",
            ),
            p.number(
                "MERGE_DISTANCE",
                tr("Merge distance (m)"),
                tr(
                    "Stations this close are merged by weight. Empty: 100 m, or a thousandth of "
                    "the network's width if that is less."
                ),
                minimum=0,
            ),
        ),
        *method_settings(),
        *p.advanced(
            p.number(
                "TOTAL_WEIGHT",
                tr("Shen's fit: total weight"),
                tr(
                    "About the number of stations that count at each place. More smooth more. "
                    "Empty: chosen by cross-validation and logged."
                ),
                minimum=2,
                maximum=200,
            ),
            p.text(
                "UP_SETTINGS",
                tr("Settings for up"),
                tr(
                    "Length, signal, nugget, scale of the sigmas and a smoothing above 0 hold for "
                    "east and north only. For up they are estimated, unless given here as in "
                    "LENGTH=50000 SIGNAL=2. The other settings may be given too."
                ),
            ),
        ),
    ]


def map_parameters() -> list[p.Parameter]:
    """Return the grid's parameters, and those of the symbols drawn over it."""
    return [
        *grid_parameters(),
        *p.advanced(
            p.flag(
                "EXACT",
                tr("Compute every cell exactly"),
                tr(
                    "Large rasters are normally interpolated between computed cells, within a "
                    "checked tolerance. Computing every cell can take many times longer."
                ),
            ),
            *symbol_parameters(),
        ),
    ]


def symbol_parameters() -> list[p.Parameter]:
    """Return the spacing and scale of arrows or crosses."""
    return [
        p.number(
            "SYMBOL_SPACING",
            tr("Spacing of the symbols"),
            tr("In the units of the output's CRS. Empty: about 25 symbols across the map."),
            minimum=0,
        ),
        p.number(
            "SYMBOL_SCALE",
            tr("Scale of the symbols"),
            tr(
                "Metres on the ground for 1 mm/yr of an arrow or 1 nanostrain/yr of a cross. "
                "Empty: chosen so that few symbols overlap, and logged."
            ),
            minimum=0,
        ),
    ]


def fit_outputs() -> list[Any]:
    """Return RESIDUALS, SLIP_RATES, REPORT and the key figures of a fit."""
    return [
        p.vector_output(
            "RESIDUALS",
            tr("Station residuals"),
            tr("Each station's residual, its leave-one-out error and an outlier flag."),
            p.POINTS,
            optional=True,
            by_default=False,
        ),
        p.vector_output(
            "SLIP_RATES",
            tr("Slip rates"),
            tr("The faults with their strike slip, opening, creep and locking depth, and sigmas."),
            p.LINES,
            optional=True,
            by_default=False,
        ),
        p.report_output(tr("The method and why it was chosen, the fit, outliers and plots.")),
        *fit_figures(),
        p.figure("RMS_RESIDUAL", tr("RMS horizontal residual (mm/yr)")),
        p.figure(
            "CV_ERROR", tr("Mean horizontal leave-one-out error (mm/yr), with residuals or report")
        ),
        p.figure("OUTLIER_COUNT", tr("Outliers, with residuals or report")),
    ]


def fit_figures() -> list[Any]:
    return [
        p.figure("STATION_COUNT", tr("Stations used")),
        p.figure("SITE_COUNT", tr("Sites after merging")),
    ]
