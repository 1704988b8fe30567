"""One rectangle of each class, and random ones."""

import pytest

import partial_latin as pl


def test_shards_hold_each_class_once():
    parts = [list(pl.generate(3, weight=range(2, 6), shard=(index, 3))) for index in range(3)]
    together = [rectangle for part in parts for rectangle in part]
    assert len(set(together)) == len(together) == sum(pl.count_classes(3)[2:6])


def test_an_iterator_stays_finished():
    squares = pl.generate(3, weight=9)
    assert iter(squares) is squares
    assert len(list(squares)) == 1
    assert list(squares) == []


def test_samples_reach_every_square():
    squares = pl.sample(3, count=200, seed=1)
    assert squares.is_exact
    assert set(squares) == set(pl.Rectangle("3x3x3:.../.../...").completions())


def test_a_seed_gives_the_same_samples_again():
    first = pl.sample(3, 4, 5, weight=6, count=5, threads=1)
    again = pl.sample(3, 4, 5, weight=6, count=5, threads=2, seed=first.seed)
    rectangles = list(first)
    assert list(again) == rectangles
    assert [(each.shape, each.weight) for each in rectangles] == [((3, 4, 5), 6)] * 5
    assert pl.sample(2).seed != first.seed
    assert list(pl.sample(4, count=9, seed=1)) != list(pl.sample(4, count=9, seed=2))


def test_a_large_square_is_not_claimed_to_be_exact():
    assert not pl.sample(30).is_exact


@pytest.mark.parametrize(
    ("call", "exception", "message"),
    [
        (lambda: pl.generate(3, shard=(2, 2)), ValueError, "shard"),
        (lambda: pl.generate(3, shard="0/2"), TypeError, "2 items"),
        (lambda: pl.generate(65), pl.LimitError, "at most 64"),
        (lambda: pl.sample(3, weight=10), ValueError, "10"),
        (lambda: pl.sample(3, seed=-1), ValueError, "seed is negative"),
    ],
)
def test_a_bad_request_fails_before_it_is_read(call, exception, message):
    with pytest.raises(exception, match=message):
        call()
