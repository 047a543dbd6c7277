"""Replays schedules in ns.py, a simulator that shares no code with ours, for the tests of the guarantee.

Reads a JSON list of trials, and prints for each the latency of each of its bursts, in µs.
"""

import json
import sys

import simpy
from ns.packet.packet import Packet
from ns.port.wire import Wire
from ns.scheduler.sp import SPServer


class FarEnd:
    """Hands each frame to the next port of its route, and notes when it has come to the end."""

    def __init__(self, env, ports, arrivals):
        self.env, self.ports, self.arrivals = env, ports, arrivals

    def put(self, frame):
        if frame.payload:
            self.ports[frame.payload.pop(0)].put(frame)
        else:
            self.arrivals[frame.packet_id] = self.env.now - frame.time


def latencies(trial):
    env, ports, arrivals = simpy.Environment(), {}, [None] * len(trial["bursts"])
    flows, far_end = trial["flows"], FarEnd(env, ports, arrivals)
    for link in trial["links"]:
        # A frame is one byte, and the clock counts µs.
        port = SPServer(env, 8 / link["frame_us"], [flow["priority"] for flow in flows])
        port.out = Wire(env, lambda delay=link["delay_us"]: delay)
        port.out.out = far_end
        ports[link["id"]] = port

    def send(number, flow, at_us):
        yield env.timeout(at_us)
        for _ in range(flows[flow]["frames"]):
            far_end.put(Packet(env.now, 1, number, flow_id=flow, payload=list(flows[flow]["route"])))

    for number, (flow, at_us) in enumerate(trial["bursts"]):
        env.process(send(number, flow, at_us))
    env.run()
    return arrivals


json.dump([latencies(trial) for trial in json.load(sys.stdin)], sys.stdout)
