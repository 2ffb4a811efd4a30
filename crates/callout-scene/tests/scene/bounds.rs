use callout_scene::*;

fn text(lines: &[&str], size: f64) -> Text {
    Text::new(lines.iter().map(|&line| line.into()).collect(), Font::sans(size), Color::BLACK)
}

fn points(x: Vec<f32>, style: Style) -> Symbols {
    let (size, y) = (Attr::Uniform(100.0), vec![0.0; x.len()]);
    Symbols { x, y, size, shape: Attr::default(), angle: Attr::default(), styles: style.into() }
}

#[test]
fn baselines() {
    use Baseline::*;
    let tops =
        [(Alphabetic, -80.0), (Top, -1.0), (Middle, -50.0), (Bottom, -101.0), (LineTop, 20.0), (LineBottom, -121.0)];
    for (baseline, top) in tops {
        let bounds = Text { baseline, line_height: 141.0, ..text(&["ab"], 100.0) }.bounds(&Fonts::default());
        assert_eq!((bounds.y0, bounds.y1), (top, top + 100.0), "{baseline:?}");
    }
}

#[test]
fn several_lines_and_a_turn() {
    let (fonts, half) = (Fonts::default(), 6.117_675_781_25);
    let lines = Text { baseline: Baseline::Bottom, align: Align::Center, ..text(&["0", "00", "0"], 11.0) };
    assert_eq!(lines.bounds(&fonts), Rect::new(-half, -11.0, half, 26.0));
    let turned =
        Text { position: Point::new(5.0, 5.0), offset: Vec2::new(3.0, 2.0), angle: 90.0, ..text(&["0"], 11.0) };
    assert_eq!(turned.bounds(&fonts), Rect::new(1.0, 8.0, 12.0, 8.0 + half));
    assert_eq!(turned.corners(&fonts)[0], Point::new(12.0, 8.0));
}

#[test]
fn a_visible_stroke_adds_its_whole_width() {
    let stroked = Style::stroked(Stroke::new(Color::BLACK, 2.0));
    let mut row = points((0..20).map(|x| x as f32).chain([f32::NAN]).collect(), stroked.clone());
    assert_eq!(row.bounds(), Some(Rect::new(-7.0, -7.0, 26.0, 7.0)));
    row.styles.opacity = Attr::Each((0..21).map(|item| item as f32).collect());
    assert_eq!(row.bounds(), Some(Rect::new(-6.0, -7.0, 26.0, 7.0)));
    let arch = Shape { path: parse_path("M0,0C0,10,10,10,10,0").unwrap(), style: stroked };
    assert_eq!(arch.bounds(), Some(Rect::new(-2.0, -2.0, 12.0, 9.5)));
    assert_eq!(points(vec![], Style::default()).bounds(), None);
}

#[test]
fn groups_clip_scale_and_move() {
    let clip = Some(rounded_rect(Rect::new(0.0, 0.0, 50.0, 50.0), [0.0; 4]));
    let inner =
        Group { clip, scale: 2.0, ..Group::new(Role::Mark(0), vec![points(vec![0.0], Style::default()).into()]) };
    let outer = Group::new(Role::View(0), vec![inner.into()]).at(Vec2::new(100.0, 0.0));
    assert_eq!(outer.bounds(&Fonts::default()), Some(Rect::new(100.0, 0.0, 110.0, 10.0)));
    let mut seen = Vec::new();
    outer.walk(|visit| seen.push((visit.transform * Point::new(1.0, 1.0), visit.clip, visit.ancestors.len())));
    let clip = Some(Rect::new(100.0, 0.0, 200.0, 100.0));
    assert_eq!(seen, [(Point::new(101.0, 1.0), None, 1), (Point::new(102.0, 2.0), clip, 2)]);
}
