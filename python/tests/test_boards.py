"""Batches of boards, and Sade tables."""

import math
import pickle

import numpy as np
import pytest

import partial_latin as pl


def every_board(rows, columns):
    bits = np.arange(2 ** (rows * columns))[:, np.newaxis] >> np.arange(rows * columns) & 1
    return bits.reshape(-1, rows, columns)


def masks_of(boards):
    rows, columns = np.indices(boards.shape[-2:])
    return (boards.astype(np.int64) << (8 * rows + columns)).sum(axis=(-2, -1))


def test_every_board_of_three_by_four():
    boards = every_board(3, 4)
    forms, automorphisms = pl.label_boards(boards)
    classes, first, sizes = np.unique(masks_of(forms), return_index=True, return_counts=True)
    assert len(classes) == 87  # OEIS A028657
    assert set(sizes * automorphisms[first].astype(int)) == {6 * 24}

    packed = pl.label_masks(masks_of(boards), 3, 4)
    assert packed.forms.tolist() == masks_of(forms).tolist()
    assert packed.automorphisms.tolist() == automorphisms.tolist()


def test_the_generated_boards_are_the_forms_of_all():
    ((forms, automorphisms),) = pl.generate_boards(3, 4)
    assert sorted(masks_of(forms)) == sorted(set(masks_of(pl.label_boards(every_board(3, 4))[0])))
    assert automorphisms.tolist() == pl.label_boards(forms).automorphisms.tolist()
    assert sum(len(forms) for forms, _ in pl.generate_boards(5, 6)) == 28576  # OEIS A028657
    assert [forms.sum() for forms, _ in pl.generate_boards(2, 2, weight=range(3, 5))] == [7]

    # There is a class for each partition of 10 into cycles.
    ((forms, automorphisms),) = pl.generate_boards(10, 10, row_sums=[2] * 10, column_sums=[2] * 10)
    assert (len(forms), max(automorphisms)) == (12, 4**5 * 120)
    assert not list(pl.generate_boards(2, 2, row_sums=[2, 2], weight=3))
    with pytest.raises(ValueError, match="one for each"):
        pl.generate_boards(2, 2, column_sums=[1])


def test_wide_boards():
    board = np.random.default_rng(1).random((11, 16)) < 0.4
    forms, _ = pl.label_boards([board, board[::-1, ::-1]])
    assert np.array_equal(forms[0], forms[1])
    assert sorted(forms[0].sum(axis=1)) == sorted(board.sum(axis=1))
    assert pl.label_boards(np.ones((1, 16, 16))).automorphisms[0] == math.factorial(16) ** 2


@pytest.mark.parametrize("batch_shape", [(), (0,), (2, 3)])
def test_results_keep_the_shape_of_the_batch(batch_shape):
    boards = np.ones((*batch_shape, 2, 4), bool)
    forms, automorphisms = pl.label_boards(boards)
    assert np.array_equal(forms, boards)
    assert np.array_equal(automorphisms, np.full(batch_shape, 48))
    assert pl.label_masks(masks_of(boards), 2, 4).forms.shape == batch_shape
    assert np.array_equal(pl.rook_polynomials(boards), np.full((*batch_shape, 3), [1, 8, 12]))


def test_masks_keep_every_bit():
    masks = [2**64 - 1, 2**63 + 1, 1]
    expected = [math.factorial(8) ** 2, 2 * math.factorial(6) ** 2, math.factorial(7) ** 2]
    assert pl.label_masks(masks, 8, 8).automorphisms.tolist() == expected
    assert pl.label_masks(np.array(masks, ">u8"), 8, 8).automorphisms.tolist() == expected


@pytest.mark.parametrize(
    "call", [pl.label_boards, pl.rook_polynomials, lambda masks: pl.label_masks(masks, 2, 2)]
)
def test_a_masked_value_is_refused(call):
    masked = np.ma.masked_array([[1, 1], [1, 0]], [[0, 1], [0, 0]])
    for boards in (masked, list(masked), [masked], [[1, np.ma.masked], [1, 0]]):
        with pytest.raises(ValueError, match="filled"):
            call(boards)
    assert repr(call(np.ma.masked_array(masked.data))) == repr(call(masked.data))


@pytest.mark.filterwarnings("ignore::PendingDeprecationWarning")
def test_a_matrix_is_taken_as_an_array():
    cells = np.array([[1, 1], [1, 0]])
    matrix = np.matrix(cells)
    assert pl.label_masks(matrix, 2, 2).automorphisms.tolist() == [[1, 1], [1, 4]]
    assert pl.rook_polynomials(matrix).tolist() == [1, 3, 1]
    assert pl.Rectangle(np.matrix([[0, 1], [1, -1]])).tolist() == [[0, 1], [1, -1]]


def test_a_long_batch_reports_progress():
    reports = []
    boards = np.tile(every_board(1, 2), (2500, 1, 1))
    polynomials = pl.rook_polynomials(boards, progress=lambda *report: reports.append(report))
    assert polynomials[:, 1].tolist() == [0, 1, 1, 2] * 2500
    assert len(reports) > 1
    assert reports[-1] == ("boards", 10000, 10000)


@pytest.mark.parametrize(
    ("call", "exception", "message"),
    [
        (lambda: pl.label_boards([1, 0]), ValueError, "rows and columns"),
        (lambda: pl.label_boards([[256]]), ValueError, "neither 0 nor 1"),
        (lambda: pl.label_boards([[0.5]]), ValueError, "neither 0 nor 1"),
        (lambda: pl.label_boards(np.ones((17, 2))), pl.LimitError, "up to 16"),
        (lambda: pl.rook_polynomials(np.ones((2, 9))), pl.LimitError, "up to 8"),
        (lambda: pl.label_masks([4], 2, 2), ValueError, "outside"),
        (lambda: pl.label_masks([1], 9, 2), ValueError, "at most 8"),
        (lambda: pl.label_masks([2**64], 8, 8), ValueError, "too large"),
        (lambda: pl.label_masks(np.array([-1]), 8, 8), ValueError, "negative"),
        (lambda: pl.label_masks(np.array([1.0]), 8, 8), TypeError, "give integers"),
        (lambda: pl.SadeTable.build(3, 3, 1), TypeError, "give work_dir"),
    ],
)
def test_bad_boards(call, exception, message):
    with pytest.raises(exception, match=message):
        call()


def test_a_table_holds_every_rectangle(tmp_path):
    table = pl.SadeTable.build(3, 4, 2, work_dir=tmp_path)
    assert (table.board_shape, table.level, table.weights[0]) == ((3, 4), 2, 0)
    entries = list(table)
    assert len(entries) == len(table)
    assert sum(entry.multiplier for entry in entries) == sum(pl.count(2, 3, 4))
    for entry in entries:
        assert table.lookup(np.array(entry.board)[::-1, ::-1]) == entry
        assert entry.multiplier * entry.automorphisms == entry.rectangles * 6 * 24
    assert list(pickle.loads(pickle.dumps(table))) == entries
    with pytest.raises(ValueError, match="give 3 rows of 4 cells"):
        table.lookup([[1]])


def test_a_pickled_table_is_found_from_another_directory(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    built = pl.SadeTable.build(3, 3, 2, work_dir="tables")
    opened = pl.SadeTable(built.path)
    monkeypatch.chdir(tmp_path.parent)
    for table in (built, opened):
        assert list(pickle.loads(pickle.dumps(table))) == list(built)


def test_a_table_of_full_rectangles(tmp_path):
    table = pl.SadeTable.build(9, 9, 2, empty_cells=0, work_dir=tmp_path)
    derangements = 133496
    assert table.weights == range(18, 19)
    assert sum(entry.multiplier for entry in table) == math.factorial(9) * derangements


def test_a_damaged_table_is_found_and_built_again(tmp_path):
    path = pl.SadeTable.build(3, 3, 2, work_dir=tmp_path).path
    content = bytearray(path.read_bytes())
    content[len(content) // 2] ^= 1
    path.write_bytes(content)
    with pytest.raises(pl.DamagedFileError, match="is damaged"):
        pl.SadeTable(path).verify()
    with pytest.warns(UserWarning, match="damaged"):
        pl.SadeTable.build(3, 3, 2, work_dir=tmp_path).verify()
