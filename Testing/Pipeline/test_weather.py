"""NetCDF and GRIB files."""

import itertools
import unittest

import files
import numpy as np
import support as s
from paraview import simple as pv

MAPS = s.blobs(4, (1, 9, 11))[:, 0]  # [member, latitude descending, longitude]
LATITUDES, LONGITUDES = np.arange(60.0, 51, -1), np.arange(-5.0, 6)
COSINES = np.outer(np.cos(np.radians(LATITUDES)), np.ones(11))
AXES = {
    "lat": ("lat", LATITUDES, {"units": "degrees_north"}),
    "lon": ("lon", LONGITUDES, {"units": "degrees_east"}),
}


class NetCdf(s.Case):
    def write(self, name="a.nc", kind="NETCDF4", **variables):
        files.netcdf(self.folder / name, {**AXES, **variables}, kind)
        return self.folder / name

    def test_members_in_any_position(self):
        names = itertools.cycle(["number", "realization", "member", "ensemble"])
        kinds = itertools.cycle(
            ["NETCDF4", "NETCDF3_CLASSIC", "NETCDF3_64BIT_OFFSET", "NETCDF3_64BIT_DATA"]
        )
        for order, name, kind in zip(itertools.permutations(range(3)), names, kinds):
            with self.subTest(order=order, name=name):
                dimensions = " ".join((name, "lat", "lon")[k] for k in order)
                reader = files.read(self.write(kind=kind, u=(dimensions, MAPS.transpose(order))))
                self.assert_depths(reader, s.pid(MAPS, COSINES))
                grid = files.members(reader)["2"]
                self.assertEqual(
                    (grid.GetClassName(), grid.GetBounds()), ("vtkImageData", (-5, 5, 52, 60, 0, 0))
                )
                self.assert_close(s.values(grid, "u"), MAPS[2, ::-1].ravel())

    def test_naming_the_member_dimension(self):
        reader = files.read(self.write(u=("run lat lon", MAPS)))
        self.assert_fails(reader, "a.nc", "run (4), lat (9), lon (11)", "MemberDimension")
        reader.MemberDimension = "run"
        self.assert_depths(reader, s.pid(MAPS, COSINES))

    def test_packing_and_missing_values(self):
        packed = np.round(MAPS * 1000).astype("i2")
        packed[0, 0, :2] = -999, -998
        wanted = np.where(packed < 0, np.nan, packed * 0.01 + 270)
        attributes = {
            "scale_factor": 0.01,
            "add_offset": 270.0,
            "_FillValue": np.int16(-999),
            "missing_value": np.int16(-998),
        }
        floats = np.where(packed < 0, 1e20, wanted).astype("f4")
        reader = files.read(
            self.write(
                p=("member lat lon", packed, attributes),
                f=("member lat lon", floats, {"missing_value": 1e20}),
            )
        )
        for name in "pf":
            self.assert_close(
                s.values(files.members(reader)["0"], name), wanted[0, ::-1].ravel(), 1e-4
            )
        rows = s.table(pv.InclusionDepth(Input=reader, MaskModel="Normalized"))
        self.assertEqual(list(rows["Missing"]), [2, 0, 0, 0])

    def test_variables_levels_and_time(self):
        f = np.random.default_rng(0).random((2, 4, 3, 9, 11), "f4")
        path = self.write(
            time=("time", [6.0, 18], {"units": "hours since 2000-01-01"}),
            level=("level", [850.0, 700, 200]),
            a=("time member level lat lon", f),
            b=("time member level lat lon", 1 - f),
            orography=("lat lon", MAPS[0]),
        )
        reader = files.read(path)
        self.assertEqual(
            (list(reader.TimestepValues), list(reader.Variables.Available)),
            ([6, 18], ["a", "b", "orography"]),
        )
        grid = files.members(reader, 18)["1"]
        self.assertEqual(
            (grid.GetClassName(), grid.GetBounds()[4:]), ("vtkRectilinearGrid", (200, 850))
        )
        self.assert_close(s.values(grid, "b"), 1 - f[1, 1, ::-1, ::-1].ravel())
        reader = files.read(path, Variables=["b"], Level=1)
        self.assertEqual(files.members(reader, 6)["3"].GetPointData().GetNumberOfArrays(), 1)
        self.assert_close(
            s.table(pv.InclusionDepth(Input=reader), 18)["Depth"], s.pid(1 - f[1, :, 1], COSINES)
        )
        self.assert_fails(files.read(path, Level=3), "850, 700, 200")
        self.assert_fails(files.read(path, Variables=["c"]), "'c'", "a, b")

    def test_two_dimensional_coordinates(self):
        longitudes, latitudes = np.meshgrid(LONGITUDES + 180, LATITUDES)
        longitudes += 0.2 * (latitudes - 60)
        files.netcdf(
            self.folder / "a.nc",
            {
                "XLONG": ("j i", (longitudes + 180) % 360 - 180, {"units": "degree_east"}),
                "XLAT": ("j i", latitudes, {"units": "degree_north"}),
                "u": ("member j i", MAPS, {"coordinates": "XLONG XLAT"}),
            },
        )
        reader = files.read(self.folder)
        self.assert_close(
            s.points(files.members(reader)["0"])[:, :2],
            np.c_[longitudes.ravel(), latitudes.ravel()],
        )
        shares = np.outer(np.r_[0.5, [1] * 7, 0.5], np.r_[0.5, [1] * 9, 0.5])
        self.assert_depths(reader, s.pid(MAPS, shares * COSINES))

    def test_a_file_a_member(self):
        for k, values in enumerate(MAPS):
            self.write(f"m{k}.nc", time=("time", [5.0]), u=("time lat lon", values[None]))
        self.assert_depths(files.read(self.folder), s.pid(MAPS, COSINES))
        self.write("m3.nc", time=("time", [6.0]), u=("time lat lon", MAPS[3][None]))
        self.assert_fails(files.read(self.folder), "time axis", "m3.nc", "m0.nc")

    def test_a_header_that_claims_too_much(self):
        for sizes, word in (((3, 900000, 900000), "memory"), ((2000000, 2, 2), "limit")):
            with files.netCDF4.Dataset(self.folder / "a.nc", "w") as file:
                for name, size in zip(("member", "y", "x"), sizes):
                    file.createDimension(name, size)
                file.createVariable("u", "f4", ("member", "y", "x"), zlib=True)
            self.assert_fails(files.read(self.folder), "a.nc", word)


@unittest.skipUnless(s.HAS_GRIB, "built without ecCodes")
class Grib(s.Case):
    def test_both_editions_with_the_control_last(self):
        maps = MAPS.copy()
        maps[1, 2, 3] = np.nan
        for edition, name in ((1, "a.GRB"), (2, "no_ending")):
            files.grib(
                self.folder / name, [(maps[k], {"number": k}) for k in (1, 2, 3, 0)], edition
            )
            reader = files.read(self.folder / name)
            rows = s.table(self.assert_depths(reader, s.pid(np.nan_to_num(maps), COSINES)))
            self.assertEqual(
                (list(rows["Name"]), list(rows["Missing"])), (list("0123"), [0, 1, 0, 0])
            )
            self.assertEqual(files.members(reader)["0"].GetBounds(), (-5, 5, 52, 60, 0, 0))

    def test_variables_levels_and_time(self):
        f = np.random.default_rng(0).random((2, 2, 3, 2, 9, 11))
        messages = [
            (
                f[v, t, m, z],
                {"shortName": "tz"[v], "step": 12 * t, "number": m, "level": (500, 850)[z]},
            )
            for v, t, m, z in np.ndindex(f.shape[:4])
        ]
        path = self.folder / "a.grib2"
        files.grib(path, messages)
        reader = files.read(path)
        start = 36524 * 24
        self.assertEqual(list(reader.TimestepValues), [start, start + 12])
        self.assert_close(
            s.values(files.members(reader, start + 12)["2"], "z"), f[1, 1, 2, :, ::-1].ravel()
        )
        one = files.members(files.read(path, Variables=["z"], Level=1), start)["1"]
        self.assert_close(s.values(one, "z"), f[1, 0, 1, 1, ::-1].ravel())
        files.grib(path, messages[:3] + messages[4:])
        self.assert_fails(files.read(path), "a.grib2", "member 1 has no message", "850")

    def test_a_damaged_message_is_not_skipped(self):
        path = self.folder / "a.grib"
        files.grib(path, [(MAPS[k], {"number": k}) for k in range(4)])
        good = path.read_bytes()
        for at in (good.index(b"GRIB", 4), good.rindex(b"GRIB")):
            path.write_bytes(good[:at] + b"XXXX" + good[at + 4 :])
            self.assert_fails(files.read(path), "a.grib", "unreadable")


s.main()
