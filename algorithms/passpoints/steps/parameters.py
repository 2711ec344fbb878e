"""The parameters and outputs that the passpoint algorithms share."""

from __future__ import annotations

from typing import Any

from ....core.passpoints.choices import ResidualMethod, Transform
from ...framework import parameters as p
from ...framework.translation import render, tr


def passpoint_parameters(*own: Any) -> list[Any]:
    """Return the passpoint parameters, with an algorithm's `own` after those in view."""
    return [
        p.source(
            "PASSPOINTS",
            tr("Passpoints"),
            tr(
                "Control points, known in both systems: points with the target in fields, lines "
                "from source to target, or a table of source_x, source_y, target_x and target_y."
            ),
            (p.POINTS, p.LINES, p.TABLE),
        ),
        p.crs(
            "TARGET_CRS",
            tr("CRS of the targets"),
            tr(
                "The CRS in which the target coordinates are given, and so that of the result. "
                "Empty: the one in the field target_crs, or else that of the passpoints."
            ),
        ),
        p.choice(
            "TRANSFORM",
            tr("Transformation"),
            tr("It is fitted to all passpoints first. What it leaves over are the residuals."),
            [render(kind.label) for kind in Transform],
        ),
        p.choice(
            "METHOD",
            tr("Residual interpolation"),
            tr(
                "How the residuals are spread between the passpoints. Modified Shepard meets every "
                "passpoint, and damps their noise. The B-spline and collocation smooth. Automatic "
                "takes the method that best predicts withheld passpoints."
            ),
            [render(method.label) for method in ResidualMethod],
        ),
        p.flag(
            "ROBUST",
            tr("Robust fit: leave out blunders"),
            tr("Passpoints that fail the blunder test are left out, instead of only being named."),
        ),
        *own,
        *p.advanced(_degrees_parameter(), *_field_parameters(), *_method_parameters()),
    ]


def vector_parameters(angle_fields: Any, *own: Any) -> list[Any]:
    """Return the parameters for correcting features, with an algorithm's `own`."""
    return passpoint_parameters(
        p.flag(
            "KEEP_RIGHT_ANGLES",
            tr("Keep right angles and straight runs"),
            tr(
                "Gives them back their shape with the least movement. Passpoints stay on their "
                "targets, topology is kept, and what could not be kept is named."
            ),
            optional=True,
        ),
        p.number(
            "DENSIFY_TOLERANCE",
            tr("Densify to a tolerance"),
            tr(
                "Adds vertices until straight segments follow the correction to within "
                "this length, in target units (metres for degrees). Empty or 0: adds none."
            ),
            minimum=0,
        ),
        *own,
        *p.advanced(
            p.flag(
                "KEEP_TOPOLOGY",
                tr("Keep topology"),
                tr(
                    "A vertex that lies on another edge or arc is put into it, so that no gap or "
                    "overlap opens. This holds all features in memory."
                ),
                default=True,
                optional=True,
            ),
            angle_fields,
            p.choice(
                "ANGLE_UNIT",
                tr("Unit of the angle fields"),
                tr("QGIS turns labels and symbols clockwise, and CAD programs anticlockwise."),
                [
                    tr("Degrees, clockwise"),
                    tr("Degrees, anticlockwise"),
                    tr("Gon, clockwise"),
                    tr("Radians, anticlockwise"),
                ],
                optional=True,
            ),
        ),
    )


def angle_help() -> str:
    return tr(
        "Fields such as the rotation of labels, separated by semicolons. They turn as the map "
        "does at each feature's first vertex."
    )


def count_labels() -> dict[str, str]:
    return {
        "FEATURE_COUNT": tr("Features written"),
        "VERTEX_COUNT": tr("Vertices written"),
        "ADDED_COUNT": tr("Vertices added"),
        "OUTSIDE_COUNT": tr("Features that reach outside the passpoints"),
        "INVALID_COUNT": tr("Features that became invalid"),
        "JOINED_COUNT": tr("Vertices that were put into an edge on which they lay"),
        "BENT_COUNT": tr("Vertices whose right angle or straight run could not be kept"),
    }


def vector_outputs() -> list[Any]:
    """Return the outputs that come with corrected features."""
    return [
        residual_output("RESIDUALS", optional=True),
        p.report_output(tr("Parameters, accuracy, plots, the blunder test and all passpoints.")),
        *fit_figures(),
        *(p.figure(name, label) for name, label in count_labels().items()),
    ]


def residual_output(name: str, optional: bool) -> Any:
    return p.vector_output(
        name,
        tr("Residuals"),
        tr("A point at each target, with its residual, its leave-one-out error and its flags."),
        p.POINTS,
        optional=optional,
    )


def fit_figures() -> list[Any]:
    """Return the numeric outputs that `PasspointFit.figures` fills."""
    return [
        p.figure("EXPECTED_ERROR", tr("Expected error: the RMS to quote")),
        p.figure("PASSPOINT_COUNT", tr("Passpoints used")),
        p.figure("SIGMA0", tr("Standard deviation of unit weight")),
        p.figure("RMS", tr("RMS of the residuals")),
        p.figure("MAX_RESIDUAL", tr("Largest residual")),
        p.figure("HEIGHT_RMS", tr("RMS of the height residuals")),
        p.figure("SCALE", tr("Scale")),
        p.figure("ROTATION", tr("Rotation in degrees, anticlockwise")),
        p.figure("BLUNDER_COUNT", tr("Passpoints that fail the blunder test")),
        p.figure("CONFLICT_COUNT", tr("Passpoints in conflict")),
        p.figure("FOLD_COUNT", tr("Passpoints next to a fold")),
        p.figure("CHOSEN_METHOD", tr("Number of the method used")),
    ]


def _degrees_parameter() -> Any:
    return p.choice(
        "DEGREES",
        tr("Longitude and latitude"),
        tr(
            "Most maps fit a conformal plane, but some are drawn in plain degrees. "
            "Automatic takes plain degrees if they fit far better."
        ),
        [tr("Automatic"), tr("In a conformal plane"), tr("In plain degrees")],
        optional=True,
    )


def _field_parameters() -> list[Any]:
    fields = [
        ("TARGET_X_FIELD", tr("Target x (east)"), tr("Empty: a usual name such as target_x.")),
        ("TARGET_Y_FIELD", tr("Target y (north)"), tr("Empty: a usual name such as target_y.")),
        ("TARGET_Z_FIELD", tr("Target height"), tr("Empty: a usual name such as target_z.")),
        (
            "SOURCE_Z_FIELD",
            tr("Source height"),
            tr("Empty: a usual name such as source_z, or else the geometry's Z."),
        ),
        (
            "NAME_FIELD",
            tr("Passpoint name"),
            tr("Empty: a usual name such as name or id, or else the feature's id."),
        ),
        (
            "WEIGHT_FIELD",
            tr("Weight"),
            tr("1 / variance, for the transformation. Empty: the field weight, if there is one."),
        ),
        (
            "ENABLE_FIELD",
            tr("Enable field"),
            tr(
                "A passpoint with 0 or 'no' here only serves as a check. "
                "Empty: the field enable, if there is one."
            ),
        ),
    ]
    return [p.field(name, label, help, "PASSPOINTS") for name, label, help in fields]


def _method_parameters() -> list[Any]:
    return [
        p.choice(
            "NODAL_FUNCTION",
            tr("Nodal function"),
            tr("Modified Shepard: the polynomial that is fitted through each passpoint."),
            [tr("Constant"), tr("Linear"), tr("Quadratic"), tr("Fast linear")],
            default=2,
        ),
        p.number(
            "NQ",
            tr("NQ: neighbours of a nodal function"),
            tr("Modified Shepard: the neighbours that shape it. Empty: 18, or 13 as in ALGLIB."),
            minimum=1,
            maximum=200,
            whole=True,
        ),
        p.number(
            "NW",
            tr("NW: passpoints that a point blends"),
            tr("Modified Shepard: at least 5 are taken. Empty: 14, or 19 as in ALGLIB."),
            minimum=1,
            maximum=200,
            whole=True,
        ),
        p.number(
            "RADIUS",
            tr("Radius"),
            tr(
                "Shepard by radius: in source units, or in metres if those are degrees. "
                "Empty: a radius that usually holds 19 passpoints."
            ),
            minimum=0,
        ),
        p.number(
            "POWER",
            tr("Power"),
            tr("Original Shepard: a passpoint's weight falls with this power of the distance."),
            default=2.0,
            minimum=0.1,
            maximum=50,
        ),
        p.number(
            "LEVELS",
            tr("B-spline levels"),
            tr("More levels follow the passpoints more closely. Empty: by cross-validation."),
            minimum=1,
            whole=True,
        ),
    ]
