"""Moving masks and figures between cells, patches, their corners and their quarters."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np


def over_patches(operation: np.ufunc, cells: np.ndarray, spacing: int) -> np.ndarray:
    """Reduce the cells of each patch of a lattice, borders included, to one value."""
    for _ in range(2):
        inner = operation.reduce(cells[:-1].reshape(-1, spacing, cells.shape[1]), axis=1)
        cells = np.ascontiguousarray(operation(inner, cells[spacing::spacing]).T)
    return cells


def around_nodes(operation: np.ufunc, patches: np.ndarray) -> np.ndarray:
    """Reduce the patches that meet at each node to one value."""
    padded = np.concatenate([patches[:1], patches, patches[-1:]])
    return _blocks_of_four(operation, np.hstack([padded[:, :1], padded, padded[:, -1:]]))


def quarters(patches: np.ndarray) -> np.ndarray:
    """Hand the value of each patch down to its four quarters."""
    pairs = np.stack([patches, patches], axis=-1).reshape(len(patches), -1)
    return pairs.repeat(2, axis=0)


def split_patches(changed: Sequence[np.ndarray]) -> list[np.ndarray]:
    """Return, for each level but the last, the patches in which a finer level changes a node."""
    splits: list[np.ndarray] = []
    for nodes in changed[:0:-1]:
        needed = _blocks_of_four(np.logical_or, nodes) | (splits[0] if splits else False)
        needed = needed[::2] | needed[1::2]
        splits.insert(0, needed[:, ::2] | needed[:, 1::2])
    return splits


def leaf_masks(splits: Sequence[np.ndarray], roots: tuple[int, int]) -> list[np.ndarray]:
    """Return the leaves of each level, given which patches are quartered."""
    masks = [np.ones(roots, bool)]
    for split in splits:
        masks[-1] &= ~split
        masks.append(quarters(split))
    return masks


def _blocks_of_four(operation: np.ufunc, values: np.ndarray) -> np.ndarray:
    pairs = operation(values[:-1], values[1:])
    return operation(pairs[:, :-1], pairs[:, 1:])
