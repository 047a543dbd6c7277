"""Plans that survive failures or choose their routes."""

import json
import statistics

from large import scaled
from runs import ROOT, Json, Run, Tools
from tables import figure, pools

# For each size, the seconds that it gets.
LARGE = {250: 10.0, 1000: 60.0}


def seconds_to_settle(run: Run) -> float | None:
    return run.seconds if run.status == "infeasible" else run.pools_proved_s


def small_cases(tools: Tools, _rows: dict[str, Json], limit: float) -> str:
    times, settled_by_highs = [], 0
    for folder in (ROOT / "tests/cases/survive", ROOT / "tests/cases/routes"):
        for name, known in json.loads((folder / "expected.json").read_text()).items():
            scenario = json.loads((folder / f"{name}.json").read_text())
            ours = tools.native(scenario, limit, "pools_proved")
            if (time := seconds_to_settle(ours)) is not None and ours.cost != known.get("cost"):
                raise SystemExit(f"{name}: we prove a cost of {ours.cost}, but it is {known.get('cost')}")
            times.append(float("inf") if time is None else time)
            settled_by_highs += seconds_to_settle(tools.highs(scenario, limit)) is not None
    return (
        f"On {len(times)} cases of 8 to 40 RUs, proving the cost takes a median {figure(statistics.median(times))} s, "
        f"and at most {figure(max(times))} s. HiGHS settles {settled_by_highs} in {limit:g} s each."
    )


def protected_mesh(tools: Tools, rus: int) -> Json:
    """With the DC links, room and trunk rate that it takes for a plan to exist."""
    mesh = tools.command("generate", "mesh", "--rus", rus, "--dc-links", rus // 16, "-C", 3)
    links = [link | {"gbps": 200} if link["gbps"] == 100 else link for link in mesh["links"]]
    return mesh | {"links": links, "survive": ["links", "pools"]}


def large_meshes(tools: Tools, _rows: dict[str, Json], limit: float) -> str:
    runs = {
        rus: tools.native(protected_mesh(tools, rus), scaled(seconds, limit))
        for rus, seconds in LARGE.items()
    }
    outcomes = [f"{pools(run)} pools at {rus:,} RUs after {run.seconds:.0f} s" for rus, run in runs.items()]
    return f"Meshes that survive `links` and `pools` have {', and '.join(outcomes)}."
