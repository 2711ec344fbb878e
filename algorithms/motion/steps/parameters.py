"""The parameters that opticalflow and flowerror share."""

from __future__ import annotations

from ...framework import parameters as p
from ...framework.translation import tr


def image_settings() -> list[p.Parameter]:
    """Return the parameters that say how BEFORE and AFTER become grey images."""
    return [
        p.band(
            "BAND",
            tr("Band"),
            tr(
                "The band to follow. If empty: the luminance of a colour image, or else the first"
                " band."
            ),
            "BEFORE",
            None,
        ),
        p.band(
            "AFTER_BAND",
            tr("Band of the later image"),
            tr("Only needed if the later image holds the same thing in another band."),
            "AFTER",
            None,
        ),
        p.number(
            "NODATA",
            tr("Further nodata value"),
            tr("A fill value that the files do not declare, such as 0 round a satellite scene."),
        ),
    ]
