//! Each spec draws as stored, and its SVG shows what its PNG shows.

use std::fs;

use callout::golden::{Picture, Tolerance};
use callout_golden::{renderer, root};
use resvg::{tiny_skia::Pixmap, usvg};

use crate::for_each_case;

#[test]
fn each_spec_draws_as_its_stored_picture() {
    for_each_case(|case| match case.check(&renderer(), Tolerance::default(), root().join("target/golden")) {
        verdict if verdict.passed() => Ok(()),
        verdict => Err(format!("{verdict}; see target/golden and docs/golden-tests.md").into()),
    });
}

#[test]
fn resvg_draws_our_svg_as_we_draw_our_png() {
    // Two rasterizers shade the edges of glyphs a little differently, and no more than that may differ.
    let tolerance = Tolerance::new(96, 0.02);
    for_each_case(|case| {
        let (spec, options) = case.load()?;
        let drawing = renderer().draw_with(&spec, &options)?;
        let (ours, theirs) = (Picture::from_png(&drawing.png()?)?, rasterize(&drawing.svg()?)?);
        let comparison = ours.compare(&theirs, tolerance);
        if comparison.matches() {
            return Ok(());
        }
        let path = root().join(format!("target/golden/{}.svg.diff.png", case.name()));
        fs::create_dir_all(root().join("target/golden"))?;
        fs::write(&path, ours.difference(&theirs, tolerance)?.to_png()?)?;
        Err(format!("{comparison}; see {}", path.display()).into())
    });
}

#[test]
fn a_transformed_spec_draws_the_same_picture() {
    for_each_case(|case| {
        let (spec, options) = case.load()?;
        if options.rules.is_none() && options.width.is_none() && options.theme.is_none() {
            return Ok(());
        }
        let (transformed, _) = renderer().transform(&spec, &options)?;
        let mut rest = callout::Options::default();
        (rest.scale, rest.params) = (options.scale, options.params.clone());
        let printed = transformed.to_json().to_string().parse()?;
        match renderer().draw_with(&printed, &rest)?.png()? == renderer().draw_with(&spec, &options)?.png()? {
            true => Ok(()),
            false => Err("the pictures differ".into()),
        }
    });
}

fn rasterize(svg: &str) -> Result<Picture, Box<dyn std::error::Error>> {
    let mut fonts = usvg::fontdb::Database::new();
    callout_fonts::FACES.iter().for_each(|face| fonts.load_font_data(face.to_vec()));
    fonts.set_sans_serif_family(callout_fonts::FAMILY);
    let font = usvg::FontdbResolver::new(|| fonts);
    let tree =
        usvg::Tree::from_str(svg, &usvg::Options::default(), &usvg::Resolvers { font: &font, ..Default::default() })?;
    let size = tree.size().to_int_size();
    let mut pixmap = Pixmap::new(size.width(), size.height()).ok_or("the SVG has no size")?;
    resvg::render(&tree, usvg::Transform::default(), &mut pixmap.as_mut());
    Ok(Picture::from_png(&pixmap.encode_png()?)?)
}
