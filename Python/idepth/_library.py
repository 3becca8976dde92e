"""What the package uses of idepth_boxplot.h, under the same names."""

import ctypes
import enum
import itertools
import sys
from collections.abc import Callable
from ctypes import c_char_p, c_double, c_int, c_int32, c_int64, c_size_t, c_uint64, c_void_p
from pathlib import Path
from typing import Any

MAX_CLUSTERS = 32

# Enumerations, in their order.
TYPES = ("f4", "f8", "i1", "u1", "i2", "u2", "i4", "u4", "i8", "u8")
FALLOFFS = ("Linear", "Gaussian")
DEVICES = ("Automatic", "CPU", "CUDA")
OUTLIER_RULES = ("Fence", "None", "Count", "Depth")


class Constant(enum.IntEnum):
    """Of several enumerations, without their prefix."""

    OK = 0
    ERROR_MEMORY = 3
    ERROR_INPUT = 13
    SERIES_OF_TIMES = 2
    CURRENT_STEP = -1
    WEIGHTING_UNIFORM = 1
    WEIGHTING_ARRAY = 2
    MAKE_TABLE = 1
    MAKE_MATRIX = 2
    MAKE_OUTLIER_FIELDS = 16
    MAKE_LEVELS = 32
    VALUES_OVERSHOOT = 5
    NO_MATRIX = 13
    DEVICE_FAILED = 16
    ONE_MEMBER = 102
    MEDIAN = 0
    UNION = 1
    INTERSECTION = 2
    OUTLIER = 5
    MEAN = 7


def _fields(*groups: tuple[Any, str]) -> list[tuple[str, Any]]:
    return [(name, kind) for kind, names in groups for name in names.split()]


class Growing(ctypes.Structure):
    """Starts with struct_size."""

    def __init__(self, **fields: Any) -> None:
        super().__init__(ctypes.sizeof(self), **fields)


class Array(ctypes.Structure):
    _fields_ = _fields((c_void_p, "values"), (c_int, "type"), (c_int32, "stride"))


class Grid(Growing):
    """Of an image."""

    _fields_ = _fields(
        (c_size_t, "struct_size"),
        (c_int, "kind"),
        (c_void_p, "excluded"),
        (c_int64 * 3, "dimensions"),
        (c_double * 3, "origin"),
        (c_double * 3 * 3, "steps"),
    )


class MemberPiece(Growing):
    _fields_ = _fields(
        (c_size_t, "struct_size"),
        (c_int64, "member"),
        (c_void_p, "grid"),
        (Array, "values"),
        (c_void_p, "vector"),
        (c_int32, "vector_size"),
        (c_void_p * 2, "ghosts"),
        (Array, "valid weights"),
    )


class Members(Growing):
    _fields_ = _fields(
        (c_size_t, "struct_size"),
        (c_int64, "count"),
        (ctypes.POINTER(MemberPiece), "pieces"),
        (c_int64, "piece_count"),
        (c_void_p, "names"),
        (c_int32, "on_cells"),
        (c_double, "weight_scale"),
    )


Doubles = ctypes.POINTER(c_double)
LoadFunction = ctypes.CFUNCTYPE(c_int, c_void_p, c_int64, ctypes.POINTER(c_void_p))


class Input(Growing):
    _fields_ = _fields(
        (c_size_t, "struct_size"),
        (ctypes.POINTER(Members), "members"),
        (c_int, "series"),
        (c_int64, "step_count"),
        (LoadFunction, "load"),
        (c_int32, "same_series"),
    )


class Numbers(ctypes.Structure):
    _fields_ = _fields((Doubles, "values"), (c_int64, "count"))


class Settings(Growing):
    _fields_ = _fields(
        (c_size_t, "struct_size"),
        (c_int32, "products spelling common_grid reference_member"),
        (c_double, "grid_tolerance"),
        (c_int32, "weighting use_region"),
        (c_double * 6, "region"),
        (c_int32, "mask_model falloff"),
        (c_double, "isovalue width threshold"),
        (c_double * 2, "range"),
        (c_int32, "use_middle_value"),
        (Numbers, "labels member_isovalues"),
        (c_int32, "method clusters"),
        (c_uint64, "seed"),
        (c_double, "epsilon"),
        (Numbers, "member_weights"),
        (c_int32, "outlier_rule outlier_count"),
        (c_double, "fence_factor outlier_depth"),
        (Numbers, "bands"),
        (c_int32, "cluster smoothing"),
    )


class Execution(Growing):
    _fields_ = _fields(
        (c_size_t, "struct_size"),
        (c_int32, "threads"),
        (c_int, "kernel device"),
        (c_int32, "gpu"),
        (c_int64, "gpu_memory"),
        (c_void_p, "cache report progress context"),
    )


class Finding(ctypes.Structure):
    _fields_ = _fields(
        (c_int, "kind"),
        (c_int64, "member"),
        (c_double * 2, "numbers"),
        (c_int32, "is_error"),
        (c_char_p, "remedy cause"),
    )


class Table(ctypes.Structure):
    _fields_ = _fields(
        (c_int64, "member_count"),
        (c_void_p, "names"),
        (Doubles, "depth inclusion_in inclusion_out mass"),
        (ctypes.POINTER(c_int64), "missing rank"),
        (ctypes.POINTER(c_int32), "cluster"),
        (ctypes.POINTER(ctypes.c_bool), "outlier"),
        (c_int32, "cluster_count"),
        (Doubles, "fences"),
        (c_double, "mass_cv epsilon"),
        (c_int, "model device"),
    )


class Label(ctypes.Structure):
    _fields_ = _fields(
        (c_char_p, "name"),
        (c_int, "role"),
        (c_int32, "cluster"),
        (c_int64, "member"),
        (c_double, "percent"),
    )


class Field(ctypes.Structure):
    _fields_ = _fields(
        (Label, "label"),
        (ctypes.POINTER(c_void_p), "values"),
        (c_void_p, "ranges storage"),
        (ctypes.POINTER(c_void_p), "levels"),
        (c_double, "level"),
    )


class ModelTraits(ctypes.Structure):
    _fields_ = _fields(
        (c_char_p, "name relation"),
        (c_int32, "chooses takes_probabilities uses_labels uses_range uses_isovalue"),
    )


class MethodTraits(ctypes.Structure):
    _fields_ = _fields(
        (c_char_p, "name"),
        (c_int64, "least_members most_members"),
        (c_int32, "binary linear_inclusion approximate needs_all_members needs_image uses_epsilon"),
    )


_ENDING = {"win32": "dll", "darwin": "dylib"}.get(sys.platform, "so")
# An editable install has the library in another folder of the package.
_FOLDERS = sys.modules[__name__.rpartition(".")[0]].__path__
_FILES = [file for folder in _FOLDERS for file in Path(folder).glob(f"*idepth.{_ENDING}")]
if not _FILES:
    raise ImportError("Install the package with pip. Its source alone lacks the library libidepth.")
_LIBRARY = ctypes.CDLL(str(_FILES[0]))  # whose calls release the GIL


def _function(name: str, *arguments: Any, returns: Any = c_int) -> Callable[..., Any]:
    function = _LIBRARY[f"idepth_{name}"]
    function.argtypes, function.restype = arguments, returns
    return function


def listing(entry: Callable[[int], Any]) -> list[Any]:
    """The structs that a function gives for 0, 1, ... up to the first null pointer."""
    return [found.contents for found in itertools.takewhile(bool, map(entry, itertools.count()))]


def _table(name: str, traits: Any) -> list[Any]:
    return listing(_function(name, c_int, returns=ctypes.POINTER(traits)))


_settings = ctypes.POINTER(Settings)
status_text = _function("status_text", c_int, returns=c_char_p)
cancel_if_set = ctypes.cast(_LIBRARY.idepth_cancel_if_set, c_void_p)
default_settings = _function("default_settings", _settings, c_size_t, returns=None)
create = _function("boxplot_create", returns=c_void_p)
destroy = _function("boxplot_destroy", c_void_p, returns=None)
describe = _function("boxplot_describe", c_void_p, ctypes.POINTER(Input))
update = _function("boxplot_update", c_void_p, _settings, ctypes.POINTER(Execution))
finding = _function("boxplot_finding", c_void_p, c_int64, returns=ctypes.POINTER(Finding))
table = _function("boxplot_table", c_void_p, returns=ctypes.POINTER(Table))
matrix = _function("boxplot_matrix", c_void_p, returns=Doubles)
field = _function("boxplot_field", c_void_p, c_int64, returns=ctypes.POINTER(Field))
retain = _function("retain", c_void_p, returns=None)
release = _function("release", c_void_p, returns=None)
part_color = _function("part_color", ctypes.POINTER(Label), c_int, Doubles, returns=None)

MODELS: list[ModelTraits] = _table("traits_of_model", ModelTraits)
METHODS: list[MethodTraits] = _table("traits_of_method", MethodTraits)
MODEL_NAMES: list[str] = [model.name.decode() for model in MODELS]
METHOD_NAMES: list[str] = [method.name.decode() for method in METHODS]


def numbers(values: list[float]) -> Numbers:
    """For a struct, which keeps them alive."""
    return Numbers((c_double * len(values))(*values), len(values))


def require(status: int) -> None:
    if status == Constant.ERROR_MEMORY:
        raise MemoryError("Use fewer or smaller members. There is not enough memory.")
    if status != Constant.OK:
        raise RuntimeError(status_text(status).decode())
