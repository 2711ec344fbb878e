"""The layer of station residuals."""

from __future__ import annotations

import numpy as np
from qgis.core import QgsVectorLayer

from ....core.velocity.bands import COMPONENTS
from ....core.velocity.residuals import StationResiduals
from ...display.symbols import apply_rules, marker
from ...framework.job import Job
from ...framework.translation import tr
from ...layers.vector_writer import write_table
from .reader import StationLayer


def write_residuals(job: Job, layer: StationLayer, residuals: StationResiduals) -> None:
    """Write RESIDUALS in the stations' CRS. Its field names fit a shapefile."""
    outliers = residuals.outliers
    columns = {"name": layer.stations.names}
    for prefix, values in (
        ("", layer.stations.velocity),
        ("res_", residuals.residuals),
        ("loo_", residuals.withheld),
    ):
        columns.update({prefix + name: column for name, column in zip(COMPONENTS, values.T)})
    columns.update(
        residual=np.hypot(*residuals.residuals.T[:2]),
        loo_error=np.hypot(*residuals.withheld.T[:2]),
        score_en=residuals.scores[:, 0],
        score_up=residuals.scores[:, 1],
        outlier=outliers.any(axis=1),
        outlier_en=outliers[:, 0],
        outlier_up=outliers[:, 1],
    )
    write_table(job, "RESIDUALS", columns, layer.table.points[layer.rows], layer.table.crs)
    job.outputs.style("RESIDUALS", tr("Station residuals"), _style)


def _style(layer: QgsVectorLayer) -> None:
    kind = 'if("outlier_en" = 1, 2, "outlier_up")'
    rules = [
        (marker("circle", "#ffffff", 1.3), f"{kind} = 0", tr("Station")),
        (marker("triangle", "#ffd23f", 2.4), f"{kind} = 1", tr("Outlier in up")),
        (marker("diamond", "#19c3a6", 2.6), f"{kind} = 2", tr("Outlier in east and north")),
    ]
    apply_rules(layer, rules)
