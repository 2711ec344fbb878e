"""The steps of each page in docs/tutorials."""

from __future__ import annotations

from desktop_user import DesktopUser, layer, show_only, wait

from geospline.algorithms.desktop.samples import sample_folder


def velocity(user: DesktopUser) -> None:
    user.sample("strain from GNSS stations")
    user.picture_of_dialog("velocity-dialog")
    user.run()
    user.picture("strain")
    user.tool("Velocity field")
    user.fill({"Stations": layer("stations")})
    user.run()
    show_only("Velocity field", "Velocity arrows")
    user.picture("velocity")


def line_of_sight(user: DesktopUser) -> None:
    user.sample("velocities from InSAR")
    user.picture_of_dialog("insar-dialog")
    user.run()
    user.picture("insar")


def surfaces(user: DesktopUser) -> None:
    user.sample("a surface from points")
    user.picture_of_dialog("surfaces-dialog")
    user.fill({"Sigma field": "su", "Compute standard deviations": True})
    user.run()
    user.picture("surfaces")


def passpoints(user: DesktopUser) -> None:
    user.sample("fit a cadastre to passpoints")
    user.picture_of_dialog("passpoints-dialog")
    user.run()
    user.tool("Import passpoints")
    file = str(sample_folder() / "passpoints_blunder.csv")
    user.fill({"Passpoints, or the source list": file, "Source CRS": "EPSG:25832"})
    user.run()
    user.tool("Passpoint residuals")
    user.fill({"Passpoints": layer("Passpoints of passpoints_blunder.csv")})
    user.run()
    show_only("Passpoint residuals", "parcels (corrected)")
    user.picture("passpoints")


def terrain(user: DesktopUser) -> None:
    user.sample("a DEM to a mesh")
    user.picture_of_dialog("terrain-dialog")
    patches = user.run()["OUTPUT"]
    user.picture("terrain")
    user.drop(patches)
    wait(2)
    layer("OUTPUT")


def image_motion(user: DesktopUser) -> None:
    user.sample("a landslide in two images")
    user.fill({"Time span": 2, "Unit of the time span": "Years"})
    user.picture_of_dialog("motion-dialog")
    user.run()
    user.picture("motion")


TUTORIALS = {
    steps.__name__: steps
    for steps in (velocity, line_of_sight, surfaces, passpoints, terrain, image_motion)
}
