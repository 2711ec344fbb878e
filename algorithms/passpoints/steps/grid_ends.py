"""The systems at the two ends of a grid, and which way between them a layer has to go."""

from __future__ import annotations

import re
from dataclasses import dataclass, field, replace

from osgeo import osr
from qgis.core import QgsCoordinateReferenceSystem as Crs

from ....core.errors import InputError
from ....core.messages import Message
from ....core.passpoints.formats.ntv2 import Ntv2Datum
from ....core.progress import Progress
from ...framework.translation import tr
from ...layers.gdal_errors import reading
from ...layers.reprojection import crs_name, wkt

ELLIPSOIDAL = "ellipsoid"
# An NTv2 file has eight letters for a datum's name. Ours hold the EPSG code of the whole CRS.
_NTV2_CODE = re.compile(r"E:(\d+)")
_CODES = re.compile(r"[A-Za-z_]+:\w+(?:\+\d+)?")
_TRIMMINGS = re.compile(r"^GCS_| V1$| \(PARIS\)$|^UNKNOWN.*|[^A-Z0-9+]")


@dataclass(frozen=True)
class GridEnd:
    """As much as is known of a system.

    `crs` is its horizontal part. `datum` is the letters of its datum's name, and `axes` are those
    of its ellipsoid. `heights` names what heights are counted from, in units of `height_unit`
    metres.
    """

    name: str = ""
    crs: Crs = field(default_factory=Crs)
    datum: str = ""
    axes: tuple[float, float] = (0.0, 0.0)
    heights: str = ""
    height_unit: float | None = None

    @classmethod
    def of(cls, crs: Crs) -> GridEnd:
        """Describe a CRS, which may be none."""
        # The WKT of QGIS 3.22 may leave out the heights that a code has.
        end = cls.from_text(crs.authid() if crs.authid().startswith("EPSG:") else wkt(crs))
        return replace(end, name=crs_name(crs), crs=end.crs if end.heights else crs)

    @classmethod
    def from_text(cls, text: str) -> GridEnd:
        """Describe a code or WKT. GDAL is given nothing else, as it would follow a path or URL."""
        system, is_code = osr.SpatialReference(), _CODES.fullmatch(text)
        if not is_code and "[" not in text:
            return cls(text[:40])
        try:
            with reading(text):
                failed = system.SetFromUserInput(text) if is_code else system.ImportFromWkt(text)
        except InputError:
            failed = True
        if failed:
            return cls(text[:40])
        with reading(text[:40]):
            end = cls(system.GetName())
            if system.IsVertical():
                unit = system.GetTargetLinearUnits("VERT_CS")
                end = replace(end, heights=system.GetAttrValue("VERT_DATUM"), height_unit=unit)
            elif system.GetAxesCount() > 2:
                end = replace(end, heights=ELLIPSOIDAL, height_unit=1.0)
            if not (system.IsGeographic() or system.IsProjected()):
                return end if end.heights else replace(end, crs=Crs.fromWkt(text))
            system.DemoteTo2D()
            code = f"{system.GetAuthorityName(None)}:{system.GetAuthorityCode(None)}"
            flat, base = system.ExportToWkt(["FORMAT=WKT2_2018"]), system.CloneGeogCS()
            axes = base.GetSemiMajor(), base.GetSemiMinor()
            end = replace(end, datum=_letters(base.GetName()), axes=axes)
        return replace(end, crs=Crs(code) if code.startswith("EPSG:") else Crs.fromWkt(flat))

    @classmethod
    def from_ntv2(cls, datum: Ntv2Datum) -> GridEnd:
        """Describe one side of an NTv2 file."""
        if code := _NTV2_CODE.fullmatch(datum.name):
            return cls.from_text(f"EPSG:{code[1]}")
        return cls(datum.name, Crs(), _letters(datum.name), (datum.major, datum.minor))

    @property
    def label(self) -> str:
        """Its name for a message."""
        return self.name or tr("an unnamed system")

    def named_crs(self) -> Crs:
        """Return its CRS, or else the one pair of EPSG longitudes and latitudes of its name."""
        if self.crs.isValid() or not self.datum:
            return self.crs
        with reading(self.name):
            likeness = {
                entry.code: _datum_likeness(_letters(entry.name), self.datum)
                for entry in osr.GetCRSInfoListFromDatabase("EPSG")
                if entry.type == osr.OSR_CRS_TYPE_GEOGRAPHIC_2D
                and not (entry.deprecated or "(Paris)" in entry.name)
            }
        best = max(1, *likeness.values())
        codes = [code for code, value in likeness.items() if value == best]
        return Crs(f"EPSG:{codes[0]}") if len(codes) == 1 else Crs()

    def shares_ellipsoid(self, other: GridEnd) -> bool:
        """Tell whether the axes agree to a metre. Those that are not stated agree."""
        apart = max(abs(own - axis) for own, axis in zip(self.axes, other.axes))
        return not (self.axes[0] > 0 and other.axes[0] > 0) or apart < 1.0

    def likeness(self, end: GridEnd, by_ellipsoid: bool) -> int:
        """Return how much speaks for this system being a grid's `end`, or against it."""
        score = _datum_likeness(self.datum, end.datum)
        if self.crs.isValid() and self.crs == end.crs:
            score = 3
        elif by_ellipsoid and not score and not self.shares_ellipsoid(end):
            score = -1
        if self.heights and end.heights:
            score += 2 if self.heights == end.heights else -1
        return score


def goes_backwards(
    ends: tuple[GridEnd, GridEnd],
    layer: GridEnd,
    output: GridEnd,
    asked: bool,
    progress: Progress,
    any_crs: bool = False,
) -> bool:
    """Tell from the CRSs of the layer and the output whether a grid is applied in reverse.

    `asked` is INVERSE. A grid for `any_crs` takes a layer of another system too, going forward.
    """
    source, target = ends
    # Each is positive if it speaks for going forward.
    by_layer = layer.likeness(source, not any_crs) - layer.likeness(target, not any_crs)
    by_output = output.likeness(target, not any_crs) - output.likeness(source, not any_crs)
    names = {"source": source.label, "target": target.label}
    if asked:
        if by_layer > 0 and by_output > 0:
            raise InputError(
                "The grid leads from {source} to {target}, as the layer has to go. "
                "Switch off 'Apply in reverse' (INVERSE), or check both CRSs.",
                **names,
            )
        if (by_layer or by_output) > 0:
            progress.warn(
                "The grid is applied in reverse as asked, though the CRSs suggest going from "
                "{source} to {target}.",
                **names,
            )
        return True
    if by_layer < 0 < by_output:
        if any_crs:
            return False
        raise InputError(
            "The grid leads from {source} to {target}, and the layer is in the second already. "
            "To take it back (INVERSE), choose an output CRS in the first. Otherwise assign the "
            "layer its true CRS.",
            **names,
        )
    if (by_layer or by_output) < 0:
        note = Message(
            "The grid leads from {source} to {target}. Judging by the CRSs, it is applied in "
            "reverse (INVERSE).",
            **names,
        )
        progress.note(note, warning=not (by_layer and by_output))
        return True
    if not (by_layer or by_output or any_crs):
        _doubt(source, target, layer, progress)
    return False


def _doubt(source: GridEnd, target: GridEnd, layer: GridEnd, progress: Progress) -> None:
    """Refuse a layer of a third datum, and warn where the direction cannot be checked."""
    known = source.named_crs().isValid() and target.named_crs().isValid()
    if known and layer.datum and source.datum != target.datum:
        raise InputError(
            "The grid leads from {source} to {target}, and the layer's CRS {crs} belongs to "
            "neither. Assign the layer its true CRS, or choose another grid.",
            source=source.label,
            target=target.label,
            crs=layer.name,
        )
    if not known or (source.datum, source.heights) != (target.datum, target.heights):
        progress.warn(
            "The CRSs do not tell which way the grid has to be applied. It is applied from "
            "{source} to {target}. For the other way, switch on 'Apply in reverse' (INVERSE).",
            source=source.label,
            target=target.label,
        )


def _letters(name: str) -> str:
    return _TRIMMINGS.sub("", name.upper())


def _datum_likeness(full: str, stated: str) -> int:
    """Return 2 for the same name, and 1 for one cut to eight letters or given a year."""
    if not (full and stated):
        return 0
    dated = re.fullmatch(re.escape(full) + r"V?\d+", stated) and not full[-1].isdigit()
    return 2 if full == stated else int(bool(dated) or full[:8] == stated)
