//! The date of a mark that a time unit has grouped, for a format that may ask for more than the unit keeps.
//!
//! The unit `hours` puts all its dates on one made-up day, whose weekday and year say nothing of the data.

use callout_base::Result;
use callout_data::{TimePart, TimeUnit, Value};
use callout_layout::Encoded;

use super::{Reader, Request};
use crate::{format, select::Pick};

impl Reader<'_> {
    /// A mark's value on a channel, or where its time unit lacks what the format writes, the date that has that.
    pub(super) fn value_for_format(&self, pick: Pick, encoded: &Encoded, request: Request) -> Result<Value> {
        let own = self.stage.encoded_value(pick.item, encoded);
        let (Some(unit), Some(field), Some(specifier)) = (encoded.chain.time_unit(), &encoded.field, request.format)
        else {
            return Ok(own);
        };
        let mark = self.mark(pick);
        let units =
            || mark.channels.iter().filter(|it| it.shows(field)).filter_map(|it| Some((it, it.chain.time_unit()?)));
        let mut own_first = [(encoded, unit)].into_iter().chain(units());
        if let Some((channel, _)) = own_first.find(|(_, unit)| directives(specifier).all(|it| keeps(*unit, it))) {
            return Ok(self.stage.encoded_value(pick.item, channel));
        }
        // A period of the calendar has a true start, unless another channel cuts it finer.
        if unit.has(TimePart::Year) && units().all(|(_, other)| other == unit) {
            return Ok(own);
        }

        let Some(column) = mark.source.column(field) else { return Ok(own) };
        let date_of = |row: u32| Value::Date(column.get(row as usize).to_time(self.env().zone()));
        let mut dates = self.stage.source_rows(pick.item).into_iter().map(date_of);
        let Some(first) = dates.next() else { return Ok(own) };
        let words = format::formatted(&first, specifier, self.env())?;
        if !dates.all(|date| format::formatted(&date, specifier, self.env()).is_ok_and(|other| other == words)) {
            let message = format!("the rows of one mark differ in \"{specifier}\", which gives the first row's");
            self.warn(request, message, "write only the parts of the date that its time unit keeps");
        }
        Ok(first)
    }
}

/// The letters of a time format.
fn directives(specifier: &str) -> impl Iterator<Item = char> {
    specifier.split('%').skip(1).filter_map(|rest| rest.trim_start_matches(['-', '_', '0']).chars().next())
}

/// Whether a unit keeps the part of a date that a directive writes.
fn keeps(unit: TimeUnit, directive: char) -> bool {
    use TimePart::{Date, Day, DayOfYear, Hours, Minutes, Month, Quarter, Week, Year};
    let has_day = unit.has(DayOfYear) || (unit.has(Month) && unit.has(Date));
    match directive {
        'Y' | 'y' | 'G' | 'g' => unit.has(Year),
        'q' => unit.has(Quarter) || unit.has(Month),
        'm' | 'b' | 'B' => unit.has(Quarter) || unit.has(Month) || has_day,
        'U' | 'V' | 'W' => unit.has(Week) || has_day,
        'd' | 'e' => unit.has(Date) || has_day,
        'j' => has_day,
        'a' | 'A' | 'u' | 'w' => unit.has(Day) || (unit.has(Year) && has_day),
        'c' | 'x' => unit.has(Year) && has_day,
        'H' | 'I' | 'p' | 'X' => unit.has(Hours),
        // An hour is named by its start.
        'M' => unit.has(Hours) || unit.has(Minutes),
        _ => true,
    }
}
