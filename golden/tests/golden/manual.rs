//! What the README and the docs show is true.

use std::{fs, path::PathBuf};

use callout::{Options, Spec};
use callout_golden::{renderer, root, suite};
use rayon::prelude::*;

fn pages() -> Vec<(PathBuf, String)> {
    let docs = fs::read_dir(root().join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let others = ["README.md", "CHANGELOG.md", "CONTRIBUTING.md", "NOTICES.md", "benches/README.md"];
    let others = others.map(|name| root().join(name));
    let paths = docs.filter(|path| path.extension().is_some_and(|ending| ending == "md")).chain(others);
    paths.map(|path| (path.clone(), fs::read_to_string(path).unwrap())).collect()
}

fn json_blocks(page: &str) -> impl Iterator<Item = &str> {
    page.split("```json\n").skip(1).filter_map(|rest| rest.split("```").next())
}

/// A whole spec is fenced as `json`, and a fragment as `jsonc`.
#[test]
fn every_spec_shown_draws_without_a_warning() {
    let pages = pages();
    let blocks: Vec<_> =
        pages.iter().flat_map(|(path, page)| json_blocks(page).map(move |block| (path, block))).collect();
    assert!(!blocks.is_empty());
    let draw = |block: &str| {
        let drawing = renderer().draw_with(&Spec::parse(block)?, &Options::default())?;
        drawing.png()?;
        drawing.warnings().into_iter().next().map_or(Ok(()), Err)
    };
    let fault = |(path, block): &(&PathBuf, &str)| {
        draw(block).err().map(|error| format!("{}: {error}\n{block}", path.display()))
    };
    let faults: Vec<String> = blocks.par_iter().filter_map(fault).collect();
    assert!(faults.is_empty(), "\n{}", faults.join("\n"));
}

/// Each recipe's picture is a golden one, so its lines are drawn and audited with the suite.
#[test]
fn every_recipe_has_the_annotations_of_its_picture() {
    let cookbook = fs::read_to_string(root().join("docs/cookbook.md")).unwrap();
    let recipes: Vec<&str> = cookbook.split("\n### ").skip(1).collect();
    assert!(!recipes.is_empty());
    for recipe in recipes {
        let between = |start: &str, end: &str| recipe.split_once(start).unwrap().1.split_once(end).unwrap().0;
        let shown = Spec::parse(format!("{{{}}}", between("```jsonc\n", "```"))).unwrap();
        let name = between("](../golden/", ".png)");
        let drawn = Spec::parse(fs::read(root().join(format!("golden/{name}.json"))).unwrap()).unwrap();
        assert_eq!(shown.to_json()["annotations"], drawn.to_json()["annotations"], "{name}");
    }
}

#[test]
fn every_link_leads_to_a_file() {
    for (path, page) in pages() {
        let prose: String = page.split("```").step_by(2).collect();
        let targets = prose.split("](").skip(1).filter_map(|rest| rest.split([')', '#']).next());
        for target in targets.filter(|target| !target.contains("://")) {
            assert!(path.with_file_name(target).exists(), "{} links to {target}", path.display());
        }
    }
}

#[test]
fn the_gallery_shows_every_golden_picture() {
    let gallery = fs::read_to_string(root().join("docs/gallery.md")).unwrap();
    let suite = suite();
    let names = suite.cases().iter().map(|case| case.name());
    let missing: Vec<_> = names.filter(|name| !gallery.contains(&format!("/{name}.png)"))).collect();
    assert!(missing.is_empty(), "docs/gallery.md lacks {missing:?}");
}
