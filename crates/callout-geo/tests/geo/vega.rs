//! `observed.json` holds what Vega 6.2 gives for each projection under five sets of settings: the pixels of a grid of
//! places, and the box and the area of some shapes that cross the antimeridian, a pole and the clip circle.

use callout_geo::{Coord, Geometry, Kind, Projection, Rect, Settings, Surface};
use serde_json::Value;

fn observed() -> Value {
    serde_json::from_str(include_str!("observed.json")).unwrap()
}

fn list(json: &Value) -> &[Value] {
    json.as_array().unwrap()
}

fn numbers(json: &Value) -> Vec<f64> {
    list(json).iter().map(|number| number.as_f64().unwrap()).collect()
}

fn coord(json: &Value) -> Coord {
    Coord { x: numbers(json)[0], y: numbers(json)[1] }
}

fn projection(case: &Value) -> Projection {
    let mut settings = Settings::new(*Kind::ALL.iter().find(|kind| case["type"] == kind.name()).unwrap());
    for (key, value) in case["settings"].as_object().unwrap() {
        match key.as_str() {
            "center" => settings.center = coord(value),
            "clipAngle" => settings.clip_angle = value.as_f64(),
            "clipExtent" => settings.clip_extent = Some(Rect::new(coord(&value[0]), coord(&value[1]))),
            "parallels" => settings.parallels = numbers(value).try_into().unwrap(),
            "precision" => settings.precision = value.as_f64().unwrap(),
            "reflectX" => settings.reflect_x = true,
            "reflectY" => settings.reflect_y = true,
            "rotate" => settings.rotate = numbers(value).try_into().unwrap(),
            "scale" => settings.scale = value.as_f64().unwrap(),
            "translate" => settings.translate = coord(value),
            other => panic!("no setting is called {other}"),
        }
    }
    Projection::new(settings)
}

fn geometry(json: &Value, surface: Surface) -> Geometry {
    let run = |json: &Value| list(json).iter().map(coord).collect();
    let mut geometry = Geometry::default();
    match json["type"].as_str().unwrap() {
        "Sphere" => geometry.add_sphere(),
        "LineString" => geometry.add_line(run(&json["coordinates"])),
        _ => geometry.add_polygon(list(&json["coordinates"]).iter().map(run).collect(), surface),
    }
    geometry
}

#[test]
fn every_projection_puts_a_grid_of_places_within_a_hundredth_of_a_pixel_of_vega() {
    let observed = observed();
    for kind in Kind::ALL {
        assert!(list(&observed["cases"]).iter().any(|case| case["type"] == kind.name()), "{kind:?} has no case");
    }
    for case in list(&observed["cases"]) {
        let projection = projection(case);
        for (place, pixel) in list(&observed["places"]).iter().zip(list(&case["pixels"])) {
            let found = projection.point(coord(place));
            let agrees = match found {
                Some(found) if !pixel.is_null() => (found - coord(pixel)).x.hypot((found - coord(pixel)).y) < 0.01,
                _ => found.is_none() && pixel.is_null(),
            };
            assert!(agrees, "{} {} puts {place} at {found:?}, and not {pixel}", case["type"], case["settings"]);
        }
    }
}

#[test]
fn cut_shapes_have_the_box_and_the_area_that_vega_gives() {
    let observed = observed();
    let mut faults = Vec::new();
    for case in list(&observed["cases"]) {
        let projection = projection(case);
        for (index, (shape, wanted)) in list(&observed["shapes"]).iter().zip(list(&case["shapes"])).enumerate() {
            let figure = projection.figure(&geometry(shape, projection.settings().kind.surface()), usize::MAX).unwrap();
            let found = figure.bounds().map(|it| [it.min().x, it.min().y, it.max().x, it.max().y, figure.area()]);
            let agrees = match found {
                Some(found) if !wanted.is_null() => {
                    let wanted = numbers(wanted);
                    let is_near = |side: usize| (found[side] - wanted[side]).abs() < 0.15 + 1e-5 * wanted[side].abs();
                    // Vega draws the sphere of a mirrored Mercator map twice, so that its area cancels out.
                    let has_area =
                        wanted[4] == 0.0 && index == 0 || (found[4] - wanted[4]).abs() < 1.0 + 0.002 * wanted[4];
                    (0..4).all(is_near) && has_area
                }
                _ => found.is_none() && wanted.is_null(),
            };
            if !agrees {
                faults
                    .push(format!("{} {} shape {index}: {found:.2?} is not {wanted}", case["type"], case["settings"]));
            }
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn a_pixel_leads_back_to_its_place() {
    let observed = observed();
    for case in list(&observed["cases"]) {
        let projection = projection(case);
        for place in list(&observed["places"]).iter().step_by(4).map(coord) {
            let Some(pixel) = projection.shown_point(place) else { continue };
            let back = projection.invert(pixel).and_then(|back| projection.point(back));
            let is_near = back.is_some_and(|back| (back - pixel).x.hypot((back - pixel).y) < 0.01);
            assert!(is_near, "{} {} loses {place:?}", case["type"], case["settings"]);
        }
    }
}
