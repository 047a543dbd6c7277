"""The parts of the benchmark that measure our own code alone. Each gives its section's Markdown."""

import json
import statistics
import time
from collections import defaultdict
from collections.abc import Callable

import cases
import survival
from runs import Json, Tools, output_of
from tables import MISSING, figure, gap, pools, table, whole

# The time for the plan that a part only needs to start from.
PLANNING_S = 1.0


def after_an_edit(tools: Tools, rows: dict[str, Json], limit: float) -> str:
    times = defaultdict(list)
    for scenario in rows.values():
        if len(cases.nodes_of(scenario, "ru")) == 40:
            plan = tools.plan(scenario, PLANNING_S)
            for edit, edited in cases.edits(scenario, plan):
                times[edit].append(tools.native(edited, limit, "first_plan", start=plan))
    lines = []
    for edit, runs in times.items():
        # A run ends at its first plan, at the proof that there is none, or at the limit.
        taken = [1000 * run.seconds for run in runs]
        counts = [sum(run.pools is not None for run in runs), sum(run.status == "infeasible" for run in runs)]
        lines.append(
            [edit, str(len(runs)), *map(str, counts), figure(statistics.median(taken)), figure(max(taken))]
        )
    return table(["Edit", "Networks", "Plan found", "Proved to have none", "Median ms", "Slowest ms"], lines)


def mixed_profiles(tools: Tools, rows: dict[str, Json], limit: float) -> str:
    runs = {
        name: tools.native(cases.with_three_profiles(row), limit, "pools_proved")
        for name, row in rows.items()
    }
    lines = [
        [name, figure(run.first_plan_s), figure(run.pools_proved_s or run.proved_s), pools(run)]
        for name, run in runs.items()
    ]
    return table(["Network", "First plan s", "Pools proved s", "Pools"], lines)


def exploding_bundles(tools: Tools, rows: dict[str, Json], limit: float) -> str:
    chosen = {name: row for name, row in rows.items() if name in ("ring10-40ru-c2", "mesh20-30ru-c3")}
    lines = []
    for name, scenario in (chosen | {"mesh-250ru": tools.mesh(250)}).items():
        run = tools.native(cases.with_exploding_bundles(scenario), limit)
        lines.append(
            [name, figure(run.first_plan_s), pools(run), gap(run), figure(run.seconds), whole(run.peak_mb)]
        )
    return table(["Network", "First plan s", "Pools", "Gap %", "Ended s", "Peak MB"], lines)


def huge(tools: Tools, _rows: dict[str, Json], limit: float) -> str:
    scenario = tools.mesh(10_000)
    run = tools.native(scenario, limit, "first_plan")
    started = time.perf_counter()
    plan = tools.plan(scenario, limit)
    solving = time.perf_counter() - started
    checking = tools.seconds_with_plan(["check"], scenario, plan) if "placement" in plan else None
    lines = [
        ["Reading and validating, s", figure(run.read_s)],
        ["First valid plan, s", figure(run.first_plan_s)],
        ["Peak memory until then, MB", whole(run.peak_mb)],
        [f"`xhaul solve --time-limit {limit:g}`, s", figure(solving)],
        ["Its pools, and their bound", f"{plan.get('pools', MISSING)}, {plan['pools_bound']}"],
        ["`xhaul check` of its plan, s", figure(checking)],
    ]
    return table(["10,000 RUs on 4,000 switches", ""], lines)


def simulation(tools: Tools, _rows: dict[str, Json], _limit: float) -> str:
    scenario = cases.paper_rows()["ring10-40ru-c2"]
    plan = tools.plan(scenario, PLANNING_S)
    command = ["simulate", "--periods", "1000", "--json"]
    lines = [
        [label, figure(tools.seconds_with_plan(command + flags, scenario, plan))]
        for label, flags in (("Whole bursts", []), ("Frame by frame", ["--frame-by-frame"]))
    ]
    return table(["Forwarding", "Seconds"], lines)


def frames(_tools: Tools, _rows: dict[str, Json], _limit: float) -> str:
    measured = json.loads(output_of(["node", "benches/frames.js"]))
    lines = [
        [*name.split("_"), *(figure(times[key]) for key in ("median_ms", "p95_ms", "worst_ms"))]
        for name, times in measured.items()
    ]
    return table(["Gesture", "View", "Median ms", "95th percentile ms", "Worst ms"], lines, text_columns=2)


def first_visit(_tools: Tools, _rows: dict[str, Json], _limit: float) -> str:
    measured = json.loads(output_of(["node", "benches/first-visit.js"]))
    columns = {"Downloaded MB": "megabytes", "Page drawn s": "drawn_s", "First plan s": "first_plan_s"}
    return table(
        ["Connection", *columns], [["10 Mb/s", *(figure(measured[key]) for key in columns.values())]]
    )


PARTS: dict[str, Callable[[Tools, dict[str, Json], float], str]] = {
    "edit": after_an_edit,
    "mixed": mixed_profiles,
    "bundles": exploding_bundles,
    "huge": huge,
    "survival": survival.small_cases,
    "protected": survival.large_meshes,
    "simulation": simulation,
    "frames": frames,
    "visit": first_visit,
}
