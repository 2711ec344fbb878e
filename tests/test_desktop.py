"""The menu, Help, dropped files, band styles and editing in place, in QGIS Desktop from the zip."""

import json
import re
from pathlib import Path

import pytest
from scratch_profile import ScratchProfile

CHECKS = Path(__file__).with_name("desktop_checks.py")


@pytest.fixture(scope="module")
def outcomes(tmp_path_factory):
    folder = tmp_path_factory.mktemp("desktop")
    ScratchProfile(folder / "profile").desktop(CHECKS, str(folder))
    file = folder / "outcomes.json"
    return json.loads(file.read_text()) if file.exists() else {}


@pytest.mark.parametrize("name", re.findall(r"def check_(\w+)", CHECKS.read_text("utf-8")))
def test_in_qgis_desktop(name, outcomes):
    if failure := outcomes.get(f"check_{name}", "QGIS ended before this check did."):
        pytest.fail(failure, pytrace=False)
