//! The public items of single rectangles.

pub use crate::rectangle::{
    Canonical, Canoniser, FormVersion, Group, Inspection, Paratopism, Rectangle,
};
