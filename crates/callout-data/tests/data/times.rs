use callout_base::{Job, Node, Read};
use callout_data::{Civil, DateTime, Interval, TimeFormat, TimeLocale, TimeStep, TimeUnit, Zone, parse_date};
use proptest::prelude::*;
use serde_json::json;

fn new_york() -> Zone {
    Zone::named("America/New_York").unwrap()
}

fn utc(text: &str) -> f64 {
    parse_date(text, &Zone::UTC).unwrap()
}

fn show(time: f64, specifier: &str, zone: &Zone) -> String {
    TimeFormat::new(specifier).format(time, zone, &TimeLocale::default())
}

#[test]
fn dates_are_read_as_javascript_reads_them() {
    for (text, expected) in [
        ("2020", "2020-01-01 00:00:00.000"),
        ("2020-03-04", "2020-03-04 00:00:00.000"),
        ("2020-03-04T05:06", "2020-03-04 10:06:00.000"),
        ("2020-03-04 05:06:07.0891+02:00", "2020-03-04 03:06:07.089"),
        ("2020/3/4", "2020-03-04 05:00:00.000"),
        ("3/4/85", "1985-03-04 05:00:00.000"),
        ("25.12.2020", "2020-12-25 05:00:00.000"),
        ("20200304", "2020-03-04 05:00:00.000"),
        ("2020-Q3", "2020-07-01 04:00:00.000"),
        ("05-Jan-00", "2000-01-05 05:00:00.000"),
        ("January 5th, 2000 12:04 AM", "2000-01-05 05:04:00.000"),
        ("Mon Jan 06 2020 12:00:00 GMT+0100 (CET)", "2020-01-06 11:00:00.000"),
        ("2020-03-08T02:30", "2020-03-08 07:30:00.000"),
        ("2020-11-01T01:30", "2020-11-01 05:30:00.000"),
    ] {
        assert_eq!(
            show(parse_date(text, &new_york()).unwrap(), "%Y-%m-%d %H:%M:%S.%L", &Zone::UTC),
            expected,
            "{text}"
        );
    }
    for text in ["", "7", "soon", "2020-02-30", "2020-13-01", "12:30", "2020-01-01 25:00"] {
        assert_eq!(parse_date(text, &Zone::UTC), None, "{text}");
    }
}

#[test]
fn every_directive_is_written() {
    let all = "%a %A %b %B|%c|%d %e %-d %f %g %G %H %I %j %L %m %M %p %q %s %S %u %U %V %w %W %y %Y %Z %%";
    assert_eq!(
        show(utc("2021-01-03T18:04:05.006Z"), all, &new_york()),
        "Sun Sunday Jan January|1/3/2021, 1:04:05 PM|03  3 3 006000 20 2020 13 01 003 006 01 04 PM 1 1609697045 05 7 01 53 0 \
         00 21 2021 -0500 %"
    );
}

#[test]
fn ticks_show_their_finest_part() {
    let dates =
        ["2021", "2021-02", "2021-02-07", "2021-02-08", "2021-02-08T15:00", "2021-02-08T15:30", "2021-02-08T15:30:09"];
    let labels = dates.map(|date| TimeFormat::multi().format(utc(date), &Zone::UTC, &TimeLocale::default()));
    assert_eq!(labels, ["2021", "February", "Feb 07", "Mon 08", "03 PM", "03:30", ":09"]);
}

#[test]
fn a_specifier_reads_only_text_that_fits() {
    let read = |text, specifier| TimeFormat::new(specifier).parse(text, &Zone::UTC, &TimeLocale::default());
    assert_eq!(read("4 march 69 12am", "%d %B %y %I%p"), Some(utc("1969-03-04")));
    assert_eq!(read("2020-W53-7", "%G-W%V-%u"), Some(utc("2021-01-03")));
    assert_eq!(read("2020010203 +01:30", "%Y%m%d%H %Z"), Some(utc("2020-01-02T01:30")));
    assert_eq!(read("2020 AD", "%Y"), None);
}

#[test]
fn a_unit_keeps_its_parts_and_has_a_specifier() {
    for (name, start, end, specifier) in [
        ("year", "2021-01-01", "2022-01-01", "%Y"),
        ("yearquarter", "2021-07-01", "2021-10-01", "%Y Q%q"),
        ("month", "2012-08-01", "2012-09-01", "%b"),
        ("yearweek", "2021-08-15", "2021-08-22", "%Y W%U"),
        ("day", "2012-01-05", "2012-01-06", "%a"),
        ("dayofyear", "2012-08-18", "2012-08-19", "%j"),
        ("yearmonthdate", "2021-08-19", "2021-08-20", "%b %d, %Y"),
        ("hoursminutes", "2012-01-01T13:47", "2012-01-01T13:48", "%H:%M"),
    ] {
        let unit = TimeUnit::named(&format!("utc{name}")).unwrap();
        let floor = unit.floor(utc("2021-08-19T13:47:29"), &new_york());
        assert_eq!((floor, unit.next(floor, &new_york()), &*unit.specifier()), (utc(start), utc(end), specifier));
    }
    assert_eq!(TimeUnit::named("monthweek"), None);
}

#[test]
fn a_unit_has_a_step_or_is_chosen_from_the_data() {
    let job = Job::default();
    let unit = |json| TimeUnit::read(&Node::root(&json, &job)).unwrap();
    assert_eq!(unit(json!({"unit": "yearmonth", "step": 5})).floor(utc("2021-08-19"), &Zone::UTC), utc("2021-06"));
    let chosen = unit(json!({"maxbins": 10})).resolve(Some((utc("2020"), utc("2023"))));
    assert_eq!((&*chosen.name(), chosen.step), ("yearmonth", 3));
}

#[test]
fn ticks_follow_the_clock_across_its_change() {
    let (zone, start, stop) = (new_york(), utc("2020-03-08T03:00"), utc("2020-03-09T04:00"));
    let step = TimeStep::for_ticks(start, stop, 5.0, false);
    assert_eq!((step.interval, step.count), (Interval::Hour, 6));
    let ticks: Vec<_> = step.range(start, stop, &zone).map(|tick| show(tick, "%d %H", &zone)).collect();
    assert_eq!(ticks, ["08 00", "08 06", "08 12", "08 18", "09 00"]);
}

#[test]
fn a_date_time_object_is_local_unless_it_says_utc() {
    let job = Job::default();
    let time = |json| DateTime::read(&Node::root(&json, &job)).unwrap().time(&new_york());
    assert_eq!(time(json!({"year": 2006, "month": "feb", "date": 3})), utc("2006-02-03T05:00"));
    assert_eq!(time(json!({"day": "Tue", "utc": true})), utc("2012-01-03"));
    assert_eq!(Zone::named("Europe/Olso").unwrap_err().help(), Some("did you mean \"Europe/Oslo\"?"));
}

proptest! {
    #![proptest_config(crate::pipeline::seeded())]

    #[test]
    fn the_calendar_goes_there_and_back(time in -8_640_000_000_000_000_i64..8_640_000_000_000_000) {
        prop_assert_eq!(Civil::from_utc(time as f64).unwrap().to_utc(), time as f64);
    }
}

#[test]
fn a_step_of_no_intervals_is_a_step_of_one() {
    for interval in [Interval::Day, Interval::Year] {
        let mut step = interval.every(1);
        let times = |step: TimeStep| step.range(utc("2023-12-30"), utc("2024-01-02"), &Zone::UTC).collect::<Vec<_>>();
        let expected = times(step);
        step.count = 0;
        assert_eq!(times(step), expected);
    }
}
