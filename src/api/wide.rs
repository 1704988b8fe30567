//! The public items of wide boards.

pub use crate::count::TableBuilder;
pub use crate::kernel::wide::{WideBoard, WideLabel, WideLabelling};
pub use crate::kernel::{Backend, Board, Kernel, Label, Labelling};
pub use crate::table::{SadeEntry, SadeTable, WideEntry};
