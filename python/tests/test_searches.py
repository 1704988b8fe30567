"""Classes and completions with conditions, maps or a test."""

import itertools

import numpy as np
import pytest

import partial_latin as pl


def has_no_intercalate(partial: pl.Rectangle) -> bool:
    return partial.measure("intercalates") == 0


def test_a_test_gives_what_its_condition_does():
    by_test = set(pl.generate(6, weight=36, test=has_no_intercalate))
    assert by_test == set(pl.generate(6, weight=36, where="intercalates=0"))
    assert len(by_test) == 1


def test_a_test_can_stop_the_search_or_fail():
    calls = itertools.count()
    few = iter([True] * 50)
    assert len(list(pl.generate(3, test=lambda _: next(few)))) < sum(pl.count_classes(3))
    with pytest.raises(ZeroDivisionError):
        list(pl.generate(3, test=lambda _: 1 / (next(calls) - 5) != 0))


def test_maps_and_parts():
    transpose = pl.Paratopism(range(5), range(5), range(5), parastrophe=(1, 0, 2))
    task = pl.Task.generate(5, under="isomorphism", weight=25, fixed_by=transpose)
    assert task.run() == {25: 11}
    square = pl.find_fixed(transpose)
    assert square is not None
    assert square.apply(transpose) == square
    assert len(list(pl.generate(5, weight=25, containing=pl.Rectangle("12/21")))) == 1


def test_completions_with_conditions():
    start = pl.Rectangle("4x4x4:1.../..../..../....")
    groups = list(start.completions(where="associative=1"))
    assert len(groups) == start.count_completions(where="associative=1") == 4
    assert start.complete(where="associative=1") in groups
    assert start.complete(where="intercalates=0") is None


def test_forms_of_an_array():
    grids = [[[0, 1], [1, -1]], [[-1, 0], [0, 1]], [[0, 1], [1, 0]]]
    forms, orders = pl.canonical_forms(grids, 2)
    assert forms[0].tolist() == forms[1].tolist() != forms[2].tolist()
    assert pl.Rectangle(forms[2]) == pl.Rectangle("12/21").canonical_form()
    assert orders == [1, 1, 4]
    with pytest.raises(ValueError, match="rectangle 1"):
        pl.canonical_forms([[[0, 0]]], 2)
    with pytest.raises(ValueError, match=r"filled\(-1\)"):
        pl.canonical_forms(np.ma.masked_equal(grids, 1), 2)


def test_coloured_forms():
    square = pl.Rectangle("123/231/312")
    diagonal = square.coloured_form(entries=np.eye(3, dtype=int))
    assert diagonal.order == 6
    assert square.apply(diagonal.map) == diagonal.form
    assert diagonal == square.coloured_form(entries=[[0, 1, 0], [0, 0, 1], [1, 0, 0]])
    assert diagonal != square.coloured_form(entries=[[0, 0, 1], [0, 1, 0], [1, 0, 0]])
    assert square.coloured_form(lines=[1, 0, 0, 0, 0, 0, 0, 0, 0]).order == 6

    mate = [[0, 1, 2], [2, 0, 1], [1, 2, 0]]
    assert square.coloured_form(entries=mate, renames_entries=True).order == 18
    with pytest.raises(ValueError, match="3 items"):
        square.coloured_form(entries=[[0] * 9])
