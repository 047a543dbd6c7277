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


def shapefile() -> list[bytes]:
    with zipfile.ZipFile("tests/cases/import/ring-shapefiles.zip") as archive:
        return [
            b"<part>".join(archive.read(f"{layer}.{ending}") for ending in ("prj", "dbf", "shp"))
            for layer in ("sites", "fibre")
        ]


def link() -> list[bytes]:
    text = Path("tests/golden/link-v1.txt").read_bytes().strip()
    return [text, zlib.decompress(base64.urlsafe_b64decode(text.split(b".")[-1] + b"=="))]


if __name__ == "__main__":
    makers = {"workbook": workbook, "shapefile": shapefile, "link": link}
    for number, seed in enumerate(makers[sys.argv[1]]()):
        Path(sys.argv[2], f"seed-{number}").write_bytes(seed)
