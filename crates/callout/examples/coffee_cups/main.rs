//! Draws a week of coffee with a custom mark: `cargo run -p callout --example coffee_cups [OUT]`.

mod mark;

use callout::{Renderer, Spec};

fn main() -> callout::Result<()> {
    let drawing = Renderer::new().with_mark(mark::CoffeeCup).draw(&Spec::parse(include_str!("coffee_cups.json"))?)?;
    drawing.warnings().iter().for_each(|warning| eprintln!("warning: {warning}"));
    drawing.save(std::env::args_os().nth(1).unwrap_or_else(|| "coffee_cups.png".into()))
}
