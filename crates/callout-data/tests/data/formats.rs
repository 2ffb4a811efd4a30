use callout_base::{Job, Node, Read};
use callout_data::{BinParams, Bins, NumberFormat, NumberLocale, TimeFormat, TimeLocale, Zone};
use serde_json::json;

#[test]
fn numbers_are_written_as_d3_writes_them() {
    for (specifier, number, text) in [
        ("", 0.1 + 0.2, "0.3"),
        ("", 1e21, "1e+21"),
        (",", 1234567.5, "1,234,567.5"),
        (".0f", 2.5, "3"),
        (".2f", 1.005, "1.00"),
        (".1f", -0.01, "0.0"),
        ("+.1f", -0.01, "−0.0"),
        ("($,.2f", -1234.5, "($1,234.50)"),
        (".1%", 0.1234, "12.3%"),
        (".2p", 0.1234, "12%"),
        (".2s", 999_960.0, "1.0M"),
        ("~s", 0.00012, "120µ"),
        (".2r", 1250.0, "1300"),
        (".2e", 12345.0, "1.23e+4"),
        (".3g", 1e-7, "1.00e-7"),
        ("d", 1e21, "1000000000000000000000"),
        ("#x", 255.0, "0xff"),
        ("$08,d", 1250.0, "$0,001,250"),
        ("*^7d", 42.0, "**42***"),
        ("f", f64::NAN, "NaN"),
    ] {
        assert_eq!(
            NumberFormat::parse(specifier).unwrap().format(number, &NumberLocale::default()),
            text,
            "{specifier}"
        );
    }
}

#[test]
fn ticks_take_the_least_precision_that_tells_them_apart() {
    for (specifier, step, largest, text) in [
        (None, 0.05, 0.5, "0.50"),
        (None, 500.0, 2000.0, "2,000"),
        (Some("%"), 0.005, 0.05, "5.0%"),
        (Some("s"), 2e5, 2e6, "2.0M"),
        (Some(".2s"), 2e5, 4e5, "400k"),
    ] {
        assert_eq!(
            NumberFormat::for_ticks(specifier, step, largest).unwrap().format(largest, &NumberLocale::default()),
            text
        );
    }
    assert_eq!(NumberFormat::default().auto().format(1234.5, &NumberLocale::default()), "1,234.5");
}

#[test]
fn a_bad_specifier_is_an_error() {
    for specifier in ["%Y", ".f", "ff", "999999999d"] {
        assert!(NumberFormat::parse(specifier).unwrap_err().message().starts_with("invalid number format"));
    }
}

#[test]
fn locales_change_marks_and_names() {
    let job = Job::default();
    let german = json!({"decimal": ",", "thousands": ".", "grouping": [3], "currency": ["", " €"]});
    let german = NumberLocale::read(&Node::root(&german, &job)).unwrap();
    assert_eq!(NumberFormat::parse("$,.2f").unwrap().format(1234.5, &german), "1.234,50 €");
    let circular = json!({"dateTime": "%c %x", "date": "%d.%m. %x", "periods": ["vorm.", "nachm."]});
    let circular = TimeLocale::read(&Node::root(&circular, &job)).unwrap();
    assert_eq!(TimeFormat::new("%c %p").format(0.0, &Zone::UTC, &circular), "c 01.01. x vorm.");
}

#[test]
fn bins_are_those_that_vega_chooses() {
    let job = Job::default();
    let bins = |params: serde_json::Value, extent| {
        BinParams::read(&Node::root(&params, &job)).unwrap().bins(Some(extent), &job).unwrap()
    };
    assert_eq!(bins(json!(true), (1.4, 9.2)), Bins { start: 1.0, stop: 10.0, step: 1.0 });
    assert_eq!(bins(json!({"maxbins": 30}), (46.0, 230.0)), Bins { start: 40.0, stop: 230.0, step: 10.0 });
    assert_eq!(bins(json!({"step": 4, "anchor": 1}), (2.0, 7.0)), Bins { start: 1.0, stop: 9.0, step: 4.0 });
    assert_eq!(bins(json!(true), (5.0, 5.0)), Bins { start: 5.0, stop: 5.5, step: 0.5 });
    let tens = Bins { start: 0.0, stop: 20.0, step: 10.0 };
    assert_eq!(
        [-1.0, 10.0, 20.0, 21.0].map(|number| tens.floor(number)),
        [f64::NEG_INFINITY, 10.0, 10.0, f64::INFINITY]
    );
}
