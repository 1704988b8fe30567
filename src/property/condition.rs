//! Conditions on properties, and selecting by them.

use std::fmt;
use std::str::FromStr;

use rug::Integer;

use super::bounds::Bound;
use super::effort::{self, Effort};
use super::{Conditions, EXACT, Property, PropertyValue};
use crate::error::{Error, Result};
use crate::job::Job;
use crate::rectangle::Rectangle;
use crate::sorting;

/// A demand on a [`Property`]. It parses from `NAME=V` or `NAME=A:B`, where either end of a range may
/// be left out. A rectangle to which the property does not apply does not meet it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Condition {
    pub(super) property: Property,
    pub(super) least: PropertyValue,
    pub(super) greatest: Option<PropertyValue>,
}

/// Whether each rectangle meets all the conditions. The cheap ones are tested first, and a count
/// stops as soon as it settles its condition.
///
/// ```
/// let squares: [plr::Rectangle; 2] = ["12\n21".parse()?, "123\n231\n312".parse()?];
/// let conditions = ["transversals=1:".parse()?, "group=1".parse()?];
/// assert_eq!(plr::select(&squares, &conditions, &plr::Job::new())?, [false, true]);
/// # Ok::<(), plr::Error>(())
/// ```
///
/// # Errors
/// As [`Property::measure`].
pub fn select(rectangles: &[Rectangle], conditions: &[Condition], job: &Job) -> Result<Vec<bool>> {
    let cheapest_first = Conditions::new(conditions).0;
    effort::map(rectangles, job, &|rectangle, effort| {
        for condition in &cheapest_first {
            if !condition.holds(rectangle, effort)? {
                return Ok(false);
            }
        }
        Ok(true)
    })
}

impl Condition {
    /// The property that it tests.
    pub fn property(&self) -> Property {
        self.property
    }

    /// Whether a search should go on from `rectangle`. If this is false, no rectangle that contains it
    /// and has at most `max_weight` entries meets the condition. If it is true, one may.
    ///
    /// ```
    /// let condition: plr::Condition = "intercalates=0".parse()?;
    /// let start: plr::Rectangle = "4x4x4:12../21../..../....".parse()?;
    /// assert!(!condition.is_within_reach(&start, 16, &plr::Job::new())?);
    /// # Ok::<(), plr::Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`Property::measure`].
    pub fn is_within_reach(
        &self,
        rectangle: &Rectangle,
        max_weight: u64,
        job: &Job,
    ) -> Result<bool> {
        let heaviest = rectangle.shape().max_weight().min(max_weight.into()) as u64;
        let Some(spare) = heaviest.checked_sub(rectangle.weight()) else {
            return Ok(false);
        };
        job.run(|run| self.may_hold(rectangle, spare, &Effort::alone(run)))
    }

    fn holds(&self, rectangle: &Rectangle, effort: &Effort<'_>) -> Result<bool> {
        let enough = self.first_too_great().unwrap_or(self.first_great_enough());
        let value = self.property.value(rectangle, enough, effort)?;
        Ok(value.is_some_and(|value| value >= self.least && self.has_room_for(&value)))
    }

    /// Whether the condition may hold once at most `spare` entries are added.
    pub(super) fn may_hold(
        &self,
        rectangle: &Rectangle,
        spare: u64,
        effort: &Effort<'_>,
    ) -> Result<bool> {
        let definition = self.property.definition();
        if spare == 0 {
            return self.holds(rectangle, effort);
        }
        if !definition.domain.is_within_reach(rectangle, spare) {
            return Ok(false);
        }
        let value = |enough| (definition.function)(self.property.query(rectangle, enough, effort));
        Ok(match definition.bound {
            Bound::Unknown => true,
            Bound::NeverFalls => match self.first_too_great() {
                Some(enough) => self.has_room_for(&value(enough)?),
                None => true,
            },
            Bound::NeverRises => value(self.first_great_enough())? >= self.least,
            Bound::WeightsNeverFall => can_grow_into(&value(EXACT)?, &self.least, spare),
            Bound::Range(range) => {
                let (lowest, highest) = range(rectangle, spare).into_inner();
                self.least <= highest.into() && self.has_room_for(&lowest.into())
            }
        })
    }

    fn has_room_for(&self, value: &PropertyValue) -> bool {
        self.greatest.as_ref().is_none_or(|last| value <= last)
    }

    /// The count at which the condition is sure to fail, if it has an upper end.
    fn first_too_great(&self) -> Option<u64> {
        Some(match self.greatest.as_ref()? {
            PropertyValue::Number(last) => last.saturating_add(1),
            _ => EXACT,
        })
    }

    /// The count at which the lower end is reached.
    fn first_great_enough(&self) -> u64 {
        match self.least {
            PropertyValue::Number(first) => first,
            _ => EXACT,
        }
    }
}

/// Whether at most `spare` entries can turn the weights `now` into the weights `goal`.
fn can_grow_into(now: &PropertyValue, goal: &PropertyValue, spare: u64) -> bool {
    let (PropertyValue::Weights(now), PropertyValue::Weights(goal)) = (now, goal) else {
        return true;
    };
    let total = |weights: &[u8]| weights.iter().copied().map(u64::from).sum::<u64>();
    now.len() <= goal.len()
        && now.iter().zip(goal).all(|(now, goal)| now <= goal)
        && total(goal) <= total(now) + spare
}

impl FromStr for Condition {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let malformed =
            |remedy: &str| Error::invalid(format!("{text:?} is no condition: {remedy}"));
        let parts = text.split_once('=');
        let Some((name, ends)) = parts.filter(|_| !text.contains(['<', '>', '!'])) else {
            return Err(malformed(
                "write NAME=V or NAME=A:B, such as mates=0, transversals=1: or intercalates=:4",
            ));
        };
        let property: Property = name.parse()?;
        let (least, greatest) = match property.definition().bound {
            Bound::WeightsNeverFall => parse_weights(ends)
                .map(|weights| (weights.clone(), Some(weights)))
                .ok_or_else(|| malformed("give weights from 1 to 255, such as 3+2+2"))?,
            _ => parse_range(ends)
                .ok_or_else(|| malformed("give a whole number, or a range such as 3:12 or 1:"))?,
        };
        if greatest.as_ref().is_some_and(|greatest| *greatest < least) {
            return Err(malformed("put the smaller end first"));
        }
        Ok(Self {
            property,
            least,
            greatest,
        })
    }
}

fn parse_number(text: &str) -> Option<PropertyValue> {
    let is_digits = text.bytes().all(|byte| byte.is_ascii_digit());
    let number = text.parse::<Integer>().ok().filter(|_| is_digits)?;
    Some(PropertyValue::of_integer(number))
}

/// The ends of `V` or `A:B`.
fn parse_range(text: &str) -> Option<(PropertyValue, Option<PropertyValue>)> {
    let Some((first, last)) = text.split_once(':') else {
        let only = parse_number(text.trim())?;
        return Some((only.clone(), Some(only)));
    };
    let least = match first.trim() {
        "" => PropertyValue::Number(0),
        digits => parse_number(digits)?,
    };
    let greatest = match last.trim() {
        "" => None,
        digits => Some(parse_number(digits)?),
    };
    Some((least, greatest))
}

/// Weights in any order. A line of weight 0 is not in use.
fn parse_weights(text: &str) -> Option<PropertyValue> {
    let terms = text.split('+').map(|term| term.trim().parse().ok());
    let mut weights: Vec<u8> = terms.collect::<Option<_>>()?;
    weights.retain(|&weight| weight > 0);
    sorting::descending(&mut weights);
    Some(PropertyValue::Weights(weights))
}

impl fmt::Display for Condition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}={}", self.property, self.least)?;
        match &self.greatest {
            Some(greatest) if *greatest == self.least => Ok(()),
            Some(greatest) => write!(f, ":{greatest}"),
            None => write!(f, ":"),
        }
    }
}
