"""Records which parameters the tests set and which outputs they read, for test_exercised.py."""

from qgis.core import QgsApplication

USED = set()


class _Results(dict):
    def __init__(self, algorithm, results):
        super().__init__(results)
        self._algorithm = algorithm

    def __getitem__(self, name):
        USED.add((self._algorithm, name))
        return super().__getitem__(name)


def watch(algorithm, parameters, results):
    """Note what a successful run set to other than its default, and return its watched results."""
    if not isinstance(algorithm, str):
        return results
    definitions = QgsApplication.processingRegistry().algorithmById(algorithm)
    for name, value in parameters.items():
        definition = definitions.parameterDefinition(name)
        assert definition is not None or name == "OUTPUT", f"{algorithm} has no parameter {name}"
        # A temporary output counts once it is read.
        if definition and value not in (None, "", "TEMPORARY_OUTPUT", definition.defaultValue()):
            USED.add((algorithm, name))
    return _Results(algorithm, results)
