"""Any layout gives the same results, nothing large is copied, and a call leaves Python alive."""

import multiprocessing
import os
import signal
import tempfile
import threading
import tracemalloc
from unittest import mock

import idepth
import numpy as np
from definition import Case, blobs, inclusion, pid
from idepth import _library, _members

MASKS = blobs().astype("f2").astype("f4")


def in_place(masks):
    yield "list", list(masks)
    yield "Fortran members", [np.asfortranarray(mask) for mask in masks]
    yield "Fortran", np.asfortranarray(masks)
    yield "members last", np.moveaxis(np.moveaxis(masks, 0, -1).copy(), -1, 0)
    yield "permuted", masks.transpose(0, 2, 3, 1).copy().transpose(0, 3, 1, 2)
    yield "a channel", np.stack([1 - masks, masks], -1)[..., 1]
    yield "nothing masked", np.ma.masked_invalid(masks)


def converted(masks):
    yield "cropped", np.pad(masks, 1, constant_values=1)[1:-1, 1:-1, 1:-1, 1:-1]
    yield "flipped", masks[:, :, ::-1].copy()[:, :, ::-1]
    yield (
        "cropped and masked",
        np.ma.masked_equal(np.pad(masks, 1, constant_values=7), 7)[1:-1, 1:-1, 1:-1, 1:-1],
    )
    yield "swapped", masks.astype(">f4")
    yield "half", masks.astype("f2")
    yield "long", masks.astype(np.longdouble)
    yield "unaligned", np.frombuffer(b" " + masks.tobytes(), "f4", offset=1).reshape(masks.shape)
    yield (
        "mixed",
        [np.array(m, ["f4", "f8", "f2"][k % 3], order="CF"[k % 2]) for k, m in enumerate(masks)],
    )
    hidden = (masks == 0) & (np.arange(masks.shape[-1]) > 0)
    yield "masked", np.ma.array(np.where(hidden, 9, masks), mask=hidden)


def peak_bytes(masks):
    tracemalloc.start()
    try:
        idepth.rank(masks)
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


class Layouts(Case):
    def test_all_give_the_definition(self):
        weights = np.random.default_rng(1).random(MASKS.shape[1:])
        order = np.argsort(-pid(MASKS, weights))
        for slab in (1 << 25, 20000):
            self.enterContext(mock.patch.object(_members, "SLAB_BYTES", slab))
            for name, masks in (*in_place(MASKS), *converted(MASKS)):
                with self.subTest(name, slab=slab):
                    box = idepth.boxplot(masks, weights=weights, outlier_count=1)
                    self.assert_close(box.depths.depth, pid(MASKS, weights))
                    self.assert_close(box.intersection[50], MASKS[order[:4]].min(0))
                    self.assert_close(box.outliers[order[8]], MASKS[order[8]])
                    self.assert_close(box.mean, MASKS.mean(0))
                    self.assert_close(idepth.inclusion_matrix(masks), inclusion(MASKS))

    def test_no_method_depends_on_the_layout(self):
        self.enterContext(mock.patch.object(_members, "SLAB_BYTES", 20000))
        choices = [{"method": name} for name in _library.METHOD_NAMES if name != "PID-mean"]
        for settings in (*choices, {"clusters": 2}, {"mask_model": "Normalized"}):
            wanted = idepth.rank(MASKS, spacing=(1, 2, 5), **settings).depth
            for name, masks in (*in_place(MASKS), *converted(MASKS)):
                with self.subTest(name, **settings):
                    self.assert_close(
                        idepth.rank(masks, spacing=(1, 2, 5), **settings).depth, wanted
                    )

    def test_masked_labels_are_missing(self):
        labels = np.ma.array((MASKS > 0.5) * (2**40 + 1), mask=MASKS > 0.9)
        depths = idepth.rank(labels, labels=2**40 + 1)
        self.assert_close(depths.depth, pid((MASKS > 0.5) & ~labels.mask))
        self.assert_close(depths.missing, labels.mask.sum((1, 2, 3)))

    def test_true_may_be_any_byte(self):
        noise = np.random.default_rng(0).integers(1, 256, MASKS.shape, "u1")
        self.assert_close(idepth.rank((noise * (MASKS > 0.5)).view(bool)).depth, pid(MASKS > 0.5))

    def test_nothing_is_copied(self):
        masks = blobs(4, (64, 80, 96))
        path = self.enterContext(tempfile.TemporaryDirectory()) + "/masks.npy"
        np.save(path, masks)
        cases = dict(in_place(masks), mapped=np.load(path, mmap_mode="r"))
        cases |= {code: (masks > 0.5).astype(code) for code in (*_library.TYPES, "?")}
        for name, given in cases.items():
            with self.subTest(name):
                self.assertLess(peak_bytes(given), masks[0].size / 4)
        self.enterContext(mock.patch.object(_members, "SLAB_BYTES", masks.nbytes // 16))
        for name, given in converted(masks):
            with self.subTest(name):
                self.assertLess(peak_bytes(given), masks.nbytes / 8)

    def test_a_failed_conversion_reaches_the_caller(self):
        self.enterContext(mock.patch.object(_members, "SLAB_BYTES", 20000))
        self.enterContext(
            mock.patch.object(_members, "_converted", side_effect=MemoryError("full"))
        )
        with self.assertRaisesRegex(MemoryError, "full"):
            idepth.rank(MASKS.astype("f2"))


class Threads(Case):
    def test_ctrl_c_from_a_thread_that_runs_meanwhile(self):
        """Without the interruption the core would work for minutes, and then succeed."""
        update, statuses = _library.update, []

        def watched(*arguments):
            threading.Timer(0.2, os.kill, (os.getpid(), signal.SIGINT)).start()
            statuses.append(update(*arguments))
            return statuses[-1]

        member = np.random.default_rng(0).random(1 << 25, "f4")
        with mock.patch.object(_library, "update", watched), self.assertRaises(KeyboardInterrupt):
            idepth.rank([member] * 10000)
        self.assertEqual([_library.status_text(s) for s in statuses], [b"The work was cancelled."])
        self.assert_close(idepth.rank(MASKS).depth, pid(MASKS))

    def test_forked_workers(self):
        idepth.rank(MASKS)
        with multiprocessing.get_context("fork").Pool(2) as pool:
            for box in pool.map_async(idepth.boxplot, [MASKS] * 2).get(60):
                self.assert_close(box.depths.depth, pid(MASKS))
