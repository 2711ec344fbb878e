"""The strain rates of zones as columns, and the look of their layer."""

from __future__ import annotations

import numpy as np
from qgis.core import QgsExpression, QgsFillSymbol, QgsVectorLayer

from ....core.progress import Progress
from ....core.velocity.model import evaluate
from ....core.velocity.strain import significance, strain_quantities, strain_sigmas
from ....core.velocity.zones import Zone, moment_rate, moment_sigma
from ...display.symbols import INK, apply_rules, fill
from ...framework.job import Job
from ...framework.loading import Styler
from ...framework.translation import tr
from .fit import StationFit
from .outlines import Outline
from .station_style import colour_classes

# The usual mask distance is about three times the spacing of the stations.
_NODES_PER_MASK_DISTANCE = 16


def zone_columns(
    job: Job, fit: StationFit, outlines: list[Outline], progress: Progress
) -> dict[str, np.ndarray]:
    """Return the area, the strain quantities and the moment rate, and if asked their sigmas."""
    model, uncertainty = fit.model, job.flag("UNCERTAINTY")
    rigid = fit.parts[0].field.reduction.rotation
    step = fit.usual_mask_distance() / _NODES_PER_MASK_DISTANCE
    area, strain = np.empty(len(outlines)), np.empty((len(outlines), 4))
    averaged, peaks = np.empty((2, len(outlines), 4, 4))
    for row, outline in enumerate(progress.each(outlines)):
        zone = Zone(outline.lines, outline.holes)
        velocity = evaluate(model.velocities, zone.edge.lon, zone.edge.lat, progress.cancel_only())
        area[row], strain[row] = zone.area, zone.edge.mean(velocity[:, :2], rigid)
        if uncertainty:
            averaged[row], peaks[row] = zone.covariances(model, step)
    thickness, rigidity = job.number("THICKNESS"), job.number("RIGIDITY")
    progress.info(
        "Moment rates are for a thickness of {thickness:g} km and a rigidity of {rigidity:g} GPa.",
        thickness=thickness,
        rigidity=rigidity,
    )
    stiffness = area * (1e3 * thickness) * (1e9 * rigidity)
    columns = {"area_km2": area / 1e6, **strain_quantities(strain)}
    columns["moment_rate"] = stiffness * moment_rate(strain)
    if uncertainty:
        covariance = averaged + peaks
        columns.update({f"sigma_{k}": v for k, v in strain_sigmas(strain, covariance).items()})
        columns["sigma_moment_rate"] = stiffness * list(map(moment_sigma, strain, covariance))
        columns["significance"] = significance(strain, averaged)
    return columns


def zone_styler(columns: dict[str, np.ndarray]) -> Styler:
    """Return a styler that colours the second invariant, and hatches what may be zero."""
    classes = colour_classes(columns["second_invariant"])

    def style(layer: QgsVectorLayer) -> None:
        # A shapefile has shortened the names.
        names = {key: key if key in layer.fields().names() else key[:10] for key in columns}
        value = QgsExpression.quotedColumnRef(names["second_invariant"])
        rules = [
            (
                fill(colour, INK),
                f"{value} >= {low!r} AND {value} < {high!r}",
                tr("{low:.4g} to {high:.4g} nanostrain/yr", low=low, high=high),
            )
            for low, high, colour in classes
        ]
        if "significance" in columns:
            hatch = QgsFillSymbol.createSimple({"style": "b_diagonal", "color": "#606060"})
            doubtful = QgsExpression.quotedColumnRef(names["significance"]) + " < 1"
            rules.append((hatch, doubtful, tr("Not significant at 95 %")))
        apply_rules(layer, rules)

    return style
