from checkout import ROOT

from . import cadastre, fault, terrain, tracks

for module in (fault, cadastre, terrain, tracks):
    module.write(ROOT / "resources" / "samples")
