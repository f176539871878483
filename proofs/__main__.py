"""`python -m proofs` checks every theorem and prints its statement."""

from importlib import import_module
from pkgutil import iter_modules

import proofs
from proofs.kit import THEOREMS

for module in iter_modules(proofs.__path__):
    if module.name != "__main__":
        import_module(f"proofs.{module.name}")

for name, prove in THEOREMS.items():
    prove()
    print(f"proved {name}: {prove.__doc__.splitlines()[0]}")
