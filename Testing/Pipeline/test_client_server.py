"""A client of a two-rank pvserver on the loopback interface."""

import os
import signal
import socket
import subprocess

import files
import support as s
from paraview import servermanager
from paraview import simple as pv


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


class ClientServer(s.Case):
    def test_same_table(self):
        masks = s.blobs()
        for k, mask in enumerate(masks):
            files.nifti(self.folder / f"m{k}.nii.gz", mask)
        local = s.table(pv.ContourBoxplot(Input=pv.SyntheticEnsemble(Resolution=16)))
        port = free_port()
        command = [
            "mpiexec",
            "-n",
            "2",
            "pvserver",
            "--dr",
            f"--server-port={port}",
            "--force-offscreen-rendering",
        ]
        environment = {
            key: value for key, value in os.environ.items() if not key.startswith("PMIX")
        }
        server = subprocess.Popen(
            command, stdout=subprocess.PIPE, text=True, env=environment, start_new_session=True
        )
        try:
            self.assertTrue(any("Accepting connection" in line for line in server.stdout))
            pv.Connect("127.0.0.1", port)
            remote = s.columns(
                servermanager.Fetch(
                    pv.ContourBoxplot(Input=pv.SyntheticEnsemble(Resolution=16)), idx=1
                )
            )
            self.assertEqual(list(remote["Name"]), list(local["Name"]))
            self.assertEqual(list(remote["Rank"]), list(local["Rank"]))
            self.assert_close(remote["Depth"], local["Depth"])
            read = servermanager.Fetch(pv.InclusionDepth(Input=files.read(self.folder)), idx=1)
            self.assert_close(s.columns(read)["Depth"], s.pid(masks))
            pv.Disconnect()
            self.assertEqual(server.wait(30), 0)
        finally:
            if server.poll() is None:
                os.killpg(server.pid, signal.SIGTERM)
            server.stdout.close()


s.main()
