"""Solves LP or MPS files with HiGHS on one thread, and prints one line of JSON for each."""

import argparse
import json
import math
import resource
import sys
import time
from pathlib import Path
from typing import Any

import highspy

STATUSES = {"kOptimal": "optimal", "kInfeasible": "infeasible"}
POOL_WEIGHT = 100_000


def peak_bytes() -> int:
    """The process's largest resident size. On Linux, `getrusage` would count its parent's too."""
    if sys.platform == "linux":
        return 1024 * int(Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0])
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss


def solve(path: str, gap: float, time_limit: float) -> dict[str, Any]:
    """The outcome, with the seconds to each milestone. Reading the file is not counted."""
    highs: Any = highspy.Highs()  # type: ignore[no-untyped-call]
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("threads", 1)
    highs.setOptionValue("mip_rel_gap", gap)
    if highs.readModel(path) == highspy.HighsStatus.kError:
        raise SystemExit(f"HiGHS cannot read {path}")
    # Set any sooner, the limit would cut the reading short.
    highs.setOptionValue("time_limit", time_limit)
    result: dict[str, Any] = {
        "version": highs.version(),
        "columns": highs.getNumCol(),
        "rows": highs.getNumRow(),
    }
    program = highs.getLp()
    weights = {
        at: float(weight)
        for at, (name, weight) in enumerate(zip(program.col_names_, program.col_cost_, strict=True))
        if name.startswith("y_v")
    }
    # Two plans' weighted costs differ by a multiple of this.
    step = math.gcd(*(round(1000 * weight) for weight in weights.values())) / 1000
    started = time.perf_counter()

    def note_bound(objective: float, bound: float) -> None:
        # The cost is taken as proved once a cheaper plan would need twice the latency, or half a step more.
        latency = objective - result.get("cost", 0) * POOL_WEIGHT
        if "cost" in result and (step == 0 or bound > objective - step + min(latency, step / 2)):
            result.setdefault("pools_proved_s", time.perf_counter() - started)

    def note_plan(values: Any) -> None:
        result.setdefault("first_plan_s", time.perf_counter() - started)
        result["pools"] = sum(round(values[at]) for at in weights)
        result["cost"] = sum(round(values[at]) * weight for at, weight in weights.items()) / POOL_WEIGHT

    highs.cbMipImprovingSolution += lambda event: note_plan(event.data_out.mip_solution)
    highs.cbMipInterrupt += lambda event: note_bound(
        event.data_out.mip_primal_bound, event.data_out.mip_dual_bound
    )
    highs.run()

    info = highs.getInfo()
    result["seconds"] = time.perf_counter() - started
    result["peak_mb"] = peak_bytes() / 1e6
    result["status"] = STATUSES.get(highs.getModelStatus().name, "unknown")
    if highs.getSolution().value_valid and result["status"] != "infeasible":
        note_plan(highs.getSolution().col_value)
        result["objective"] = info.objective_function_value
        if math.isfinite(info.mip_dual_bound):
            result["bound"] = info.mip_dual_bound
            note_bound(result["objective"], result["bound"])
        if result["status"] == "optimal":
            result["proved_s"] = result["seconds"]
        else:
            result["status"] = "feasible"
    return result


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="+")
    parser.add_argument("--gap", type=float, default=1e-4)
    parser.add_argument("--time-limit", type=float, default=math.inf)
    arguments = parser.parse_args()
    for path in arguments.files:
        print(json.dumps(solve(path, arguments.gap, arguments.time_limit)), flush=True)


if __name__ == "__main__":
    main()
