"""The table of operations, as Python names and describes them."""
from __future__ import annotations

import json
import keyword
import re
import textwrap
from dataclasses import dataclass

from . import _cubica


def python_name(flag: str) -> str:
    name = flag.replace("-", "_")
    return name + "_" if keyword.iskeyword(name) else name


@dataclass(frozen=True)
class Option:
    name: str
    kind: str
    placeholder: str
    help: str
    fallback: str
    positional: bool
    repeatable: bool

    @property
    def keyword(self) -> str:
        return python_name(self.name)

    @property
    def has_groups(self) -> bool:
        """Whether the value is groups of numbers, with colons between the groups."""
        return ":" in self.placeholder or self.placeholder in ("END", "LINE")


@dataclass(frozen=True)
class Operation:
    name: str
    summary: str
    details: str
    makes_shape: bool
    options: list[Option]

    def docstring(self) -> str:
        def wrapped(text: str, first: str = "", rest: str = "") -> str:
            text = re.sub(r"--([a-z][a-z-]*)", lambda flag: f"`{python_name(flag[1])}`", text)
            return textwrap.fill(text, 96, initial_indent=first, subsequent_indent=rest)

        rows = ["Arguments:"]
        for option in self.options:
            form = f" ({option.placeholder})" if option.placeholder else ""
            default = f" (default: {option.fallback})" if option.fallback else ""
            text = option.help.replace("may be repeated", "may be a list")
            rows.append(wrapped(f"{option.keyword}{form}: {text}{default}", " " * 4, " " * 8))
        paragraphs = [self.summary[0].upper() + self.summary[1:] + ".", *self.details.split("\n\n")]
        returns = "Returns a Shape, with its report." if self.makes_shape else "Returns the report."
        return "\n\n".join([*(wrapped(text) for text in paragraphs if text), "\n".join(rows), returns])


def operations() -> list[Operation]:
    table = []
    for entry in json.loads(_cubica.table()):
        options = [Option(**option) for option in entry["options"] if option["name"] not in ("json", "help")]
        entry["options"] = sorted(options, key=lambda option: not option.positional)
        table.append(Operation(**entry))
    return table
