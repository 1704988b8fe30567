"""Reading files, and showing what was read."""

import gzip
import io
import pickle
from pathlib import Path
from xml.etree import ElementTree

import pytest

import partial_latin as pl

FIXTURES = Path(__file__).parents[2] / "tests" / "fixtures"
TWO_SQUARES = "1 2\n2 1\n\n# the other\n2 1\n1 2\n"


def only(text, **options):
    (reading,) = pl.read(io.StringIO(text), **options)
    return reading


def cells_in(html):
    return [[cell.text for cell in row] for row in ElementTree.fromstring(html)]


def test_paths_and_open_files(tmp_path):
    path = tmp_path / "squares.gz"
    path.write_bytes(gzip.compress(TWO_SQUARES.encode()))
    for file in [path, str(path), io.BytesIO(path.read_bytes()), io.StringIO(TWO_SQUARES)]:
        found = [(reading.line, reading.rectangle.tolist()) for reading in pl.read(file)]
        assert found == [(1, [[0, 1], [1, 0]]), (5, [[1, 0], [0, 1]])]


def test_a_workbook():
    (reading,) = pl.read(FIXTURES / "reading" / "sheet.xlsx")
    assert reading.rectangle == pl.Rectangle("4x4x4:12.4/2.43/.41./43.1")


def test_each_option_reaches_the_reader():
    assert only("1..2", input_format="line", shape=(2, 2, 3)).rectangle.shape == (2, 2, 3)
    assert only("1 9\n9 1", empty=9).rectangle.weight == 2
    assert only("0 1 2\n1 2 0\n2 0 1", headings=False).rectangle.shape == (3, 3, 3)
    assert only("x 1 2\n1 1 2\n2 2 1", headings=True).rectangle.shape == (2, 2, 2)
    trial = only("diet,week,cow\nrye,1,1\nhay,2,1\nhay,1,2\n", fields=("cow", 2, "diet"))
    assert trial.rectangle.tolist() == [[0, 1], [1, -1]]
    assert trial.names == (("1", "2"), ("1", "2"), ("rye", "hay"))
    assert pickle.loads(pickle.dumps(trial)) == trial


def test_a_doubt_is_a_warning_that_names_the_keyword():
    text = "a z\nz a"
    with pytest.warns(UserWarning, match="give a shape=") as caught:
        reading = only(text)
    assert reading.notes == (str(caught[0].message),)
    with pytest.warns(UserWarning, match="give a shape=") as caught:
        pl.Rectangle(text)
    assert caught[0].filename == __file__


def test_an_error_names_its_line_after_the_good_rectangles(tmp_path):
    path = tmp_path / "slip.txt"
    path.write_text("2x2x2:12/21\n2x2x2:11/..\n")
    readings = pl.read(path)
    assert next(readings).line == 1
    with pytest.raises(ValueError, match=r"slip\.txt:2: .* row 1 holds symbol 1"):
        next(readings)


def test_an_error_names_the_keyword_and_not_the_flag():
    with pytest.raises(ValueError, match=r"or its shape=\(rows, columns, symbols\)"):
        pl.Rectangle(TWO_SQUARES)


def test_bad_files(tmp_path):
    with pytest.raises(FileNotFoundError):
        pl.read(tmp_path / "absent")
    with pytest.raises(ValueError, match="directory"):
        list(pl.read(tmp_path))
    with pytest.raises(TypeError, match="a path or an open file"):
        pl.read(3)
    with pytest.raises(TypeError, match="give a bool"):
        pl.read(io.StringIO(), headings="no")


def test_jupyter_shows_a_grid():
    assert cells_in(pl.Rectangle("2x3x3:13./..2")._repr_html_()) == [
        ["1", "3", None],
        [None, None, "2"],
    ]


def test_names_stay_text_in_html():
    reading = only("row,col,symbol\n<b>,<i>,<u>\n<b>,x&y,a&lt\n")
    assert cells_in(reading._repr_html_())[:2] == [[None, "<i>", "x&y"], ["<b>", "<u>", "a&lt"]]
