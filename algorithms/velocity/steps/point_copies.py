"""The former name of `copy_with_columns`."""

from ...layers.layer_copy import copy_with_columns as write_point_copies  # noqa: F401
