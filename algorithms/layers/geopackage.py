"""Changes to a GeoPackage that QGIS's writer cannot make."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

from osgeo import gdal, ogr

from ...core.errors import OutputError
from ...core.progress import Progress
from ..framework.destinations import Destination
from .gdal_errors import writing


@contextmanager
def adding_tables(tables: Sequence[Destination], progress: Progress) -> Iterator[None]:
    """Copy staged tables into their one GeoPackage, in a transaction that ends with the block."""
    file, dataset, done = tables[0].final, None, False
    is_new = not (file.exists() and file.stat().st_size)
    try:
        with writing(file):
            if is_new:
                dataset = gdal.GetDriverByName("GPKG").Create(str(file), 0, 0, 0, gdal.GDT_Unknown)
            else:
                flags = gdal.OF_VECTOR | gdal.OF_RASTER | gdal.OF_UPDATE | gdal.OF_VERBOSE_ERROR
                dataset = gdal.OpenEx(str(file), flags, ["GPKG"])
        with writing(file):
            dataset.StartTransaction()
        for table in tables:
            with writing(file):
                _copy(table, dataset, progress)
        yield
        with writing(file):
            dataset.CommitTransaction()
        done = True
    finally:
        with suppress(OutputError), writing(file):
            if dataset is not None and not done:
                # On closing, GDAL still tries the writes that it had put off, such as the spatial
                # index. In this dialect it does none of them before the statement.
                dataset.ExecuteSQL("PRAGMA query_only = 1", dialect="DEBUG")
                dataset.RollbackTransaction()
        with suppress(OutputError), writing(file):
            dataset = None
        if is_new and not done:
            file.unlink(missing_ok=True)


def _copy(table: Destination, dataset: gdal.Dataset, progress: Progress) -> None:
    """Stop at GDAL's first error. `VectorTranslate` would end the transaction."""
    staged = target = None
    try:
        staged = gdal.OpenEx(str(table.staged), gdal.OF_VECTOR)
        source = staged.GetLayer(0)
        if table.appends:
            target = dataset.GetLayerByName(table.table)
        else:
            form = (source.GetSpatialRef(), source.GetGeomType(), ["OVERWRITE=YES"])
            target = dataset.CreateLayer(table.table, *form)
            if target is None:
                return
            target.CreateFields(source.schema)
        row = ogr.Feature(target.GetLayerDefn())
        for count, feature in enumerate(source):
            if count % 2000 == 0:
                progress.check()
            row.SetFrom(feature)
            row.SetFID(ogr.NullFID if table.appends else feature.GetFID())
            if target.CreateFeature(row):
                return
        # This builds the spatial index, which would otherwise wait for the end.
        target.SyncToDisk()
    finally:
        # An error's traceback would keep the files open, and Windows could not remove them.
        staged = source = target = dataset = None


def declare_mixed(file: Path, shown: Path) -> None:
    """Declare the only table as one of any geometry, a type for which QGIS writes no Z or M."""
    old = file.replace(file.with_name("one-type.gpkg"))
    with writing(shown):
        gdal.VectorTranslate(str(file), str(old), options="-f GPKG -preserve_fid -nlt GEOMETRY")
    old.unlink()
