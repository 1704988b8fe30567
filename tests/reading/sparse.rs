//! Rectangles with so few entries that a row is like a title, and a title is like a row.

use plr::{ReadOptions, Shape};

use crate::{assert_noted, assert_sure, read};

fn assert_plain(text: &str, expected: &str) {
    assert_sure(text, &ReadOptions::new(), expected);
}

#[test]
fn a_name_with_a_space_is_one_cell_beside_blank_fields() {
    assert_plain("\t\tlow dose\nN P\t\t\n\t\tcontrol", "3x3x3:..2/3../..1");
    let markdown = "|  | V1 | V2 |\n|---|---|---|\n| 1 |  | N P |\n| 2 |  | low dose |";
    assert_plain(markdown, "2x2x2:.2/.1");
}

#[test]
fn a_labelled_row_of_blank_fields_is_kept_in_each_rectangle() {
    let one = "row1,,,\nrow2,hay,oats,\nrow3,,hay,\n";
    assert_eq!(
        read(format!("{one}\n{one}")),
        ["3x3x3:.../12./.1."; 2].join(" ")
    );
}

#[test]
fn a_padded_title_takes_no_column_away() {
    assert_plain("Table 1,,\n2,,\n,,\n3,,", "3x3x3:2../.../3..");
}

#[test]
fn a_padded_title_is_no_row_of_the_rectangle_above_it() {
    let one = "Plan,,\nid,Jan,Feb\nAnn,1,2\nBob,2,3\nCyd,3,1\n";
    assert_eq!(
        read(format!("{one}\n{one}")),
        ["3x2x3:12/23/31"; 2].join(" ")
    );
}

#[test]
fn a_padded_title_is_no_name_above_labels_or_full_rows() {
    let labelled = "Puzzle #12,,,\n0,low dose,N P,\n1,N P,,low dose";
    assert_eq!(read(labelled), "2x3x3:12./2.1");
    assert_eq!(
        read("Puzzle #12,,\nlow dose,N P,rye\nN P,rye,low dose"),
        "2x3x3:123/231"
    );
}

#[test]
fn a_padded_title_is_no_label_of_a_square_of_phrases() {
    let text = "Puzzle #12,,,\nAnn,low dose,,\nBob,,low dose,\nCyd,,N P,low dose";
    assert_eq!(read(text), "3x3x3:1../.1./.21");
}

#[test]
fn names_of_one_series_may_all_stand_in_the_first_column() {
    assert_eq!(read(",\nT2,\nT1,\nT4,"), "4x2x4:../2./1./4.");
}

#[test]
fn a_group_of_letters_is_a_name_beside_names_that_move() {
    assert_eq!(read("hay;rye;oats\noats;hay;N P"), "2x3x4:143/312");
}

#[test]
fn a_rectangle_that_passes_for_titles_is_noted() {
    let [sparse, other] = [",wet,\n,dry,\n", "1,2,3\n2,3,1\n"];
    assert_noted(
        &format!("{sparse}\n{other}"),
        "2x3x3:123/231",
        "shape 3x4x4",
    );
    let stated = format!("shape 2x3x3\n{sparse}shape 2x3x3\n{other}");
    assert_eq!(read(stated), "2x3x3:.2./.1. 2x3x3:123/231");
}

#[test]
fn a_padded_title_is_no_label_above_numbered_columns() {
    assert_eq!(read("Plan,,\n,,\nid,1,2\n0,1,2\n1,2,1"), "2x2x2:12/21");
    let one = "Plan,,\n,0,1\nAnn,a,b\nBob,b,a\n";
    assert_eq!(read(format!("{one}\n{one}")), ["2x2x2:12/21"; 2].join(" "));
}

#[test]
fn a_blank_row_under_headings_completes_a_square_of_letters() {
    assert_plain("Jan,Feb,Mar\na,,b\n,,\nc,,", "3x3x3:1.2/.../3..");
}

#[test]
fn an_index_is_taken_off_where_it_would_leave_a_square() {
    assert_plain("id,V1,V2\n0,NA,1\n1,3,2\n2,1,NA", "3x2x3:.1/32/1.");
}

#[test]
fn rectangles_with_the_same_row_labels_are_not_joined() {
    let text = "r1 - lime\nr2 - hay\nr3 hay -\n\nr1 hay oats\nr2 oats lime\nr3 - -";
    assert_eq!(read(text), "3x2x3:.2/.1/1. 3x2x3:13/32/..");
}

#[test]
fn a_title_with_a_number_may_follow_a_long_table() {
    let one = "The trial, 2024\nrow,col,trt\n1,1,a\n2,2,b\n";
    assert_eq!(read(format!("{one}\n{one}")), ["2x2x2:1./.2"; 2].join(" "));
}

#[test]
fn a_blank_row_that_may_pad_a_title_is_noted() {
    assert_noted("Plan,,\n,,\nc,a,b\na,b,c", "3x3x3:.../312/123", "delete it");
    assert_noted("Plan,,\nAnn,,a\nBob,a,b", "3x2x3:../.1/12", "delete it");
    assert_plain(",,\nc,a,b\na,b,c", "3x3x3:.../312/123");
}

#[test]
fn words_above_empty_rows_are_noted() {
    let text = "hay,oats\nNA,NA";
    assert_noted(text, "1x2x2:..", "`shape`");
    assert_sure(
        text,
        &ReadOptions::new().shape(Shape::square(2)),
        "2x2x2:12/..",
    );
}

#[test]
fn counting_labels_that_crowd_a_square_are_noted() {
    let text = "0 1 2\n. 2 .\n2 . 3";
    assert_noted(text, "3x3x4:123/.3./3.4", "`headings = yes`");
    assert_sure(text, &ReadOptions::new().headings(true), "2x3x3:.2./2.3");
}
