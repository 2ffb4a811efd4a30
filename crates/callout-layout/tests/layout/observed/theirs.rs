//! The items that `observe.mjs` recorded of Vega's picture.

use callout_base::Color;
use callout_scene::{Affine, Align, BezPath, Font, Point};
use serde_json::Value;

use super::item::{Ink, Item, Looks};

pub fn items(observed: &Value) -> impl Iterator<Item = Item> {
    observed["items"].as_array().unwrap().iter().filter_map(item)
}

fn item(json: &Value) -> Option<Item> {
    let number = |json: &Value| json.as_f64().unwrap_or(0.0);
    let at = Point::new(number(&json["at"][0]), number(&json["at"][1]));
    let angle = number(&json["at"][2]);
    let ink = |json: &Value| Ink::new(Color::parse(json[0].as_str()?), number(&json[1]));
    let dash = json["dash"].as_str().into_iter().flat_map(|lengths| lengths.split(','));
    let looks = Looks {
        fill: ink(&json["fill"]),
        stroke: ink(&json["stroke"]),
        stroke_width: number(&json["stroke"][2]),
        dash: dash.map(|length| length.parse().unwrap()).collect(),
    };
    let Some(line) = json["text"].as_str() else {
        let path = BezPath::from_svg(json["path"].as_str().unwrap()).unwrap();
        return Item::shape(&(Affine::rotate(angle.to_radians()).then_translate(at.to_vec2()) * path), looks);
    };
    let align = match json["anchor"].as_str() {
        Some("middle") => Align::Center,
        Some("end") => Align::Right,
        _ => Align::Left,
    };
    let weight = match json["font"][1].as_str().unwrap() {
        "normal" => 400,
        "bold" => 700,
        number => number.parse().unwrap(),
    };
    let font = Font { weight, italic: json["font"][2] == "italic", ..Font::sans(number(&json["font"][0])) };
    Some(Item::text(line, at, angle, align, &font, looks))
}
