"""Remove, repeat, rename or add a file or a field: the result is right, or a message names it."""

import collections
import itertools
import os
import random
import shutil
import unittest

import files
import forecasts
import numpy as np
import support as s
from paraview import simple as pv

ROUNDS = int(os.environ.get("IDEPTH_ACCOUNTING_ROUNDS", "1"))
SPLITS = [axes for n in range(5) for axes in itertools.combinations(forecasts.AXES, n)]
NEW = {"member": 7, "hour": 18, "level": 700, "variable": "q"}

# Each changes the files' contents, given one's name, and returns the names that it has touched.


def remove_file(parts, name, *_):
    del parts[name]
    return []


def repeat_file(parts, name, *_):
    parts["copy of " + name] = parts[name]
    return [name, "copy of " + name]


def rename_file(parts, name, dice, _):
    new = dice.choice(["a", "zz_9_"]) + name
    parts[new] = parts.pop(name)
    return [new]


def add_file(parts, name, dice, ending):
    axis = dice.choice(forecasts.AXES)
    changed = (field._replace(**{axis: NEW[axis]}) for field in parts[name])
    parts[f"extra.{ending}"] = list(dict.fromkeys(changed))
    return [f"extra.{ending}"]


def some_fields(own, dice, ending):
    """One message of a GRIB file; of a NetCDF file, all that share its place on one axis."""
    axis, one = dice.choice(forecasts.AXES), dice.choice(own)
    alike = [field for field in own if getattr(field, axis) == getattr(one, axis)]
    return [one] if ending == "grib2" else alike, axis


def remove_field(parts, name, dice, ending):
    chosen, _ = some_fields(parts[name], dice, ending)
    parts[name] = [field for field in parts[name] if field not in chosen]
    if not parts[name]:
        del parts[name]
    return [name]


def repeat_field(parts, name, dice, ending):
    chosen, _ = some_fields(parts[name], dice, ending)
    target = dice.choice(list(parts)) if ending == "grib2" else f"extra.{ending}"
    parts[target] = parts.get(target, []) + chosen
    return [name, target]


def add_field(parts, name, dice, ending, keep=True):
    chosen, axis = some_fields(parts[name], dice, ending)
    kept = [field for field in parts[name] if keep or field not in chosen]
    parts[name] = kept + [field._replace(**{axis: NEW[axis]}) for field in chosen]
    return [name]


def rename_field(*arguments):
    return add_field(*arguments, keep=False)


CHANGES = [remove_file, repeat_file, rename_file, add_file]
CHANGES += [remove_field, repeat_field, rename_field, add_field]


def words_for(field):
    return [f"{field.hour:02}:00", f"{field.level} hPa", f"'{field.variable}'"]


class Forecasts(s.Case):
    def read(self, parts, ending):
        shutil.rmtree(self.folder)
        reader = files.read(forecasts.write_all(self.folder, parts, ending))
        layers = forecasts.served(reader, ending)
        pv.Delete(reader)
        return layers, "".join(self.messages())

    def assert_in_place(self, layers, parts):
        """A block holds one member, and each layer is where its time, level and variable say."""
        by_code = {field.code(): field for own in parts.values() for field in own}
        members, places = collections.defaultdict(set), collections.defaultdict(set)
        for name, hour, height, variable, code in layers:
            field = by_code[code]
            self.assertEqual((field.hour, field.variable), (hour, variable))
            self.assertIn(height, (0, field.level))
            members[name].add(field.member)
            places[name].add(field[1:])
        self.assertEqual({len(numbers) for numbers in members.values()}, {1})
        self.assertEqual(len(set(map(frozenset, places.values()))), 1)
        for name, (number,) in members.items():
            holders = [file for file, own in parts.items() if number in {f.member for f in own}]
            self.assertIn(name.split("/")[-1], [str(number), *(f.split(".")[0] for f in holders)])

    def assert_accounted_for(self, parts, touched, lost, ending):
        given = [field for own in parts.values() for field in own]
        layers, said = self.read(parts, ending)
        if not layers:
            changed = set(given).symmetric_difference(forecasts.fields()) | set(lost)
            words = touched + [f"member {field.member}" for field in changed]
            self.assertEqual(said.count("ERROR"), 1, said)
            self.assertTrue(any(word in said for word in words), said)
            return "refused"
        self.assert_in_place(layers, parts)
        times_served = collections.Counter(layer[-1] for layer in layers)
        for name, own in parts.items():
            for field in own:
                if times_served[field.code()] != 1 or given.count(field) != 1:
                    words = [name, *words_for(field)]
                    self.assertTrue(any(word in said for word in words), (field, said))
        return "told" if said else "whole"

    def check(self, ending):
        outcomes = collections.Counter()
        for axes in SPLITS:
            whole = forecasts.split(forecasts.fields(), axes, ending)
            with self.subTest(axes=axes):
                self.assertEqual(self.assert_accounted_for(whole, [], [], ending), "whole")
            for turn, change in itertools.product(range(ROUNDS), CHANGES):
                dice, parts = random.Random(f"{axes} {change.__name__} {turn}"), dict(whole)
                name = dice.choice(list(parts))
                touched = change(parts, name, dice, ending)
                lost = [] if name in parts else whole[name]
                # A copy of the only file, or of one that holds every member, is a second ensemble.
                if parts and (change, axes) != (repeat_file, ()):
                    with self.subTest(change.__name__, axes=axes, turn=turn, name=name):
                        outcome = self.assert_accounted_for(parts, touched, lost, ending)
                        self.assertTrue(change != rename_file or outcome == "whole")
                        outcomes[outcome] += 1
        self.assertEqual(set(outcomes), {"whole", "told", "refused"})

    def test_netcdf(self):
        self.check("nc")

    @unittest.skipUnless(s.HAS_GRIB, "built without ecCodes")
    def test_grib(self):
        self.check("grib2")


class Volumes(s.Case):
    def test_each_file_is_a_member_or_is_named(self):
        writers = {".nii.gz": files.nifti, ".NRRD": files.nrrd, ".mhd": files.metaimage}
        strays = [".nii.gz.bak", ".nii.bz2", ".h5", ".nii.gz.1", ""]
        for seed in range(12 * ROUNDS):
            dice, folder = random.Random(seed), self.folder / str(seed)
            folder.mkdir()
            members, others = {}, []
            for k in dice.sample(range(30), 4):
                ending = dice.choice(list(writers))
                writers[ending](folder / f"m{k}{ending}", np.full((2, 3, 4), k, "u1"))
                members[k] = f"m{k}"
            for k, ending in enumerate(dice.sample(strays, seed % 3)):
                files.nifti(folder / "new.nii.gz", np.ones((2, 3, 4), "u1"))
                others.append((folder / "new.nii.gz").rename(folder / f"stray{k}{ending}").name)
            (folder / "README.txt").write_text("Four raters.")
            with self.subTest(seed=seed):
                entries = dice.choice([[folder], [folder / "*"], [folder, folder / "m*"]])
                blocks = files.members(files.read(*entries))
                self.assertEqual(
                    [(s.values(grid)[0], name) for name, grid in blocks.items()],
                    sorted(members.items()),
                )
                if others:
                    self.assert_one_message("Warning", *others)
                self.assertFalse(self.messages())


s.main()
