"""The unit, title and colours of each band of the velocity and strain rasters."""

from __future__ import annotations

from collections.abc import Sequence

from ...display.styles import CYCLIC, DIVERGING, SEQUENTIAL, BandStyle, NamedStyles, band_styler
from ...framework.translation import tr
from ...layers.raster_writer import RasterWriter

_NEVER_NEGATIVE = ("sigma_", "max_shear", "second_invariant", "significance", "resolution")


def band_unit(name: str) -> str:
    """Return the unit of a band or of its sigma."""
    units = {
        "azimuth": "degree",
        "rotation": "nanoradian/yr",
        "significance": "1",
        "resolution": "km",
    }
    name = name.removeprefix("sigma_")
    return "mm/yr" if name in ("ve", "vn", "vu") else units.get(name, "nanostrain/yr")


def _title(name: str) -> str:
    if name.startswith("sigma_"):
        return tr("Sigma: {quantity}", quantity=_title(name.removeprefix("sigma_")))
    return {
        "ve": tr("East velocity"),
        "vn": tr("North velocity"),
        "vu": tr("Up velocity"),
        "exx": tr("East-west strain rate (exx)"),
        "eyy": tr("North-south strain rate (eyy)"),
        "exy": tr("Shear strain rate (exy)"),
        "e1": tr("Larger principal strain rate (e1)"),
        "e2": tr("Smaller principal strain rate (e2)"),
        "azimuth": tr("Azimuth of e1"),
        "dilatation": tr("Dilatation"),
        "max_shear": tr("Maximum shear"),
        "second_invariant": tr("Second invariant"),
        "rotation": tr("Rotation rate"),
        "significance": tr("Significance (above 1 at 95 %)"),
        "resolution": tr("Resolution"),
    }[name]


def field_styles(writer: RasterWriter, names: Sequence[str], shown: str) -> NamedStyles:
    """Return a style for each band that has values."""
    styles = []
    for band, name in enumerate(names, 1):
        sample, unit, title = writer.sample(name), band_unit(name), _title(name)
        if name == "azimuth" and len(sample):
            styles.append(BandStyle(band, 0, 180, unit, CYCLIC, title, bounded=True))
        elif name == "significance" and len(sample):
            styles.append(BandStyle(band, 0, 2, unit, DIVERGING, title))
        elif len(sample) or name == shown:
            colours = SEQUENTIAL if name.startswith(_NEVER_NEGATIVE) else DIVERGING
            styles.append(band_styler(band, sample, unit, colours, title))
    return NamedStyles(styles, names.index(shown) + 1)
