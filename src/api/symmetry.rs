//! The public items of single rectangles.

pub use crate::rectangle::{Group, Inspection, Paratopism, Rectangle};
