//! What the observations of Vega do not reach: whole columns, inversion, odd input and limits.

use callout_base::{Color, ErrorKind, Node, Read};
use callout_data::{Column, Env, Value};
use callout_encode::{
    Domain, GuideKind, GuideRequest, Limit, Limits, Mapping, NamedRange, NamedRanges, NumberLocale, Range, Scale,
    ScaleBuilder, Scheme, TickCount, TimeLocale, Visual,
};
use serde_json::{Value as Json, json};

use crate::{builder, column, guide, labels};

fn scale(json: Json, data: Domain) -> Scale {
    builder(&json).unwrap().build(&data, &Env::default()).unwrap()
}

#[test]
fn a_long_column_gets_the_colors_of_its_rows() {
    let rows = Column::from_numbers((0..70_000).map(|row| f64::from(row) * 0.0017 - 9.0).chain([f64::NAN]).collect());
    for colors in [
        json!({"type": "linear", "scheme": "turbo"}),
        json!({"type": "sqrt", "range": ["red", "teal"], "interpolate": "hcl"}),
    ] {
        let scale = scale(colors, Domain::Extent(0.0, 100.0));
        let visuals = scale.visuals(&rows);
        assert!(visuals.values.len() < 2000);
        assert!(rows.iter().enumerate().all(|(row, value)| *visuals.get(row) == scale.map(&value)));
    }
}

#[test]
fn inversion_undoes_the_mapping() {
    for kind in ["linear", "log", "sqrt", "symlog"] {
        let scale = scale(json!({"type": kind, "domain": [1, 10, 500], "range": [300, 100, 0]}), Domain::Empty);
        for x in [1.0, 4.0, 120.0] {
            assert!((scale.invert(scale.position(&x.into())).unwrap().to_number() - x).abs() < 1e-9, "{kind}");
        }
    }
    let bands = scale(json!({"type": "band", "domain": ["a", "b"], "range": [100, 0]}), Domain::Empty);
    assert_eq!([10.0, 90.0, 140.0].map(|pixel| bands.invert(pixel)), [Some("b".into()), Some("a".into()), None]);
}

#[test]
fn a_step_sets_the_length_of_a_band_scale() {
    let builder = builder(&json!({"type": "band", "paddingInner": 0.1, "paddingOuter": 0.05})).unwrap();
    let categories = Domain::of(builder.kind(), &column(["a", "b", "a", "c"]));
    let scale = builder.range(Range::Step(20.0)).build(&categories, &Env::default()).unwrap();
    assert_eq!((scale.range_extent(), scale.step(), scale.bandwidth()), (Some((0.0, 60.0)), 20.0, 18.0));
}

#[test]
fn a_domain_takes_dates_as_objects_and_as_text() {
    let scale = scale(json!({"type": "utc", "domain": [{"year": 2020}, "2020-01-03"]}), Domain::Empty);
    assert_eq!(scale.extent(), Some((1_577_836_800_000.0, 1_578_009_600_000.0)));
}

/// As d3 gives them. Vega's own guides drop all but one tick of each second.
#[test]
fn time_ticks_go_below_a_second() {
    let mapping = Mapping::new(scale(json!({"type": "utc", "domain": [69_673, 70_695]}), Domain::Empty));
    let mut request = GuideRequest::new(GuideKind::Axis);
    request.count = Some(TickCount::About(5.0));
    assert_eq!(labels(&mapping.guide(&request, &Env::default()).unwrap()), [".800", ":10", ".200", ".400", ".600"]);
}

#[test]
fn the_config_replaces_a_named_range() {
    let env = Env::default();
    let config = json!({"category": ["red", "blue"]});
    let named = NamedRanges::read(&Node::root(&config, env.job())).unwrap();
    let builder = builder(&json!({"type": "ordinal", "domain": [1, 2]})).unwrap().named_ranges(&named);
    let scale = builder.range(Range::Named(NamedRange::Category)).build(&Domain::Empty, &env).unwrap();
    assert_eq!(scale.map(&2.into()), Color::hex(0x0000ff).into());
}

#[test]
fn every_scheme_has_colors() {
    assert_eq!(Scheme::names().count(), 68);
    for name in Scheme::names() {
        let scale = scale(json!({"type": "ordinal", "scheme": name, "domain": [1, 2]}), Domain::Empty);
        assert_ne!(scale.map(&1.into()), scale.map(&2.into()), "{name}");
    }
}

#[test]
fn odd_domains_and_ranges_give_a_guide_or_an_error() {
    let kinds = "linear log pow sqrt symlog time utc ordinal band point quantize quantile threshold bin-ordinal";
    let domains =
        json!([null, [], [0], [0, 0], [5, -5], [null, 1], ["a", "b"], [-1e308, 1e308], [0, 5e-324], [1, 2, 3, 4]]);
    let ranges = json!([[], [1], [0, 9], ["red"], ["red", "blue"], [null, 2], [[1, 2], [3]], "ramp", "category"]);
    let env = Env::default();
    let mut built = 0;
    for kind in kinds.split(' ') {
        for (domain, range) in
            domains.as_array().unwrap().iter().flat_map(|d| ranges.as_array().unwrap().iter().map(move |r| (d, r)))
        {
            let def =
                json!({"type": kind, "domain": domain, "range": range, "nice": true, "padding": 4.5, "clamp": true});
            let Ok(scale) = builder(&def).unwrap().build(&Domain::Empty, &env) else { continue };
            built += 1;
            assert!(scale.kind().is_discrete() || scale.map(&Value::Null) == Visual::None, "{def}");
            assert_eq!(scale.visuals(&column([3])).get(0), &scale.map(&3.into()), "{def}");
            let mapping = Mapping::new(scale);
            for form in [GuideKind::Axis, GuideKind::Symbols, GuideKind::Gradient, GuideKind::Blocks] {
                assert!(guide(&mapping, form).entries.len() < 100, "{def}");
            }
        }
    }
    assert!(built > 700);
}

#[test]
fn too_many_ticks_or_bins_are_refused() {
    let env = Env::default();
    let mut request = GuideRequest::new(GuideKind::Axis);
    request.count = Some(TickCount::About(1e12));
    for def in [json!({"type": "linear"}), json!({"type": "utc"}), json!({"type": "log", "base": 1e15})] {
        let mapping = Mapping::new(scale(def, Domain::Extent(1.0, 1e13)));
        assert_eq!(mapping.guide(&request, &env).unwrap_err().kind(), ErrorKind::Limit);
    }
    for def in [
        json!({"type": "linear", "bins": {"step": 1e-9}}),
        json!({"type": "quantize", "scheme": {"name": "reds", "count": 1e12}}),
    ] {
        assert_eq!(builder(&def).unwrap().build(&Domain::Extent(0.0, 1e3), &env).unwrap_err().kind(), ErrorKind::Limit);
    }
}

#[test]
fn the_environment_takes_locales_and_limits_and_gives_warnings() {
    let numbers = NumberLocale::from_json(&json!({"decimal": ","})).unwrap();
    let times = TimeLocale::from_json(&json!({"periods": ["vorm.", "nachm."]})).unwrap();
    let env = Env::default().with_number_locale(numbers).with_time_locale(times);
    let axis = |def: Json, env: &Env| {
        let scale = ScaleBuilder::from_json(&def, env)?.build(&Domain::Empty, env)?;
        Mapping::new(scale).guide(&GuideRequest::new(GuideKind::Axis), env)
    };
    let shares = json!({"type": "linear", "domain": [0, 1], "clmp": true});
    assert_eq!(labels(&axis(shares.clone(), &env).unwrap())[1], "0,1");
    assert_eq!(labels(&axis(json!({"type": "utc", "domain": [0, 36e6]}), &env).unwrap())[1], "01 vorm.");
    assert_eq!(env.warnings()[0].help(), Some("did you mean \"clamp\"?"));
    assert_eq!(axis(json!({}), &env).unwrap_err().message(), "\"type\" is missing");
    let strict = env.with_limits(Limits::default().with(Limit::Ticks, 3));
    assert_eq!(axis(shares, &strict).unwrap_err().kind(), ErrorKind::Limit);
}
