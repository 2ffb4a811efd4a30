use callout_base::Color;

#[test]
fn every_css_notation_is_read() {
    let colors = [
        ("RebeccaPurple", [102, 51, 153, 255]),
        ("#f008", [255, 0, 0, 136]),
        ("rgb(255 0 0 / 20%)", [255, 0, 0, 51]),
        ("rgba(100%, 50%, 0%, 0.2)", [255, 128, 0, 51]),
        ("hsl(0.5turn 100% 50%)", [0, 255, 255, 255]),
        ("hwb(120 20% 20%)", [51, 204, 51, 255]),
        ("lab(50 0 0)", [119, 119, 119, 255]),
        ("oklch(62.8% 0.2577 29.23)", [255, 0, 0, 255]),
        ("color(display-p3 0 1 0)", [0, 255, 0, 255]),
        ("currentColor", [0, 0, 0, 255]),
    ];
    for (css, [r, g, b, a]) in colors {
        assert_eq!(Color::parse(css), Some(Color { r, g, b, a }), "{css}");
    }
    assert_eq!(Color::parse("reddish"), None);
}
