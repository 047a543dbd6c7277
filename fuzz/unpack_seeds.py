"""Writes the seeds of the packed formats, both as they are and unpacked, into a corpus."""

import base64
import re
import sys
import zipfile
import zlib
from pathlib import Path

PARTS = [
    "_rels/workbook.xml.rels",
    "workbook.xml",
    "sharedStrings.xml",
    "styles.xml",
    "worksheets/sheet2.xml",
]


def workbook() -> list[bytes]:
    path = Path("tests/cases/import/ring.xlsx")
    with zipfile.ZipFile(path) as archive:
        parts = b"\0".join(archive.read(f"xl/{name}") for name in PARTS)
    return [path.read_bytes(), re.sub(rb'<sheet name="(?!Links)[^>]*>', b"", parts)]


def link() -> list[bytes]:
    text = Path("tests/golden/link-v1.txt").read_bytes().strip()
    return [text, zlib.decompress(base64.urlsafe_b64decode(text.split(b".")[-1] + b"=="))]


if __name__ == "__main__":
    for number, seed in enumerate(workbook() if sys.argv[1] == "workbook" else link()):
        Path(sys.argv[2], f"seed-{number}").write_bytes(seed)
