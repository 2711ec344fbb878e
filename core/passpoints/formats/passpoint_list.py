"""Passpoints as a file or a layer states them, and the rules that make them fit for use."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...cleaning.codes import find_codes, without_codes
from ...errors import InputError
from ...messages import Message, listed
from ...progress import Progress
from ..passpoints import Passpoints


@dataclass(frozen=True)
class StatedPasspoints(Passpoints):
    """Passpoints with the CRS that their file names, and its count of points without a partner."""

    target_crs: str = ""
    unmatched: int = 0


@dataclass(frozen=True)
class PasspointList:
    """`source` and `target` are (n, 3), with NaN for what is not given.

    `origin` names the file or the layer. `weights` is None if that has no such column.
    """

    origin: str
    names: np.ndarray
    source: np.ndarray
    target: np.ndarray
    enabled: np.ndarray
    weights: np.ndarray | None = None
    target_crs: str = ""
    unmatched: int = 0

    def usable(self, progress: Progress) -> PasspointList:
        """Drop codes such as -9999, then the rows without a source or without any target."""
        ends = np.stack([self.source, self.target])
        for axes in (slice(2), slice(2, 3)):
            ends[..., axes] = self._without_codes(ends[..., axes], progress)
        placed = np.isfinite(ends[..., :2]).all(axis=2)
        rows = placed[0] & (placed[1] | np.isfinite(ends[1, :, 2]))
        if not rows.any():
            raise InputError(
                "'{name}' has no passpoint with both a source and a target. "
                "Check its columns, and any filter or selection.",
                name=self.origin,
            )
        if (halves := rows & ~placed[1] & np.isfinite(ends[1, :, :2]).any(axis=1)).any():
            progress.warn(
                "Passpoints with only one target coordinate serve for heights alone: {names}",
                names=listed(self.names[halves]),
            )
        if not rows.all():
            progress.warn(
                "Passpoints without a source or a target were skipped ({count}): {names}",
                count=int(np.sum(~rows)),
                names=listed(self.names[~rows]),
            )
        names, weights = self.names[rows], self.weights
        if weights is not None:
            where = Message("The weights of '{name}'", name=self.origin)
            weights = without_codes(weights[rows], where, progress, names)
        source, target = ends[:, rows]
        kept = {"source": source, "target": target, "enabled": self.enabled[rows]}
        return replace(self, names=names, weights=weights, **kept)

    def passpoints(self, progress: Progress) -> StatedPasspoints:
        """Return what a fit takes: every weight filled in, and no placeholder for a height."""
        old, new = self.source[:, 2], self.target[:, 2]
        both = np.isfinite(old + new)
        if np.isfinite(new).any() and not np.nan_to_num(new).any():
            # Plane data often carry a height of 0, which would pull every height down to it.
            progress.info("All target heights are 0, so heights are not corrected.")
            new = new * np.nan
        elif np.isfinite(new).any() and not both.any():
            progress.warn(
                "The passpoints have target heights but no source heights, so heights are not "
                "corrected. Set SOURCE_Z_FIELD, or give the passpoints a Z."
            )
        elif new[both].any() and not old[both].any():
            progress.warn(
                "All source heights are 0, so the whole target height counts as a change."
            )
        weights = np.ones(len(old)) if self.weights is None else self.weights
        if (missing := np.isnan(weights)).any():
            usual = float(np.median(weights[weights > 0])) if (weights > 0).any() else 1.0
            weights = np.where(missing, usual, weights)
            progress.warn(
                "Passpoints without a weight ({count}) get the median weight, {weight:g}.",
                count=int(missing.sum()),
                weight=usual,
            )
        columns = (self.source[:, :2], self.target[:, :2], self.names.tolist(), weights)
        return StatedPasspoints(*columns, self.enabled, old, new, self.target_crs, self.unmatched)

    def _without_codes(self, ends: np.ndarray, progress: Progress) -> np.ndarray:
        """Clean the (2, n, k) sources and targets. A true outlier lies as far out at both ends."""
        codes = np.stack([np.column_stack([find_codes(axis) for axis in end.T]) for end in ends])
        if not codes.any():
            return ends
        coded = codes.any(axis=2)
        plain = ~coded.any(axis=0) & np.isfinite(ends).all(axis=(0, 2))
        if plain.sum() < 2:
            # Nothing to compare with, as at the corners of an image of 1000 by 1000 pixels.
            codes &= np.abs(ends) >= 9999
        else:
            reach = np.linalg.norm(ends - ends[:, plain].mean(axis=1, keepdims=True), axis=2)
            old, new = reach * reach[::-1, plain].mean(axis=1, keepdims=True)
            codes[:, (coded[0] != coded[1]) & (np.abs(new - old) < 0.1 * old)] = False
        if codes.any():
            progress.warn(
                "'{name}': coordinates or heights such as {code:.10g} stand apart from the rest, "
                "and are taken to mean that there is no value: {names}",
                name=self.origin,
                code=ends[codes][0],
                names=listed(self.names[codes.any(axis=(0, 2))]),
            )
        return np.where(codes, np.nan, ends)


def numbered(names: Sequence[str]) -> np.ndarray:
    """Return the names, with its number from 1 for each passpoint that has none."""
    return np.array([name or str(row) for row, name in enumerate(names, 1)], object)


def from_pixels(
    origin: str, names: Sequence[str], pixels: np.ndarray, target: np.ndarray, crs: str
) -> PasspointList:
    """Return passpoints whose (n, 2) columns and rows become the places where QGIS shows them."""
    source = np.column_stack([pixels[:, 0], 0 - pixels[:, 1], np.full(len(pixels), np.nan)])
    return PasspointList(
        origin, numbered(names), source, target, np.ones(len(names), bool), None, crs
    )
