"""Starts each measured program in a process of its own, and gives back what it reports."""

import json
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
# At 1,000 RUs the compact export is over 500 MB.
MOST_RUS_FOR_HIGHS = 250
Json = dict[str, Any]


@dataclass(frozen=True)
class Run:
    """What one solver reached on one scenario. A milestone that it missed is None."""

    status: str
    seconds: float
    first_plan_s: float | None = None
    pools_proved_s: float | None = None
    proved_s: float | None = None
    pools: int | None = None
    pools_bound: int | None = None
    cost: float | None = None
    objective: float | None = None
    bound: float | None = None
    peak_mb: float | None = None
    read_s: float | None = None
    work: int | None = None
    version: str | None = None

    @staticmethod
    def of(report: Json) -> "Run":
        fields = report | report.get("plan", {})
        return Run(**{key: fields[key] for key in Run.__annotations__ if key in fields})

    @property
    def gap(self) -> float | None:
        if self.objective is None or self.bound is None:
            return None
        return max(0.0, 1 - self.bound / self.objective)


def output_of(command: list[str], given: str = "", timeout: float | None = None) -> str:
    done = subprocess.run(
        command, input=given, capture_output=True, text=True, cwd=ROOT, timeout=timeout, check=False
    )
    # 3 and 4 are how xhaul says that it has no plan.
    if done.returncode not in (0, 3, 4):
        raise RuntimeError(f"{' '.join(command)} failed:\n{done.stdout[-2000:]}{done.stderr}")
    return done.stdout


@dataclass(frozen=True)
class Tools:
    xhaul: str

    def command(self, *arguments: object, scenario: Json | None = None) -> Json:
        printed: Json = json.loads(output_of([self.xhaul, *map(str, arguments)], json.dumps(scenario)))
        return printed

    def mesh(self, rus: int) -> Json:
        return self.command("generate", "mesh", "--rus", rus)

    def plan(self, scenario: Json, limit: float) -> Json:
        return self.command("solve", "-", "--json", "--time-limit", limit, scenario=scenario)

    def seconds_with_plan(self, command: list[str], scenario: Json, plan: Json) -> float:
        """The wall time of a whole command that takes a scenario and a plan."""
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "scenario.json")
            path.write_text(json.dumps(scenario))
            text = json.dumps(plan)
            started = time.perf_counter()
            output_of([self.xhaul, *command, str(path), "-"], text)
            return time.perf_counter() - started

    def native(self, scenario: Json, seconds: float, until: str = "proved", start: Json | None = None) -> Run:
        request = {"scenario": json.dumps(scenario), "until": until, "seconds": seconds}
        request["start"] = start["placement"] if start else []
        return Run.of(json.loads(output_of([self.xhaul, "measure"], json.dumps(request))))

    def chromium(self, scenario: Json, native: Run, until: str = "proved") -> Run:
        """Repeats the counted work of a native run."""
        request = {"scenario": scenario, "until": until, "work": native.work}
        return Run.of(json.loads(output_of(["node", "benches/chromium.js"], json.dumps(request))))

    def highs(self, scenario: Json, seconds: float) -> Run:
        if sum(node["kind"] == "ru" for node in scenario["nodes"]) > MOST_RUS_FOR_HIGHS:
            return Run(status="unknown", seconds=seconds)
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "compact.mps")
            path.write_text(output_of([self.xhaul, "export", "-", "--format", "mps"], json.dumps(scenario)))
            command = [sys.executable, "benches/highs.py", str(path), "--time-limit", str(seconds)]
            try:
                # Its presolve can run far past the limit on a large program.
                return Run.of(json.loads(output_of(command, timeout=1.5 * seconds + 15)))
            except subprocess.TimeoutExpired:
                return Run(status="unknown", seconds=seconds)
