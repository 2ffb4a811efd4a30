//! What SVG says beside its looks.

use callout_render::Options;
use callout_scene::*;
use roxmltree::Document;

use crate::{compare::*, scenes::*};

fn named<'a>(document: &'a Document<'a>, name: &'a str) -> impl Iterator<Item = roxmltree::Node<'a, 'a>> {
    document.descendants().filter(move |node| node.tag_name().name() == name)
}

fn strings(svg: &str) -> Vec<String> {
    let document = Document::parse(svg).unwrap();
    let texts = named(&document, "text").flat_map(|text| text.descendants()).filter(roxmltree::Node::is_text);
    texts.map(|node| node.text().unwrap().to_owned()).collect()
}

fn with_meta(meta: Meta, children: Vec<Node>) -> Scene {
    scene(100.0, 100.0, vec![Group { meta, ..Group::new(Role::Annotation, children) }.into()])
}

#[test]
fn each_line_is_one_string_even_with_a_halo() {
    let halo = Some(Halo { color: Color::WHITE, radius: 1.0 });
    let stroked = Style { fill: Some(Color::BLACK.into()), ..Style::stroked(Stroke::new(PALETTE[0], 1.0)) };
    let hidden = Style { opacity: 0.0, ..Style::filled(Color::BLACK) };
    let texts = [
        Text { halo, ..label("one\ntwo", 0.0, 10.0, 10.0) },
        Text { halo, style: stroked, ..label("three", 0.0, 50.0, 10.0) },
        Text { style: hidden, ..label("hidden", 0.0, 70.0, 10.0) },
    ];
    assert_eq!(strings(&svg(&scene(100.0, 100.0, texts.map(Node::from).to_vec()))), ["one", "two", "three"]);
}

#[test]
fn markup_in_any_field_stays_text() {
    let hostile = "\"'></text><script>a&b</script>\u{1}\u{ffff}]]>";
    let text = Text { font: Font { family: hostile.into(), ..Font::sans(10.0) }, ..label(hostile, 0.0, 10.0, 10.0) };
    let field = || Some(hostile.to_owned());
    let meta = Meta { id: field(), label: field(), tooltip: field(), href: field(), ..Meta::default() };
    let svg = svg(&Scene { description: field(), ..with_meta(meta, vec![text.into()]) });
    assert_eq!(named(&Document::parse(&svg).unwrap(), "script").count(), 0);
    assert_eq!(strings(&svg), ["\"'></text><script>a&b</script> ]]>"]);
}

#[test]
fn an_annotation_has_its_id_role_label_and_tooltip() {
    let some = |text: &str| Some(text.to_owned());
    let meta = Meta { id: some("peak"), label: some("The peak"), tooltip: some("In May"), ..Meta::default() };
    let svg = svg(&with_meta(meta, vec![label("Peak", 5.0, 20.0, 10.0).into()]));
    let document = Document::parse(&svg).unwrap();
    let group = named(&document, "g").find(|group| group.attribute("id") == Some("peak")).unwrap();
    assert_eq!((group.attribute("role"), group.attribute("aria-label")), (Some("note"), Some("The peak")));
    assert_eq!(group.first_child().filter(|child| child.has_tag_name("title")).unwrap().text(), Some("In May"));
}

#[test]
fn only_safe_links_are_written_and_the_others_are_a_warning() {
    let safe = ["https://example.com/?a=1&b=2", "MAILTO:a@example.com", "page.html#a:b", "/a:b"];
    let others = ["javascript:alert(1)", " JaVa\tScript:alert(1)", "\u{1}data:text/html,x", "file:///notes", ""];
    let hrefs: Vec<String> = others.iter().chain(&safe).map(|&href| href.into()).collect();
    let children = vec![scatter(hrefs.len() - 1, 100.0).into(), label("last", 0.0, 10.0, 10.0).into()];
    let (meta, fonts) = (Meta { item_hrefs: Some(Attr::Each(hrefs)), ..Meta::default() }, Fonts::default());
    let svg = svg_with(&with_meta(meta, children), &fonts, &Options::default());
    let document = Document::parse(&svg).unwrap();
    let links: Vec<_> = named(&document, "a").map(|link| link.attributes().next().unwrap().value()).collect();
    assert_eq!(links, safe);
    assert!(named(&document, "a").last().unwrap().first_child().unwrap().has_tag_name("text"));
    assert_eq!(warnings(&fonts), ["a link with an unsafe scheme is left out"]);
}

#[test]
fn a_note_that_hover_reveals_shows_where_there_is_no_pointer() {
    let note = || vec![label("Note", 5.0, 20.0, 10.0).into()];
    let hover = with_meta(Meta { reveal_on: vec![Rect::new(50.0, 50.0, 60.0, 60.0)], ..Meta::default() }, note());
    let (markup, always) = (svg(&hover), with_meta(Meta::default(), note()));
    assert!(markup.contains(".callout-hover:focus-within>.callout-reveal{visibility:visible}"));
    assert!(
        markup.contains(r#"<rect x="50" y="50" width="10" height="10" fill="none" stroke="none" pointer-events="all""#)
    );
    assert!(through_resvg(&markup) == through_resvg(&svg(&always)));
    assert!(pixels(&hover, 1.0) == pixels(&always, 1.0));
}

#[test]
fn outlined_text_looks_the_same_without_a_font() {
    let mut options = Options::default();
    options.outline_text = true;
    let outlined = svg_with(&sampler(), &Fonts::default(), &options);
    assert!(strings(&outlined).is_empty() && outlined.contains(r#"aria-label="Two lines in the middle""#));
    let found = difference(&through_resvg(&outlined), &through_resvg(&svg(&sampler())), 400);
    assert!(found.mean < 0.5, "{found:?}");
}

#[test]
fn items_write_only_what_sets_them_apart() {
    let mut dots = Symbols { x: vec![1.0, 2.5], y: vec![0.126, 4.0], ..scatter(2, 10.0) };
    dots.styles.fill = Attr::Each(vec![Some(Color::hex(0xff0000).into()), Some(PALETTE[0].into())]);
    let items = r##"<g fill="#f00" fill-opacity=".5"><circle cx="1" cy=".13" r="2"/><circle cx="2.5" cy="4" r="2" fill="#4c78a8"/></g>"##;
    assert!(svg(&scene(10.0, 10.0, vec![dots.into()])).contains(items));
}
