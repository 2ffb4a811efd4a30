use std::sync::Arc;

use callout_base::{Cancel, ErrorKind, Job, Limits, MemoryWorld};
use callout_scene::*;

fn gif_header(width: u16, height: u16) -> Vec<u8> {
    [b"GIF89a", &width.to_le_bytes()[..], &height.to_le_bytes(), &[0; 8]].concat()
}

#[test]
fn files_come_from_the_world_within_the_pixel_limit() {
    let world =
        MemoryWorld::default().with_file("a.gif", gif_header(3, 2)).with_file("huge.gif", gif_header(60_000, 60_000));
    let job = Job::new(Arc::new(world.with_file("notes.txt", "hello")), Limits::default(), Cancel::default());
    let image = ImageData::load("a.gif", &job).unwrap();
    assert_eq!((image.format(), image.size()), (ImageFormat::Gif, Size::new(3.0, 2.0)));
    assert_eq!(ImageData::load("huge.gif", &job).unwrap_err().kind(), ErrorKind::Limit);
    assert!(ImageData::load("notes.txt", &job).unwrap_err().message().starts_with("\"notes.txt\" is not a PNG"));
}

#[test]
fn imported_svg_keeps_only_its_shapes() {
    let url = "data:image/svg+xml,<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 20 10' onload='run()'>\
        <script>run()</script><image href='Cargo.toml'/><rect width='5' height='5' fill='%23f00'/><text y='9'>A</text></svg>";
    let job = Job::default();
    let image = ImageData::load(url, &job).unwrap();
    let svg = std::str::from_utf8(image.bytes()).unwrap();
    assert_eq!((image.size(), svg.matches("<path").count()), (Size::new(20.0, 10.0), 2));
    assert!(["run()", "Cargo", "<text"].iter().all(|part| !svg.contains(part)), "{svg}");
    assert_eq!(job.warnings()[0].message(), "a data: URL links to \"Cargo.toml\", which is left out");
}
