"""Every parameter is set, and every output is read, by some test that goes through `run`.

This file runs last. After a part of the tests it only lists what that part left out: use `-rs`.
"""

import exercised
import pytest
from checkout import ROOT

ALGORITHMS = sorted(
    path.stem
    for path in ROOT.glob("algorithms/*/*.py")
    if "def shortHelpString" in path.read_text("utf-8")
)


def ran_all(session):
    options = session.config.option
    chosen = options.keyword or options.markexpr or any("::" in a for a in session.config.args)
    files = {item.path for item in session.items}
    return not chosen and files >= set(ROOT.glob("tests/algorithms/**/test_*.py"))


def test_no_algorithm_is_overlooked(provider):
    assert sorted(algorithm.name() for algorithm in provider.algorithms()) == ALGORITHMS


@pytest.mark.parametrize("name", ALGORITHMS)
def test_every_parameter_and_output_is_exercised(name, provider, request):
    algorithm = provider.algorithm(name)
    names = {d.name() for d in (*algorithm.parameterDefinitions(), *algorithm.outputDefinitions())}
    left = sorted(n for n in names if (algorithm.id(), n) not in exercised.USED)
    if left and not ran_all(request.session):
        pytest.skip(f"{name} lacks {' '.join(left)}" if len(left) < len(names) else "not run")
    assert left == []
