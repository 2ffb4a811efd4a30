use callout_geo::{Coord, Figure, Geometry, Kind, Projection, Rect, Settings};

use super::{assert_near, draw, polygon, run};

/// Islands from a tenth of a degree to 25 degrees wide, each with a line beside it. Some are on the antimeridian.
fn islands() -> impl Iterator<Item = Geometry> {
    (0..400).map(|index| {
        let x = f64::from(index % 20) * 18.0 - 180.05;
        let y = f64::from(index / 20) * 7.0 - 75.0;
        let side = 0.1 * 2.0_f64.powi(index % 9);
        let mut island = polygon(&[&[(x, y), (x, y + side), (x + side, y + side / 2.0)]]);
        island.add_line(run(&[(x, y), (x - side, y + side / 3.0)]));
        island
    })
}

fn numbers(figure: &Figure) -> Vec<f64> {
    figure.rings.iter().chain(&figure.lines).flatten().flat_map(|vertex| [vertex.x, vertex.y]).collect()
}

#[test]
fn a_reused_draft_is_the_figure_that_projecting_again_would_give() {
    for kind in Kind::ALL {
        let mut reused = 0;
        for scale in [40.0, 150.0, 700.0, 5000.0] {
            let mut settings = Settings::new(*kind);
            settings.scale = scale;
            settings.translate = Coord { x: 310.0, y: -20.0 };
            let trial = Projection::trial(settings);
            let projection = Projection::new(settings);
            for island in islands() {
                let Some(zoomed) = projection.reuse(&trial.draft(&island, usize::MAX).unwrap()) else { continue };
                let expected = numbers(&draw(settings, &island));
                assert_near(&numbers(&zoomed.to_figure()), &expected, 1e-6);
                reused += usize::from(!expected.is_empty());
            }
        }
        assert!(reused > 0, "{kind:?}");
    }
}

#[test]
fn a_draft_does_not_serve_where_an_edge_would_bend_or_a_window_would_cut() {
    let island = polygon(&[&[(40.0, 50.0), (40.0, 51.0), (41.0, 51.0)]]);
    let mut settings = Settings::new(Kind::EqualEarth);
    let draft = Projection::trial(settings).draft(&island, usize::MAX).unwrap();
    assert!(Projection::new(settings).reuse(&draft).is_some());
    settings.clip_extent = Some(Rect::new((0.0, 0.0), (10.0, 10.0)));
    assert!(Projection::new(settings).reuse(&draft).is_none());
    settings.clip_extent = None;
    settings.scale = 1e5;
    assert!(Projection::new(settings).reuse(&draft).is_none());
}
