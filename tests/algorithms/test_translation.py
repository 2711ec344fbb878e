import ast
from string import Formatter

import pytest
import translations
from checkout import ROOT
from helpers import make_layer, run
from qgis.core import QgsProcessingException
from qgis.PyQt.QtCore import QCoreApplication, QTranslator

from geospline.algorithms.framework.translation import CONTEXT


@pytest.fixture(scope="module")
def german():
    return translations.read_ts(ROOT / "i18n" / "geospline_de.ts")


@pytest.fixture
def translator():
    translator = QTranslator()
    assert translator.load(str(ROOT / "i18n" / "geospline_de.qm"))
    QCoreApplication.installTranslator(translator)
    yield translator
    QCoreApplication.removeTranslator(translator)


def placeholders(template):
    return {(name, spec) for _, name, spec, _ in Formatter().parse(template) if name is not None}


def test_every_text_is_a_literal_that_can_be_extracted():
    computed = [
        f"{path}:{argument.lineno}"
        for path, argument in translations.text_arguments()
        if not isinstance(argument, ast.Constant) and getattr(argument, "id", "") != "template"
    ]
    assert computed == []


def test_every_text_is_translated_with_the_same_placeholders(german):
    assert set(german) == set(translations.templates()), "run scripts/translations.py"
    assert [source for source, text in german.items() if not text] == []
    assert [s for s, text in german.items() if placeholders(s) != placeholders(text)] == []


def test_the_compiled_file_is_current(german, translator):
    compiled = {source: translator.translate(CONTEXT, source.encode()) for source in german}
    assert compiled == german, "run scripts/translations.py"


def test_errors_and_reports_come_in_german(translator, tmp_path):
    with pytest.raises(QgsProcessingException, match="Passpunkt"):
        run("passpointresiduals", PASSPOINTS=make_layer([], target_x=[], target_y=[]))
    passpoints = ROOT / "resources" / "samples" / "passpoints.gpkg"
    run("passpointresiduals", PASSPOINTS=passpoints, REPORT=tmp_path / "bericht.html")
    assert "Restklaffung" in (tmp_path / "bericht.html").read_text(encoding="utf-8")
