"""Every way in which a joint can fail. Each module here is imported, so a new mode needs no list to be added to."""

import importlib
import pkgutil

for _module in pkgutil.iter_modules(__path__):
    importlib.import_module(f"{__name__}.{_module.name}")
