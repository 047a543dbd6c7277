"""Ours native, ours in Chromium and HiGHS, side by side on the same scenarios."""

import statistics

from runs import Json, Run
from tables import figure, gap, pools, table, whole

# For each solver, its run on each scenario by name.
Results = dict[str, dict[str, Run]]

HEADINGS = ["Network", "Solver", "First plan s", "Pools proved s", "Proved s", "Pools", "Gap %", "Peak MB"]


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


def side_by_side(results: Results, names: list[str]) -> str:
    rows = []
    for name in names:
        for index, (solver, by_name) in enumerate(results.items()):
            run = by_name[name]
            times = map(figure, (run.first_plan_s, run.pools_proved_s, run.proved_s))
            rows.append(["" if index else name, solver, *times, pools(run), gap(run), whole(run.peak_mb)])
    return table(HEADINGS, rows, text_columns=2)


def summary(results: Results, names: list[str]) -> str:
    rows = []
    for solver, by_name in results.items():
        runs = [by_name[name] for name in names]
        cells = [solver]
        for times in ([run.pools_proved_s for run in runs], [run.proved_s for run in runs]):
            reached = [time for time in times if time is not None]
            # A missed milestone counts as slower than any that was reached.
            median = statistics.median(reached + [float("inf")] * (len(runs) - len(reached)))
            cells += [f"{len(reached)} of {len(runs)}", figure(median if median < float("inf") else None)]
        rows.append(cells)
    text = table(["Solver", "Pool count proved", "Median s", "Proved", "Median s"], rows)
    pairs = [(results["Native"][name], results["HiGHS"][name]) for name in names if "HiGHS" in results]
    ratios = [theirs.proved_s / ours.proved_s for ours, theirs in pairs if ours.proved_s and theirs.proved_s]
    if ratios:
        text += (
            f"\n\nOn the {len(ratios)} rows that both prove, HiGHS takes {statistics.geometric_mean(ratios):.1f} times "
            f"as long as ours (geometric mean; from {min(ratios):.1f} to {max(ratios):.1f})."
        )
    return text


def browser_against_native(results: Results) -> str:
    pairs = [(native, results["Chromium"][name]) for name, native in results["Native"].items()]
    total = sum(browser.seconds for _, browser in pairs) / sum(native.seconds for native, _ in pairs)
    alike = sum(
        (native.work, native.objective) == (browser.work, browser.objective) for native, browser in pairs
    )
    text = f"Over all {len(pairs)} runs, Chromium takes {total:.2f} times the native time for the same counted work."
    for label, is_long in (("of a second or more", True), ("under a second", False)):
        ratios = [
            browser.seconds / native.seconds for native, browser in pairs if (native.seconds >= 1) == is_long
        ]
        if ratios:
            text += f" On the {len(ratios)} runs {label}, the ratio is from {min(ratios):.2f} to {max(ratios):.2f}."
    return f"{text} It ends at the same objective in {alike} of them."
