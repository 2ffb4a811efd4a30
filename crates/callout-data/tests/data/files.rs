use std::sync::{
    Arc,
    atomic::{AtomicBool, Ordering},
};

use callout_base::{ErrorKind, Limits, Node, Read, Result};
use callout_data::{Column, Env, NumberLocale, Parse, Table, Zone};
use proptest::prelude::*;
use serde_json::{Value as Json, json};

use crate::pipeline::{column, env_with, rows, run, seeded, transformed, warnings};

const MARCH_4: i64 = 1_709_510_400_000;
const DAY: i64 = 86_400_000;
const HINTS: [(&str, Parse); 3] = [("n", Parse::Number), ("t", Parse::Date), ("s", Parse::AsIs)];

fn load(name: &str, file: impl Into<Vec<u8>>) -> (Result<Table>, Vec<String>) {
    let env = env_with(name, file, Limits::default());
    (run(json!({"data": {"url": name}}), &HINTS, &env), warnings(&env))
}

/// One column of a CSV file, and the warnings.
fn read(field: &str, file: &str) -> (Json, Vec<String>) {
    let (table, warnings) = load("a.csv", file);
    (column(&table.unwrap(), field), warnings)
}

#[test]
fn a_table_reads_the_same_however_it_was_saved() {
    let clean = "s,n,t\nZürich,1234.5,2024-03-04\nOslo,-2,2024-03-25\n";
    let lines =
        "{\"s\":\"Zürich\",\"n\":1234.5,\"t\":\"2024-03-04\"}\n{\"s\":\"Oslo\",\"n\":\"-2\",\"t\":\"2024-03-25\"}\n";
    let forms: Vec<(&str, Vec<u8>)> = vec![
        ("a.csv", format!("\u{feff}{clean}").into()),
        ("a.csv", format!("\u{feff}{clean}").encode_utf16().flat_map(u16::to_le_bytes).collect()),
        ("a.csv", clean.replace('\n', "\r\n").into()),
        ("a.csv", clean.replace('\n', "\r").into()),
        ("a.csv", clean.trim_end().into()),
        ("a.csv", clean.replace(',', "\t").into()),
        ("a.tsv", clean.replace(',', "\t").into()),
        ("a.txt", clean.replace(',', "|").into()),
        ("a.csv", format!("sep=;\n{}", clean.replace(',', ";")).into()),
        ("a.csv", clean.replace(',', " , ").replacen(" , ", ",", 2).into()),
        ("a.csv", clean.replace('\n', ",\n").into()),
        ("a.csv", clean.replace('\n', "\n\n,,\n").into()),
        ("a.csv", format!("Sales by city\nExported 3 May, 2024\n\n{clean}").into()),
        ("a.csv", clean.replace('\n', ",\n").replacen(",\n", "\n\n", 1).into()),
        ("a.csv", format!("Sales by city,,\n{clean}").into()),
        ("a.csv", "s;n;t\nZürich;1.234,5;04.03.2024\nOslo;-2;25.03.2024".into()),
        ("a.csv", "\"s\",\"n\",\"t\"\n\"Zürich\", \"$1,234.50\",3/4/2024\nOslo,(2),3/25/2024".into()),
        ("a.csv", "s,n,t\nZürich,1\u{202f}234.5,4 Mar 2024\nOslo,−2,\"March 25, 2024\"".into()),
        ("a.jsonl", lines.into()),
        ("a.json", format!("// rows\n[{}]", lines.replace('\n', ",")).into()),
        ("download", lines.into()),
    ];
    let expected = json!([{"s": "Zürich", "n": 1234.5, "t": MARCH_4}, {"s": "Oslo", "n": -2, "t": MARCH_4 + 21 * DAY}]);
    for (name, file) in forms {
        let (table, warnings) = load(name, file.clone());
        assert_eq!((rows(&table.unwrap()), warnings), (expected.clone(), vec![]), "{}", String::from_utf8_lossy(&file));
    }
}

#[test]
fn windows_1252_is_read_with_a_warning() {
    let (table, warnings) = load("a.csv", b"s\ncaf\xe9 \x80");
    assert_eq!(column(&table.unwrap(), "s"), json!(["café €"]));
    assert_eq!(warnings, ["a.csv is not UTF-8, from line 2; it was read as Windows-1252"]);
}

#[test]
fn quotes_hold_delimiters_line_breaks_and_quotes() {
    let file = "s,n\r\n\"a,b\r\nc\",1\r\n\"say \"\"hi\"\"\",2\r\n5\" nail,3\r\n\"x\" y,4";
    assert_eq!(read("s", file).0, json!(["a,b\nc", "say \"hi\"", "5\" nail", "\"x\" y"]));
}

#[test]
fn fields_with_no_hint_are_strings() {
    assert_eq!(read("code", "code,n\n007,1\nNA,2\n,3").0, json!(["007", "NA", ""]));
    assert_eq!(read("x", "x;y\n1,50;a\n1.200,25;b").0, json!(["1.50", "1200.25"]));
}

#[test]
fn missing_values_are_null_without_a_warning() {
    let (numbers, warnings) = read("n", "s,n\na,\na,NA\na,n/a\na,NaN\na,null\na,-\na,#N/A\na,1");
    assert_eq!((numbers, warnings), (json!([null, null, null, null, null, null, null, 1]), vec![]));
}

#[test]
fn values_that_cannot_be_parsed_are_counted_with_the_first_line() {
    let (numbers, warnings) = read("n", "s,n\n\"a\nb\",1\n\nc,two\nd,#DIV/0!\n");
    assert_eq!(numbers, json!([1, null, null]));
    assert_eq!(warnings, ["2 values of \"n\" in a.csv are not a number; the first is \"two\" on line 5"]);
    let warnings = load("a.json", "[{\"n\": 1},\n{\"t\": \"soon\"}]").1;
    assert_eq!(warnings, ["1 value of \"t\" in a.json is not a date: \"soon\" on line 2"]);
}

#[test]
fn an_ambiguous_date_is_read_as_vega_reads_it_with_a_warning() {
    let warning = "\"03/04/2024\" on line 2 of a.csv has two readings; \"t\" was read with the month first";
    assert_eq!(read("t", "t\n03/04/2024"), (json!([MARCH_4]), vec![warning.into()]));
    let env = Env::default();
    let data = json!({"values": "t\n04/03/2024", "format": {"type": "csv", "parse": {"t": "date:'%d/%m/%Y'"}}});
    assert_eq!(column(&run(json!({"data": data}), &HINTS, &env).unwrap(), "t"), json!([MARCH_4]));
    assert!(warnings(&env).is_empty());
}

#[test]
fn an_ambiguous_number_is_a_warning_until_something_settles_it() {
    let warning = "\"1,234\" on line 2 of a.csv has two readings; \"n\" was read so that it is 1234";
    assert_eq!(read("n", "n\n\"1,234\""), (json!([1234]), vec![warning.into()]));
    assert_eq!(read("n", "n\n\"1,234\"\n\"1,234,567\""), (json!([1234, 1234567]), vec![]));
    assert_eq!(read("n", "n;x\n1.234;0,5"), (json!([1234]), vec![]));
    assert_eq!(read("n", "n\n1,5\n2"), (json!([1.5, 2]), vec![]));
    let env = env_with("a.csv", "n\n\"1,234\"", Limits::default());
    let german = NumberLocale::read(&Node::root(&json!({"decimal": ","}), env.job())).unwrap();
    let env = env.with_number_locale(german);
    assert_eq!(column(&run(json!({"data": {"url": "a.csv"}}), &HINTS, &env).unwrap(), "n"), json!([1.234]));
    assert!(warnings(&env).is_empty());
}

#[test]
fn local_times_are_in_the_chosen_zone() {
    let env = Env::default().with_zone(Zone::named("Asia/Tokyo").unwrap());
    let table = run(json!({"data": {"values": "t\n2024-03-04 09:00\n2024-03-04"}}), &HINTS, &env).unwrap();
    assert_eq!(column(&table, "t"), json!([MARCH_4, MARCH_4]));
}

#[test]
fn rows_that_do_not_fit_the_header_are_warnings() {
    let warning = "line 3 of a.csv has 3 cells where the header has 2, the first of 2 such rows";
    assert_eq!(read("s", "s,x\na,1\nb,c,2\nd\ne,3\nf,4"), (json!(["a", "b", "d", "e", "f"]), vec![warning.into()]));
    assert_eq!(read("s", "s,s\na,b").1, ["a.csv has two columns named \"s\", and only the last is used"]);
}

#[test]
fn a_file_that_is_no_table_is_refused_with_the_cause() {
    for (name, file, message) in [
        ("a.csv", "s,n\na,1\n\"b,2\n", "a quote on line 3 of a.csv is never closed"),
        ("a.json", "[{\"n\": 1}\n {}]", "expected `,` or `]`, found `{` in a.json, at line 2, column 2"),
        ("a.csv", "PK\u{3}\u{4}", "a.csv is a spreadsheet or a zip archive"),
        ("a.csv", "<!DOCTYPE html>", "a.csv is a web page or XML"),
        ("a.csv", "\n", "a.csv is empty"),
    ] {
        let error = load(name, file).0.unwrap_err();
        assert_eq!((error.kind(), error.message()), (ErrorKind::Data, message));
        assert_eq!(error.path().unwrap().to_string(), "/data/url");
    }
    assert_eq!(load("a.csv", *b"\x89PNG\r\n").0.unwrap_err().message(), "a.csv is a PNG picture");
}

#[test]
fn data_comes_inline_by_name_or_from_a_sequence() {
    for (spec, expected) in [
        (
            r#"{"data": {"values": [1, NaN, {"a": -Infinity, "a": 2}]}}"#,
            json!([{"data": 1, "a": null}, {"data": null, "a": null}, {"data": null, "a": 2}]),
        ),
        (r#"{"data": {"values": {"r": [{"s": [{"a": 1}]}]}, "format": {"property": "r[0].s"}}}"#, json!([{"a": 1}])),
        (
            r#"{"data": {"values": "a:b\n\"1:\":\u00e9", "format": {"type": "dsv", "delimiter": ":"}}}"#,
            json!([{"a": "1:", "b": "é"}]),
        ),
        (r#"{"data": {"values": "n\n1", "format": {"type": "csv", "parse": null}}}"#, json!([{"n": "1"}])),
        (
            r#"{"data": {"name": "d", "format": {"parse": {"b": "boolean"}}}, "datasets": {"d": "b\nFALSE\n\nyes"}}"#,
            json!([{"b": false}, {"b": true}]),
        ),
        (r#"{"data": {"name": "d"}, "layer": [{"data": {"name": "d", "values": [{"a": 1}]}}]}"#, json!([{"a": 1}])),
        (r#"{"data": {"sequence": {"start": 1, "stop": 2, "step": 0.5, "as": "x"}}}"#, json!([{"x": 1}, {"x": 1.5}])),
        (r#"{"data": {"values": []}}"#, json!([])),
    ] {
        assert_eq!(rows(&run(spec, &HINTS, &Env::default()).unwrap()), expected, "{spec}");
    }
}

#[test]
fn a_file_of_many_blocks_keeps_its_order_and_its_lines() {
    const ROWS: usize = 90_000;
    for (ending, quote) in [("\n", ""), ("\r\n\r\n", ""), ("\n", "\"")] {
        let row = |row| format!("{quote}name {}{quote},{row}{ending}", row % 1000);
        let file = format!("s,n\n{}z,oops", (0..ROWS).map(row).collect::<String>());
        let env = Env::default();
        let table = run(json!({"data": {"values": file}}), &HINTS, &env).unwrap();
        assert!(table.named("n").unwrap().numbers()[..ROWS].iter().enumerate().all(|(row, n)| *n == row as f64));
        assert_eq!(table.row(ROWS - 1).to_json(), json!({"s": "name 999", "n": ROWS - 1}));
        assert!(warnings(&env)[0].ends_with(&format!("on line {}", file.lines().count())));
    }
}

#[test]
fn a_long_read_reports_progress() {
    let finished = Arc::new(AtomicBool::new(false));
    let env = env_with("a.csv", format!("{}\n", "x".repeat(1 << 18)).repeat(140), Limits::default());
    let seen = finished.clone();
    let job = env.job().clone().with_progress(move |progress| {
        seen.fetch_or(progress.stage == "reading a.csv" && progress.done == progress.total, Ordering::Relaxed);
    });
    run(json!({"data": {"url": "a.csv"}}), &[], &env.with_job(job)).unwrap();
    assert!(finished.load(Ordering::Relaxed));
}

#[test]
fn a_sum_reads_numbers_as_leniently_as_an_axis() {
    let table = transformed(json!("n\n$5\n1 000"), json!([{"aggregate": [{"op": "sum", "field": "n"}]}]));
    assert_eq!(rows(&table), json!([{"sum_n": 1005}]));
}

#[test]
fn arithmetic_reads_numbers_as_leniently_as_an_axis() {
    let transforms = json!([{"filter": "datum.n > 6"}, {"calculate": "sqrt(datum.n) + 2 * datum.n", "as": "r"}]);
    assert_eq!(column(&transformed(json!("n\n$5\n10 000\nNA"), transforms), "r"), json!([20100]));
}

#[test]
fn text_in_arithmetic_is_a_warning_unless_the_spec_deals_with_it() {
    let (values, env) = (json!("n\n1\nlots"), Env::default());
    run(json!({"data": {"values": values}, "transform": [{"calculate": "-datum.n", "as": "r"}]}), &[], &env).unwrap();
    assert_eq!(warnings(&env), ["1 value of \"n\" in the inline data is not a number: \"lots\" on line 3"]);
    transformed(values.clone(), json!([{"filter": "datum.n != 'lots'"}, {"calculate": "-datum.n", "as": "r"}]));
    transformed(values, json!([{"filter": "isValid(toNumber(datum.n))"}]));
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn quick_number_readers_round_as_the_standard_one(cells in prop::collection::vec("-?[0-9]{0,9}\\.?[0-9]{1,9}", 20)) {
        let table = load("a.csv", format!("n\n{}", cells.join("\n"))).0.unwrap();
        for (cell, number) in cells.iter().zip(table.named("n").unwrap().numbers().iter()) {
            prop_assert_eq!(cell.parse::<f64>().unwrap().to_bits(), number.to_bits(), "{}", cell);
        }
    }

    #[test]
    fn an_extent_is_that_of_the_finite_numbers(numbers in prop::collection::vec(prop::num::f64::ANY, 0..30)) {
        let finite = || numbers.iter().copied().filter(|number| number.is_finite());
        let expected = finite().reduce(f64::min).zip(finite().reduce(f64::max));
        prop_assert_eq!(Column::from_numbers(numbers).extent(), expected);
    }

    #[test]
    fn inline_text_reads_as_a_file_does(text in "n,s\n[-1.a, \n\r\"]{0,40}") {
        let inline = run(json!({"data": {"values": text, "format": {"type": "csv"}}}), &HINTS, &Env::default());
        prop_assert_eq!(inline.ok().as_ref().map(rows), load("a.csv", text).0.ok().as_ref().map(rows));
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 40, ..seeded() })]

    #[test]
    fn lines_read_by_columns_give_what_they_give_one_by_one(
        lines in prop::collection::vec("-?[0-9]{1,5}(\\.[0-9]{1,4})?,[-.1é ]{0,9},[ab]{0,2}", 1..40),
        odd_line in "([1a.,]{1,9})?",
        line_break in "\r?\n",
    ) {
        let body = [vec![lines.join(&line_break); 20].join(&line_break), odd_line].join(&line_break);
        let body = [body.trim_end(); 3].join(&line_break);
        // One quote anywhere has the whole file walked.
        let walked = load("a.csv", format!("n,skipped,s{line_break}\"1\",,x{line_break}{body}"));
        let text = format!("n,skipped,s{line_break}1,,x{line_break}{body}");
        let inline = run(json!({"data": {"values": text, "format": {"type": "csv"}}}), &HINTS, &Env::default());
        let plain = load("a.csv", text);
        let expected = rows(&walked.0.unwrap());
        prop_assert_eq!(plain.1, walked.1);
        prop_assert_eq!(&rows(&plain.0.unwrap()), &expected);
        prop_assert_eq!(&rows(&inline.unwrap()), &expected);
    }
}

#[test]
fn a_header_in_another_case_or_with_spaces_is_read_with_a_warning() {
    let (values, said) = read("n", "S, N \nx,4\n");
    assert_eq!(values, json!([4]));
    assert!(said.contains(&"a.csv has no header \"n\", so \" N \" is read in its place".to_owned()), "{said:?}");
    assert_eq!(read("n", "s, n\nx,4\n").1.len(), 1);

    let env = env_with("a.csv", "Shop,Sold,Cost,COST\nx,4,1,2\nx,5,1,2\n", Limits::default());
    let with = |transform| run(json!({"data": {"url": "a.csv"}, "transform": transform}), &[], &env);
    let sums = json!([{"filter": "datum.sold > 4"}, {"aggregate": [{"op": "sum", "field": "SOLD", "as": "all"}], "groupby": ["shop"]}]);
    assert_eq!(rows(&with(sums).unwrap()), json!([{"shop": "x", "all": 5}]));
    assert_eq!(warnings(&env).len(), 3);
    assert_eq!(with(json!([{"fold": ["cost"]}])).unwrap_err().message(), "no field \"cost\" in a.csv");
}

#[test]
fn a_cell_keeps_the_spaces_that_the_spec_writes() {
    let file = json!("q,k\nQ1, early\nQ2, late\nQ3,late\n");
    for filter in [json!("datum.k == ' late'"), json!({"field": "k", "oneOf": [" late"]})] {
        assert_eq!(column(&transformed(file.clone(), json!([{"filter": filter}])), "q"), json!(["Q2"]));
    }
    assert_eq!(column(&transformed(file, json!([{"filter": "datum.k == 'late'"}])), "q"), json!(["Q2", "Q3"]));
}

#[test]
fn serial_dates_get_a_cure_that_works() {
    let env = env_with("a.csv", "t\n45355\n45355.5\n", Limits::default());
    run(json!({"data": {"url": "a.csv"}}), &HINTS, &env).unwrap();
    let help = env.warnings()[0].help().unwrap().to_owned();
    assert!(help.contains("serial numbers"), "{help}");
    let cure: Json = serde_json::from_str(&help[help.find('{').unwrap()..]).unwrap();
    let table = run(json!({"data": {"url": "a.csv"}, "transform": [cure]}), &[], &env).unwrap();
    assert_eq!(column(&table, "t"), json!([MARCH_4, MARCH_4 + DAY / 2]));
}

#[test]
fn a_data_url_is_read_without_a_world() {
    for url in ["data:text/csv,a,b%0Ax.json,1", "data:application/json;base64,W3siYSI6ICJ4Lmpzb24ifV0="] {
        assert_eq!(column(&run(json!({"data": {"url": url}}), &[], &Env::default()).unwrap(), "a"), json!(["x.json"]));
    }
}
