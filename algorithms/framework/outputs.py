"""All-or-nothing outputs: files are written in a hidden folder and moved into place at the end."""

from __future__ import annotations

import os
import re
import shutil
from collections.abc import Iterable, Mapping, Sequence
from contextlib import AbstractContextManager, ExitStack
from pathlib import Path
from typing import Any, Callable

from qgis.core import (
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingOutputLayerDefinition,
    QgsProperty,
    QgsVectorFileWriter,
    QgsVectorLayer,
)

from ...core.errors import OutputError
from ...core.progress import Progress
from .destinations import Destination, hidden_folder, is_held_open, split_table, unwritable
from .input_files import InputFiles, layer_table
from .loading import Look, Styler, load_on_completion, present
from .open_layers import layers_showing, released, with_layers

# Providers' destinations such as "memory:" or "ogr:dbname=…", as opposed to "C:\…".
_PROVIDER = re.compile(r"([A-Za-z_]{2,}):")

AddTables = Callable[[Sequence[Destination], Progress], AbstractContextManager[None]]


class Outputs(ExitStack):
    """The destinations of one run.

    Entering checks them all, before any work is done. Leaving without `commit` removes
    whatever was written. The writer of a GeoPackage's table sets `add_tables`.
    """

    add_tables: AddTables

    def __init__(
        self,
        algorithm: QgsProcessingAlgorithm,
        parameters: dict[str, Any],
        context: QgsProcessingContext,
        progress: Progress,
    ) -> None:
        super().__init__()
        self._algorithm = algorithm
        self._parameters = parameters
        self._context = context
        self._progress = progress
        self._inputs = InputFiles()
        self._requested: dict[str, str] = {}
        self._files: dict[str, Destination] = {}
        self._results: dict[str, str] = {}
        self._looks: dict[str, Look] = {}
        self._parts: dict[str, Sequence[str]] = {}
        self._tables: list[tuple[str, str, str]] = []

    def __enter__(self) -> Outputs:
        self._inputs.add_parameters(self._algorithm, self._parameters, self._context)
        with ExitStack() as failure:
            failure.callback(self.close)
            for definition in self._algorithm.destinationParameterDefinitions():
                self._plan(definition)
            failure.pop_all()
        return self

    def wanted(self, name: str) -> bool:
        """Tell whether the user asked for this output."""
        return name in self._requested

    def is_file(self, name: str) -> bool:
        """Tell a file or a GeoPackage's table from a memory layer or a table in a database."""
        return name in self._files

    def destination(self, name: str) -> Destination:
        return self._files[name]

    def provider(self, name: str) -> str:
        """Return who writes an output that is no file, such as "memory" or "postgres"."""
        if self._requested[name] == "TEMPORARY_OUTPUT":
            return "memory"
        return match[1] if (match := _PROVIDER.match(self._requested[name])) else "ogr"

    def path(self, name: str) -> Path:
        """Return where to write a file output. Files written beside it move with it."""
        return self._files[name].staged

    def final_path(self, name: str) -> Path:
        """Return where a file output ends up, for messages."""
        return self._files[name].final

    def folder(self, name: str) -> Path:
        """Create a folder output. It is written in place, so that a killed run can be resumed."""
        path = self._resolve(self._algorithm.parameterDefinition(name))
        try:
            path.mkdir(parents=True, exist_ok=True)
            hidden_folder(path).rmdir()
        except OSError as error:
            raise unwritable(name, path, error) from error
        self._requested[name] = self._results[name] = path.as_posix()
        return path

    def protect(self, paths: Iterable[str | Path]) -> None:
        """Name further input files, such as a mosaic's tiles, that no output may replace."""
        for path in paths:
            self._inputs.add(Path(path))
        for file in self._files.values():
            self._inputs.refuse(file.final, file.table)

    def set_layer(self, name: str, identifier: str) -> None:
        """Record the layer that QGIS made for an output that is no file."""
        self._results[name] = identifier

    def set_parts(self, name: str, sources: Sequence[str]) -> None:
        """Record the sources of a raster's bands, if its format keeps them apart."""
        self._parts[name] = sources

    def style(
        self, name: str, title: str, styler: Styler | None = None, mesh: bool = False
    ) -> None:
        """Name and style an output. `styler` gets the layer later, on the main thread."""
        self._looks[name] = Look(title, styler, mesh)

    def load_tables(self, name: str, titles: Mapping[str, str]) -> None:
        """Have these tables of a GeoPackage output loaded, the first on top."""
        self._tables += [(name, table, title) for table, title in titles.items()]

    def commit(self) -> dict[str, str | None]:
        """Put every result in place, and return the outputs as Processing expects them."""
        written = {name: file for name, file in self._files.items() if file.staged.exists()}
        self._results.update({name: file.source for name, file in written.items()})
        self._put_in_place(written)
        for name in self._files:
            self._rename_pending(name, self._layer_source(name) if name in written else None)
        for rank, (name, table, title) in enumerate(reversed(self._tables), 1):
            source = f"{self._results[name]}|layername={table}"
            load_on_completion(name, source, Look(title), rank, self._context)
        for name in self._results:
            definition = self._algorithm.parameterDefinition(name)
            look = self._looks.get(name, Look(definition.description()))
            look = look.named_by_user(self._parameters.get(name), self._requested[name])
            present(definition, self._layer_source(name), look, self._context, self._progress)
        return {name: self._results.get(name) for name in self._requested}

    def _put_in_place(self, written: dict[str, Destination]) -> None:
        shown = {name: layers_showing(file, self._context) for name, file in written.items()}
        layers = [layer for some in shown.values() for layer in some]
        containers: dict[Path, list[Destination]] = {}
        for file in written.values():
            if file.table:
                containers.setdefault(file.final, []).append(file)

        def finish() -> None:
            with released(layers), ExitStack() as undo:
                folders = self._swap([file for file in written.values() if not file.table], undo)
                transactions.close()
                undo.pop_all()
            for folder in folders:
                self.callback(shutil.rmtree, folder, ignore_errors=True)
            for name in shown.keys() & self._looks.keys():
                others = set(self._parts.get(name, ())) - {self._layer_source(name)}
                if not written[name].appends:
                    self._looks[name].renew([o for o in shown[name] if o.source() not in others])

        with ExitStack() as transactions:
            for tables in containers.values():
                transactions.enter_context(self.add_tables(tables, self._progress))
            with_layers(layers, finish)

    def _layer_source(self, name: str) -> str:
        """Return what QGIS is to load: the result, or the band that is styled if it is apart."""
        if parts := self._parts.get(name):
            styler = self._looks[name].styler if name in self._looks else None
            return parts[getattr(styler, "band", 1) - 1]
        return self._results[name]

    def _plan(self, definition: Any) -> None:
        name, value = definition.name(), self._parameters.get(definition.name())
        requested = _as_text(value, self._context)
        if not requested:
            return
        self._requested[name] = requested
        if definition.type() == "folderDestination":
            return
        appends = isinstance(value, QgsProcessingOutputLayerDefinition) and value.useRemapping()
        is_sink = definition.type() == "sink"
        file, table = (split_table(requested) if is_sink else None) or (requested, None)
        if appends and not table and file.lower().endswith(".gpkg"):
            table = layer_table(QgsVectorLayer(file))
        if table or appends:
            self._inputs.refuse(Path(file), table)
        if table and file.lower().endswith(".gpkg"):
            self._resolve(definition)
            self._stage(name, Path(os.path.abspath(file)), table, appends)
        elif not (is_sink and (table or appends or _is_left_to_qgis(requested))):
            final = self._resolve(definition)
            known = not is_sink or QgsVectorFileWriter.driverForExtension(final.suffix.lower())
            if not (final.suffix and known):
                final = final.with_name(f"{final.name}.{definition.defaultFileExtension()}")
            self._stage(name, final)

    def _stage(
        self, name: str, final: Path, table: str | None = None, appends: bool = False
    ) -> None:
        try:
            self._inputs.refuse(final, table)
            folder = hidden_folder(final.parent)
            self.callback(shutil.rmtree, folder, ignore_errors=True)
            file = Destination(final, folder / final.name, table, appends)
            if final.is_dir() or any(map(file.collides, self._files.values())):
                raise OutputError(
                    "{name}: '{path}' is a folder or is used for another output. "
                    "Give each output a file name of its own.",
                    name=name,
                    path=final,
                )
            # The longest name that GDAL or SQLite will need.
            trial = folder / f"{final.name}.aux.xml"
            trial.touch()
            trial.unlink()
            if final.exists():
                self._check_replaceable(file)
                final.open("r+b").close()
        except OSError as error:
            raise unwritable(name, final, error) from error
        self._files[name] = file

    def _check_replaceable(self, file: Destination) -> None:
        layers = layers_showing(file, self._context)
        for layer in layers:
            if layer.isEditable():
                raise OutputError(
                    "The layer '{layer}' shows '{path}' and is being edited. "
                    "Stop editing it, or choose another name.",
                    layer=layer.name(),
                    path=file.final,
                )

        def check() -> None:
            with released(layers, replacing=False):
                if is_held_open(file.final):
                    raise _held_open(file.final)

        if not file.table and is_held_open(file.final):
            with_layers(layers, check)

    def _resolve(self, definition: Any) -> Path:
        """Let QGIS name a temporary file, and note whether the result is to be loaded."""
        arguments = (self._parameters, definition.name(), self._context)
        if definition.type() in ("fileDestination", "folderDestination"):
            return Path(os.path.abspath(self._algorithm.parameterAsFileOutput(*arguments)))
        self._requested[definition.name()] = self._algorithm.parameterAsOutputLayer(*arguments)
        return Path(os.path.abspath(self._requested[definition.name()]))

    def _rename_pending(self, name: str, result: str | None) -> None:
        """Have QGIS load an output by the name that it got, or not at all if it was not written."""
        pending = self._context.layersToLoadOnCompletion()
        if result != self._requested[name] and self._requested[name] in pending:
            details = pending.pop(self._requested[name])
            self._context.setLayersToLoadOnCompletion(
                {**pending, result: details} if result else pending
            )

    def _swap(self, files: list[Destination], undo: ExitStack) -> list[Path]:
        """Set the old files aside, in the folders returned, and move the new ones in."""
        folders = []
        for file in files:
            moves = file.moves()
            olds = dict.fromkeys([*(target for _, target in moves), *file.stale()])
            folders.append(aside := hidden_folder(file.final.parent))
            undo.callback(aside.rmdir)
            for _, target in moves:
                self._inputs.refuse(target)
            for source, target in [(o, aside / o.name) for o in olds if os.path.isfile(o)] + moves:
                try:
                    os.replace(source, target)
                except PermissionError as error:
                    raise _held_open(file.final.with_name(source.name)) from error
                undo.callback(os.replace, target, source)
        return folders


def _as_text(value: Any, context: QgsProcessingContext) -> str:
    if isinstance(value, QgsProcessingOutputLayerDefinition):
        value = value.sink
    if isinstance(value, QgsProperty):
        return value.valueAsString(context.expressionContext(), "")[0]
    return value if isinstance(value, str) else ""


def _is_left_to_qgis(requested: str) -> bool:
    return requested == "TEMPORARY_OUTPUT" or bool(_PROVIDER.match(requested))


def _held_open(path: Path) -> OutputError:
    return OutputError(
        "'{path}' cannot be replaced, because it is open in another program or protected. "
        "Close it there, or choose another name.",
        path=path,
    )
