//! Reads expressions, by precedence climbing.

use std::{f64::consts::PI, mem};

use corbel_model::{Code, Error, Result, Value};

use super::{
    Expression, Function, Operator,
    token::{self, Token},
};

/// In characters.
pub(super) const LONGEST: usize = 1000;
/// How deeply brackets and operators may be nested.
pub(super) const DEEPEST: usize = 32;

/// How tightly an operator holds its operands.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Precedence {
    None,
    Or,
    And,
    Comparison,
    Sum,
    Product,
    Power,
}

pub(crate) fn parse(text: &str) -> Result<Expression> {
    if text.chars().count() > LONGEST {
        let message = format!("an expression has at most {LONGEST} characters; name its parts");
        return Err(Error::new(Code::LIMIT_EXCEEDED, message));
    }
    let mut parser = Parser {
        token: Token::End,
        here: text,
        rest: text,
        depth: 0,
    };
    parser.whole().map_err(|error| {
        let place = text.chars().count() - parser.here.chars().count() + 1;
        match parser.here {
            "" => error.at(format_args!("at the end of {text:?}")),
            _ => error.at(format_args!("at character {place} of {text:?}")),
        }
    })
}

/// Text in which each `{expression}` is replaced. A brace that is doubled stands for itself.
pub(crate) fn parse_text(text: &str) -> Result<Expression> {
    let (mut parts, mut plain, mut rest) = (Vec::new(), String::new(), text);
    while let Some(at) = rest.find(['{', '}']) {
        let (brace, after) = rest[at..].split_at(1);
        plain.push_str(&rest[..at]);
        if brace == "}" || after.starts_with('{') {
            plain.push_str(brace);
            rest = after.strip_prefix(brace).unwrap_or(after);
            continue;
        }
        let (inner, after) = after.split_once('}').ok_or_else(|| {
            Error::invalid("a `{` is not closed; write `{{` for the brace itself")
        })?;
        parts.push(Expression::Constant(mem::take(&mut plain).into()));
        parts.push(parse(inner)?);
        rest = after;
    }
    let last = Expression::Constant((plain + rest).into());
    if parts.is_empty() {
        return Ok(last);
    }
    parts.push(last);
    Ok(Expression::Text(parts))
}

/// Refuses a name that an expression could not read.
pub(crate) fn check_name(name: &str) -> Result<()> {
    match parse(name) {
        Ok(Expression::Name(read)) if read == name => Ok(()),
        _ => Err(Error::invalid(format!(
            "{name:?} cannot be a name: use letters, digits and `_`, start with a letter, \
             and avoid and, or, not, true, false, null and pi"
        ))),
    }
}

struct Parser<'a> {
    token: Token<'a>,
    /// The text from that token on.
    here: &'a str,
    /// The text after it.
    rest: &'a str,
    depth: usize,
}

impl Parser<'_> {
    fn whole(&mut self) -> Result<Expression> {
        self.advance()?;
        let expression = self.expression(Precedence::None)?;
        match self.token {
            Token::End => Ok(expression),
            Token::Sign(sign) => Err(Error::invalid(format!("`{sign}` is out of place"))),
            _ => Err(Error::invalid("an operator is missing")),
        }
    }

    fn advance(&mut self) -> Result<()> {
        self.here = self.rest.trim_start();
        (self.token, self.rest) = token::next(self.here)?;
        Ok(())
    }

    fn take(&mut self, sign: &'static str) -> Result<bool> {
        match self.token == Token::Sign(sign) {
            true => self.advance().map(|()| true),
            false => Ok(false),
        }
    }

    fn require(&mut self, sign: &'static str) -> Result<()> {
        let missing = || Error::invalid(format!("`{sign}` is missing"));
        self.take(sign)?.then_some(()).ok_or_else(missing)
    }

    /// Reads as far as operators hold more tightly than `outer`.
    fn expression(&mut self, outer: Precedence) -> Result<Expression> {
        self.depth += 1;
        if self.depth > DEEPEST {
            let message = format!("it is nested more than {DEEPEST} deep; name its parts");
            return Err(Error::new(Code::LIMIT_EXCEEDED, message));
        }
        let mut left = self.operand()?;
        while let Some((precedence, operator)) =
            infix(self.token).filter(|(precedence, _)| *precedence > outer)
        {
            self.advance()?;
            // `2^3^2` is `2^(3^2)`.
            let inner = if precedence == Precedence::Power {
                Precedence::Product
            } else {
                precedence
            };
            let right = self.expression(inner)?;
            left = match operator {
                Some(operator) => Expression::Binary(operator, [left, right].into()),
                None if precedence == Precedence::Or => {
                    choice(left, constant(true), as_flag(right, true))
                }
                None => choice(left, as_flag(right, true), constant(false)),
            };
        }
        if outer == Precedence::None && self.take("?")? {
            let yes = self.expression(Precedence::None)?;
            self.require(":")?;
            left = choice(left, yes, self.expression(Precedence::None)?);
        }
        self.depth -= 1;
        Ok(left)
    }

    fn operand(&mut self) -> Result<Expression> {
        if self.take("!")? {
            return Ok(as_flag(self.expression(Precedence::And)?, false));
        }
        for (sign, factor) in [("-", -1), ("+", 1)] {
            if self.take(sign)? {
                let parts = [constant(factor), self.expression(Precedence::Product)?];
                return Ok(Expression::Binary(Operator::Multiply, parts.into()));
            }
        }
        let mut operand = self.atom()?;
        while let Some(key) = self.key()? {
            operand = Expression::Index([operand, key].into());
        }
        Ok(operand)
    }

    /// `[index]` or `.field`, if one comes next.
    fn key(&mut self) -> Result<Option<Expression>> {
        if self.take("[")? {
            let index = self.expression(Precedence::None)?;
            return self.require("]").map(|()| Some(index));
        }
        match (self.take(".")?, self.token) {
            (false, _) => Ok(None),
            (true, Token::Name(name)) => self.advance().map(|()| Some(constant(name))),
            (true, _) => Err(Error::invalid("a field's name is missing")),
        }
    }

    fn atom(&mut self) -> Result<Expression> {
        let token = self.token;
        let atom = match token {
            Token::Number(number) => constant(number),
            Token::Text(text) => constant(text),
            Token::Name("true") => constant(true),
            Token::Name("false") => constant(false),
            Token::Name("null") => constant(Value::Null),
            Token::Name("pi") => constant(PI),
            Token::Name(name) if self.rest.trim_start().starts_with('(') => {
                self.advance()?;
                return call(name, self.list(")")?);
            }
            Token::Name(name) => Expression::Name(name.to_owned()),
            Token::Sign("[") => return self.list("]").map(Expression::List),
            Token::Sign("(") => {
                self.advance()?;
                let inner = self.expression(Precedence::None)?;
                return self.require(")").map(|()| inner);
            }
            _ => return Err(Error::invalid("a value is missing")),
        };
        self.advance().map(|()| atom)
    }

    /// The items between the opening bracket that comes next and `close`.
    fn list(&mut self, close: &'static str) -> Result<Vec<Expression>> {
        self.advance()?;
        let mut items = Vec::new();
        while self.token != Token::Sign(close) {
            items.push(self.expression(Precedence::None)?);
            if !self.take(",")? {
                break;
            }
        }
        self.require(close).map(|()| items)
    }
}

/// `and` and `or` have no [`Operator`], since they may pass over their second operand.
fn infix(token: Token<'_>) -> Option<(Precedence, Option<Operator>)> {
    let Token::Sign(sign) = token else {
        return None;
    };
    let (precedence, operator) = match sign {
        "||" => return Some((Precedence::Or, None)),
        "&&" => return Some((Precedence::And, None)),
        "==" => (Precedence::Comparison, Operator::Equal),
        "!=" => (Precedence::Comparison, Operator::Unequal),
        "<" => (Precedence::Comparison, Operator::Less),
        "<=" => (Precedence::Comparison, Operator::AtMost),
        ">" => (Precedence::Comparison, Operator::Greater),
        ">=" => (Precedence::Comparison, Operator::AtLeast),
        "+" => (Precedence::Sum, Operator::Add),
        "-" => (Precedence::Sum, Operator::Subtract),
        "*" => (Precedence::Product, Operator::Multiply),
        "/" => (Precedence::Product, Operator::Divide),
        "%" => (Precedence::Product, Operator::Remainder),
        "^" => (Precedence::Power, Operator::Power),
        _ => return None,
    };
    Some((precedence, Some(operator)))
}

fn call(name: &str, arguments: Vec<Expression>) -> Result<Expression> {
    if name != "if" {
        return Function::find(name, arguments.len()).map(|it| Expression::Call(it, arguments));
    }
    let parts = arguments.try_into().map(Expression::Choice);
    parts.map_err(|_| Error::invalid("`if` takes a condition and two values"))
}

fn constant(value: impl Into<Value>) -> Expression {
    Expression::Constant(value.into())
}

fn choice(condition: Expression, yes: Expression, no: Expression) -> Expression {
    Expression::Choice([condition, yes, no].into())
}

/// `flag` if the condition holds, and otherwise its opposite.
fn as_flag(condition: Expression, flag: bool) -> Expression {
    choice(condition, constant(flag), constant(!flag))
}
