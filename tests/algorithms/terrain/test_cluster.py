"""A real cluster of processes on loopback, whose workers cannot import QGIS."""

import json
import socket
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import pytest
from dem_cases import hills, rugged, with_voids
from helpers import Log, make_raster, run
from osgeo import gdal
from qgis.core import QgsProcessingException, QgsRasterLayer
from tile_checks import files_of

from geospline import core
from geospline.algorithms.terrain.steps import scheduler
from geospline.core.terrain import cluster_thinning

distributed = pytest.importorskip("distributed")

UTM = (412_345.678, 2.5, 0, 5_612_345.678, 0, -2.5)
LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
START = """
import sys
sys.modules["qgis"] = sys.modules["PyQt5"] = None
sys.path.append({scripts!r})
from checkout import import_plugin
import_plugin()
from distributed.cli.dask_{role} import main
main()
"""


class LoopbackCluster:
    def __init__(self, folder):
        self.folder, self.processes = folder, []

    def start_scheduler(self):
        self.start("scheduler", "--port", "0", "--scheduler-file", "scheduler.json")
        file, end = self.folder / "scheduler.json", time.monotonic() + 120
        while not (file.exists() and file.read_text().endswith("}")):
            assert time.monotonic() < end
            time.sleep(0.1)
        self.address = json.loads(file.read_text())["address"]

    def start(self, role, *options):
        code = START.format(scripts=str(Path(__file__).parents[3] / "scripts"), role=role)
        command = [sys.executable, "-c", code, *LOOPBACK, *options]
        self.processes.append(subprocess.Popen(command, cwd=self.folder, stderr=subprocess.DEVNULL))

    def grow_to(self, count):
        for _ in range(count - len(self.client.nthreads())):
            self.start("worker", self.address, "--no-nanny", "--nthreads", "1")
        self.client.wait_for_workers(count, timeout=120)


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    running = LoopbackCluster(tmp_path_factory.mktemp("cluster"))
    try:
        running.start_scheduler()
        with distributed.Client(
            running.address, timeout=60, set_as_default=False
        ) as running.client:
            running.grow_to(2)
            yield running
    finally:
        for process in running.processes:
            process.kill()
            process.wait()


@pytest.fixture
def dem(tmp_path, monkeypatch):
    """Two rows of three tiles in two runs, with voids and an undeclared code."""
    monkeypatch.setattr(cluster_thinning, "RUN", 2)
    heights = with_voids(hills(*np.indices((530, 1040)))[0]).astype(np.float32)
    heights[520:, 1000:] = -9999
    return make_raster(tmp_path / "dem.tif", heights, UTM, nodata=np.nan)


def test_thindem_gives_the_same_file_and_the_same_warning(tmp_path, cluster, dem):
    logs = Log(), Log()
    for log, name, address in zip(logs, "ab", (None, cluster.address)):
        run(
            "thindem",
            log,
            INPUT=dem,
            TOLERANCE=0.5,
            SCHEDULER=address,
            OUTPUT=tmp_path / f"{name}.patches",
        )
    assert (tmp_path / "a.patches").read_bytes() == (tmp_path / "b.patches").read_bytes()
    assert logs[0].warnings == logs[1].warnings and "-9999" in logs[1].warnings[0]
    assert "2 worker(s)" in logs[1].text


def test_the_library_takes_a_client(tmp_path, cluster):
    heights = rugged(20, 600)
    core.thin(heights, tmp_path / "a", 2)
    core.thin(heights, tmp_path / "b", 2, client=cluster.client)
    assert (tmp_path / "a").read_bytes() == (tmp_path / "b").read_bytes()
    with pytest.raises(core.InputError, match="must be a Client"):
        core.thin(heights, tmp_path / "b", 2, client=cluster.address)


def test_cancelling_leaves_no_file_and_no_tasks(tmp_path, cluster, dem):
    job = {"INPUT": dem, "TOLERANCE": 0.5, "SCHEDULER": cluster.address}
    with pytest.raises(QgsProcessingException, match="Cancelled"):
        run("thindem", Log(cancel_at=20), **job, OUTPUT=tmp_path / "a.patches")
    assert [path.name for path in tmp_path.iterdir()] == ["dem.tif"]
    end = time.monotonic() + 60
    while cluster.client.run_on_scheduler(lambda dask_scheduler: len(dask_scheduler.tasks)):
        assert time.monotonic() < end
        time.sleep(0.1)


def test_a_worker_without_the_file_is_named(cluster):
    path = make_raster("/vsimem/only here.tif", rugged(9, 9), UTM)
    with pytest.raises(QgsProcessingException, match=r"127\.0\.0\.1.* cannot read the DEM"):
        run("thindem", INPUT=QgsRasterLayer(path), TOLERANCE=1, SCHEDULER=cluster.address)
    gdal.Unlink(path)


def test_a_worker_with_another_version_is_named(cluster, dem):
    def pretend(version):
        import geospline

        geospline.__version__ = version

    worker = min(cluster.client.nthreads())
    cluster.client.run(pretend, "0.0.1", workers=[worker])
    try:
        with pytest.raises(QgsProcessingException, match=f"{worker} has GeoSpline 0.0.1"):
            run("thindem", INPUT=dem, TOLERANCE=1, SCHEDULER=cluster.address)
    finally:
        cluster.client.run(pretend, sys.modules["geospline"].__version__, workers=[worker])


def test_tiles_are_the_same_although_a_worker_is_killed(tmp_path, cluster):
    place = (100_000, 5000, 0, 50_000, 0, -5000)
    job = {
        "INPUT": make_raster(tmp_path / "a.tif", rugged(20, 160), place, "EPSG:32631"),
        "TOLERANCE": 9,
    }
    run("terraintiles", **job, VERTICAL_CRS="EPSG:5773", OUTPUT=tmp_path / "a")
    log = Log()
    log.progressChanged.connect(lambda done: cluster.processes[-1].kill() if done > 0 else None)
    run(
        "terraintiles",
        log,
        **job,
        VERTICAL_CRS="EPSG:5773",
        SCHEDULER=cluster.address,
        OUTPUT=tmp_path / "b",
    )
    assert len(cluster.client.nthreads()) == 1
    assert files_of(tmp_path / "a") == files_of(tmp_path / "b")
    cluster.grow_to(2)


def test_a_closed_port_and_a_missing_dask_are_told_apart(tmp_path, monkeypatch):
    monkeypatch.setattr(scheduler, "CONNECT_SECONDS", 1)
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        job = {"INPUT": make_raster(tmp_path / "a.tif", rugged(9, 9), UTM), "TOLERANCE": 1}
        job["SCHEDULER"] = f"tcp://127.0.0.1:{closed.getsockname()[1]}"
        with pytest.raises(QgsProcessingException, match="No Dask scheduler answers"):
            run("thindem", **job)
        monkeypatch.setitem(sys.modules, "distributed", None)
        with pytest.raises(QgsProcessingException, match="pip install distributed"):
            run("terraintiles", **job)


def test_a_scheduler_that_is_lost_ends_the_run_with_an_error(tmp_path, cluster, dem):
    """This comes last, since it ends the cluster."""
    log, job = Log(), {"INPUT": dem, "TOLERANCE": 0.5, "SCHEDULER": cluster.address}
    log.progressChanged.connect(lambda done: cluster.processes[0].kill() if done > 20 else None)
    with pytest.raises(QgsProcessingException, match="connection to the cluster was lost"):
        run("thindem", log, **job, OUTPUT=tmp_path / "a.patches")
    assert [path.name for path in tmp_path.iterdir()] == ["dem.tif"]
