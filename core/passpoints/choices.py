"""The transformations and interpolations on offer. Dialogs list them, so this needs no numpy."""

from __future__ import annotations

from enum import IntEnum

from ..interpolation.catalogue import method_label
from ..messages import Message


class Transform(IntEnum):
    """The kinds of transformation, numbered as the parameter TRANSFORM.

    Examples
    --------
    >>> from geospline import core
    >>> core.Transform(4).name, core.Transform.AFFINE.least_points
    ('AFFINE', 3)
    """

    HELMERT = 0
    NONE = 1
    TRANSLATION = 2
    RIGID = 3
    AFFINE = 4
    PROJECTIVE = 5
    POLYNOMIAL_2 = 6
    POLYNOMIAL_3 = 7

    @property
    def least_points(self) -> int:
        """The number of distinct passpoints that determine it."""
        return (2, 0, 1, 2, 3, 4, 6, 10)[self]

    @property
    def linear(self) -> bool:
        """Whether one matrix holds everywhere."""
        return self <= Transform.AFFINE

    @property
    def label(self) -> Message:
        """Its name for users."""
        return (
            Message("Helmert (shift, rotation, scale)"),
            Message("No transformation"),
            Message("Translation (shift)"),
            Message("Rigid (shift, rotation)"),
            Message("Affine (six parameters)"),
            Message("Projective (eight parameters)"),
            Message("Polynomial of order 2"),
            Message("Polynomial of order 3"),
        )[self]


class ResidualMethod(IntEnum):
    """How the residuals of the transformation are spread between the passpoints.

    They are numbered as the parameter METHOD.

    Examples
    --------
    >>> from geospline import core
    >>> core.ResidualMethod.TRIANGLES.exact, core.ResidualMethod.BSPLINE.exact
    (True, False)
    """

    MODIFIED_SHEPARD = 0
    ALGLIB_SHEPARD = 1
    RADIUS_SHEPARD = 2
    ORIGINAL_SHEPARD = 3
    THIN_PLATE = 4
    BSPLINE = 5
    COLLOCATION = 6
    TRIANGLES = 7
    AUTOMATIC = 8
    NONE = 9

    @property
    def key(self) -> str:
        """Its name in the catalogue of methods."""
        keys = "shepard alglib radius original thinplate bspline collocation triangles automatic"
        return (*keys.split(), "none")[self]

    @property
    def label(self) -> Message:
        """Its name for users."""
        return Message("No residual correction") if self.key == "none" else method_label(self.key)

    @property
    def exact(self) -> bool:
        """Whether it is meant to bring each passpoint onto its target."""
        return self not in (ResidualMethod.BSPLINE, ResidualMethod.COLLOCATION, ResidualMethod.NONE)
