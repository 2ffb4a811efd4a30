//! Draws a word cloud with a custom mark: `cargo run -p callout --example word_cloud [OUT]`.

mod mark;

use callout::{MemoryWorld, Renderer, Spec};

fn main() -> callout::Result<()> {
    let files = MemoryWorld::default().with_file("notes.csv", include_str!("notes.csv"));
    let renderer = Renderer::new().with_world(files).with_mark(mark::WordCloud);
    let drawing = renderer.draw(&Spec::parse(include_str!("word_cloud.json"))?)?;
    drawing.warnings().iter().for_each(|warning| eprintln!("warning: {warning}"));
    drawing.save(std::env::args_os().nth(1).unwrap_or_else(|| "word_cloud.png".into()))
}
