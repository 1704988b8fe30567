//! Counts by weight as an SVG plot.
//!
//! Counts can exceed the range of `f64`, so their logarithms are plotted on a linear axis.

use std::fmt;

use plotters::coord::ranged1d::{KeyPointHint, NoDefaultFormatting, ValueFormatter};
use plotters::coord::types::RangedCoordf64;
use plotters::prelude::*;
use rug::Integer;

use crate::shape::{Counts, Subject};

const INK: RGBColor = RGBColor(0x1f, 0x5f, 0xa8);

/// The width and the height of the plot.
const PIXELS: (u32, u32) = (800, 500);

fn log10(count: &Integer) -> f64 {
    let (mantissa, exponent) = count.to_f64_exp();
    mantissa.log10() + f64::from(exponent) * std::f64::consts::LOG10_2
}

fn power_of_ten(exponent: u64) -> String {
    let superscripts = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
    let digits = exponent.to_string().into_bytes().into_iter();
    let raised: String = digits
        .map(|d| superscripts[usize::from(d - b'0')])
        .collect();
    format!("10{raised}")
}

/// An axis for the whole numbers `first..=first + span`, with a margin and round ticks.
/// Coordinates count from `first`, which may be too large for `f64` to tell from its neighbours.
struct WholeAxis {
    first: u64,
    span: u64,
    label: fn(u64) -> String,
}

impl Ranged for WholeAxis {
    type FormatOption = NoDefaultFormatting;
    type ValueType = f64;

    fn map(&self, value: &f64, pixels: (i32, i32)) -> i32 {
        RangedCoordf64::from(self.range()).map(value, pixels)
    }

    fn key_points<H: KeyPointHint>(&self, _: H) -> Vec<f64> {
        let mut steps = (0..18).flat_map(|power| [1, 2, 5].map(|step| step * 10u64.pow(power)));
        let step = steps.find(|step| self.span / step <= 12).unwrap_or(1);
        let ticks = (0..=self.span).filter(|offset| (self.first + offset).is_multiple_of(step));
        ticks.map(|offset| offset as f64).collect()
    }

    fn range(&self) -> std::ops::Range<f64> {
        let margin = (self.span as f64 * 0.02).max(0.2);
        -margin..self.span as f64 + margin
    }
}

impl ValueFormatter<f64> for WholeAxis {
    fn format_ext(&self, offset: &f64) -> String {
        (self.label)(self.first + *offset as u64)
    }
}

pub(super) fn draw(counts: &Counts, title: &str, out: &mut String) -> fmt::Result {
    plot(counts, title, out).map_err(|_| fmt::Error)?;
    out.truncate(out.trim_end().len());
    out.push('\n');
    Ok(())
}

fn plot(counts: &Counts, title: &str, out: &mut String) -> Result<(), Box<dyn std::error::Error>> {
    let (first, last) = counts.weights().into_inner();
    // A count of 0 has no place on a logarithmic scale.
    let positive = counts.iter().filter(|(_, count)| **count > 0);
    let points: Vec<_> = positive
        .map(|(m, n)| ((m - first) as f64, log10(n)))
        .collect();
    let top = points.iter().fold(1.0f64, |top, point| top.max(point.1));
    let weights = WholeAxis {
        first,
        span: last - first,
        label: |weight| weight.to_string(),
    };
    let magnitudes = WholeAxis {
        first: 0,
        span: top.ceil() as u64,
        label: power_of_ten,
    };

    let area = SVGBackend::with_string(out, PIXELS).into_drawing_area();
    area.fill(&WHITE)?;
    let mut chart = ChartBuilder::on(&area)
        .caption(title, ("sans-serif", 24))
        .margin(16)
        .x_label_area_size(48)
        .y_label_area_size(76)
        .build_cartesian_2d(weights, magnitudes)?;
    chart
        .configure_mesh()
        .light_line_style(TRANSPARENT)
        .bold_line_style(BLACK.mix(0.1))
        .label_style(("sans-serif", 17))
        .x_desc("weight m")
        .y_desc(match counts.subject() {
            Subject::Rectangles | Subject::Fixed => "partial Latin rectangles",
            Subject::Classes(_) | Subject::Unbounded(_) => "classes",
        })
        .draw()?;
    chart.draw_series(LineSeries::new(points.clone(), INK.stroke_width(2)))?;
    chart.draw_series(points.iter().map(|&at| Circle::new(at, 3, INK.filled())))?;
    Ok(area.present()?)
}
