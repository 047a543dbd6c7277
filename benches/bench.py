"""The benchmark. Each part fills in its own section of docs/performance.md."""

import argparse
import os
import platform
import re
from pathlib import Path

import cases
from parts import PARTS
from runs import ROOT, Tools, output_of, processor

QUICK = {"rows": "ring10-40ru-c2", "limit": 1.0, "out": ROOT / "target/bench"}


def read_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="./dev bench", description=__doc__)
    add = parser.add_argument
    add("--parts", nargs="+", choices=[*PARTS], default=[*PARTS], metavar="PART", help=", ".join(PARTS))
    add("--rows", default="", metavar="PATTERN", help="only the paper's rows whose names match")
    add("--limit", type=float, default=10.0, metavar="S", help="for each run on a row (default 10)")
    add("--fresh-highs", action="store_true", help="run HiGHS again where its result is saved")
    add("--out", type=Path, default=ROOT / "docs", metavar="FOLDER", help="where to write (default docs)")
    add("--xhaul", default=str(ROOT / "target/release/xhaul"), metavar="PATH", help="the command to measure")
    add("--quick", action="store_true", help="a short trial of every part, written to target/bench")
    if parser.parse_args().quick:
        parser.set_defaults(**QUICK)
    return parser.parse_args()


def setting() -> str:
    memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES") / 2**30
    rustc = output_of(["rustc", "--version"]).split(" (")[0].strip()
    return f"{processor()}, {os.cpu_count()} cores, {memory:.0f} GB; {platform.system()}, {rustc}."


def publish(folder: Path, name: str, text: str) -> None:
    """Replaces one marked section, at once, so that a run that is cut short keeps what it measured."""
    print(f"\n{text}\n", flush=True)
    page = folder / "performance.md"
    before = (page if page.exists() else ROOT / "docs/performance.md").read_text(encoding="utf-8")
    head, opening, rest = before.partition(f"<!-- {name} -->\n")
    _, closing, tail = rest.partition("<!-- end -->")
    if not closing:
        raise SystemExit(f"{page} has no section marked {name}")
    page.write_text(f"{head}{opening}{text}\n{closing}{tail}", encoding="utf-8")


def main() -> None:
    arguments = read_arguments()
    tools, folder = Tools(str(Path(arguments.xhaul).resolve()), arguments.fresh_highs), arguments.out
    folder.mkdir(parents=True, exist_ok=True)
    rows = {name: row for name, row in cases.paper_rows().items() if re.search(arguments.rows, name)}
    if not rows:
        raise SystemExit(f"no row matches {arguments.rows}")
    publish(folder, "setting", setting())
    for name in arguments.parts:
        publish(folder, name, PARTS[name](tools, rows, arguments.limit))


if __name__ == "__main__":
    main()
