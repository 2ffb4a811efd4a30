use std::sync::Arc;

use callout_base::{Cancel, ErrorKind, Job, Limit, Limits, MemoryWorld};
use callout_data::Env;
use callout_layout::Options;
use serde_json::{Value, json};

use crate::{amount, sales, try_in, warned};

#[test]
fn faults_have_a_kind_and_a_place() {
    let with_x = |x: Value| json!({"mark": "point", "encoding": {"x": x}});
    let cases = [
        (json!({"mark": "geoshape", "projection": {"type": "robinson"}}), ErrorKind::Spec, "/projection/type"),
        (json!({"mark": "point", "encoding": {"latitude": amount("sold")}}), ErrorKind::Spec, "/encoding/latitude"),
        (
            with_x(json!({"field": "sold", "axis": {"formatType": "mine"}})),
            ErrorKind::Unsupported,
            "/encoding/x/axis/formatType",
        ),
        (
            with_x(json!({"field": "sold", "axis": {"offset": {"expr": "datum.a"}}})),
            ErrorKind::Unsupported,
            "/encoding/x/axis/offset/expr",
        ),
        (json!({"marks": []}), ErrorKind::Unsupported, "/marks"),
        (json!({"mark": "barr"}), ErrorKind::Spec, "/mark"),
        (json!({"layer": [{"hconcat": []}]}), ErrorKind::Spec, "/layer/0"),
        (json!({"mark": "boxplot", "encoding": {"x": {"field": "shop"}}}), ErrorKind::Spec, "/mark"),
        (with_x(json!({"field": "sold", "axis": {"labelExpr": "1 +"}})), ErrorKind::Spec, "/encoding/x/axis/labelExpr"),
        (with_x(json!({"field": {"repeat": "row"}})), ErrorKind::Spec, "/encoding/x/field/repeat"),
    ];
    for (spec, kind, path) in cases {
        let error = try_in(&Env::default(), sales(spec), &Options::default()).err().unwrap();
        assert_eq!((error.kind(), error.path().unwrap().to_string()), (kind, path.to_owned()), "{error}");
    }
}

#[test]
fn a_misspelt_field_names_the_nearest() {
    let error =
        try_in(&Env::default(), sales(json!({"mark": "bar", "encoding": {"x": amount("solt")}})), &Options::default())
            .err()
            .unwrap();
    assert_eq!(
        (error.path().unwrap().to_string(), error.help()),
        ("/encoding/x/field".into(), Some("did you mean \"sold\"?"))
    );
}

#[test]
fn what_is_left_out_is_a_warning() {
    let encoding = json!({"x": {"field": "shop", "axis": {"labelAngel": 0}}, "shape": {"field": "kind"}});
    let (_, warnings) = warned(sales(json!({"mark": "bar", "encoding": encoding})));
    let places: Vec<_> = warnings.iter().map(|warning| warning.path().unwrap().to_string()).collect();
    assert_eq!(places, ["/encoding/x/axis/labelAngel", "/encoding/shape"]);
    assert_eq!(warnings[0].help(), Some("did you mean \"labelAngle\"?"));
}

#[test]
fn a_loosely_written_channel_draws_what_its_strict_form_does() {
    let cases = [
        ("x", "axis", json!(true), json!({})),
        ("x", "sort", json!(false), json!(null)),
        ("y", "stack", json!("none"), json!(null)),
        ("y", "scale", json!({"nice": "yes please"}), json!({})),
        ("x", "scale", json!({"padding": "wide"}), json!({})),
        ("color", "legend", json!(true), json!({})),
    ];
    let bars = || {
        let encoding = json!({"x": {"field": "shop"}, "y": amount("sold"), "color": {"field": "kind"}});
        sales(json!({"mark": "bar", "encoding": encoding}))
    };
    let with = |channel: &str, key: &str, value: Value| {
        let mut spec = bars();
        spec["encoding"][channel][key] = value;
        warned(spec)
    };
    for (channel, key, loose, strict) in cases {
        let (chart, warnings) = with(channel, key, loose);
        assert!(chart.scene == with(channel, key, strict).0.scene, "{key}");
        assert!(warnings[0].path().unwrap().to_string().starts_with(&format!("/encoding/{channel}/{key}")));
    }
    assert!(with("x", "title", json!(false)).0.scene == with("x", "title", json!(null)).0.scene);

    let mut bare = bars();
    bare["encoding"]["tooltip"] = json!(true);
    let (chart, warnings) = warned(bare);
    assert!(chart.scene == warned(bars()).0.scene);
    assert_eq!(warnings[0].path().unwrap().to_string(), "/encoding/tooltip");
}

#[test]
fn limits_are_refused_by_name() {
    let unit = json!({"mark": "point", "encoding": {"x": {"field": "sold"}}});
    let cases = [
        (Limit::FacetCells, json!({"facet": {"field": "sold"}, "spec": unit})),
        (Limit::Views, json!({"repeat": ["a", "b", "c", "d"], "spec": unit})),
        (Limit::Views, json!({"facet": {"field": "shop"}, "spec": {"layer": [unit, unit]}})),
        (Limit::ViewDepth, json!({"layer": [{"layer": [{"layer": [{"layer": [unit]}]}]}]})),
        (Limit::Ticks, unit.clone()),
        (Limit::Categories, unit.clone()),
        (Limit::MarkRows, unit.clone()),
        (Limit::Shapes, json!({"mark": "rule", "encoding": {"x": amount("sold")}})),
        (Limit::Shapes, json!({"mark": "line", "encoding": {"x": amount("sold"), "detail": {"field": "day"}}})),
    ];
    for (limit, spec) in cases {
        let job = Job::new(Arc::new(MemoryWorld::default()), Limits::default().with(limit, 3), Cancel::default());
        let error = try_in(&Env::new(job), sales(spec), &Options::default()).err().unwrap();
        assert!(error.kind() == ErrorKind::Limit && error.message().contains(limit.name()), "{error}");
    }
}

#[test]
fn degenerate_data_draws_a_picture_of_a_sensible_size() {
    let tables = [
        json!([]),
        json!([{"a": 1, "b": 1}]),
        json!([{"a": null, "b": null}]),
        json!([{"a": "Infinity", "b": 1e308}, {"a": 1, "b": -1e308}]),
    ];
    for mark in ["arc", "area", "bar", "boxplot", "errorband", "line", "point", "rect", "rule", "text", "tick", "trail"]
    {
        for values in &tables {
            let encoding = json!({"x": amount("a"), "y": amount("b"), "color": amount("b")});
            let scene = warned(json!({"data": {"values": values}, "mark": mark, "encoding": encoding})).0.scene;
            assert!(
                [scene.width, scene.height].iter().all(|side| (300.0..1000.0).contains(side)),
                "{mark} of {values}"
            );
        }
    }
}

#[test]
fn an_error_writes_a_huge_size_with_an_exponent() {
    let spec = sales(json!({"mark": "point", "autosize": {"width": 1e308}}));
    let error = try_in(&Env::default(), spec, &Options::default()).err().unwrap();
    assert_eq!(error.message(), "an image cannot be 1e+308 pixels wide or high");
}

#[test]
fn a_padding_that_cuts_into_the_plot_is_a_warning() {
    let warnings = |padding: Value| {
        let encoding = json!({"x": amount("sold"), "y": amount("sold")});
        warned(sales(json!({"mark": "point", "encoding": encoding, "padding": padding}))).1
    };
    for padding in [json!(-500), json!({"left": -500, "right": 500}), json!({"bottom": -100})] {
        let [warning] = &warnings(padding.clone())[..] else { panic!("{padding}") };
        assert!(warning.message().ends_with("a plot is cut off"));
    }
    assert_eq!(warnings(json!({"left": -5, "bottom": -5})), []);
}

#[test]
fn the_deepest_views_fit_on_a_small_stack() {
    let deepest = Limits::default().get(Limit::ViewDepth);
    let unit = json!({"mark": "boxplot", "encoding": {"x": amount("sold"), "color": {"field": "kind"}}});
    for key in ["layer", "hconcat", "spec"] {
        let wrap = |inner, _| {
            if key == "spec" { json!({"facet": {"field": "shop"}, key: inner}) } else { json!({key: [inner]}) }
        };
        let spec = sales((0..deepest).fold(unit.clone(), wrap));
        let draw = move || try_in(&Env::default(), spec, &Options::default()).is_ok();
        assert!(std::thread::Builder::new().stack_size(1536 << 10).spawn(draw).unwrap().join().unwrap());
    }
}

#[test]
fn a_misspelt_name_is_a_warning_wherever_it_stands() {
    let view = json!({"mark": "point", "encoding": {"x": amount("sold")}});
    let cases = [
        (json!({"layer": [view], "resolve": {"scale": {"colour": "independent"}}}), "/resolve/scale/colour"),
        (json!({"facet": {"row": {"field": "shop"}, "x": {"field": "kind"}}, "spec": view}), "/facet/x"),
        (json!({"layer": [view], "config": {"locale": {"numbers": {}}}}), "/config/locale/numbers"),
        (
            json!({"layer": [view], "params": [{"name": "p", "select": {"type": "point", "field": "shop"}}]}),
            "/params/0/select/field",
        ),
    ];
    for (spec, path) in cases {
        let places: Vec<_> = warned(sales(spec)).1.iter().map(|warning| warning.path().unwrap().to_string()).collect();
        assert_eq!(places, [path]);
    }
}

#[test]
fn an_identity_scale_gives_way_to_the_default_type() {
    let x = json!({"field": "sold", "type": "quantitative", "scale": {"type": "identity"}});
    let (chart, warnings) = warned(sales(json!({"mark": "point", "encoding": {"x": x}})));
    assert_eq!(chart.axes[0].scale.range_extent(), Some((0.0, 300.0)));
    assert_eq!(warnings[0].path().unwrap().to_string(), "/encoding/x/scale/type");
}
