"""The rules of Windows and of the macOS installers, imposed on Linux."""

import errno
import os
import pathlib
import sys
import tempfile
from pathlib import Path

from osgeo import gdal, ogr, osr

# What the Python API of GDAL 3.6 has and that of 3.3.2 lacks, but for constants of capabilities
# and the multidimensional classes. Anything later fails on Debian 12 by itself.
NEWER_THAN_GDAL_3_3 = {
    gdal: "GetThreadLocalConfigOption SetThreadLocalConfigOption SetPathSpecificOption "
    "GetPathSpecificOption ClearPathSpecificOptions SetCredential GetCredential ClearCredentials "
    "AbortPendingUploads EscapeBinary GetNumCPUs GetUsablePhysicalRAM DataTypeUnion Relationship "
    "GDT_Int64 GDT_UInt64",
    gdal.Dataset: "IsLayerPrivate GetFieldDomainNames DeleteFieldDomain UpdateFieldDomain "
    "GetRelationshipNames GetRelationship AddRelationship DeleteRelationship UpdateRelationship",
    gdal.Band: "GetNoDataValueAsInt64 GetNoDataValueAsUInt64 SetNoDataValueAsInt64 "
    "SetNoDataValueAsUInt64 IsMaskBand",
    ogr: "GetGEOSVersionMajor GetGEOSVersionMinor GetGEOSVersionMicro",
    ogr.Layer: "UpsertFeature AlterGeomFieldDefn GetGeometryTypes GetArrowStream "
    "GetArrowStreamAsPyArrow GetArrowStreamAsNumPy",
    ogr.Geometry: "ConcaveHull",
    osr: "GetPROJEnableNetwork SetPROJEnableNetwork",
    osr.SpatialReference: "GetCoordinateEpoch SetCoordinateEpoch IsDynamic StripVertical",
    osr.CoordinateTransformation: "GetInverse TransformBounds",
}


def impose_gdal_3_3(monkeypatch):
    """Hide the newer names from the plugin. GDAL's own Python code still needs them."""
    for owner, text in NEWER_THAN_GDAL_3_3.items():
        for name in text.split():
            if isinstance(owner, type) and name in vars(owner):
                monkeypatch.setattr(owner, name, _Hidden(vars(owner)[name], name))
    for module in (gdal, ogr, osr):
        monkeypatch.setattr(module, "__class__", _OldModule)


def _asked_by_plugin():
    return sys._getframe(2).f_globals.get("__name__", "").startswith("geospline.")


class _Hidden:
    def __init__(self, member, name):
        self.member, self.name = member, name

    def __get__(self, instance, owner):
        if _asked_by_plugin():
            raise AttributeError(f"GDAL 3.3 has no {self.name}")
        return self.member.__get__(instance, owner)


class _OldModule(type(gdal)):
    def __getattribute__(self, name):
        if name in NEWER_THAN_GDAL_3_3[self].split() and _asked_by_plugin():
            raise AttributeError(f"GDAL 3.3 has no {name}")
        return super().__getattribute__(name)


def impose_windows(monkeypatch):
    """Respell paths, lock open files, and bar the temporary folders that only their owner reads."""
    spell = pathlib.PurePath.__str__

    def respelled(path):
        # As `C:\a` is to `C:/a`: another name of the same file.
        text = spell(path)
        return f"/.{text}" if text.startswith("/") and _asked_by_plugin() else text

    monkeypatch.setattr(pathlib.PurePath, "__str__", respelled)
    for name in ("replace", "rename", "unlink", "remove"):
        monkeypatch.setattr(os, name, _refusing_open_files(getattr(os, name)))
    make_folder = tempfile.mkdtemp

    def private_folder(suffix=None, prefix=None, dir=None):
        assert dir is None or not _asked_by_plugin(), "files from this folder would stay private"
        return make_folder(suffix, prefix, dir)

    monkeypatch.setattr(tempfile, "mkdtemp", private_folder)


def open_files():
    links = (os.path.realpath(link) for link in Path("/proc/self/fd").iterdir())
    return {link for link in links if os.path.isfile(link)}


def _refusing_open_files(function):
    def refusing(*paths, **options):
        folder = options.get("dir_fd")
        base = os.getcwd() if folder is None else os.readlink(f"/proc/self/fd/{folder}")
        for path in (os.path.realpath(os.path.join(base, os.fsdecode(one))) for one in paths):
            if any(file == path or file.startswith(path + "/") for file in open_files()):
                raise PermissionError(errno.EACCES, "The file is used by another process", path)
        return function(*paths, **options)

    return refusing
