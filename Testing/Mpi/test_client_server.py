"""A client of a two-rank pvserver on the loopback interface."""

import os
import signal
import socket
import subprocess

import files
import pictures
import support as s
from paraview import servermanager
from paraview import simple as pv


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def remote_tables(folder):
    boxplot = pv.ContourBoxplot(Input=pv.SyntheticEnsemble(Resolution=16))
    depth = pv.InclusionDepth(Input=files.read(folder / "m*"))
    return [s.columns(servermanager.Fetch(proxy, idx=1)) for proxy in (boxplot, depth)]


def picture(path, **settings):
    made = pv.SyntheticEnsemble(Resolution=24)
    boxplot = pv.ContourBoxplot(Input=made, Cut=1, ShowMember=2)
    view = pv.CreateRenderView(ViewSize=[600, 400], **settings)
    pv.Show(boxplot, view)
    pv.Render(view)
    s.change(view, CameraPosition=[2, 1, 3], CameraFocalPoint=[0, 0, 0])
    pv.SaveScreenshot(str(path), view)
    pv.Delete(view)
    return pictures.middle(path)


class ClientServer(s.Case):
    def test_same_table_and_picture(self):
        masks = s.blobs()
        for k, mask in enumerate(masks):
            files.nifti(self.folder / f"m{k}.nii.gz", mask)
        local = s.table(pv.ContourBoxplot(Input=pv.SyntheticEnsemble(Resolution=16)))
        alone = picture(self.folder / "alone.png")
        self.assertFalse(pictures.missing_colours(self.folder / "alone.png"))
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
            on_client = picture(self.folder / "client.png", RemoteRenderThreshold=1000)
            on_ranks = picture(self.folder / "ranks.png", RemoteRenderThreshold=0)
            pv.Disconnect()
        finally:
            if server.poll() is None:
                os.killpg(server.pid, signal.SIGTERM)
            server.communicate()
        self.assertEqual(list(remote["Name"]), list(local["Name"]))
        self.assertEqual(list(remote["Rank"]), list(local["Rank"]))
        self.assert_close(remote["Depth"], local["Depth"])
        self.assert_close(read["Depth"], s.pid(masks))
        for drawn in (on_client, on_ranks):
            self.assertLess((abs(drawn - alone).max(2) > 0.2).mean(), 0.005)


s.main()
