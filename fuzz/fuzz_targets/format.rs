//! Number and time specifiers. The first eight bytes are the number, and the rest is the specifier.
#![no_main]

use callout_data::{NumberFormat, TimeFormat};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some((number, rest)) = bytes.split_first_chunk() else { return };
    let (number, specifier, env) = (f64::from_le_bytes(*number), String::from_utf8_lossy(rest), callout_fuzz::env(b""));
    if let Ok(format) = NumberFormat::parse(&specifier) {
        for format in [format.clone().auto(), format.clone().fit_to_ticks(number / 7.0, number), format] {
            assert!(!format.format(number, env.number_locale()).is_empty());
        }
    }
    for format in [TimeFormat::new(&specifier), TimeFormat::multi()] {
        format.parse(&format.format(number, env.zone(), env.time_locale()), env.zone(), env.time_locale());
    }
});
