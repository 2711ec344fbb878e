"""All-or-nothing outputs: files are written in a hidden folder and moved into place at the end."""

from __future__ import annotations

import os
import re
import shutil
import tempfile
from collections.abc import Iterable
from contextlib import ExitStack
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingOutputLayerDefinition,
    QgsProperty,
)

from ...core.errors import OutputError
from ...core.progress import Progress
from .input_files import InputFiles
from .loading import Look, Styler, present

# Providers' destinations such as "memory:" or "ogr:dbname=…", as opposed to "C:\…".
_PROVIDER = re.compile(r"[A-Za-z_]{2,}:")
# Statistics, overviews and indexes that would describe the file that was replaced.
_STALE_ENDINGS = (".aux.xml", ".ovr", ".msk", "-wal", "-shm")
_STALE_SHAPEFILE_PARTS = (".qix", ".sbn", ".sbx", ".prj", ".qpj")


@dataclass(frozen=True)
class _File:
    final: Path
    staged: Path


class Outputs:
    """The destinations of one run.

    Entering checks them all, before any work is done. Leaving without `commit` removes
    whatever was written.
    """

    def __init__(
        self,
        algorithm: QgsProcessingAlgorithm,
        parameters: dict[str, Any],
        context: QgsProcessingContext,
        progress: Progress,
    ) -> None:
        self._algorithm = algorithm
        self._parameters = parameters
        self._context = context
        self._progress = progress
        self._inputs = InputFiles()
        self._files: dict[str, _File] = {}
        self._elsewhere: dict[str, str] = {}
        self._looks: dict[str, Look] = {}
        self._cleanup = ExitStack()

    def __enter__(self) -> Outputs:
        self._inputs.add_parameters(self._algorithm, self._parameters, self._context)
        with ExitStack() as stack:
            for definition in self._algorithm.destinationParameterDefinitions():
                self._plan(definition, stack)
            self._cleanup = stack.pop_all()
        return self

    def __exit__(self, *exception: object) -> None:
        self._cleanup.close()

    def wanted(self, name: str) -> bool:
        """Tell whether the user asked for this output."""
        return name in self._files or name in self._elsewhere

    def is_file(self, name: str) -> bool:
        """Tell a file of its own from a memory layer or a table in a database."""
        return name in self._files

    def path(self, name: str) -> Path:
        """Return where to write a file output. Files written beside it move with it."""
        return self._files[name].staged

    def final_path(self, name: str) -> Path:
        """Return where a file output ends up, for messages."""
        return self._files[name].final

    def protect(self, paths: Iterable[str | Path]) -> None:
        """Name further input files, such as a mosaic's tiles, that no output may replace."""
        for path in paths:
            self._inputs.add(Path(path))
        for file in self._files.values():
            self._inputs.refuse_file(file.final)

    def set_layer(self, name: str, identifier: str) -> None:
        """Record the layer that QGIS made for an output that is no file of its own."""
        self._elsewhere[name] = identifier

    def style(
        self, name: str, title: str, styler: Styler | None = None, mesh: bool = False
    ) -> None:
        """Name and style an output. `styler` gets the layer later, on the main thread."""
        self._looks[name] = Look(title, styler, mesh)

    def commit(self) -> dict[str, str]:
        """Move every file into place, and return the outputs as Processing expects them."""
        written = {name: file for name, file in self._files.items() if file.staged.exists()}
        moves = [
            (part, file.final.with_name(part.name))
            for file in written.values()
            for part in sorted(file.staged.parent.iterdir())
        ]
        for _, target in moves:
            self._inputs.refuse_file(target)
        self._swap(moves, [stale for file in written.values() for stale in _stale(file.final)])
        self._forget([file for name, file in self._files.items() if name not in written])
        results = {**self._elsewhere, **{name: str(file.final) for name, file in written.items()}}
        for name, look in self._looks.items():
            if name in results:
                kind = self._algorithm.parameterDefinition(name).type()
                present(name, results[name], kind, look, self._context, self._progress)
        return results

    def _plan(self, definition: Any, stack: ExitStack) -> None:
        name = definition.name()
        value = self._parameters.get(name)
        requested = _as_text(value, self._context)
        if not requested:
            return
        if definition.type() == "sink" and _is_left_to_qgis(requested, value):
            self._inputs.refuse_table(requested)
            self._elsewhere[name] = requested
            return
        final = Path(os.path.abspath(self._resolve(definition)))
        if not final.suffix:
            final = final.with_suffix("." + definition.defaultFileExtension())
        self._inputs.refuse_file(final)
        if final.is_dir() or any(final == file.final for file in self._files.values()):
            raise OutputError(
                "{name}: '{path}' is a folder or is used for another output. "
                "Give each output a file name of its own.",
                name=name,
                path=final,
            )
        try:
            if final.exists():
                final.open("r+b").close()
            folder = tempfile.mkdtemp(prefix=".geospline-", dir=final.parent)
        except OSError as error:
            raise OutputError(
                "{name}: '{path}' cannot be written ({cause}). "
                "Choose a folder that exists and that you may write to.",
                name=name,
                path=final,
                cause=error.strerror,
            ) from error
        stack.callback(shutil.rmtree, folder, ignore_errors=True)
        self._files[name] = _File(final, Path(folder) / final.name)
        self._rename_pending(requested, str(final))

    def _resolve(self, definition: Any) -> str:
        """Let QGIS name a temporary file, and note whether the result is to be loaded."""
        arguments = (self._parameters, definition.name(), self._context)
        if definition.type() == "fileDestination":
            return self._algorithm.parameterAsFileOutput(*arguments)
        return self._algorithm.parameterAsOutputLayer(*arguments)

    def _rename_pending(self, requested: str, final: str) -> None:
        pending = self._context.layersToLoadOnCompletion()
        if requested != final and requested in pending:
            pending[final] = pending.pop(requested)
            self._context.setLayersToLoadOnCompletion(pending)

    def _forget(self, unwritten: list[_File]) -> None:
        """Keep QGIS from loading outputs that the run had no reason to write."""
        if unwritten:
            pending = self._context.layersToLoadOnCompletion()
            for file in unwritten:
                pending.pop(str(file.final), None)
            self._context.setLayersToLoadOnCompletion(pending)

    def _swap(self, moves: list[tuple[Path, Path]], stale: list[Path]) -> None:
        """Set the old files aside, then move the new ones in. A failure puts everything back."""
        with ExitStack() as undo:
            for old in dict.fromkeys([*(target for _, target in moves), *stale]):
                if old.is_file():
                    folder = Path(tempfile.mkdtemp(prefix=".geospline-", dir=old.parent))
                    self._cleanup.callback(shutil.rmtree, folder, ignore_errors=True)
                    os.replace(old, folder / old.name)
                    undo.callback(os.replace, folder / old.name, old)
            for part, target in moves:
                os.replace(part, target)
                undo.callback(os.replace, target, part)
            undo.pop_all()


def _as_text(value: Any, context: QgsProcessingContext) -> str:
    if isinstance(value, QgsProcessingOutputLayerDefinition):
        value = value.sink
    if isinstance(value, QgsProperty):
        return value.valueAsString(context.expressionContext(), "")[0]
    return value if isinstance(value, str) else ""


def _is_left_to_qgis(requested: str, value: object) -> bool:
    appends = isinstance(value, QgsProcessingOutputLayerDefinition) and value.useRemapping()
    special = requested == "TEMPORARY_OUTPUT" or "|" in requested
    return appends or special or bool(_PROVIDER.match(requested))


def _stale(final: Path) -> list[Path]:
    paths = [final.with_name(final.name + ending) for ending in _STALE_ENDINGS]
    if final.suffix.lower() == ".shp":
        paths += [final.with_suffix(suffix) for suffix in _STALE_SHAPEFILE_PARTS]
    return paths
