"""Reads the manual's pages: their code blocks, links and headings."""

import re
from dataclasses import dataclass
from pathlib import Path

FENCE = re.compile(r"^```(.*)\n((?:.*\n)*?)```$", re.MULTILINE)
LINK = re.compile(r"\]\(([^)\s]+)\)")
PROJECT_PATH = re.compile(r"`((?:pram|algorithms|geometry|tools|tests|traces|docs)/[\w./-]*)`")


@dataclass
class Example:
    place: str
    language: str
    code: str
    output: str | None


def pages(root: Path) -> list[Path]:
    found = [root / "README.md", *sorted(root.glob("docs/*.md")), root / "traces/README.md"]
    return found + sorted(root.glob("tools/*/README.md"))


def examples(page: Path, *languages: str) -> list[Example]:
    """The blocks of these languages, or else of C++ and shell,
    each with the block of text that follows it at once."""
    text = page.read_text(encoding="utf-8")
    blocks = list(FENCE.finditer(text))
    found = []
    for block, after in zip(blocks, [*blocks[1:], None]):
        if ("cpp" if block[1].startswith("cpp ") else block[1]) not in (languages or ("cpp", "sh")):
            continue
        has_output = after and after[1] == "text" and not text[block.end():after.start()].strip()
        line = text.count("\n", 0, block.start()) + 1
        found.append(Example(f"{page.name}:{line}", block[1], block[2],
                             after[2] if after and has_output else None))
    return found


def prose(page: Path) -> str:
    return FENCE.sub("", page.read_text(encoding="utf-8"))


def anchors(page: Path) -> set[str]:
    headings = re.findall(r"^#+ (.*)", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


def broken_links(page: Path) -> list[str]:
    broken = []
    for link in LINK.findall(prose(page)):
        if "://" in link:
            continue
        path, _, anchor = link.partition("#")
        target = page.parent / path if path else page
        if not target.exists() or (anchor and anchor not in anchors(target)):
            broken.append(link)
    return broken


def missing_paths(page: Path, root: Path) -> list[str]:
    """Paths of the project that the page names in passing. NAME stands for any."""
    return [path for path in PROJECT_PATH.findall(prose(page))
            if "NAME" not in path and not (root / path).exists()]
