"""Generated meshes of 250 to 10,000 RUs, solved by the command."""

import json
import os
import subprocess
import sys
import tempfile
from dataclasses import dataclass

from runs import Json, Tools
from tables import MISSING, table, whole

# For each size, its seconds and its target.
SIZES = {
    250: (30.0, "count proved"),
    1000: (30.0, "3%; latency 15%"),
    10_000: (60.0, "8%; 2,000 MB"),
}
# Two threads should need only this share of one's time. Each size is timed early, while plans still improve.
SHARE_OF_TIME = 0.6
ONE_THREAD_SECONDS = {1000: 5.0, 10_000: 30.0}
SEEDS = {1000: range(5), 10_000: range(1)}


@dataclass(frozen=True)
class Solved:
    plan: Json
    peak_mb: float

    def above_bound(self, figure: str, bound: str) -> str:
        if figure not in self.plan or not self.plan[bound]:
            return MISSING
        return f"{100 * (self.plan[figure] / self.plan[bound] - 1):.1f}%"


def solve(tools: Tools, scenario: Json, seconds: float, *flags: object) -> Solved:
    command = [tools.xhaul, "solve", "-", "--json", "--time-limit", str(seconds), *map(str, flags)]
    with tempfile.TemporaryFile("w+") as given, tempfile.TemporaryFile("w+") as printed:
        json.dump(scenario, given)
        given.seek(0)
        # Only `wait4` tells the peak memory of one child.
        with subprocess.Popen(command, stdin=given, stdout=printed) as child:
            _, _, usage = os.wait4(child.pid, 0)
        printed.seek(0)
        plan = json.load(printed)
    if "placement" in plan and plan.get("warnings"):
        raise SystemExit("\n".join(plan["warnings"]))
    return Solved(plan, usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3))


def scaled(seconds: float, limit: float) -> float:
    """A trial with a short limit stays short."""
    return seconds * min(1.0, limit / 5)


def meshes(tools: Tools, _rows: dict[str, Json], limit: float) -> str:
    lines = []
    for rus, (seconds, target) in SIZES.items():
        solved = solve(tools, tools.mesh(rus), scaled(seconds, limit))
        counts = f"{solved.plan.get('pools', MISSING)} (≥ {solved.plan['pools_bound']})"
        gaps = [
            solved.above_bound("pools", "pools_bound"),
            solved.above_bound("latency_us", "latency_bound_us"),
        ]
        lines.append(
            [f"{rus:,} RUs, {scaled(seconds, limit):g} s", target, counts, *gaps, whole(solved.peak_mb)]
        )
    return table(
        ["Run", "Target", "Pools", "Above bound", "Latency above bound", "MB"], lines, text_columns=2
    )


def two_cores(tools: Tools, _rows: dict[str, Json], limit: float) -> str:
    sentences = []
    for rus, alone in ONE_THREAD_SECONDS.items():
        scenario, outcomes = tools.mesh(rus), []
        for threads, seconds in ((1, scaled(alone, limit)), (2, scaled(SHARE_OF_TIME * alone, limit))):
            plans = [
                solve(tools, scenario, seconds, "--threads", threads, "--seed", seed).plan
                for seed in SEEDS[rus]
            ]
            pools, latency_us = (
                sum(plan.get(key, float("nan")) for plan in plans) / len(plans)
                for key in ("pools", "latency_us")
            )
            outcomes.append(f"{pools:g} pools and {latency_us / 1000:,.0f} ms in {seconds:g} s")
        mean = f" (mean of {len(SEEDS[rus])} seeds)" if len(SEEDS[rus]) > 1 else ""
        sentences.append(
            f"At {rus:,} RUs one thread reaches {outcomes[0]}, and two reach {outcomes[1]}{mean}."
        )
    return "\n".join(sentences)
