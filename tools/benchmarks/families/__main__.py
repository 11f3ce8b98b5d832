"""With NAME N A B, writes a family's two files. With nothing, lists each with its commands."""

import sys
from importlib import import_module
from pathlib import Path

from .drawing import FAMILIES

for module in "tracks", "parts", "maps", "layers":
    import_module(f".{module}", __package__)

if len(sys.argv) > 1:
    for path, text in zip(sys.argv[3:], FAMILIES[sys.argv[1]].texts(int(sys.argv[2]))):
        Path(path).write_text(text, encoding="ascii")
else:
    for name, family in FAMILIES.items():
        print(*(f"{name} {command}" for command in family.commands), sep="\n")
