use callout_base::{Diagnostic, Document, ErrorKind, Job, JsonPath, Limit, Limits, Location, Scanner};
use serde_json::json;

use crate::job::limited;

fn parse(text: impl Into<Vec<u8>>) -> Document {
    Document::parse(text.into(), &Job::default()).unwrap()
}

fn refuse(text: &str) -> Diagnostic {
    Document::parse(text.into(), &Job::default()).unwrap_err()
}

fn long_rows() -> String {
    format!("[{}]", r#"{"a": "]}\"", /* [ */ "b": [1]},"#.repeat(1000))
}

#[test]
fn every_unicode_encoding_gives_the_same_tree() {
    let text = "{\"title\":\r\n \"Zürich 😀\"}";
    let marked = format!("\u{feff}{text}");
    for text in [text, &marked] {
        let encodings: [Vec<u8>; 3] = [
            text.into(),
            text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        ];
        encodings.into_iter().for_each(|bytes| assert_eq!(parse(bytes).root, json!({"title": "Zürich 😀"})));
    }
    let wide: Vec<u8> = marked.chars().flat_map(|char| u32::from(char).to_le_bytes()).collect();
    assert_eq!(parse(wide).root["title"], "Zürich 😀");
}

#[test]
fn other_bytes_are_windows_1252_with_a_warning() {
    let job = Job::default();
    assert_eq!(Document::parse(b"{\n\"a\": \"\x80 caf\xe9\"}".into(), &job).unwrap().root["a"], "€ café");
    assert_eq!(job.warnings()[0].message(), "the spec is not UTF-8, from line 2; it was read as Windows-1252");
}

#[test]
fn comments_trailing_commas_and_a_code_fence_are_passed_over() {
    let document = parse("```json\n// why\n{\"a\": [1, 2.5e1,], /* \"b\": 0, */ \"c\": \"//\", \"d\": NaN,}\n```\n");
    assert_eq!(document.root, json!({"a": [1, 25.0], "c": "//", "d": null}));
    assert_eq!(document.locate(&JsonPath::root()), Some(Location { line: 3, column: 1 }));
}

#[test]
fn escapes_are_decoded() {
    assert_eq!(parse(r#"["a\n\"\\\/\u00e9\ud83d\ude00\ud83dx"]"#).root[0], "a\n\"\\/é😀\u{fffd}x");
}

#[test]
fn a_syntax_error_has_its_place_and_its_cause() {
    for (text, line, column, message) in [
        ("{\"é\": 1\n \"b\": 2}", 2, 2, "expected `,` or `}`, found a string (is a comma missing before this?)"),
        ("{mark: 1}", 1, 2, "expected a key, found `mark` (put the key in double quotes)"),
        ("{\"é\": 'x'}", 1, 7, "expected a value, found `'` (JSON strings take straight double quotes)"),
        ("[True]", 1, 2, "expected a value, found `True` (JSON writes true, false and null)"),
        ("[1, 2", 1, 6, "expected `,` or `]`, found the end of the text"),
        ("[\"a,\n\"b\"]", 1, 2, "this string is not closed on its line"),
        (r#"["C:\data"]"#, 1, 5, r"invalid escape; write a backslash as \\"),
        ("{} {}", 1, 4, "expected the end of the spec, found `{`"),
        (r#"{"data": {"values": [1 2]}}"#, 1, 24, "expected `,` or `]`, found `2`"),
    ] {
        let error = refuse(text);
        assert_eq!((error.kind(), error.location()), (ErrorKind::Syntax, Some(Location { line, column })), "{text}");
        assert_eq!(error.to_string(), message);
    }
    assert_eq!(refuse(" \n").message(), "the spec is empty");
}

#[test]
fn a_repeated_key_is_a_warning() {
    let job = Job::default();
    assert_eq!(Document::parse(br#"{"a": 1, "a": 2}"#.into(), &job).unwrap().root, json!({"a": 2}));
    assert_eq!(job.warnings()[0].location(), Some(Location { line: 1, column: 15 }));
}

#[test]
fn inline_data_stays_text_wherever_it_is_moved() {
    let rows = long_rows();
    let document = parse(format!(r#"{{"layer": [{{"data": {{"values": {rows}}}}}], "datasets": {{"d": "a\n1"}}}}"#));
    let moved =
        document.with_root(json!([document.root["layer"][0]["data"]["values"], document.root["datasets"]["d"]]));
    let raw = moved.inline_data(&moved.root[0]);
    assert_eq!(raw.as_str(), rows);
    assert!(document.text().as_bytes().as_ptr_range().contains(&raw.as_str().as_ptr()));
    assert_eq!(moved.to_value(), json!([vec![json!({"a": "]}\"", "b": [1]}); 1000], "a\n1"]));
}

#[test]
fn long_inline_data_ends_at_its_own_bracket_wherever_that_falls() {
    let long_text = format!("\"{}\",", "]".repeat(70));
    for row in
        ["[1,2],", "[[[3]],[]],", r#"{"a]":"[{"},"#, r#""\\","\"]","#, "/* \" ] */ 1,", r#""//",[],"#, &long_text]
    {
        for shift in 0..64 {
            // Only a reader would refuse `?`, so this also shows that the rows were passed by their brackets.
            let rows = format!("[?{}{}]", " ".repeat(shift), row.repeat(20_000 / row.len()));
            let document = parse(format!(r#"{{"data": {{"values": {rows}}}, "next": [{}]}}"#, "[0],".repeat(40)));
            assert_eq!(document.inline_data(&document.root["data"]["values"]).as_str(), rows, "{row} {shift}");
        }
    }
}

#[test]
fn a_small_integer_is_read_as_any_number_is() {
    let limits = Limits::default();
    for number in ["0", "-0", "7", "-12", "0012", "9999999", "-1234567"] {
        for after in [",", "]", " ", ":", "/", "é"] {
            let text = format!("{number}{after}123456789");
            let mut scanner = Scanner::new(&text, 0, &limits);
            assert_eq!(scanner.small_integer().map(f64::to_bits), number.parse().map(f64::to_bits).ok(), "{text}");
            assert_eq!(scanner.offset(), number.len());
        }
    }
    for other in ["12345678", "1.5", "1e3", "-2E3", "-", "--1", "\"1\"", "null"] {
        let text = format!("{other}, 123456789");
        let mut scanner = Scanner::new(&text, 0, &limits);
        assert_eq!((scanner.small_integer(), scanner.offset()), (None, 0), "{other}");
    }
}

#[test]
fn a_small_pair_is_read_whole_or_not_at_all() {
    let read = |pair: &str, limits: Limits| {
        let text = format!("{pair}, 123456789");
        let mut scanner = Scanner::new(&text, 0, &limits);
        (scanner.small_pair(), scanner.offset())
    };
    for pair in ["[3,-45]", "[3, -45]"] {
        assert_eq!(read(pair, Limits::default()), (Some([3.0, -45.0]), pair.len()));
        assert_eq!(read(pair, Limits::default().with(Limit::JsonDepth, 0)), (None, 0));
    }
    for other in ["[3]", "[3,4,5]", "[3,4.5]", "[3 4]", "3,4]", "[[3,4]]"] {
        assert_eq!(read(other, Limits::default()), (None, 0), "{other}");
    }
}

#[test]
fn other_values_are_not_data() {
    assert_eq!(parse(r#"{"axis": {"values": [1]}}"#).root["axis"]["values"], json!([1]));
}

#[test]
fn a_caller_can_add_data() {
    let mut document = Document::from_value(json!({}));
    document.root["values"] = document.add_inline("[1]".into());
    assert_eq!(document.to_value(), json!({"values": [1]}));
    assert_eq!(document.locate(&JsonPath::root()), None);
}

#[test]
fn a_path_is_located_or_else_its_nearest_ancestor() {
    let document = parse(format!("{{\"data\": {{\"values\": {}}},\n \"é\": [0, {{\"x\": 1}}]}}", long_rows()));
    let item = JsonPath::root().key("é").index(1);
    assert_eq!(document.locate(&item.key("x")), Some(Location { line: 2, column: 17 }));
    assert_eq!(document.locate(&item.key("y").index(3)), Some(Location { line: 2, column: 11 }));
}

#[test]
fn size_and_depth_are_limited() {
    for (limit, text) in [(Limit::InputBytes, "[1,2]"), (Limit::JsonDepth, "[[[[]]]]"), (Limit::SpecValues, "[1,2,3]")]
    {
        let error = Document::parse(text.into(), &limited(Limits::default().with(limit, 3))).unwrap_err();
        assert!(error.kind() == ErrorKind::Limit && error.message().contains(limit.name()), "{error}");
    }
    assert_eq!(refuse(&"[".repeat(1_000_000)).kind(), ErrorKind::Limit);
}
