//! What other systems print.

use plr::ReadOptions;

use crate::support::assert_contains;
use crate::{assert_sure, read, refusal};

const SQUARE: &str = "3x3x3:231/123/312";

/// That square, as each system prints it.
pub(crate) const SPELLINGS: &[&str] = &[
    ">> M = gallery('circul', v)\n\nM =\n\n     2     3     1\n     1     2     3\n     3     1     2\n",
    "ans(:,:,1) =\n\n   2   3   1\n   1   2   3\n   3   1   2",
    "M = 2 3 1\n    1 2 3\n    3 1 2",
    "M =\n\n  Columns 1 through 2\n\n     2     3\n     1     2\n     3     1\n\n  Column 3\n\n     1\n     3\n     2\n",
    " Columns 1 and 2:\n\n   2   3\n   1   2\n   3   1\n\n Column 3:\n\n   1\n   3\n   2",
    "C =\n\n  3×3 cell array\n\n    {'B'}    {'C'}    {'A'}\n    {'A'}    {'B'}    {'C'}\n    {'C'}    {'A'}    {'B'}",
    "m\n#>      [,1] [,2] [,3]\n#> [1,]    2    3    1\n#> [2,]    1    2    3\n#> [3,]    3    1    2",
    "##      [,1] [,2] [,3]\n## [1,] \"B\"  \"C\"  \"A\"\n## [2,] \"A\"  \"B\"  \"C\"\n## [3,] \"C\"  \"A\"  \"B\"",
    "> list(m)\n[[1]]\n     [,1] [,2]\n[1,]    2    3\n[2,]    1    2\n[3,]    3    1\n     [,3]\n[1,]    1\n[2,]    3\n[3,]    2",
    "   0  1  \\\n0  2  3\n1  1  2\n2  3  1\n\n   2\n0  1\n1  3\n2  2",
    "julia> M\n3×3 Matrix{UInt8}:\n 0x02  0x03  0x01\n 0x01  0x02  0x03\n 0x03  0x01  0x02",
    "[:b :c :a; :a :b :c; :c :a :b]",
    "[T2 T3 T1]\n[T1 T2 T3]\n[T3 T1 T2]",
    "interpretation( 3, [number=1, seconds=0], [\n  function(e, [ 0 ]),\n  relation(<(_,_), [0,1,1,0,0,1,0,0,0]),\n  function('(_), [0,2,1]),\n  \
     function(f(_,_), [\n    1, 2, 0,\n    0, 1, 2,\n    2, 0, 1 ]),\n  function(g(_,_), [0,1,2,1,2,0,2,0,1])\n]).",
    "============== Mace4 ==============\nProcess 7 was started\nx * y = z.\n1 2\n============== MODEL ======\n\
     interpretation(3, [], [function(*(_,_), [1,2,0,0,1,2,2,0,1])]).\n(1,2) exit",
];

#[test]
fn each_printout_gives_its_square() {
    for text in SPELLINGS {
        assert_sure(text, &ReadOptions::new(), SQUARE);
        assert_eq!(
            read(format!("{text}\n\n{text}")),
            format!("{SQUARE} {SQUARE}"),
            "{text}"
        );
    }
}

#[test]
fn sage_prints_a_list_of_matrices_side_by_side() {
    let wrapped = "[\n[0 1]  [1 0]\n[1 0], [0 1],\n\n[ 0 -1]\n[-1  1]\n]";
    assert_eq!(read(wrapped), "2x2x2:12/21 2x2x2:21/12 2x2x2:1./.2");
    let uneven = "(\n       [0 1 2]\n[0 1]  [1 2 0]\n[1 0], [2 0 1]\n)";
    assert_eq!(read(uneven), "2x2x2:12/21 3x3x3:123/231/312");
    let two_rows_a_line = "[1 2 3 4] [2 1 4 3]\n[3 4 1 2] [4 3 2 1]";
    assert_eq!(read(two_rows_a_line), "4x4x4:1234/2143/3412/4321");
}

#[test]
fn a_printout_with_a_part_missing_is_refused() {
    for (text, cause) in [
        (
            "Columns 3 through 4\n 1 2\n 2 1",
            "columns before these are missing",
        ),
        ("Columns 1 and 2\n 1 2\n 2 3\nColumn 3\n 3", "have 1 rows"),
        (
            "interpretation(2, [], [function(*(_,_), [0,1,1])]).",
            "needs 4",
        ),
        (
            "interpretation(2, [], [function(e, [0])]).",
            "no binary operation",
        ),
        (
            "interpretation(2, [], [function(*(_,_), [0,1,",
            "never closed",
        ),
        (
            "    0  1  ...  9\n0   1  2  ...  3\n1   2  1  ...  4",
            "\"...\"",
        ),
    ] {
        assert_contains(refusal(text), cause);
    }
}

#[test]
fn a_matrix_of_r_may_have_one_row() {
    assert_eq!(
        read("     [,1] [,2] [,3]\n[1,]    3    1    2"),
        "1x3x3:312"
    );
}
