use callout_scene::*;

#[test]
fn widths_are_a_browsers() {
    let (fonts, font) = (Fonts::default(), Font::sans(10.0));
    let cases =
        [("11", 10.3809), ("AV", 12.5977), ("A A", 16.1182), ("T. Y", 17.2266), (" a ", 5.5615), ("−10", 16.9629)];
    for (text, width) in cases.into_iter().chain([("a\nb", 13.9014), ("Miles_per_Gallon", 77.8174)]) {
        assert!((fonts.width(text, &font) - width).abs() < 1e-4, "{text}");
    }
    let width_at = |weight| fonts.width("A", &Font { weight, ..font.clone() });
    assert_eq!([500, 600].map(width_at), [6.669_921_875, 7.221_679_687_5]);
}

#[test]
fn truncation() {
    let cases = [(0.0, "abc def"), (3.0, "…"), (16.0, "a…"), (27.0, "abc…"), (32.8, "abc …"), (33.0, "abc def")];
    for (limit, expected) in cases {
        assert_eq!(Fonts::default().truncate(" abc def", &Font::sans(10.0), limit, "…"), expected);
    }
    assert_eq!(Fonts::default().truncate(&"e\u{301}".repeat(9), &Font::sans(10.0), 22.0, "…"), "e\u{301}e\u{301}…");
}

#[test]
fn wrapping() {
    let wrap = |text: &str, width| Fonts::default().wrap(text, &Font::sans(10.0), width);
    assert_eq!(wrap("one two three four five six", 105.0), ["one two three", "four five six"]);
    let filled = Fonts::default().fill("one two three four five six", &Font::sans(10.0), 105.0);
    assert_eq!(filled, ["one two three four five", "six"]);
    assert_eq!(wrap("a\n\nb c", 100.0), ["a", "", "b c"]);
    assert_eq!(wrap("well-known -10", 32.0), ["well-", "known", "-10"]);
    assert_eq!(wrap("00000000", 30.0), ["0000", "0000"]);
    assert_eq!(wrap("東京、大阪", 16.0), ["東", "京、", "大阪"]);
    assert_eq!(wrap("ab", 0.0), ["a", "b"]);
    assert_eq!(wrap("", 10.0), [""]);
    assert_eq!(wrap(&"0".repeat(10_000), 56.0).len(), 1000);
}

#[test]
fn right_to_left_words_are_reversed_within_a_line() {
    let line = Fonts::default().shape("ab  אבג 12", &Font::sans(10.0));
    let shown: String =
        line.runs.iter().flat_map(|run| &run.glyphs).map(|glyph| &line.text[glyph.cluster.clone()]).collect();
    assert_eq!(shown, "ab 12 גבא");
}
