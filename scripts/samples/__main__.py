from checkout import ROOT

from . import cadastre, fault, terrain

for module in (fault, cadastre, terrain):
    module.write(ROOT / "resources" / "samples")
