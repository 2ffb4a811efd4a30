use callout_base::{ErrorKind, Node, Read, Result};
use callout_data::{Env, Expr, FieldTest, Predicate, Table, Value};
use proptest::prelude::*;
use serde_json::json;

use crate::pipeline::{column, seeded, transformed, warnings};

fn constant(text: &str, env: &Env) -> Result<Value> {
    Expr::new(text, env.job())?.constant(env)
}

/// Each line is an expression, ` => `, and the text of its value.
#[track_caller]
fn check(cases: &str) {
    for (text, expected) in cases.trim().lines().map(|line| line.trim().rsplit_once(" => ").unwrap()) {
        assert_eq!(constant(text, &Env::default()).unwrap().to_string(), expected, "{text}");
    }
}

#[test]
fn operators_are_those_of_javascript() {
    check(
        r#"
        1 + 2 * 3 - 4 / 8 - 1 => 5.5
        -7 % 3 + (1 << 4 | 3 & ~1) + (-1 >>> 28) => 32
        1 + '2' + null + [3, 4] => 12null3,4
        ['3' * '4', null + 1, {a: 1}.b + 1, true + true] => 12,1,NaN,2
        ['10' < '9', '10' < 9, '2' == 2, '2' === 2, null == 0, null >= 0, NaN != NaN] => true,false,true,false,false,true,true
        [{}.a === null, {}.a == null, {}.a === undefined, null !== undefined] => false,true,true,true
        [0 || 'a', 1 && 'b', 0 ? 1 : '' ? 2 : 3, if(1, 4, 5)] => a,b,3,4
        {a: {'b c': [7]}}.a['b c'][0] + 'héllo'.length + 'abc'[1] => 12b
        [0xff, .5, 1e21, 1e-7, 0.1 + 0.2, '\u00e9\x41\ud83d\ude00'] => 255,0.5,1e+21,1e-7,0.30000000000000004,éA😀
    "#,
    );
}

#[test]
fn functions_give_what_vega_gives() {
    check(
        r#"
        [round(-2.5), round(2.5), clamp(5, 0, 3), max(1, '3'), min(1, NaN), hypot(3, 4), pow(2, 10)] => -2,3,3,3,NaN,5,1024
        format(quantileNormal(0.975), '.9f') + format(cumulativeNormal(1.2, 1, 2), ' .6f') => 1.959963985 0.539828
        [isValid(NaN), isDefined({}.a), isDefined(null), toNumber(''), toBoolean('false'), isNaN('a')] => false,false,true,,false,false
        [pad('a', 4, '*', 'center'), truncate('abcdefgh', 5, 'left'), substring('hello', 3, 1)] => *a**,…efgh,el
        [replace('a.b.c', '.', '-'), replace('to be', /(\w+) (\w+)/, '$2 $1'), replace('a1', /\d|A/gi, '[$&]')] => a-b.c,be to,[a][1]
        [split('a1b22c', /\d+/), test('b+', 'abb'), indexof('héllo', 'l'), lastindexof([1, 2, 1], 1)] => a,b,c,true,2,2
        [parseInt('12px'), parseFloat('1.5e2x'), btoa('héllo'), atob('aOk='), encodeURIComponent('a é')] => 12,150,aOlsbG8=,hé,a%20%C3%A9
        [extent([3, null, 1]), sequence(5, 0, -2), slice([1, 2, 3], -2), sort([10, 9]), lerp([2, 4], 0.25)] => 1,3,5,3,1,2,3,9,10,2.5
        [pluck([{a: 1}, {a: 2}], 'a'), merge({a: 1}, {a: 2}).a, inrange(3, [5, 1]), clampRange([8, 5], 0, 7)] => 1,2,2,true,4,7
        timeFormat(timeOffset('month', datetime(2001, 14, 3), 3), '%b %d %Y') + monthAbbrevFormat(11) => Jun 03 2002Dec
        [year('2020-03-04'), utcmonth('2020-03-04'), week(utc(2021, 7, 19)), length(timeSequence('day', 0, 2e8))] => 2020,2,33,3
        [rgb('steelblue'), hsl(120, 0.5, 0.5), lab(50, 20, -30), hsl('red').l] => rgb(70, 130, 180),rgb(64, 191, 64),rgb(133, 108, 170),0.5
        format(contrast('white', 'black'), 'd') => 21
    "#,
    );
}

#[test]
fn a_fault_says_what_and_where() {
    let mut env = Env::default();
    env.set_variable("width", 1);
    for (text, message) in [
        (
            "datum.a = 1",
            "expected an operator, found \"=\" at character 9 of the expression `datum.a = 1` (compare with ==)",
        ),
        ("max(1, ", "expected a value, found the end at character 8 of the expression `max(1, `"),
        ("1 + 'a", "unclosed string at character 5 of the expression `1 + 'a`"),
        ("widht", "unknown variable \"widht\" (did you mean \"width\"?)"),
        ("0 && flor(1)", "unknown function \"flor\" (did you mean \"floor\"?)"),
        ("screen()", "the function screen() is not supported"),
    ] {
        assert_eq!(constant(text, &env).unwrap_err().to_string(), message);
    }
    assert_eq!(constant("now()", &env).unwrap_err().kind(), ErrorKind::Unsupported);
    assert_eq!(constant("year(now())", &env.with_now(0.0)), Ok(1970.into()));
}

#[test]
fn a_branch_that_is_not_taken_cannot_fail() {
    check("true ? 1 : format(1, 'bad') => 1");
}

#[test]
fn the_host_supplies_functions() {
    let mut env = Env::default();
    env.set_function("scale", |arguments| Ok((arguments[1].to_number() * 10.0).into()));
    let expr = Expr::new("scale('x', datum.a) + datum['b c'] + k", env.job()).unwrap();
    assert_eq!((expr.fields(), expr.variables()), (vec!["a", "b c"], vec!["k"]));
    env.set_variable("k", 1);
    assert_eq!(expr.evaluate_one(&json!({"a": 2, "b c": 3}).into(), &env), Ok(24.into()));
}

#[test]
fn a_field_can_be_chosen_by_an_expression() {
    let calculate = json!([{"calculate": "datum['a' + 1] + datum[datum.k]", "as": "r"}]);
    assert_eq!(column(&transformed(json!([{"a1": 1, "b": 5, "k": "b"}]), calculate), "r"), json!([6]));
}

#[test]
fn null_is_zero_and_an_absent_member_is_nan() {
    let calculate = json!([{"calculate": "datum.a + 1", "as": "sum"}, {"calculate": "datum.a < 5", "as": "less"}]);
    let table = transformed(json!([{"a": 1}, {"a": null}, {}]), calculate);
    assert_eq!((column(&table, "sum"), column(&table, "less")), (json!([2, 1, null]), json!([true, true, false])));
}

#[test]
fn an_absent_member_is_not_strictly_null() {
    let table = transformed(json!([{"a": 1}, {"a": null}, {}]), json!([{"calculate": "datum.a === null", "as": "r"}]));
    assert_eq!(column(&table, "r"), json!([false, true, false]));
}

#[test]
fn a_misspelt_field_is_a_warning_unless_it_is_tested_for() {
    let env = Env::default();
    let datum = json!({"price": 1}).into();
    Expr::new("datum.prise || isValid(datum.other)", env.job()).unwrap().evaluate_one(&datum, &env).unwrap();
    assert_eq!(warnings(&env), ["no field \"prise\" in the data"]);
}

#[test]
fn random_numbers_repeat_and_differ_from_place_to_place() {
    let draw = || {
        transformed(
            json!(vec![0; 500]),
            json!([{"calculate": "random()", "as": "x"}, {"calculate": "random()", "as": "y"}]),
        )
    };
    assert_eq!(column(&draw(), "x"), column(&draw(), "x"));
    assert_ne!(column(&draw(), "x"), column(&draw(), "y"));
    let mean = callout_data::Op::Mean.of(&draw().named("x").unwrap()).to_number();
    assert!((0.45..0.55).contains(&mean));
}

#[test]
fn predicates_test_fields_and_units() {
    let values = "n,s,t\n1,a,2005-01-15\n5,b,2006-03-15\n10,true,2007-03-15\n,a,\n";
    for (filter, expected) in [
        (json!({"field": "n", "gt": 4}), json!(["b", "true"])),
        (json!({"field": "n", "range": [5, 1]}), json!(["a", "b"])),
        (json!({"field": "n", "range": [6, null]}), json!(["true"])),
        (json!({"field": "s", "equal": true}), json!(["true"])),
        (json!({"not": {"or": [{"field": "s", "oneOf": ["a"]}, "datum.n > 9"]}}), json!(["b"])),
        (json!({"field": "t", "timeUnit": "year", "equal": 2006}), json!(["b"])),
        (json!({"field": "t", "timeUnit": "month", "oneOf": ["March"]}), json!(["b", "true"])),
        (json!({"field": "t", "gte": {"year": 2007}}), json!(["true"])),
    ] {
        assert_eq!(column(&transformed(json!(values), json!([{"filter": filter}])), "s"), expected, "{filter}");
    }
}

#[test]
fn a_parameter_is_a_selection_or_a_variable() {
    let (mut env, table) = (Env::default(), Table::from_rows([1.into(), 2.into()]));
    env.set_selection("empty", None);
    env.set_selection("two", Some(Predicate::field("data".into(), None, FieldTest::Equal(Value::from(2).into()))));
    env.set_variable("off", false);
    let test = |json| Predicate::read(&Node::root(&json, env.job()))?.test(&table, &env);
    assert_eq!(test(json!({"param": "empty"})), Ok(vec![true, true]));
    assert_eq!(test(json!({"param": "empty", "empty": false})), Ok(vec![false, false]));
    assert_eq!(test(json!({"param": "two"})), Ok(vec![false, true]));
    assert_eq!(test(json!({"param": "off"})), Ok(vec![false, false]));
    assert_eq!(test(json!({"param": "tow"})).unwrap_err().help(), Some("did you mean \"two\"?"));
}

fn expression() -> impl Strategy<Value = String> {
    let leaf = prop::sample::select(&["@.n", "@.m", "@.s", "2", "null", "'1'"][..]).prop_map(String::from);
    leaf.prop_recursive(4, 16, 2, |inner| {
        let binary = prop::sample::select(&["+", "-", "*", "%", "<", ">=", "==", "===", "!==", "&&", "||"][..]);
        let unary = prop::sample::select(&["-", "!", "abs", "isValid"][..]);
        prop_oneof![
            (inner.clone(), binary, inner.clone()).prop_map(|(a, operator, b)| format!("({a} {operator} {b})")),
            (unary, inner).prop_map(|(operator, a)| format!("{operator}({a})")),
        ]
    })
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn whole_columns_give_what_single_values_give(text in expression()) {
        let rows = [json!({"n": 1, "m": null, "s": "3"}), json!({"n": null, "s": ""}), json!({"n": -2, "m": -2})];
        let mut env = Env::default();
        let expr = Expr::new(&text.replace('@', "datum"), env.job()).unwrap();
        let column = expr.evaluate(&Table::from_rows(rows.iter().map(Value::from)), &env).unwrap();
        for (row, found) in rows.iter().zip(column.iter()) {
            env.set_variable("row", row);
            prop_assert_eq!(found, constant(&text.replace('@', "row"), &env).unwrap());
        }
    }
}

#[test]
fn regular_expressions_are_those_of_javascript() {
    check(
        r#"
        [test(/[\w-.]/, '-'), test(/a{/, 'a{'), test(/[^]/, 'x'), test(/[[]/, '['), test(/[]/, 'x')] => true,true,true,true,false
        [test(/É/i, 'é'), test(/\p{L}/u, 'é'), test(/\w/, 'é'), test(/\s/, '\u00a0'), test(/b/y, 'ab')] => true,true,false,true,false
        [test(/(a)\1/, 'aa'), test(/(?<x>a)\k<x>/, 'ab'), test(/^b$/m, 'a\nb'), test(/a.b/, 'a\rb')] => true,false,true,false
        [test(/\ud83d\ude00/, '😀'), test(/[a&&b]/, '&'), test(/\<a\>/, '<a>'), test(/[^\D]/, '1')] => true,true,true,true
        replace('1234567', /\B(?=(\d{3})+(?!\d))/g, ',') + replace(' abab', /(?<=a)b/g, 'X') => 1,234,567 aXaX
        replace('a-b', /(?<x>\w)-(?<y>\w)/, '$<y>-$<x>') + replace('abc', 'b', "[$`|$']") => b-aa[a|c]c
        replace('abcdefghijkl', /(a)(b)(c)(d)(e)(f)(g)(h)(i)(j)(k)/, '$11$10$01') + replace('ab', /x*/g, '-') => kjal-a-b-
        [join(split('a1b', /(\d)/), '|'), join(split('abc', /(?:)/), '|'), join(split('a,b', /(x)?,/), '|')] => a|1|b,a|b|c,a||b
        [length(split('', /,/)), length(split('', /(?:)/)), join(split(',a,', /,/), '|')] => 1,0,|a|
    "#,
    );
}

#[test]
fn a_pattern_that_backtracks_without_end_is_an_error() {
    let error = constant(r"test(/^(a|a?)+\1b(?=c)/, pad('', 60, 'a') + 'b')", &Env::default()).unwrap_err();
    assert!(error.message().starts_with("cannot use the regular expression"), "{error}");
}

#[test]
fn types_and_undefined_follow_javascript() {
    check(
        r#"
        ['a' in {a: null}, 'b' in {a: 1}, 1 in [4, 5], 2 in [4, 5], 'abc'['1']] => true,false,true,false,b
        '' + utc(2020, 0, 1) + isDate(toDate('2020-01-01')) => 1577836800000false
        [pow(2, {}.a), max(1, {}.a), year({}.a), format({}.a, '.1f'), upper({}.a), pow(2, null)] => NaN,NaN,NaN,NaN,UNDEFINED,1
        [sort([10, 9, '2']), extent([null, 3, '1']), lastindexof('aaa', 'aa'), indexof('aaa', 'aa', 1)] => 2,9,10,1,3,1,1
    "#,
    );
    let table = transformed(json!([{"a": null}, {"b": 1}]), json!([{"calculate": "'a' in datum", "as": "has"}]));
    assert_eq!(column(&table, "has"), json!([true, false]));
}
