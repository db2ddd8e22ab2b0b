#!/usr/bin/env python3
"""Writes THIRD-PARTY-LICENSES, for the code of others in the program and the Python package.

With --check it only fails if that file is out of date.
"""

import json
import re
import subprocess
import sys
from pathlib import Path
from typing import Any

CHECKOUT = Path(__file__).resolve().parent.parent
TARGET = CHECKOUT / "THIRD-PARTY-LICENSES"
NOTICE = re.compile(r"(^|\.)(licen[cs]e|copying|copyright|notice)(?!.*\.(rs|py|sh|html|toml|yml)$)", re.IGNORECASE)
HEADER = """\
The program circ2lp and its Python package contain the code of others: the SAT solver CaDiCaL, the Rust crates below,
and Rust's standard library (MIT, copyright The Rust Project Contributors). Not every platform uses every crate. Where
a crate offers a choice that includes the MIT licence, that one is taken. scripts/licences.py writes this file.
"""


def cargo(words: str) -> str:
    return subprocess.check_output(["cargo", *words.split(), "--locked"], cwd=CHECKOUT, encoding="utf-8")


def linked_crates() -> list[dict[str, Any]]:
    """The Python package has all that the program has."""
    tree = cargo("tree -p circ2lp-python --features extension --target all -e normal,no-proc-macro --prefix none")
    used = {tuple(line.split()[:2]) for line in tree.splitlines()}
    known = json.loads(cargo("metadata --format-version 1 --features circ2lp-python/extension"))["packages"]
    return [crate for crate in known if crate["source"] and (crate["name"], f"v{crate['version']}") in used]


def notices(crate: dict[str, Any]) -> list[tuple[str, str]]:
    """Each text, with whose it is. One in a folder is for code that the crate carries, as CaDiCaL's is."""
    root, name, terms = Path(crate["manifest_path"]).parent, crate["name"], crate["license"]
    files = sorted(file.relative_to(root) for file in root.rglob("*") if NOTICE.search(file.name) and file.is_file())
    files = [file for file in files if "assets" not in file.parts]
    if "AND" not in terms and any(file.name.upper().startswith("LICENSE-MIT") for file in files):
        files = [file for file in files if not re.search("APACHE|ZLIB|0BSD|LGPL", file.name.upper())]
    if not files:
        authors = ", ".join(author.partition(" <")[0] for author in crate["authors"]) or f"the authors of {name}"
        return [(name, f"By {authors}, under {terms}. The crate has no such file; LICENSE has the MIT terms.")]
    return [(Path(name, file.parent).as_posix(), (root / file).read_text("utf-8").strip()) for file in files]


def main() -> None:
    owners: dict[str, set[str]] = {}
    for crate in linked_crates():
        for owner, text in notices(crate):
            owners.setdefault(text, set()).add(owner)
    sections = sorted(f"==== {', '.join(sorted(names))}\n\n{text}\n" for text, names in owners.items())
    content = "\n".join([HEADER, *sections])
    if sys.argv[1:] != ["--check"]:
        TARGET.write_text(content, "utf-8")
    elif TARGET.read_text("utf-8") != content:
        sys.exit(f"error: {TARGET.name} is out of date; run scripts/licences.py")


if __name__ == "__main__":
    main()
