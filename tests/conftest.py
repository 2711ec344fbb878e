import os

import pytest
from checkout import ROOT, import_plugin

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
import_plugin()


@pytest.fixture(scope="session")
def root():
    return ROOT


@pytest.fixture(scope="session")
def real_data():
    """The folder of public data beside the checkout. Tests that use it skip without it."""
    folder = ROOT.parent / "shared" / "data"
    if not folder.is_dir():
        pytest.skip("the public data sets are not here")
    return folder


@pytest.hookimpl(trylast=True)
def pytest_collection_modifyitems(items):
    items.sort(key=lambda item: item.path.name == "test_exercised.py")
