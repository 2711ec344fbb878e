"""What a fitted surface has to say about itself, for the log."""

from __future__ import annotations

from ...core.interpolation.surface import Surface
from ...core.progress import Progress


def log_surface(surface: Surface, progress: Progress) -> None:
    """Log the method's choices, and the table of lattice size against largest deviation."""
    for message in surface.description:
        progress.note(message)
    for level in surface.levels:
        progress.info(
            "Level {level}: grid {columns} × {rows}, largest deviation {deviation:.4g}.",
            level=level.level,
            columns=level.columns,
            rows=level.rows,
            deviation=level.largest_deviation,
        )
