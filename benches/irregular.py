"""Irregular networks of 6 to 14 RUs: ours, and HiGHS on our own export."""

import statistics
import sys

from runs import Json, Run, Tools
from solvers import cross_check
from tables import figure, table

NETWORKS = 192
OUR_SECONDS = 3.0
HIGHS_SECONDS = 60.0
# That on every network takes hours. So unless asked, the later ones get only enough to show whether we lose.
PATIENT_NETWORKS = 10
BRIEF_SECONDS = 0.5
# A case is lost if HiGHS settles it sooner by more than this.
BLINK_S = 0.1


def is_settled(run: Run) -> bool:
    return run.status in ("optimal", "infeasible")


def line(solver: str, limit: float, runs: list[Run]) -> list[str]:
    statuses = [run.status for run in runs]
    counts = [statuses.count(status) for status in ("optimal", "infeasible", "feasible", "unknown")]
    times = [run.seconds for run in runs]
    return [
        f"{solver}, on {len(runs)}",
        f"{limit:g}",
        *map(str, counts),
        figure(statistics.median(times)),
        figure(max(times)),
    ]


def beside_highs(tools: Tools, highs_limits: list[float]) -> str:
    """There is a network for each of HiGHS's time limits."""
    ours, theirs = {}, {}
    for seed, highs_limit in enumerate(highs_limits, start=1):
        name, scenario = f"seed {seed}", tools.command("generate", "irregular", "--seed", seed)
        ours[name], theirs[name] = tools.native(scenario, OUR_SECONDS), tools.highs(scenario, highs_limit)
        outcomes = (f"{run.status} in {figure(run.seconds)} s" for run in (ours[name], theirs[name]))
        print(f"Irregular, {name}: ours {', HiGHS '.join(outcomes)}", file=sys.stderr)
    if faults := cross_check({"Native": ours, "HiGHS": theirs}, {}):
        raise SystemExit("\n".join(faults))
    lags = [
        run.seconds - theirs[name].seconds if is_settled(run) else float("inf")
        for name, run in ours.items()
        if is_settled(theirs[name])
    ]
    headings = [
        "Solver",
        "Limit s",
        "Optimal",
        "No plan exists",
        "Unproved",
        "No answer",
        "Median s",
        "Slowest s",
    ]
    lines = [line("Ours", OUR_SECONDS, [*ours.values()])]
    for limit in dict.fromkeys(highs_limits):
        runs = [run for run, its in zip(theirs.values(), highs_limits, strict=True) if its == limit]
        lines.append(line("HiGHS", limit, runs))
    summary = (
        f"`xhaul generate irregular` with seeds 1 to {len(ours)}. HiGHS was sooner by more than "
        f"{BLINK_S:g} s on {sum(lag > BLINK_S for lag in lags)}; its largest lead was {figure(max([0, *lags]))} s."
    )
    return f"{table(headings, lines)}\n\n{summary}"


def networks(tools: Tools, _rows: dict[str, Json], limit: float) -> str:
    """A trial with a short limit takes a few networks, and gives HiGHS as little."""
    if limit < OUR_SECONDS:
        return beside_highs(tools, [limit] * 8)
    patient = NETWORKS if limit >= HIGHS_SECONDS else PATIENT_NETWORKS
    return beside_highs(tools, [HIGHS_SECONDS] * patient + [BRIEF_SECONDS] * (NETWORKS - patient))
