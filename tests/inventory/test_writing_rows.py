"""The shortcuts in reading and writing a GeoPackage give what the plain way does."""

import sqlite3
from contextlib import closing

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from ishigaki.engine.inventory.geopackage import open_geopackage
from ishigaki.engine.inventory.geopackage_sql import CORE_TABLES, apply_change, ranges
from ishigaki.engine.inventory.packed import Spool, pack, spooled
from ishigaki.engine.inventory.repeated import InEveryGroup, PerGroup
from ishigaki.engine.inventory.table import Change, Table, joined_updates
from support.castles import write_castle

AWKWARD = [None, "", "it's ?", '石"; --', 1, 0.5, 1 / 3]
cells = st.sampled_from(AWKWARD)


def inserted(change):
    with closing(sqlite3.connect(":memory:")) as connection:
        connection.executescript(f"{CORE_TABLES} CREATE TABLE t (a, b, c)")
        apply_change(connection, change)
        return connection.execute("SELECT * FROM t ORDER BY rowid").fetchall()


@given(st.lists(cells, min_size=1, max_size=3), st.lists(cells, min_size=1, max_size=3))
def test_rows_in_groups_are_stored_one_by_one(groups, pattern):
    pairs = [(group, cell) for group in groups for cell in pattern]
    columns, spool = {}, Spool()
    block = {"a": PerGroup(groups, len(pattern)), "b": InEveryGroup(pattern, len(groups))}
    pack(columns, block | {"c": list(range(len(pairs)))}, spool)
    pack(columns, {"a": [], "b": [], "c": []}, spool)
    pack(columns, {"a": ["x"], "b": ["y"], "c": ["z"]}, spool)
    expected = [*((*pair, n) for n, pair in enumerate(pairs)), ("x", "y", "z")]
    assert inserted(Change("t", insert=Table(columns))) == expected
    assert list(zip(*columns.values(), strict=True)) == expected


@pytest.mark.parametrize("count", [1, 333, 334, 4001])
def test_any_number_of_rows_is_stored_whether_spooled_or_not(count):
    rows = [(n, AWKWARD[n % 7], None) for n in range(count)]
    change = Change("t", insert=Table.from_rows(dict(zip("abc", r, strict=True)) for r in rows))
    assert inserted(change) == inserted(spooled(change, Spool())) == rows


@given(st.lists(st.integers(-3, 12)))
def test_ranges_cover_the_ids_in_as_few_runs_as_can_be(ids):
    runs = list(ranges(ids))
    assert [fid for first, last in runs for fid in range(first, last + 1)] == sorted(set(ids))
    assert len(runs) == len({fid for fid in ids if fid - 1 not in ids})


def test_only_neighbouring_updates_of_the_same_rows_are_joined():
    def update(name, fids, **more):
        return Change("t", update=Table({name: [0] * len(fids)}, fids), **more)

    changes = [update("a", [1, 2]), update("b", [1, 2]), update("c", [2])]
    changes += [update("a", [2], delete=[1]), update("b", [2])]
    joined = joined_updates(changes)
    assert [list(change.update.columns) for change in joined] == [["a", "b"], ["c"], ["a"], ["b"]]


def test_a_file_says_what_it_holds_and_gives_some_rows_alone(tmp_path):
    walls = [{"id": "a", "Zero": 0.0, "blank": "", "late": None}, {"id": "b"}]
    path = write_castle(tmp_path / "c.gpkg", [*walls, {"id": "c", "late": "x"}])
    with open_geopackage(path) as store:
        assert store.count("walls") == 3
        assert store.filled_columns("walls", ["late", "blank", "no", "zero"]) == ["late", "zero"]
        some = store.read("walls", None, np.array([1, 3]))
    assert (some.fids, some.column("id")) == ([1, 3], ["a", "c"])
    assert [line.bounds[0] for line in some.geometry] == [0, 60]
