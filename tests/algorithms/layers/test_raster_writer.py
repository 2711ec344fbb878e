import numpy as np
import pytest
from helpers import Log, make_layer, read_raster, run, run_and_load
from osgeo import gdal
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsPointXY,
    QgsProcessingException,
    QgsProcessingOutputLayerDefinition,
    QgsProject,
    QgsVectorLayer,
)

from geospline.algorithms.display.styles import band_styler
from geospline.algorithms.framework import parameters as p
from geospline.algorithms.layers.grid import MapGrid
from geospline.algorithms.layers.raster_writer import Band, RasterWriter

PLACE = (500_000.0, 10.0, 0.0, 5_500_000.0, 0.0, -10.0)
ROW, COLUMN = np.indices((300, 600))
FIELD = np.array([np.sin(ROW / 50) + COLUMN / 7, np.where(COLUMN < 9, np.nan, ROW / 3)], np.float32)


@pytest.fixture
def write(probe):
    def write(values=FIELD, start=run, reached=None, **parameters):
        def work(job):
            grid = MapGrid(300, 600, PLACE, QgsCoordinateReferenceSystem("EPSG:32632"))
            bands = [Band(name, "mm/yr") for name in ("ve", "vn", "vu")[: len(values)]]
            more = {} if values.dtype.kind == "f" else {"nodata": None}
            with RasterWriter(job, "OUTPUT", grid, bands, values.dtype, **more) as writer:
                for rows in grid.blocks(4000):
                    writer.write(values[:, rows], rows.start)
                    (reached if reached is not None else []).append(rows)
            styler = band_styler(len(bands), writer.sample(bands[-1].name), "mm/yr")
            job.outputs.style("OUTPUT", "Field", styler)

        return start(probe(lambda: [p.raster_output("OUTPUT", "-", "-")], work), **parameters)

    return write


def structure(path):
    dataset = gdal.Open(str(path))
    return {
        "BLOCK": dataset.GetRasterBand(1).GetBlockSize(),
        **dataset.GetMetadata("IMAGE_STRUCTURE"),
    }


@pytest.mark.parametrize("dtype", ["f4", "f8", "i2", "u1"])
def test_a_geotiff_is_tiled_and_compressed_without_loss(write, tmp_path, dtype):
    values = FIELD if dtype[0] == "f" else np.nan_to_num(FIELD)
    values = np.abs(values).astype(dtype)
    path = write(values, OUTPUT=tmp_path / "a.tif")["OUTPUT"]
    np.testing.assert_array_equal(read_raster(path).values, values)
    assert (structure(path)["BLOCK"], structure(path)["COMPRESSION"]) == ([256, 256], "DEFLATE")
    assert (tmp_path / "a.tif").stat().st_size < values.nbytes / 3
    assert sorted(one.name for one in tmp_path.iterdir()) == ["a.qml", "a.tif"]


@pytest.mark.parametrize("options", ["compress=LZW|TILED=NO", "COMPRESS=LZW TILED=NO"])
def test_creation_options_overrule_the_defaults(write, options):
    found = structure(write(CREATION_OPTIONS=options)["OUTPUT"])
    assert (found["BLOCK"][0], found["COMPRESSION"]) == (600, "LZW")


def test_an_unknown_option_is_named_and_an_impossible_one_fails_before_the_work(write):
    log, reached = Log(), []
    write(log=log, CREATION_OPTIONS="COMPRES=LZW")
    assert len(log.warnings) == 1
    assert "COMPRES" in log.warnings[0]
    for options, message in (("COMPRESS=JPEG", "could not be written"), ("LZW", "cannot be read")):
        with pytest.raises(QgsProcessingException, match=message):
            write(reached=reached, CREATION_OPTIONS=options)
    assert reached == []


def test_a_cog_keeps_values_names_and_units(write, tmp_path):
    path = write(OUTPUT=tmp_path / "a.tif", CREATION_OPTIONS="COG=YES")["OUTPUT"]
    assert (structure(path)["LAYOUT"], structure(path)["COMPRESSION"]) == ("COG", "DEFLATE")
    raster = read_raster(path)
    np.testing.assert_array_equal(raster.values, FIELD)
    assert (raster.names, raster.units, raster.transform) == (["ve", "vn"], ["mm/yr"] * 2, PLACE)


def test_the_cog_format_of_qgis_4_is_obeyed(write, tmp_path, monkeypatch):
    monkeypatch.setattr(
        QgsProcessingOutputLayerDefinition, "format", lambda _: "COG", raising=False
    )
    path = write(OUTPUT=QgsProcessingOutputLayerDefinition(str(tmp_path / "a.tif")))["OUTPUT"]
    assert structure(path)["LAYOUT"] == "COG"


@pytest.mark.parametrize("count", [1, 2])
@pytest.mark.parametrize(("suffix", "form"), [("gpkg", "GPKG:{}:{}"), ("nc", 'NETCDF:"{}":{}')])
def test_a_container_holds_each_band_and_the_styled_one_is_loaded(
    write, tmp_path, suffix, form, count
):
    path = tmp_path / f"größe 1.{suffix}"
    for factor in (5, 1):
        write(factor * FIELD[:count], run_and_load, OUTPUT=path)
    for name, values in zip(("ve1", "vn2") if suffix == "nc" else ("ve", "vn"), FIELD[:count]):
        raster = read_raster(form.format(path, name) if count > 1 else path)
        np.testing.assert_array_equal(raster.values[0], values)
        assert (raster.transform, raster.crs.authid()) == (PLACE, "EPSG:32632")
        assert raster.units == ["mm/yr"]
    (layer,) = QgsProject.instance().mapLayers().values()
    assert layer.renderer().type() == "singlebandpseudocolor"
    shown = layer.dataProvider().sample(QgsPointXY(500_205, 5_499_695), 1)[0]
    assert shown == FIELD[count - 1, 30, 20]


def test_a_picture_in_a_geopackage_is_not_blurred(write, tmp_path):
    picture = np.random.default_rng(0).integers(0, 256, (3, 300, 600), np.uint8)
    path = write(picture, OUTPUT=tmp_path / "a.gpkg")["OUTPUT"]
    np.testing.assert_array_equal(read_raster(path).values[:3], picture)


@pytest.mark.parametrize(("name", "options"), [("a.tif", ""), ("a.tif", "COG=YES"), ("a.gpkg", "")])
def test_the_coordinate_epoch_is_kept(tmp_path, name, options):
    crs = QgsCoordinateReferenceSystem("EPSG:9000")
    crs.setCoordinateEpoch(2015.5)
    places = [(10, 50), (11, 51), (12, 49), (10.5, 48), (13, 52)]
    stations = make_layer(places, ve=[1.0, 2, 3, 5, 8], vn=[2.0, 7, 1, 8, 3])
    stations.setCrs(crs)
    common = {"INPUT": stations, "CELL_SIZE": 0.5, "CREATION_OPTIONS": options}
    surface = run_and_load("interpolatesurface", FIELD="ve", OUTPUT=tmp_path / name, **common)
    assert gdal.Open(str(tmp_path / name)).GetSpatialRef().GetCoordinateEpoch() == 2015.5
    assert surface["OUTPUT"].crs().coordinateEpoch() == 2015.5
    log, arrows = Log(), f"{tmp_path / 'b.gpkg'}|layername=arrows"
    paths = {"OUTPUT": tmp_path / "b.nc", "ARROWS": arrows, "CREATION_OPTIONS": ""}
    run("velocityfield", log, METHOD=3, UNCERTAINTY=False, **{**common, **paths})
    assert QgsVectorLayer(arrows).crs().coordinateEpoch() == 2015.5
    assert "(OUTPUT) does not store the coordinate epoch 2015.5" in log.text
