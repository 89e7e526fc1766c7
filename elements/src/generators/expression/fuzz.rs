//! Random expressions: well formed, damaged, and mere noise.

use fastrand::Rng;
use serde_json::json;

use super::{
    functions::ALL,
    tests::{scope, value},
    *,
};

/// `PROPTEST_CASES` asks for more.
fn cases(usual: usize) -> usize {
    std::env::var("PROPTEST_CASES").map_or(usual, |it| it.parse().unwrap())
}

const ATOMS: &str = "L|höhe|side|side.at|side.name|nobody|pi|true|false|null|[]|''|'壁'|\"a'b\"|0|1|2|-1|.5|20|\
                     4294967295|9007199254740993|1e308|1e-320|200mm|1m 20cm|10' 5 1/2\"|3/4in|0/1in|30deg";
const OPERATORS: &str = "+ - * / % ^ < <= > >= = == != && || and or";
const PIECES: &str =
    "0 9 e E 1e 3/4 /0 mm ft in deg ' \" ( ) [ ] { } , . ? : ! not if( min( _ \\ ² ½ ٣ ′ − 壁 🧱";

fn one_of<'a>(random: &mut Rng, all: impl Iterator<Item = &'a str>) -> &'a str {
    random.choice(Vec::from_iter(all)).unwrap()
}

fn well_formed(random: &mut Rng, depth: u32) -> String {
    if depth == 0 || random.u8(..4) == 0 {
        return one_of(random, ATOMS.split('|')).to_owned();
    }
    let parts = [(); 3].map(|()| format!("({})", well_formed(random, depth - 1)));
    let [a, b, c] = &parts;
    match random.u8(..9) {
        0 => format!("{} {a}", one_of(random, "- + ! not".split(' '))),
        1 => format!("{a} ? {b} : {c}"),
        2 => format!("[{}]", parts[..random.usize(1..4)].join(", ")),
        3 => format!("[{a}, {b}][{c}]"),
        4..=6 => format!("{a} {} {b}", one_of(random, OPERATORS.split(' '))),
        _ => {
            let function = random.choice(ALL).unwrap();
            let (least, most) = function.arguments().into_inner();
            let arguments = &parts[..random.usize(least..=most.min(3))];
            format!("{}({})", function.name, arguments.join(","))
        }
    }
}

/// Replaces a few characters, anywhere, with part of a token, a space or any character at all.
fn damage(random: &mut Rng, text: &mut String) {
    let letters = Vec::from_iter(text.chars());
    let from = random.usize(..=letters.len());
    let to = letters.len().min(from + random.usize(..3));
    let put = match random.u8(..8) {
        0 => random.char(..).to_string(),
        1 | 2 => one_of(random, ["", "", " ", "\u{a0}", "\n", "\0"].into_iter()).to_owned(),
        3 => one_of(random, ATOMS.split('|').chain(OPERATORS.split(' '))).to_owned(),
        _ => one_of(random, PIECES.split(' ')).to_owned(),
    };
    *text = String::from_iter(&letters[..from]) + &put + &String::from_iter(&letters[to..]);
}

#[test]
fn a_well_formed_expression_is_read_and_needs_only_the_names_that_it_lists() {
    let (mut random, mut values) = (Rng::with_seed(1), 0);
    for _ in 0..cases(10_000) {
        let text = well_formed(&mut random, 3);
        let expression = parse(&text).unwrap();
        let (mut names, mut narrow) = (BTreeSet::new(), scope());
        expression.names(&mut names);
        narrow
            .inputs
            .retain(|name, _| names.contains(name.as_str()));
        let result = expression.evaluate(&narrow).map(tidied);
        assert_eq!(result, value(&format!(" ( {text} ) ")), "{text}");
        if let Ok(result) = result {
            let same = value(&format!("({text}) == ({text})"));
            assert_eq!(
                (same, tidied(result.clone())),
                (Ok(json!(true)), result),
                "{text}"
            );
            values += 1;
        }
    }
    assert!(values > cases(10_000) / 5, "only {values} had a value");
}

#[test]
fn any_text_gives_a_value_or_an_error_that_says_where() {
    let (mut random, mut scope, mut read) = (Rng::with_seed(1), scope(), 0);
    for _ in 0..cases(30_000) {
        let mut text = match random.bool() {
            true => well_formed(&mut random, 2),
            false => String::new(),
        };
        (0..random.u8(1..8)).for_each(|_| damage(&mut random, &mut text));
        match parse(&text) {
            Ok(_) => read += 1,
            Err(error) => assert!(error.message().starts_with("at "), "{text:?}: {error}"),
        }
        scope.restart();
        for read in [
            parse(&text),
            parse_text(&text),
            parse_text(&format!("w{{{text}}}")),
        ] {
            if let Err(error) = read.and_then(|it| it.evaluate(&scope)) {
                assert!(!error.message().is_empty(), "{text:?}");
            }
        }
    }
    assert!(read > cases(30_000) / 50, "only {read} could be read");
}

/// A sum of products with its value, which Rust's whole numbers give exactly.
fn random_sum(random: &mut Rng, depth: u32) -> (String, i64) {
    let (mut text, mut done, mut term) = (String::new(), 0, 1);
    for place in 0..random.usize(1..4) {
        match (place > 0).then(|| random.u8(..3)) {
            Some(0) => (text, done, term) = (text + " + ", done + term, 1),
            Some(1) => (text, done, term) = (text + "-", done + term, -1),
            Some(_) => text += "*",
            None => {}
        }
        let digit = random.i64(-3..4);
        let (factor, value) = match depth > 0 && random.bool() {
            true => random_sum(random, depth - 1),
            false => (digit.to_string(), digit),
        };
        (text, term) = (text + &factor, term * value);
    }
    (format!("({text})"), done + term)
}

#[test]
fn random_sums_agree_with_whole_number_arithmetic() {
    let mut random = Rng::with_seed(1);
    for _ in 0..cases(5000) {
        let (text, wanted) = random_sum(&mut random, 2);
        assert_eq!(value(&text), Ok(json!(wanted)), "{text}");
    }
}
