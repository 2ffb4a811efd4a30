//! A date as text, a specifier to read it by, and a time unit to cut it to, with `|` between them.
#![no_main]

use callout_data::{TimeFormat, TimeStep, TimeUnit, parse_date};

libfuzzer_sys::fuzz_target!(|input: &str| {
    let env = callout_fuzz::env(b"");
    let (zone, mut parts) = (env.zone(), input.split('|'));
    let [text, specifier, unit] = std::array::from_fn(|_| parts.next().unwrap_or_default());
    for time in
        parse_date(text, zone).into_iter().chain(TimeFormat::new(specifier).parse(text, zone, env.time_locale()))
    {
        assert!(time.is_finite());
        if let Some(unit) = TimeUnit::named(unit) {
            unit.next(unit.floor(time, zone), zone);
        }
        let stop = time + 2f64.powi(input.len().min(50) as i32);
        let ticks: Vec<f64> = TimeStep::for_ticks(time, stop, 10.0, false).range(time, stop, zone).take(100).collect();
        assert!(ticks.len() < 100 && ticks.is_sorted_by(|a, b| a < b));
    }
});
