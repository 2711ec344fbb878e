"""The steps of each page in docs/tutorials."""

from __future__ import annotations

from desktop_user import DesktopUser, layer, wait
from qgis.core import QgsProject

from geospline.algorithms.desktop.samples import sample_folder


def velocity(user: DesktopUser) -> None:
    user.sample("strain from GNSS stations")
    user.picture_of_dialog("velocity-dialog")
    user.run()
    user.picture_of_map("strain", "Principal strain rates", "Strain rate")
    user.tool("Velocity field")
    user.fill({"Stations": layer("stations")})
    user.run()
    user.picture_of_map("velocity", "Velocity arrows", "Velocity field")


def line_of_sight(user: DesktopUser) -> None:
    user.sample("velocities from InSAR")
    # The picture is not to show this machine's folders.
    user.fill({"Folder of tracks": "samples/tracks"})
    user.picture_of_dialog("insar-dialog")
    user.fill({"Folder of tracks": str(sample_folder() / "tracks")})
    user.run()
    user.picture_of_map("insar", "Velocity arrows", "Velocity field")
    assert layer("Velocity field").styleManager().setCurrentStyle("Up velocity")


def surfaces(user: DesktopUser) -> None:
    user.sample("a surface from points")
    user.picture_of_dialog("surfaces-dialog")
    user.fill({"Sigma field": "su", "Compute standard deviations": True})
    user.run()
    assert layer("vu").bandCount() == 2
    user.picture_of_map("surfaces", "vu")


def passpoints(user: DesktopUser) -> None:
    user.sample("fit a cadastre to passpoints")
    user.picture_of_dialog("passpoints-dialog")
    user.run()
    QgsProject.instance().removeMapLayer(layer("Passpoint residuals"))
    user.tool("Import passpoints")
    file = str(sample_folder() / "passpoints_blunder.csv")
    user.fill({"Passpoints, or the source list": file, "Source CRS": "EPSG:25832"})
    user.run()
    user.tool("Passpoint residuals")
    user.fill({"Passpoints": layer("Passpoints of passpoints_blunder.csv")})
    user.run()
    user.picture_of_map("passpoints", "Passpoint residuals", "parcels (corrected)")


def terrain(user: DesktopUser) -> None:
    user.sample("a DEM to a mesh")
    user.picture_of_dialog("terrain-dialog")
    patches = user.run()["OUTPUT"]
    user.picture_of_map("terrain", "Terrain mesh, tolerance 5 m")
    user.drop(patches)
    wait(2)
    assert layer("OUTPUT").extent() == layer("dem").extent()


def image_motion(user: DesktopUser) -> None:
    user.sample("a landslide in two images")
    user.fill({"Time span": 2, "Unit of the time span": "Years"})
    user.picture_of_dialog("motion-dialog")
    user.run()
    user.picture_of_map("motion", "Motion arrows", "Speed")


def act(user: DesktopUser, *names: str) -> None:
    for steps in (velocity, line_of_sight, surfaces, passpoints, terrain, image_motion):
        if steps.__name__ in names or not names:
            steps(user)
