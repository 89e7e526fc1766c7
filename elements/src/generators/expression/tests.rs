use corbel_model::Code;
use serde_json::json;

use super::{
    parse::{DEEPEST, LONGEST},
    *,
};

pub(super) fn scope() -> Scope<'static> {
    let mut scope = Scope::default();
    scope.inputs.extend([
        ("L".into(), json!(10)),
        ("höhe".into(), json!(2.5)),
        ("side".into(), json!({"name": "north", "at": [3, 4]})),
    ]);
    scope
}

pub(super) fn value(text: &str) -> Result<Value> {
    parse(text)?.evaluate(&scope()).map(tidied)
}

#[test]
fn expressions_have_the_values_that_arithmetic_gives() {
    for (text, wanted) in [
        ("1 + 2 * 3 - 4 / 8", json!(6.5)),
        ("10 - 4 - 3", json!(3)),
        ("-2^2 + 2^3^2 + 2^-1", json!(508.5)),
        ("(L + höhe) * -2", json!(-25)),
        ("-1 % 4 + 0.3 % 0.1", json!(3)),
        ("0.1 + 0.2 == 0.3 and L = 10", json!(true)),
        ("floor(0.3 / 0.1) + ceil(0.1 * 3 / 0.3)", json!(4)),
        ("not L > 12 && (false or L <= 10)", json!(true)),
        ("L < 5 ? 'a' : L < 20 ? 'b' : 'c'", json!("b")),
        ("if(L > 5, 1, 1 / 0)", json!(1)),
        ("L < 5 and 1 / 0 > 1", json!(false)),
        ("sin(30) + cos(60deg) + atan2(1, 1)", json!(46)),
        ("rotate([2, 0, 7], 90) + [1, 1, 1] * 2", json!([2, 4, 9])),
        ("hypot(side.at[0], side['at'][-1])", json!(5)),
        (
            "max(1, L, 3) + min([4, 2]) + sum([1, 2]) + len([])",
            json!(15),
        ),
        ("'w' + L + letter(27) + pad(7, 3)", json!("w10AB007")),
        ("contains([0.3, 'a'], 0.1 * 3)", json!(true)),
        ("1e3 + .5", json!(1000.5)),
    ] {
        assert_eq!(value(text), Ok(wanted), "{text}");
    }
}

#[test]
fn lengths_with_units_are_metres() {
    for (text, metres) in [
        ("200mm + 30 cm", 0.5),
        ("1m20cm*2", 2.4),
        ("10' 5 1/2\"", 3.1877),
        ("10' - 6\"", 2.8956),
        ("3/4in", 0.01905),
        ("3/4m", 0.75),
        ("L/2ft", 16.404199475),
    ] {
        assert_eq!(value(text), Ok(json!(metres)), "{text}");
    }
}

#[test]
fn an_error_says_what_is_wrong_and_where() {
    for (text, wanted) in [
        ("L +", "at the end of \"L +\": a value is missing"),
        ("(L L)", "at character 4 of \"(L L)\": `)` is missing"),
        ("höhe # 2", "at character 6 of \"höhe # 2\": '#' has no"),
        ("L)", "`)` is out of place"),
        ("'abc", "a quote is not closed"),
        ("2L", "\"2L\" is not a length"),
        ("1e999", "too large"),
        ("sqr(4)", "did you mean `sqrt`?"),
        ("sin(1, 2)", "`sin` takes 1 in its brackets, not 2"),
        ("L / (L - 10)", "it divides by zero"),
        ("sqrt(-1)", "`sqrt`: the result is no finite number"),
        ("side.at[2]", "[3,4] has no item 2"),
        ("L and true", "10 is neither true nor false"),
        ("1 < L < 20", "true is no number"),
    ] {
        let error = value(text).unwrap_err();
        assert!(error.message().contains(wanted), "{text}: {error}");
    }
}

#[test]
fn braces_in_text_are_replaced() {
    let text = |text| parse_text(text).and_then(|it| it.evaluate(&scope()));
    assert_eq!(text("w{L}-{L / 4}{side.name}"), Ok(json!("w10-2.5north")));
    assert_eq!(text("{{L}} } {{{L}}}"), Ok(json!("{L} } {10}")));
    assert!(text("w{L").is_err());
}

#[test]
fn length_and_depth_are_limited() {
    let nested = |open: &str, close: &str, count| open.repeat(count) + "1" + &close.repeat(count);
    assert_eq!(value(&nested("(", ")", DEEPEST - 1)), Ok(json!(1)));
    let longest = nested("", "+1", LONGEST / 2 - 1);
    assert_eq!(value(&longest), Ok(json!(LONGEST / 2)));
    for (open, close) in [("(", ")"), ("[", "]"), ("-", ""), ("2^", ""), ("abs(", ")")] {
        let error = value(&nested(open, close, DEEPEST)).unwrap_err();
        assert_eq!(error.code(), Code::LIMIT_EXCEEDED, "{open}");
    }
    let error = value(&nested("", "+1", LONGEST)).unwrap_err();
    assert_eq!(error.code(), Code::LIMIT_EXCEEDED);
}
