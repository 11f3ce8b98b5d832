"""Writes measured tables into the manual, between the comments that name them."""

from collections.abc import Iterable, Sequence
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
SUPERSCRIPTS = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")


def power_of_two(n: int) -> str:
    return "2" + str(n.bit_length() - 1).translate(SUPERSCRIPTS)


def markdown(rows: Iterable[Sequence[str]], text_columns: int = 1) -> str:
    """The first row is the header. The columns after the text are set to the right."""
    header, *body = rows
    rule = ["---" if i < text_columns else "---:" for i in range(len(header))]
    return "".join(f"| {' | '.join(row)} |\n" for row in (header, rule, *body))


def rewrite(page: str, name: str, text: str) -> None:
    path = ROOT / "docs" / page
    before, begin, rest = path.read_text(encoding="utf-8").partition(f"<!-- table: {name} -->\n")
    _, end, after = rest.partition("<!-- end of table -->\n")
    if not end:
        raise SystemExit(f"{path} lacks the two comments that mark the table '{name}'")
    path.write_text(f"{before}{begin}\n{text}\n{end}{after}", encoding="utf-8")
