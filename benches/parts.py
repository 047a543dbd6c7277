"""The parts of the benchmark. Each gives its section's Markdown."""

import json
import statistics
from collections.abc import Callable

import cases
import guarantee
import irregular
import large
import solvers
import survival
from runs import Json, Tools, output_of
from tables import figure, pools, table

# The time for the plan that a part only needs to start from.
PLANNING_S = 1.0


def after_an_edit(tools: Tools, rows: dict[str, Json], limit: float) -> str:
    times = []
    for scenario in rows.values():
        plan = tools.plan(scenario, PLANNING_S)
        # A run ends at its first plan, at the proof that there is none, or at the limit.
        runs = [
            tools.native(edited, limit, "first_plan", start=plan) for edited in cases.edits(scenario, plan)
        ]
        times += [1000 * run.seconds for run in runs]
    return (
        f"After each of {len(times)} edits beside a row's busiest pool, a plan or a proof of none takes a median "
        f"{statistics.median(times):.0f} ms, and at most {max(times):.0f} ms."
    )


def mixed_profiles(tools: Tools, rows: dict[str, Json], limit: float) -> str:
    runs = [tools.native(cases.with_three_profiles(row), limit, "pools_proved") for row in rows.values()]
    times = [time for run in runs if (time := survival.seconds_to_settle(run)) is not None]
    return (
        f"With three mixed profiles, {len(times)} of {len(runs)} rows have their count proved, or are proved to "
        f"have no plan, within {figure(max(times, default=None))} s."
    )


def exploding_bundles(tools: Tools, _rows: dict[str, Json], limit: float) -> str:
    run = tools.native(cases.with_exploding_bundles(tools.mesh(250)), limit)
    return (
        f"Where any of 250 RUs can share any pool, one thread has {pools(run)} pools and an objective within "
        f"{figure(run.gap and 100 * run.gap)}% of its bound after {limit:g} s."
    )


def huge(tools: Tools, _rows: dict[str, Json], limit: float) -> str:
    small, run = (tools.native(tools.mesh(rus), max(limit, 5), "first_plan") for rus in (1000, 10_000))
    return (
        f"The first plan takes {figure(small.first_plan_s)} s at 1,000 RUs and {figure(run.first_plan_s)} s at "
        f"10,000, of which reading takes {figure(run.read_s)} s."
    )


def simulation(tools: Tools, _rows: dict[str, Json], _limit: float) -> str:
    scenario = cases.paper_rows()["ring10-40ru-c2"]
    plan = tools.plan(scenario, PLANNING_S)
    command = ["simulate", "--periods", "1000", "--json"]
    bursts, single = (
        figure(tools.seconds_with_plan(command + flags, scenario, plan))
        for flags in ([], ["--frame-by-frame"])
    )
    return f"Simulating 1,000 periods of 40 RUs takes {bursts} s with whole bursts, and {single} s frame by frame."


def in_the_page(tools: Tools, rows: dict[str, Json], limit: float) -> str:
    lines = []
    for model, label in (("paper", "Formula"), ("frames", "Guarantee")):
        runs = [tools.page(row | {"latency_model": model}, limit) for row in rows.values()]
        cells = [label]
        for key in ("first_plan_s", "cost_proved_s", "optimal_s"):
            times = [run[key] for run in runs if key in run]
            cells.append(f"{figure(statistics.median(times) if times else None)} ({len(times)})")
        lines.append(cells)
    return table(["Model", "First plan", "Count proved", "Gap 0"], lines)


def frames(_tools: Tools, _rows: dict[str, Json], _limit: float) -> str:
    measured = json.loads(output_of(["node", "benches/frames.js"]))
    pan, zoom, drag = (
        max(times["worst_ms"] for name, times in measured.items() if name.startswith(gesture))
        for gesture in ("pan", "zoom", "drag")
    )
    usual = max(times["p95_ms"] for times in measured.values())
    return (
        f"On the 1,000-RU map, without a GPU, 95% of frames take at most {usual:.0f} ms. The slowest takes "
        f"{pan:.0f} ms in a pan, {drag:.0f} ms in a drag and {zoom:.0f} ms in a zoom, whose target is 100 ms."
    )


def first_visit(_tools: Tools, _rows: dict[str, Json], _limit: float) -> str:
    measured = json.loads(output_of(["node", "benches/first-visit.js"]))
    size, drawn, planned = (figure(measured[key]) for key in ("megabytes", "drawn_s", "first_plan_s"))
    return f"It downloads {size} MB, draws the page in {drawn} s and shows a plan in {planned} s."


PARTS: dict[str, Callable[[Tools, dict[str, Json], float], str]] = {
    "rows": solvers.against_highs,
    "mixed": mixed_profiles,
    "edit": after_an_edit,
    "irregular": irregular.networks,
    "large": large.meshes,
    "huge": huge,
    "bundles": exploding_bundles,
    "cores": large.two_cores,
    "survival": survival.small_cases,
    "protected": survival.large_meshes,
    "models": guarantee.pools_by_model,
    "tightness": guarantee.tightness,
    "guaranteed": guarantee.speed,
    "simulation": simulation,
    "chromium": solvers.browser_against_native,
    "page": in_the_page,
    "frames": frames,
    "visit": first_visit,
}
