"""Starts each measured program in a process of its own, and gives back what it reports."""

import hashlib
import json
import platform
import re
import subprocess
import sys
import tempfile
import time
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
# HiGHS takes most of the time and does not change with our code, so its results are kept.
SAVED_HIGHS = ROOT / "target/bench/highs.json"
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
    # In Chromium, the same run before the browser has optimised the code.
    cold_s: float | None = None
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


def processor() -> str:
    cpu_info = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", cpu_info.read_text()) if cpu_info.exists() else None
    return model[1] if model else platform.processor() or platform.machine()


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
    fresh_highs: bool = False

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

    def page(self, scenario: Json, seconds: float) -> Json:
        """What a user of the page waits for. The page searches towards gap 0."""
        command = ["node", "benches/page.js", "--limit", str(seconds), "-"]
        times: Json = json.loads(output_of(command, json.dumps(scenario)))
        return times

    def highs(self, scenario: Json, seconds: float) -> Run:
        """A saved result stands while the program, the time limit and the processor are the same."""
        program = output_of([self.xhaul, "export", "-", "--format", "mps"], json.dumps(scenario))
        key = hashlib.sha256(f"{processor()} {seconds:g} {program}".encode()).hexdigest()
        saved = json.loads(SAVED_HIGHS.read_text()) if SAVED_HIGHS.exists() else {}
        if self.fresh_highs or key not in saved:
            saved[key] = asdict(run_highs(program, seconds))
            SAVED_HIGHS.parent.mkdir(parents=True, exist_ok=True)
            SAVED_HIGHS.write_text(json.dumps(saved))
        return Run.of(saved[key])


def run_highs(program: str, seconds: float) -> Run:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "compact.mps")
        path.write_text(program)
        command = [sys.executable, "benches/highs.py", str(path), "--time-limit", str(seconds)]
        try:
            # Its presolve can run far past the limit on a large program.
            return Run.of(json.loads(output_of(command, timeout=1.5 * seconds + 15)))
        except subprocess.TimeoutExpired:
            return Run(status="unknown", seconds=seconds)
