"""The core's boxplot object on one ensemble: its updates, which Ctrl-C stops, and its findings."""

import ctypes
import threading
import warnings
import weakref
from collections.abc import Callable
from functools import partial
from typing import Any

from . import _library as c
from ._members import Masks, Members
from ._settings import Settings

# Where the package has a better one than the core.
_REMEDIES: dict[int, str] = {
    c.Constant.VALUES_OVERSHOOT: "Pass range=(0, 1), which clamps.",
    c.Constant.NO_MATRIX: "Use rank, whose time is linear in the members.",
    c.Constant.ONE_MEMBER: "Put the members on the first axis.",
}


def _worded(finding: c.Finding) -> str:
    remedy = _REMEDIES.get(finding.kind) or finding.remedy.decode()
    return f"{remedy} {finding.cause.decode(errors='replace')}".strip()


class Job:
    def __init__(self, masks: Masks, settings: Settings) -> None:
        self.settings = settings.core
        as_image = c.METHODS[self.settings.method].needs_image
        self.members = Members(masks, settings.weights, settings.spacing, as_image)
        if c.MODELS[self.settings.mask_model].chooses and self.members.are_boolean:
            self.settings.mask_model = c.MODEL_NAMES.index("Label")  # true may be any byte
        self._stop = ctypes.c_int(0)
        self._execution = c.Execution(
            threads=settings.threads,
            device=settings.device,
            gpu=settings.gpu,
            progress=c.cancel_if_set,
            context=ctypes.addressof(self._stop),
        )
        self.core = c.create()
        c.require(c.Constant.OK if self.core else c.Constant.ERROR_MEMORY)
        weakref.finalize(self, c.destroy, self.core).atexit = False  # a thread may still use it

    def update(self, products: int, slab: int = 0) -> None:
        self.settings.products = products
        self._input = self.members.input(slab)  # which holds the callback
        c.require(c.describe(self.core, self._input))
        status = self._call(c.update, self.core, self.settings, self._execution)
        if self.members.failure:
            raise self.members.failure
        if status == c.Constant.ERROR_INPUT:
            error = c.finding(self.core, 0).contents
            kind = RuntimeError if error.kind == c.Constant.DEVICE_FAILED else ValueError
            raise kind(_worded(error))
        c.require(status)

    def _call(self, function: Callable[..., int], *arguments: Any) -> int:
        """On another thread, since Python handles signals only between steps of the main one."""
        results: list[int | BaseException] = []
        done = threading.Event()

        def work(_kept_alive: "Job") -> None:
            try:
                results.append(function(*arguments))
            except BaseException as failure:
                results.append(failure)
            done.set()

        # A daemon, and it holds this job: a second Ctrl-C may leave it behind.
        thread = threading.Thread(target=work, args=(self,), daemon=True)
        try:
            try:
                thread.start()
            except RuntimeError:  # no more threads
                work(self)
            while not done.wait(0.05):  # Windows interrupts no wait without an end
                pass
        except BaseException:
            self._stop.value = 1
            if thread.is_alive():
                done.wait()
            raise
        if isinstance(results[0], BaseException):
            raise results[0]
        return results[0]

    def warn_the_caller(self) -> None:
        for finding in c.listing(partial(c.finding, self.core)):
            warnings.warn(_worded(finding), stacklevel=3)
