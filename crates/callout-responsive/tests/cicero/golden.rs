//! Every annotated chart of the golden suite fits a phone.

use std::{fs, path::Path, sync::Arc};

use callout_annotate::Status;
use callout_base::{Cancel, Document, Job, Limits, LoadError, LoadRequest, World};
use callout_responsive::{Preferences, adapt};
use callout_scene::Rect;

use crate::support::{Drawn, Pipeline, draw};

const FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../golden");
/// With more instances than this, a chart is a field of labels that give way by priority.
const MOST_INSTANCES: usize = 30;

struct Folder;

impl World for Folder {
    fn load(&self, request: &LoadRequest<'_>) -> Result<Vec<u8>, LoadError> {
        fs::read(Path::new(FOLDER).join(request.url)).map_err(|_| LoadError::NotFound)
    }
}

fn job() -> Job {
    Job::new(Arc::new(Folder), Limits::default(), Cancel::default())
}

/// What is wrong with a phone version, judged from its scene and not by the recommender.
fn faults(source: &Drawn, phone: &Drawn) -> Vec<String> {
    let (texts, image) = (phone.texts(), Rect::new(-0.5, -0.5, 360.5, phone.scene.height + 0.5));
    let mut faults = Vec::from_iter((phone.scene.width != 360.0).then(|| format!("{} px wide", phone.scene.width)));
    for (place, text) in texts.iter().enumerate() {
        faults.extend((!image.contains_rect(text.bounds)).then(|| format!("{:?} is cut off", text.lines)));
        faults.extend((text.size < 9.0).then(|| format!("{:?} is too small", text.lines)));
        // The boxes around slanted texts overlap where the texts do not; the recommender's own test covers those.
        let others = texts[..place].iter().filter(|other| !text.slanted && !other.slanted);
        let hit = others.filter(|other| other.bounds.inflate(-0.51, -0.51).overlaps(text.bounds.inflate(-0.51, -0.51)));
        faults.extend(hit.map(|other| format!("{:?} overlaps {:?}", text.lines, other.lines)));
    }
    let letters = |words: &str| words.chars().filter(|letter| letter.is_alphanumeric()).collect::<String>();
    let shown = letters(&texts.iter().flat_map(|text| text.lines.clone()).collect::<String>());
    let is_drawn = |status| matches!(status, Status::Placed | Status::Overlapping);
    let notes =
        source.report.annotations.iter().filter(|entry| is_drawn(entry.status)).filter_map(|entry| entry.text.as_ref());
    faults.extend(notes.filter(|note| !shown.contains(&letters(note))).map(|note| format!("{note:?} is lost")));
    let missing = |drawn: &Drawn| drawn.report.annotations.iter().filter(|entry| !is_drawn(entry.status)).count();
    faults.extend((missing(phone) > missing(source)).then(|| "an annotation is not drawn".into()));
    faults
}

#[test]
fn annotated_charts_adapt_to_360_px() {
    let paths = fs::read_dir(FOLDER).unwrap().map(|entry| entry.unwrap().path());
    let is_spec = |name: &str| name.split_once('.').is_some_and(|(_, ending)| ending == "json");
    let (mut checked, mut failures) = (0, Vec::new());
    for path in paths.filter(|path| is_spec(&path.file_name().unwrap().to_string_lossy())) {
        let document = Document::parse(fs::read(&path).unwrap(), &job()).unwrap();
        if !document.root.to_string().contains("\"annotations\"") {
            continue;
        }
        let source = draw(document.to_value(), &job()).unwrap();
        if source.report.annotations.len() > MOST_INSTANCES {
            continue;
        }
        let best = adapt(&document, &Preferences::new(360.0), &Pipeline::default(), &job()).unwrap().remove(0);
        let found = [faults(&source, &draw(best.document.to_value(), &job()).unwrap()), best.faults].concat();
        failures.extend(found.into_iter().map(|fault| format!("{}: {fault}", path.display())));
        checked += 1;
    }
    assert!(checked >= 2 && failures.is_empty(), "\n{}", failures.join("\n"));
}
