"""Ours native, ours in Chromium and HiGHS, side by side on the same scenarios."""

import json
import statistics
import sys

import cases
from runs import Json, Run, Tools
from tables import figure, pools, table

# For each solver, its run on each scenario by name.
Results = dict[str, dict[str, Run]]


def cross_check(results: Results, expected: Json) -> list[str]:
    """Each place where one solver's bound passes another's plan, or a known one."""
    faults = []
    for name in results["Native"]:
        runs = {solver: by_name[name] for solver, by_name in results.items()}
        objectives = [run.objective for run in runs.values() if run.objective is not None]
        if name in expected:
            objectives.append(1e5 * expected[name]["pools"] + expected[name]["latency_us"])
        for solver, run in runs.items():
            if objectives and (run.status == "infeasible" or (run.bound or 0) > min(objectives) + 0.01):
                faults.append(f"{name}: the bound of {solver} passes a plan of {min(objectives):.3f}")
    return faults


def checked(solver: str, runs: dict[str, Run], native: dict[str, Run]) -> dict[str, Run]:
    for name, run in runs.items():
        print(
            f"{solver} on {name}: {run.status}, pools {pools(run)}, {figure(run.seconds)} s", file=sys.stderr
        )
    expected = json.loads((cases.PAPER / "expected.json").read_text())
    if faults := cross_check({"Native": native, solver: runs}, expected):
        raise SystemExit("\n".join(faults))
    return runs


def proofs(solver: str, runs: dict[str, Run]) -> list[str]:
    # A proof that was not reached counts as slower than any that was.
    times = [run.proved_s or float("inf") for run in runs.values()]
    middle, slowest = (
        figure(time if time < float("inf") else None) for time in (statistics.median(times), max(times))
    )
    counts = [
        sum(run.pools_proved_s is not None for run in runs.values()),
        sum(time < float("inf") for time in times),
    ]
    return [solver, *map(str, counts), middle, slowest]


def against_highs(tools: Tools, rows: dict[str, Json], limit: float) -> str:
    ours = {name: tools.native(row, limit) for name, row in rows.items()}
    checked("Native", ours, ours)
    theirs = checked("HiGHS", {name: tools.highs(row, limit) for name, row in rows.items()}, ours)
    peer = f"HiGHS {next((run.version for run in theirs.values() if run.version), '')}".strip()
    headings = ["Solver", "Counts proved", "Optimal", "Median s", "Slowest s"]
    text = f"{table(headings, [proofs('Ours', ours), proofs(peer, theirs)])}\n\nEach had {limit:g} s a row."
    pairs = [(ours[name].proved_s, theirs[name].proved_s) for name in rows]
    if ratios := [other / own for own, other in pairs if own and other]:
        mean = statistics.geometric_mean(ratios)
        text += (
            f" On the {len(ratios)} that both prove, HiGHS takes {mean:.0f} times as long (geometric mean)."
        )
    return text


def browser_against_native(tools: Tools, rows: dict[str, Json], limit: float) -> str:
    ours = {name: tools.native(row, limit) for name, row in rows.items()}
    browser = checked("Chromium", {name: tools.chromium(row, ours[name]) for name, row in rows.items()}, ours)
    warm = [browser[name].seconds / run.seconds for name, run in ours.items()]
    cold = [cold_s / run.seconds for name, run in ours.items() if (cold_s := browser[name].cold_s)]
    alike = sum(
        (run.work, run.objective) == (browser[name].work, browser[name].objective)
        for name, run in ours.items()
    )
    text = (
        f"Once warm, Chromium {next(iter(browser.values())).version} takes a median {statistics.median(warm):.1f} "
        f"times the native time, and at worst {max(warm):.1f}. It ends with the same objective on {alike} of {len(ours)} rows."
    )
    return text + (f" In a visit's first search the median is {statistics.median(cold):.1f}." if cold else "")
