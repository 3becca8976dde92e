"""Times one boxplot of a synthetic ensemble in a process of its own, also under MPI."""

import json
import sys

import ensembles
import harness as h
from mpi4py import MPI
from paraview import simple as pv

WORLD = MPI.COMM_WORLD
kind = sys.argv[1]
start = h.memory("VmRSS")
if kind == "Streamed":
    made = pv.SyntheticEnsemble(
        NumberOfMembers=int(sys.argv[2]), Resolution=int(sys.argv[3]), MembersAsTimeSteps=1
    )
    made.UpdatePipeline()
    times = [h.first_apply(pv.ContourBoxplot, made, Members="Time Steps", OutlierRule="Count")]
else:
    made, times = ensembles.shapes(kind), []
    for _ in range(h.REPEATS):
        proxy = pv.ContourBoxplot(Input=made, Device="CPU", NumberOfThreads=1)
        WORLD.Barrier()
        times.append(WORLD.allreduce(h.seconds(proxy.UpdatePipeline), MPI.MAX))
        if WORLD.rank == 0:
            h.check(proxy)
        pv.Delete(proxy)
peak = WORLD.allreduce(h.memory("VmHWM"), MPI.MAX)
if WORLD.rank == 0:
    print("RESULT", json.dumps({"seconds": min(times), "peak": peak, "data": peak - start}))
