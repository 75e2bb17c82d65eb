"""What a header from `glasswork panel --c` says about its panel."""

import codecs
import re
from dataclasses import dataclass, field
from pathlib import Path

import esphome.config_validation as cv

WITH_SELECT = {0x1621: "CS", 0x1628: "STB", 0x1722: "STB"}


def unquoted(literal: str) -> str:
    """The text of a C string, given what is between its quotes."""
    return literal.encode().decode("unicode_escape").encode("latin-1").decode(errors="replace")


@dataclass(frozen=True)
class Quantity:
    """A row's number and what icons make of it. Rows and icons go by their numbers in the header."""

    row: int
    name: str = ""
    multiplier: float = 1.0
    minus: int | None = None
    multipliers: dict[int, float] = field(default_factory=dict)
    # While none of the icons in `units` is lit.
    unit: str | None = None
    units: dict[int, str] = field(default_factory=dict)

    @classmethod
    def parse(cls, name: str, row: str, multiplier: str, rest: str) -> "Quantity":
        minus, unit = re.search(r"^ \* +icon (\d+): minus$", rest, re.M), re.search(r'^ \* +unit "(.*)"$', rest, re.M)
        multipliers = re.findall(r"^ \* +icon (\d+): times (\S+)$", rest, re.M)
        units = re.findall(r'^ \* +icon (\d+): unit "(.*)"$', rest, re.M)
        return cls(
            row=int(row),
            name=unquoted(name),
            multiplier=float(multiplier),
            minus=int(minus[1]) if minus else None,
            multipliers={int(icon): float(factor) for icon, factor in multipliers},
            unit=unquoted(unit[1]) if unit else None,
            units={int(icon): unquoted(symbol) for icon, symbol in units},
        )


@dataclass(frozen=True)
class Header:
    text: str
    prefix: str
    family: int

    @classmethod
    def read(cls, path: Path) -> "Header":
        try:
            raw = path.read_bytes()
        except OSError as error:
            raise cv.Invalid(f"cannot read {path}: {error.strerror}") from error
        # Windows PowerShell's `>` writes UTF-16.
        is_wide = raw.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
        text = "\n".join(raw.decode("utf-16" if is_wide else "utf-8-sig", "replace").splitlines()) + "\n"
        found = re.search(r"^#define (\w+)_FAMILY (0x\d{4})\b", text, re.MULTILINE)
        # The last function shows that the file is whole.
        if not found or not re.search(r"_set_bar\([^;]*\{[^{]*\}\s*#endif\s*\Z", text):
            raise cv.Invalid(f"{path.name} is not a panel's header; write one with `glasswork panel FILE.toml --c > FILE.h`")
        return cls(text, found[1], int(found[2], 16))

    def size(self, name: str) -> int:
        found = re.search(rf"^#define {self.prefix}_{name} (\d+)", self.text, re.MULTILINE)
        if not found:
            raise cv.Invalid(f"the header has no {self.prefix}_{name}; write it again with `glasswork panel --c`")
        return int(found[1])

    def names(self, kind: str) -> list[str]:
        """Those of each "icon" or "bar", in the order of their numbers."""
        pattern = rf'^#define {self.prefix}_{kind.upper()}_\w+ +\d+ +/\* "(.*)" \*/'
        return [unquoted(literal) for literal in re.findall(pattern, self.text, re.MULTILINE)]

    def quantities(self) -> list[Quantity]:
        pattern = r'^/\* Quantity "(.*)": row (\d+), times (\S+)\n((?: \* .*\n)*) \*/'
        return [Quantity.parse(*parts) for parts in re.findall(pattern, self.text, re.MULTILINE)]

    def number(self, kind: str, name: str) -> int:
        names = self.names(kind)
        for number, own in enumerate(names):
            if own.lower() == name.lower():
                return number
        raise cv.Invalid(f"the panel has no {kind} `{name}`; it has {', '.join(names) or 'none'}")

    def row(self, row: int) -> int:
        """A row's number from 0, given the one from 1."""
        if row > self.size("ROWS"):
            raise cv.Invalid(f"the panel has no row {row}; it has {self.size('ROWS')}, counted from 1")
        return row - 1
