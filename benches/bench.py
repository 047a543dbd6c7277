"""The benchmark. It fills in the measured sections of docs/performance.md, and draws its plot."""

import argparse
import json
import os
import platform
import re
import sys
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import cases
import solvers
from parts import PARTS
from plot import plot
from runs import ROOT, Json, Run, Tools, output_of
from tables import figure, pools

EVERY_PART = ["native", "chromium", "highs", *PARTS]
QUICK = {
    "rows": "ring10-40ru-c2",
    "sizes": [40, 100],
    "limit": 1.0,
    "highs_limit": 2.0,
    "out": ROOT / "target/bench",
}


def read_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="./dev bench", description=__doc__)
    add = parser.add_argument
    add(
        "--parts",
        nargs="+",
        choices=EVERY_PART,
        default=EVERY_PART,
        metavar="PART",
        help=", ".join(EVERY_PART),
    )
    add("--rows", default="", metavar="PATTERN", help="only the paper's rows whose names match")
    add("--sizes", nargs="*", type=int, default=[40, 100, 250, 500, 1000], metavar="RUS", help="the meshes")
    add("--limit", type=float, default=10.0, metavar="S", help="for each run of ours (default 10)")
    add("--highs-limit", type=float, default=25.0, metavar="S", help="for each run of HiGHS (default 25)")
    add("--serial", action="store_true", help="run HiGHS after ours, not beside it on a second core")
    add("--out", type=Path, default=ROOT / "docs", metavar="FOLDER", help="where to write (default docs)")
    add("--xhaul", default=str(ROOT / "target/release/xhaul"), metavar="PATH", help="the command to measure")
    add("--quick", action="store_true", help="a minute's trial of every part, written to target/bench")
    if parser.parse_args().quick:
        parser.set_defaults(**QUICK)
    return parser.parse_args()


def run_each(solver: str, scenarios: dict[str, Json], run: Callable[[str, Json], Run]) -> dict[str, Run]:
    runs = {}
    for name, scenario in scenarios.items():
        done = runs[name] = run(name, scenario)
        print(
            f"{solver} on {name}: {done.status}, pools {pools(done)}, {figure(done.seconds)} s",
            file=sys.stderr,
        )
    return runs


def compare(tools: Tools, scenarios: dict[str, Json], arguments: argparse.Namespace) -> solvers.Results:
    def ours() -> solvers.Results:
        native = run_each("Native", scenarios, lambda _, scenario: tools.native(scenario, arguments.limit))
        if "chromium" not in arguments.parts:
            return {"Native": native}
        browser = run_each(
            "Chromium", scenarios, lambda name, scenario: tools.chromium(scenario, native[name])
        )
        return {"Native": native, "Chromium": browser}

    def theirs() -> solvers.Results:
        if "highs" not in arguments.parts:
            return {}
        return {
            "HiGHS": run_each(
                "HiGHS", scenarios, lambda _, scenario: tools.highs(scenario, arguments.highs_limit)
            )
        }

    with ThreadPoolExecutor(1 if arguments.serial else 2) as cores:
        first, second = cores.submit(ours), cores.submit(theirs)
        return first.result() | second.result()


def setting(results: solvers.Results, arguments: argparse.Namespace) -> str:
    cpu_info = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", cpu_info.read_text()) if cpu_info.exists() else None
    processor = model[1] if model else platform.processor() or platform.machine()
    memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES") / 2**30
    versions = {
        f"{solver} {run.version}" for solver, runs in results.items() for run in runs.values() if run.version
    }
    software = ", ".join(
        [platform.system(), output_of(["rustc", "--version"]).split(" (")[0].strip(), *sorted(versions)]
    )
    text = f"{processor}, {os.cpu_count()} cores, {memory:.0f} GB; {software}. Ours had {arguments.limit:g} s a run"
    if "HiGHS" in results:
        text += f", and HiGHS {arguments.highs_limit:g} s" + (
            "" if arguments.serial else ", beside it on another core"
        )
    return text + "."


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
    tools, folder = Tools(str(Path(arguments.xhaul).resolve())), arguments.out
    folder.mkdir(parents=True, exist_ok=True)
    rows = {name: row for name, row in cases.paper_rows().items() if re.search(arguments.rows, name)}
    faults = []
    if {"native", "chromium", "highs"} & set(arguments.parts):
        meshes = {size: f"mesh-{size}ru" for size in arguments.sizes}
        results = compare(tools, rows | {name: tools.mesh(size) for size, name in meshes.items()}, arguments)
        faults = solvers.cross_check(results, json.loads((cases.PAPER / "expected.json").read_text()))
        publish(folder, "setting", setting(results, arguments))
        if rows:
            publish(folder, "summary", solvers.summary(results, list(rows)))
            publish(folder, "rows", solvers.side_by_side(results, list(rows)))
        if meshes:
            publish(folder, "meshes", solvers.side_by_side(results, list(meshes.values())))
            by_size = {
                solver: {size: runs[name] for size, name in meshes.items()}
                for solver, runs in results.items()
            }
            (folder / "performance.svg").write_text(plot(by_size), encoding="utf-8")
        if results.get("Chromium"):
            publish(folder, "chromium", solvers.browser_against_native(results))
    for name, part in PARTS.items():
        if name in arguments.parts:
            publish(folder, name, part(tools, rows, arguments.limit))
    if faults:
        raise SystemExit("\n".join(faults))


if __name__ == "__main__":
    main()
