//! Splits an expression into numbers, text, names and signs.

use corbel_model::{Error, LengthUnit, Result, parse_length};

/// The longer first, where one starts with another.
const SIGNS: [&str; 24] = [
    "<=", ">=", "==", "!=", "&&", "||", "<", ">", "=", "!", "+", "-", "*", "/", "%", "^", "(", ")",
    "[", "]", ",", ".", "?", ":",
];

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Token<'a> {
    Number(f64),
    Text(&'a str),
    Name(&'a str),
    /// An operator or bracket. Each has one spelling here.
    Sign(&'static str),
    End,
}

/// The token that `text` starts with, which must not be a space, and what follows it.
pub(super) fn next(text: &str) -> Result<(Token<'_>, &str)> {
    let Some(first) = text.chars().next() else {
        return Ok((Token::End, text));
    };
    if digits(text.strip_prefix('.').unwrap_or(text)) > 0 {
        return quantity(text).map(|(number, rest)| (Token::Number(number), rest));
    }
    if first == '\'' || first == '"' {
        let quoted = text[1..].split_once(first);
        let (inner, rest) = quoted.ok_or_else(|| Error::invalid("a quote is not closed"))?;
        return Ok((Token::Text(inner), rest));
    }
    let (token, length) = match word(text) {
        "" => {
            let sign = SIGNS.into_iter().find(|it| text.starts_with(it));
            let sign = sign.ok_or_else(|| Error::invalid(format!("{first:?} has no meaning")))?;
            (
                Token::Sign(if sign == "=" { "==" } else { sign }),
                sign.len(),
            )
        }
        word @ "and" => (Token::Sign("&&"), word.len()),
        word @ "or" => (Token::Sign("||"), word.len()),
        word @ "not" => (Token::Sign("!"), word.len()),
        name => (Token::Name(name), name.len()),
    };
    Ok((token, &text[length..]))
}

fn word(text: &str) -> &str {
    let end = text.find(|it: char| !it.is_alphanumeric() && it != '_');
    &text[..end.unwrap_or(text.len())]
}

fn digits(text: &str) -> usize {
    text.bytes().take_while(u8::is_ascii_digit).count()
}

/// What follows a run of digits, unless there is none.
fn after_digits(text: &str) -> Option<&str> {
    (digits(text) > 0).then(|| &text[digits(text)..])
}

/// What follows a decimal number.
fn after_decimal(text: &str) -> &str {
    let rest = after_digits(text).unwrap_or(text);
    let rest = (rest.strip_prefix('.').and_then(after_digits)).unwrap_or(rest);
    let exponent = rest.strip_prefix(['e', 'E']);
    let exponent = exponent.map(|it| it.strip_prefix(['+', '-']).unwrap_or(it));
    exponent.and_then(after_digits).unwrap_or(rest)
}

/// What follows a fraction of inches, such as `3/4"` or `5 1/2in`. Elsewhere `/` divides.
fn after_fraction(text: &str) -> Option<&str> {
    let rest = after_digits(text)?;
    let rest = (rest.strip_prefix(' ').and_then(after_digits)).unwrap_or(rest);
    let rest = after_digits(rest.strip_prefix('/')?)?;
    (rest.starts_with('"') || word(rest.trim_start()) == "in").then_some(rest)
}

/// The unit that `text` starts with, and what follows it.
fn unit(text: &str) -> Option<(&str, &str)> {
    if text.starts_with(['\'', '"']) {
        return Some(text.split_at(1));
    }
    let text = text.trim_start();
    let end = text.find(|it: char| !it.is_alphabetic());
    let (unit, rest) = text.split_at(end.unwrap_or(text.len()));
    (!["", "and", "or", "not"].contains(&unit)).then_some((unit, rest))
}

/// A number, or a length of one or more terms, as in `10' 6"`.
fn quantity(text: &str) -> Result<(f64, &str)> {
    let after_amount = |text| after_fraction(text).unwrap_or_else(|| after_decimal(text));
    let before = |rest: &str| &text[..text.len() - rest.len()];
    let plain = after_amount(text);
    let mut rest = match unit(plain) {
        None => return Ok((decimal(before(plain))?, plain)),
        Some(("deg", rest)) => return Ok((decimal(before(plain))?, rest)),
        Some((_, rest)) => rest,
    };
    while digits(rest.trim_start()) > 0 {
        rest = after_amount(rest.trim_start());
        rest = unit(rest).map_or(rest, |(_, after)| after);
    }
    Ok((parse_length(before(rest), LengthUnit::Metre)?, rest))
}

fn decimal(text: &str) -> Result<f64> {
    let number = text.parse().ok().filter(|it: &f64| it.is_finite());
    number.ok_or_else(|| Error::invalid(format!("{text} is too large a number")))
}
