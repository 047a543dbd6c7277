"""Plans for real switches: the pools that they need, how tight their bounds are, and how fast they come."""

import json
import statistics
import tempfile
from collections import defaultdict
from pathlib import Path

from large import scaled
from runs import Json, Tools, output_of
from tables import figure, pools, table

# The paper's networks, each with its most RUs.
NETWORKS = {"ring10": 40, "dring16": 40, "mesh20": 30}
MULTIPLIERS = (0.5, 1, 1.5, 2, 3)
# Pools this large leave the count to the latency limits.
CAPACITY_FACTOR = 8
LARGE_RUS, LARGE_SECONDS = 1000, 30.0


def guaranteed(scenario: Json) -> Json:
    return scenario | {"latency_model": "frames"}


def network(tools: Tools, name: str, multiplier: float, rus: int | None = None) -> Json:
    rus = rus or NETWORKS[name]
    return tools.command("generate", name, "--rus", rus, "-M", multiplier, "-C", CAPACITY_FACTOR)


def pools_by_model(tools: Tools, _rows: dict[str, Json], limit: float) -> str:
    lines = []
    for name, rus in NETWORKS.items():
        drawn = [network(tools, name, multiplier) for multiplier in MULTIPLIERS]
        for model, scenarios in (("Formula", drawn), ("Guarantee", [guaranteed(each) for each in drawn])):
            counts = [pools(tools.native(scenario, limit, "pools_proved")) for scenario in scenarios]
            lines.append([f"{name}, {rus} RUs", model, *counts])
    return table(["Network", "Model", *(f"M = {each:g}" for each in MULTIPLIERS)], lines, text_columns=2)


def worst_cases(tools: Tools, scenario: Json, limit: float) -> list[Json]:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "plan.json")
        path.write_text(json.dumps(tools.plan(scenario, min(limit, 1.0))))
        command = [tools.xhaul, "simulate", "-", str(path), "--worst", "--json"]
        flows: list[Json] = json.loads(output_of(command, json.dumps(scenario)))["flows"]
        return flows


def tightness(tools: Tools, _rows: dict[str, Json], limit: float) -> str:
    """How far each bound lies above the worst schedule found."""
    above: dict[str, list[float]] = defaultdict(list)
    for name in NETWORKS:
        for multiplier in MULTIPLIERS:
            flows = worst_cases(tools, guaranteed(network(tools, name, multiplier)), limit)
            flows.sort(key=lambda flow: (flow["section"] != "fronthaul", -flow["bound_us"]))
            for place, flow in enumerate(flows):
                if flow["max_us"] > flow["bound_us"] + 1e-6:
                    raise SystemExit(
                        f"{name} at M = {multiplier}: a schedule breaks the bound of {flow['ru']}"
                    )
                kinds = ["Each plan's five slowest fronthaul"] if place < 5 else []
                kinds.append("All fronthaul" if flow["section"] == "fronthaul" else "Midhaul and backhaul")
                for kind in kinds:
                    above[kind].append(100 * (flow["bound_us"] / flow["max_us"] - 1))
    lines = [
        [kind, str(len(shares)), f"{statistics.median(shares):.2f}", f"{max(shares):.2f}"]
        for kind, shares in above.items()
    ]
    return table(["Flows", "Count", "Median %", "Worst %"], lines)


def speed(tools: Tools, _rows: dict[str, Json], limit: float) -> str:
    in_page, proved = [], []
    for name in NETWORKS:
        for multiplier in MULTIPLIERS:
            scenario = guaranteed(network(tools, name, multiplier, rus=40))
            ours = tools.native(scenario, limit, "pools_proved")
            proved.append(ours.pools_proved_s or float("inf"))
            first = tools.native(scenario, limit, "first_plan")
            in_page.append(tools.chromium(scenario, first, "first_plan").first_plan_s or float("inf"))
    large = tools.native(guaranteed(tools.mesh(LARGE_RUS)), scaled(LARGE_SECONDS, limit))
    lines = [
        ["40 RUs, first plan in Chromium", "0.5", figure(statistics.median(in_page)), figure(max(in_page))],
        ["40 RUs, pool count proved", "5", figure(statistics.median(proved)), figure(max(proved))],
        [f"{LARGE_RUS:,} RUs, first plan", "30", figure(large.first_plan_s), figure(large.first_plan_s)],
    ]
    ending = f"After {large.seconds:.0f} s the {LARGE_RUS:,} RUs have {pools(large)} pools."
    return f"{table(['Milestone', 'Target s', 'Median s', 'Slowest s'], lines)}\n\n{ending}"
