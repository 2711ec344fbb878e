import ast
import re
from string import Formatter

import numpy as np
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


def test_german_keeps_to_a_surveyor_s_terms(german):
    # To a surveyor a "mittlerer Fehler" is a standard deviation.
    avoided = (
        r"(?i)verfahren|schwellwert|auslassungsfehler|zieldatei|mittlere\w* (\w+ )?\w*fehler\b"
    )
    assert [text for text in german.values() if re.search(avoided, text)] == []


def test_a_german_report_has_decimal_commas_and_no_x_for_east(translator, tmp_path):
    source = np.add([(0, 0), (100, 0), (100, 80), (0, 80)], (500_000.25, 5_600_000.5))
    passpoints = make_layer(source, "EPSG:25832", target_x=source[:, 0] + 2, target_y=source[:, 1])
    run("passpointresiduals", PASSPOINTS=passpoints, REPORT=tmp_path / "bericht.html")
    text = re.sub(r"\s*<[^>]*>\s*", " ", (tmp_path / "bericht.html").read_text(encoding="utf-8"))
    text = " ".join(text.split())
    assert "Name e n E N de dn" in text
    assert "500000,250 5600000,500 500002,250 5600000,500" in text
    assert "E = te + m·(e·cos θ − n·sin θ)" in text
    assert all(word in text for word in ("Rechtswert", "Hochwert", "in gon", "in ppm"))


@pytest.mark.parametrize(
    "words",
    [
        "ground control, tie point, rubbersheet, conflation",
        "Homogenisierung, nachbarschaftstreu, identische Punkte",
    ],
)
def test_the_toolbox_finds_the_correction_by_users_words(provider, words):
    tags = " ".join(provider.algorithm("correctvector").tags())
    assert [word for word in words.split(", ") if word not in tags] == []
