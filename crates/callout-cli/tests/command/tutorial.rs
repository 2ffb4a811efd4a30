//! Follows the tutorial as a reader would.

use std::{fs, path::Path};

use callout::golden::Picture;

use crate::sandbox::Sandbox;

#[test]
fn the_tutorials_commands_draw_its_pictures() {
    let docs = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../docs");
    let page = fs::read_to_string(docs.join("tutorial.md")).unwrap();
    let sandbox = Sandbox::new();

    // Prose and fenced blocks take turns. A file's name is the last code in the prose before it.
    let parts: Vec<&str> = page.split("```").collect();
    for [prose, block] in parts.as_chunks().0 {
        let (language, text) = block.split_once('\n').unwrap();
        match language {
            "csv" | "json" => drop(sandbox.write(prose.rsplit('`').nth(1).unwrap(), text)),
            "sh" => {
                for arguments in text.lines().filter_map(|line| line.strip_prefix("callout ")) {
                    sandbox.run(&format!("{arguments} --no-system-fonts --strict")).succeeds();
                }
            }
            _ => {}
        }
    }

    // A picture's description starts with the name of the file that it shows.
    let pictures: Vec<&str> = page.lines().filter_map(|line| line.strip_prefix("![")?.strip_suffix(')')).collect();
    assert_eq!(pictures.len(), 4);
    for picture in pictures {
        let (name, _) = picture.split_once(':').unwrap();
        let (_, shown) = picture.split_once("](").unwrap();
        let shown = Picture::from_png(&fs::read(docs.join(shown)).unwrap()).unwrap();
        assert!(sandbox.picture(name) == shown, "{name} is not what the tutorial shows");
    }
}
