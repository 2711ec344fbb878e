import re
import subprocess
import sys

import reference
from checkout import ROOT
from qgis.core import QgsProcessingParameterDefinition

from geospline.algorithms.desktop.samples import examples


def test_every_algorithm_explains_itself(provider):
    assert provider.algorithms()
    for algorithm in provider.algorithms():
        name = algorithm.name()
        assert not algorithm.icon().pixmap(16).isNull(), name
        assert len(algorithm.tags()) >= 3, name
        assert "Example" in algorithm.shortHelpString(), name
        parameters = algorithm.parameterDefinitions()
        assert [p.name() for p in parameters if len(p.help()) < 10] == [], name
        advanced = QgsProcessingParameterDefinition.Flag.FlagAdvanced
        assert sum(not (p.flags() & advanced or p.isDestination()) for p in parameters) <= 9, name


def test_released_names_are_kept_and_new_ones_are_listed(provider):
    released = set((ROOT / "tests" / "released.txt").read_text(encoding="utf-8").splitlines())
    names = reference.public_names(provider)
    # A parameter may become optional.
    lost = {name for name in released - names if f"{name} optional" not in names}
    assert lost == set(), "scripts rely on these"
    assert names - released == set(), "run scripts/reference.py"


def test_the_reference_is_current(provider):
    stored = {path.name: path.read_text(encoding="utf-8") for path in reference.FOLDER.iterdir()}
    assert stored == reference.pages(provider), "run scripts/reference.py"


def test_loading_imports_nothing_heavy_and_unloading_leaves_nothing():
    script = """
import sys
from qgis.core import QgsApplication
from checkout import import_plugin
application = QgsApplication([], False)
application.initQgis()
before = set(sys.modules)
import_plugin()
for _ in range(2):
    plugin = sys.modules["geospline"].classFactory(None)
    plugin.initProcessing()
    plugin.initGui()
    print(any(".desktop" in name for name in sys.modules if name.startswith("geospline")))
    print(application.processingRegistry().algorithmById("geospline:thindem") is not None)
    plugin.unload()
    print(application.processingRegistry().providerById("geospline"))
print([name for name in sys.modules if name.startswith("geospline.")])
print({"numpy", "scipy", "osgeo", "matplotlib"} & (set(sys.modules) - before))
application.exitQgis()
"""
    output = subprocess.check_output(
        [sys.executable, "-c", script], cwd=ROOT / "scripts", text=True
    )
    assert output.split() == [*["False", "True", "None"] * 2, "[]", "set()"]


def test_the_tutorials_name_what_the_dialogs_show(provider):
    shown = {one.displayName() for one in provider.algorithms()}
    for parameter in (p for one in provider.algorithms() for p in one.parameterDefinitions()):
        shown |= {parameter.description(), *getattr(parameter, "options", list)()}
    for page in ROOT.glob("docs/tutorials/*.md"):
        text = " ".join(page.read_text(encoding="utf-8").split())
        assert set(re.findall(r"\*\*(.+?)\*\*", text)) - shown == set(), page.name
        assert re.search(r"GeoSpline > (Sample: .+?)\*", text)[1] in {e.title for e in examples()}


def test_the_guide_leads_to_every_algorithm_by_its_name(provider):
    guide = (ROOT / "docs" / "index.md").read_text(encoding="utf-8")
    for algorithm in provider.algorithms():
        assert f"[{algorithm.displayName()}](algorithms/{algorithm.name()}.md)" in guide
