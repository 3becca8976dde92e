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


def remote_tables(folder):
    boxplot = pv.ContourBoxplot(Input=pv.SyntheticEnsemble(Resolution=16))
    depth = pv.InclusionDepth(Input=files.read(folder))
    return [s.columns(servermanager.Fetch(proxy, idx=1)) for proxy in (boxplot, depth)]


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
            command,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            env=environment,
            start_new_session=True,
        )
        try:
            self.assertTrue(any("Accepting connection" in line for line in server.stdout))
            pv.Connect("127.0.0.1", port)
            remote, read = remote_tables(self.folder)
            pv.Disconnect()
        finally:
            if server.poll() is None:
                os.killpg(server.pid, signal.SIGTERM)
            server.communicate()
        self.assertEqual(list(remote["Name"]), list(local["Name"]))
        self.assertEqual(list(remote["Rank"]), list(local["Rank"]))
        self.assert_close(remote["Depth"], local["Depth"])
        self.assert_close(read["Depth"], s.pid(masks))


s.main()
