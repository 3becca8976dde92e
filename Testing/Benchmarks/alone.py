"""Times one filter on a synthetic ensemble in a process of its own, also under MPI."""

import json
import sys

import harness as h
from mpi4py import MPI
from paraview import simple as pv

kind, members, resolution = sys.argv[1], int(sys.argv[2]), int(sys.argv[3])
streamed = kind != "resident"
start = h.memory("VmRSS")
made = pv.SyntheticEnsemble(
    NumberOfMembers=members,
    Resolution=resolution,
    MembersAsTimeSteps=streamed,
    Fuzziness=0.1 if streamed else 1,
)
made.UpdatePipeline()
if streamed:
    make = pv.ContourBoxplot if kind == "boxplot" else pv.InclusionDepth
    taken = h.first_apply(make, made, Members="Time Steps", OutlierRule="Count")
else:
    taken = min(h.first_apply(pv.InclusionDepth, made, NumberOfThreads=1) for _ in range(h.REPEATS))
peak = MPI.COMM_WORLD.allreduce(h.memory("VmHWM"), MPI.MAX)
if MPI.COMM_WORLD.rank == 0:
    print("RESULT", json.dumps({"seconds": taken, "peak": peak, "data": peak - start}))
