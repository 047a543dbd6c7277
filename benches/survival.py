"""Plans that survive failures or choose their routes: ours, ours in Chromium, and HiGHS."""

import json
import statistics

from runs import ROOT, Json, Run, Tools
from tables import figure, pools, table, whole

# For each size, the seconds that it gets.
LARGE = {250: 10.0, 1000: 60.0}


def seconds_to_settle(run: Run) -> float | None:
    return run.seconds if run.status == "infeasible" else run.pools_proved_s


def small_cases(tools: Tools, _rows: dict[str, Json], limit: float) -> str:
    lines, times = [], []
    for folder in (ROOT / "tests/cases/survive", ROOT / "tests/cases/routes"):
        for name, known in json.loads((folder / "expected.json").read_text()).items():
            scenario = json.loads((folder / f"{name}.json").read_text())
            ours = tools.native(scenario, limit, "pools_proved")
            browser = tools.chromium(scenario, ours, "first_plan")
            theirs = tools.highs(scenario, limit)
            if seconds_to_settle(ours) is not None and ours.cost != known.get("cost"):
                raise SystemExit(f"{name}: we prove a cost of {ours.cost}, but it is {known.get('cost')}")
            times.append(seconds_to_settle(ours) or float("inf"))
            cost = "no plan" if ours.cost is None else f"{ours.cost:g}"
            measured = (seconds_to_settle(ours), browser.first_plan_s, seconds_to_settle(theirs))
            lines.append([name, cost, *map(figure, measured)])
    headings = ["Case", "Cost", "Proved s", "First plan in Chromium s", "HiGHS proved s"]
    summary = f"Our median is {figure(statistics.median(times))} s. Each solver had {limit:g} s."
    return f"{table(headings, lines)}\n\n{summary}"


def protected_mesh(tools: Tools, rus: int) -> Json:
    """With the DC links, room and trunk rate that it takes for a plan to exist."""
    mesh = tools.command("generate", "mesh", "--rus", rus, "--dc-links", rus // 16, "-C", 3)
    links = [link | {"gbps": 200} if link["gbps"] == 100 else link for link in mesh["links"]]
    return mesh | {"links": links, "survive": ["links", "pools"]}


def large_meshes(tools: Tools, _rows: dict[str, Json], limit: float) -> str:
    lines = []
    for rus, seconds in LARGE.items():
        # A trial with a short limit stays short.
        run = tools.native(protected_mesh(tools, rus), seconds * min(1.0, limit / 5))
        lines.append(
            [f"{rus:,}", figure(run.first_plan_s), whole(run.seconds), pools(run), whole(run.peak_mb)]
        )
    return table(["RUs", "First plan s", "Ended s", "Pools", "Peak MB"], lines)
