//! Single rectangles.

use std::ffi::c_char;
use std::mem::MaybeUninit;

use super::classes::{equivalence, plr_equivalence};
use super::counter::{method, plr_method};
use super::job::{plr_job, settings};
use super::paratopism::{by_value, plr_paratopism};
use super::pointers::{array, create, create_text, fill, give, required, text};
use super::status::{Outcome, c_string, fence, plr_status};
use crate::rectangle::checked_rectangle_sides;
use crate::{Comparison, Rectangle, Shape};

/// A partial Latin rectangle with sides from 1 to 255. It never changes.
pub struct plr_rectangle(pub(super) Rectangle);

/// Makes a rectangle from rows * columns bytes, row by row: a symbol counted from 1, or 0 for an
/// empty cell. Release it with plr_rectangle_free().
#[unsafe(no_mangle)]
pub unsafe extern "C" fn plr_rectangle_new(
    rows: u64,
    columns: u64,
    symbols: u64,
    cells: *const u8,
    rectangle: Option<&mut MaybeUninit<*mut plr_rectangle>>,
) -> plr_status {
    let make = || {
        let shape = Shape::new(rows, columns, symbols);
        let [rows, columns, _] = checked_rectangle_sides(shape)?.map(usize::from);
        // SAFETY: the caller passes a byte for each cell.
        let cells = unsafe { array("cells", cells, rows * columns) }?
            .iter()
            .enumerate();
        let entries = cells.filter_map(|(at, &cell)| {
            Some([
                at / columns,
                at % columns,
                usize::from(cell).checked_sub(1)?,
            ])
        });
        Ok(plr_rectangle(Rectangle::new(shape, entries)?))
    };
    fence(|| create("rectangle", rectangle, make))
}

/// Reads the one rectangle of a text, in any form that plr_reader_open() takes. Release it with
/// plr_rectangle_free().
#[unsafe(no_mangle)]
pub unsafe extern "C" fn plr_rectangle_parse(
    text: *const c_char,
    rectangle: Option<&mut MaybeUninit<*mut plr_rectangle>>,
) -> plr_status {
    // SAFETY: the caller passes a C string.
    let parse = || Ok(plr_rectangle(unsafe { self::text("text", text) }?.parse()?));
    fence(|| create("rectangle", rectangle, parse))
}

/// Releases a rectangle. NULL is ignored.
#[unsafe(no_mangle)]
pub extern "C" fn plr_rectangle_free(rectangle: Option<Box<plr_rectangle>>) {
    drop(rectangle);
}

/// Gives its sides and its weight. Any of the outputs may be NULL.
#[unsafe(no_mangle)]
pub extern "C" fn plr_rectangle_shape(
    rectangle: Option<&plr_rectangle>,
    rows: Option<&mut MaybeUninit<u64>>,
    columns: Option<&mut MaybeUninit<u64>>,
    symbols: Option<&mut MaybeUninit<u64>>,
    weight: Option<&mut MaybeUninit<u64>>,
) -> plr_status {
    fence(|| {
        let rectangle = &required("rectangle", rectangle)?.0;
        give(weight, rectangle.weight());
        [rows, columns, symbols]
            .into_iter()
            .zip(rectangle.shape().sides())
            .for_each(|(out, side)| give(out, side));
        Ok(())
    })
}

/// Writes its rows * columns cells, laid out as for plr_rectangle_new().
#[unsafe(no_mangle)]
pub unsafe extern "C" fn plr_rectangle_cells(
    rectangle: Option<&plr_rectangle>,
    cells: *mut u8,
    capacity: usize,
) -> plr_status {
    // SAFETY: the caller passes `capacity` bytes.
    fence(|| unsafe {
        fill(
            "cells",
            cells,
            capacity,
            required("rectangle", rectangle)?.0.cells(),
        )
    })
}

/// Writes it on one line, as the program does. Release the text with plr_string_free().
#[unsafe(no_mangle)]
pub extern "C" fn plr_rectangle_to_text(
    rectangle: Option<&plr_rectangle>,
    text: Option<&mut MaybeUninit<*mut c_char>>,
) -> plr_status {
    create_text("text", text, || {
        Ok(required("rectangle", rectangle)?.0.to_string())
    })
}

/// Gives the one rectangle of its class that stands for it, in this and in every later release.
/// `map` may be NULL, and otherwise gets a map from `rectangle` to `form`. Release the form with
/// plr_rectangle_free().
#[unsafe(no_mangle)]
pub extern "C" fn plr_rectangle_canonical_form(
    rectangle: Option<&plr_rectangle>,
    under: plr_equivalence,
    form: Option<&mut MaybeUninit<*mut plr_rectangle>>,
    map: Option<&mut MaybeUninit<plr_paratopism>>,
) -> plr_status {
    let canonise = || {
        let (rectangle, under) = (&required("rectangle", rectangle)?.0, equivalence(under)?);
        let Some(map) = map else {
            return Ok(plr_rectangle(rectangle.canonical_form(under)?));
        };
        let found = rectangle.canonical_map(under)?;
        let form = found.apply(rectangle)?;
        map.write(by_value(&found)?);
        Ok(plr_rectangle(form))
    };
    fence(|| create("form", form, canonise))
}

/// Gives the number of maps from `from` to `to` in decimal, by PLR_METHOD_AUTO or
/// PLR_METHOD_ALGEBRAIC. Unless that is "0", `map` gets one of them. `job` and `map` may be NULL.
/// Release the count with plr_string_free().
#[unsafe(no_mangle)]
pub extern "C" fn plr_rectangle_compare(
    from: Option<&plr_rectangle>,
    to: Option<&plr_rectangle>,
    under: plr_equivalence,
    method: plr_method,
    job: Option<&plr_job>,
    count: Option<&mut MaybeUninit<*mut c_char>>,
    map: Option<&mut MaybeUninit<plr_paratopism>>,
) -> plr_status {
    create_text("count", count, || {
        let comparison = Comparison::new(equivalence(under)?).method(self::method(method)?);
        let Some(found) = comparison.run(
            &required("from", from)?.0,
            &required("to", to)?.0,
            &settings(job)?,
        )?
        else {
            return Ok("0".to_owned());
        };
        if let Some(map) = map {
            map.write(by_value(&found.map)?);
        }
        Ok(found.count.to_string())
    })
}

/// Fills every empty cell. `completion` gets NULL if that cannot be done. `job` may be NULL. Release
/// the completion with plr_rectangle_free().
#[unsafe(no_mangle)]
pub extern "C" fn plr_rectangle_complete(
    rectangle: Option<&plr_rectangle>,
    job: Option<&plr_job>,
    completion: Option<&mut MaybeUninit<*mut plr_rectangle>>,
) -> plr_status {
    fence(|| {
        let out = required("completion", completion)?;
        out.write(handle_or_null(
            required("rectangle", rectangle)?
                .0
                .complete(&settings(job)?)?,
        ));
        Ok(())
    })
}

/// Gives the number of ways to fill every empty cell, in decimal. `job` may be NULL. Release the
/// count with plr_string_free().
#[unsafe(no_mangle)]
pub extern "C" fn plr_rectangle_count_completions(
    rectangle: Option<&plr_rectangle>,
    job: Option<&plr_job>,
    count: Option<&mut MaybeUninit<*mut c_char>>,
) -> plr_status {
    create_text("count", count, || {
        Ok(required("rectangle", rectangle)?
            .0
            .count_completions(&settings(job)?)?
            .to_string())
    })
}

pub(super) fn handle_or_null(rectangle: Option<Rectangle>) -> *mut plr_rectangle {
    rectangle.map_or(std::ptr::null_mut(), |rectangle| {
        Box::into_raw(Box::new(plr_rectangle(rectangle)))
    })
}

/// The maps of one kind that take a rectangle to itself. It never changes.
pub struct plr_group {
    order: std::ffi::CString,
    class_size: std::ffi::CString,
    generators: Vec<crate::Paratopism>,
}

/// Gives its automorphisms, autotopisms or autoparatopisms. Release them with plr_group_free().
#[unsafe(no_mangle)]
pub extern "C" fn plr_rectangle_group(
    rectangle: Option<&plr_rectangle>,
    under: plr_equivalence,
    group: Option<&mut MaybeUninit<*mut plr_group>>,
) -> plr_status {
    let find = || -> Outcome<_> {
        let found = required("rectangle", rectangle)?
            .0
            .group(equivalence(under)?)?;
        let [order, class_size] =
            [found.order, found.class_size].map(|number| c_string(&number.to_string()));
        Ok(plr_group {
            order,
            class_size,
            generators: found.generators,
        })
    };
    fence(|| create("group", group, find))
}

/// Releases a group, and with it all text borrowed from it. NULL is ignored.
#[unsafe(no_mangle)]
pub extern "C" fn plr_group_free(group: Option<Box<plr_group>>) {
    drop(group);
}

/// Lends the order of the group and the size of the rectangle's class in decimal, until `group` is
/// released, and gives the number of generators. Any of the outputs may be NULL.
#[unsafe(no_mangle)]
pub extern "C" fn plr_group_info(
    group: Option<&plr_group>,
    order: Option<&mut MaybeUninit<*const c_char>>,
    class_size: Option<&mut MaybeUninit<*const c_char>>,
    generators: Option<&mut MaybeUninit<usize>>,
) -> plr_status {
    fence(|| {
        let group = required("group", group)?;
        give(order, group.order.as_ptr());
        give(class_size, group.class_size.as_ptr());
        give(generators, group.generators.len());
        Ok(())
    })
}

/// Gives a generator, counted from 0.
#[unsafe(no_mangle)]
pub extern "C" fn plr_group_generator(
    group: Option<&plr_group>,
    index: usize,
    map: Option<&mut MaybeUninit<plr_paratopism>>,
) -> plr_status {
    fence(|| {
        let generator =
            super::pointers::item("generator", &required("group", group)?.generators, index)?;
        required("map", map)?.write(by_value(generator)?);
        Ok(())
    })
}
