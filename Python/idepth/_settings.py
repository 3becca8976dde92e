"""The keywords as the core's settings. Their types are checked here, and their values there."""

import ctypes
import difflib
import math
import operator
from collections.abc import Mapping, Sequence
from typing import Any, TypedDict

import numpy as np
from numpy.typing import ArrayLike

from . import _library as c


class MaskKeywords(TypedDict, total=False):
    mask_model: str
    labels: ArrayLike | None
    range: ArrayLike | None
    isovalue: float | None
    member_isovalues: ArrayLike | None
    width: float
    falloff: str
    weights: ArrayLike | None
    spacing: ArrayLike | None
    number_of_threads: int


class Keywords(MaskKeywords, total=False):
    threshold: float
    method: str
    epsilon: float | None
    clusters: int
    seed: int
    member_weights: ArrayLike | None
    outlier_rule: str | None
    fence_factor: float
    outlier_count: int
    outlier_depth: float
    device: str
    gpu: int


# The traits of the mask models that use a keyword.
_NEEDS = {"labels": "uses_labels", "range": "uses_range"} | dict.fromkeys(
    ("isovalue", "member_isovalues", "width", "falloff"), "uses_isovalue"
)
_PARAMETERS = {"Fence": "fence_factor", "Count": "outlier_count", "Depth": "outlier_depth"}


def _plain(name: str) -> str:
    return "".join(filter(str.isalnum, name)).lower()


def either(names: Sequence[str]) -> str:
    return " or ".join(filter(None, (", ".join(names[:-1]), names[-1])))


class Settings:
    """Nothing that is given goes unused without an error."""

    def __init__(self, given: Mapping[str, Any], keywords: type) -> None:
        known = {_plain(name): name for name in keywords.__annotations__}
        self._given = {}
        for name, value in given.items():
            if _plain(name) not in known:
                names = list(known.values())
                meant = [one for one in names if name in one] or difflib.get_close_matches(
                    name, names
                )
                raise TypeError(f"Use {either(meant or names)}. There is no keyword {name} here.")
            if value is not None or known[_plain(name)] == "outlier_rule":  # which has a None
                self._given[known[_plain(name)]] = value
        self.core = c.Settings()
        c.default_settings(self.core, ctypes.sizeof(self.core))
        self._read_mask()
        self._read_method()
        self._read_outlier_rule()
        self.weights = self._given.get("weights")
        self.core.weighting = (
            c.Constant.WEIGHTING_UNIFORM if self.weights is None else c.Constant.WEIGHTING_ARRAY
        )
        self.spacing = self._numbers("spacing")
        if not all(1e-30 < step < 1e30 for step in self.spacing):
            raise ValueError(f"Keep each spacing between 1e-30 and 1e30. It is {self.spacing}.")
        self.device = self._choice("device", c.DEVICES)
        self.gpu = max(0, self._whole("gpu", 0, least=-1))
        self.threads = self._whole("number_of_threads", 0)

    def _choice(self, keyword: str, names: Sequence[str], default: int = 0) -> int:
        value = self._given.get(keyword, names[default])
        for number, name in enumerate(names):
            if _plain(name) == _plain(str(value)):
                return number
        raise ValueError(f"Set {keyword} to {either(names)}. It is {value!r}.")

    def _numbers(self, keyword: str) -> list[float]:
        value = self._given.get(keyword, ())
        try:
            listed = sorted(value) if keyword == "labels" and isinstance(value, set) else value
            numbers = [float(number) for number in np.ravel(listed)]
        except (TypeError, ValueError):
            raise TypeError(f"Give {keyword} as numbers. It is {value!r}.") from None
        if not all(map(math.isfinite, numbers)):
            raise ValueError(f"Make {keyword} finite. It is {value!r}.")
        return numbers

    def _read_numbers(self, *keywords: str) -> None:
        for keyword in filter(self._given.__contains__, keywords):
            numbers = self._numbers(keyword)
            if isinstance(getattr(self.core, keyword), c.Numbers):
                setattr(self.core, keyword, c.numbers(numbers))
            elif len(numbers) > 1:
                raise ValueError(f"Set {keyword} to one number. It is {self._given[keyword]!r}.")
            elif numbers and keyword == "outlier_count":
                self.core.outlier_count = math.floor(np.clip(numbers[0], -(2**31), 2**31 - 1))
            elif numbers:
                setattr(self.core, keyword, numbers[0])

    def _whole(self, keyword: str, default: int, least: int = 0, most: int = 2**31 - 1) -> int:
        value = self._given.get(keyword, default)
        if not hasattr(value, "__index__") or not least <= value <= most:
            raise ValueError(
                f"Set {keyword} to a whole number, {least} to {most}. It is {value!r}."
            )
        return operator.index(value)

    def _read_mask(self) -> None:
        model = self._choice("mask_model", c.MODEL_NAMES)
        for keyword, trait in _NEEDS.items():
            if keyword not in self._given or getattr(c.MODELS[model], trait):
                continue
            users = [k for k, traits in enumerate(c.MODELS) if getattr(traits, trait)]
            if not c.MODELS[model].chooses or len(users) > 1:
                raise ValueError(
                    f"Set mask_model to {either([c.MODEL_NAMES[k] for k in users])}. "
                    f"The {c.MODEL_NAMES[model]} mask model has no use for {keyword}."
                )
            model = users[0]
        self.core.mask_model, self.core.falloff = model, self._choice("falloff", c.FALLOFFS)
        self._read_numbers("labels", "member_isovalues", "isovalue", "width", "threshold")
        self.core.use_middle_value = not self._numbers("isovalue")
        if len(ends := self._numbers("range")) not in (0, 2):
            raise ValueError(f"Give range as its lower and its upper end. It is {ends}.")
        self.core.range = tuple(ends)

    def _read_method(self) -> None:
        method = self.core.method = self._choice("method", c.METHOD_NAMES)
        self.core.clusters = self._whole("clusters", 1)
        self.core.seed = self._whole("seed", 0, most=2**64 - 1)
        self._read_numbers("epsilon", "member_weights")
        if self.core.epsilon >= 0 and not c.METHODS[method].uses_epsilon:
            users = [traits.name.decode() for traits in c.METHODS if traits.uses_epsilon]
            raise ValueError(
                f"Set method to {either(users)}. {c.METHOD_NAMES[method]} has no epsilon."
            )

    def _read_outlier_rule(self) -> None:
        implied = [rule for rule, keyword in _PARAMETERS.items() if keyword in self._given]
        default = c.OUTLIER_RULES.index(implied[0]) if implied else 0
        self.core.outlier_rule = self._choice("outlier_rule", c.OUTLIER_RULES, default)
        chosen = c.OUTLIER_RULES[self.core.outlier_rule]
        for rule in implied:
            if rule != chosen:
                raise ValueError(f"Leave out {_PARAMETERS[rule]}. The outlier_rule is {chosen}.")
        self._read_numbers(*_PARAMETERS.values())
