//! Builds an expression's syntax tree.

use std::sync::Arc;

use callout_base::{Diagnostic, Job, Limit, Result};

use super::{
    lexer::{Lexer, Token},
    operator::{Binary, Unary},
};
use crate::Value;

#[derive(Debug)]
pub(super) enum Syntax {
    Literal(Value),
    Undefined,
    Datum,
    /// `datum.name` or `datum['name']`.
    Field(Arc<str>),
    Variable(Arc<str>),
    Unary(Unary, Box<Syntax>),
    /// Operators applied from left to right. Being flat, a long `a || b || c` adds no depth.
    Chain(Box<Syntax>, Vec<(Binary, Syntax)>),
    Conditional(Box<[Syntax; 3]>),
    Call(Arc<str>, Vec<Syntax>),
    List(Vec<Syntax>),
    Object(Vec<Arc<str>>, Vec<Syntax>),
}

impl Syntax {
    /// Visits this node and every one under it.
    pub fn visit<'a>(&'a self, visitor: &mut impl FnMut(&'a Self)) {
        visitor(self);
        match self {
            Self::Literal(_) | Self::Undefined | Self::Datum | Self::Field(_) | Self::Variable(_) => {}
            Self::Unary(_, operand) => operand.visit(visitor),
            Self::Chain(first, rest) => {
                first.visit(visitor);
                rest.iter().for_each(|(_, operand)| operand.visit(visitor));
            }
            Self::Conditional(parts) => parts.iter().for_each(|part| part.visit(visitor)),
            Self::Call(_, items) | Self::List(items) | Self::Object(_, items) => {
                items.iter().for_each(|item| item.visit(visitor));
            }
        }
    }

    /// Whether there is a conditional in this, or a call of a function such as `isValid`.
    pub fn has_tests(&self) -> bool {
        let mut found = false;
        self.visit(&mut |syntax| {
            found |= matches!(syntax, Self::Conditional(_))
                || matches!(syntax, Self::Call(name, _) if name.starts_with("is"));
        });
        found
    }

    /// `self operator right`.
    fn then(self, operator: Binary, right: Self) -> Self {
        match (self, operator, right) {
            (Self::Datum, Binary::Member, Self::Literal(name)) => Self::Field(name.to_text()),
            // A row has only the members that it was given, which its object would not show.
            (Self::Literal(name), Binary::In, Self::Datum) => {
                Self::Call("isDefined".into(), vec![Self::Field(name.to_text())])
            }
            (Self::Chain(first, mut rest), _, right) => {
                rest.push((operator, right));
                Self::Chain(first, rest)
            }
            (left, _, right) => Self::Chain(Box::new(left), vec![(operator, right)]),
        }
    }
}

struct Parser<'a> {
    lexer: Lexer<'a>,
    token: Token<'a>,
    depth: usize,
    job: &'a Job,
}

pub(super) fn parse(text: &str, job: &Job) -> Result<Syntax> {
    let mut lexer = Lexer::new(text);
    let mut parser = Parser { token: lexer.next()?, lexer, depth: 0, job };
    let syntax = parser.expression()?;
    if parser.token == Token::End { Ok(syntax) } else { Err(parser.unexpected("an operator")) }
}

impl<'a> Parser<'a> {
    fn advance(&mut self) -> Result<Token<'a>> {
        Ok(std::mem::replace(&mut self.token, self.lexer.next()?))
    }

    fn skip(&mut self, symbol: &'static str) -> Result<bool> {
        Ok(self.token == Token::Symbol(symbol) && self.advance().map(|_| true)?)
    }

    fn expect(&mut self, symbol: &'static str) -> Result<()> {
        if self.skip(symbol)? { Ok(()) } else { Err(self.unexpected(&format!("\"{symbol}\""))) }
    }

    fn unexpected(&self, wanted: &str) -> Diagnostic {
        let found = match self.token {
            Token::End => "the end".to_owned(),
            _ => format!("\"{:.30}\"", self.lexer.written()),
        };
        let error = self.lexer.error(&format!("expected {wanted}, found {found}"));
        match self.token {
            Token::Symbol("=") => error.with_help("compare with =="),
            Token::Symbol("*") => error.with_help("raise to a power with pow(x, y)"),
            Token::Name("and" | "or" | "not") => error.with_help("write && for and, || for or, ! for not"),
            Token::Name(_) => error.with_help("write a field with a space in its name as datum['the name']"),
            _ => error,
        }
    }

    fn nested(&mut self, parse: impl FnOnce(&mut Self) -> Result<Syntax>) -> Result<Syntax> {
        self.depth += 1;
        self.job.limit(Limit::ExpressionDepth, self.depth)?;
        let syntax = parse(self);
        self.depth -= 1;
        syntax
    }

    fn expression(&mut self) -> Result<Syntax> {
        self.nested(|parser| {
            let test = parser.operators_above(0)?;
            if !parser.skip("?")? {
                return Ok(test);
            }
            let if_true = parser.expression()?;
            parser.expect(":")?;
            Ok(Syntax::Conditional(Box::new([test, if_true, parser.expression()?])))
        })
    }

    fn operators_above(&mut self, weakest: u8) -> Result<Syntax> {
        let mut left = self.operand()?;
        while let Token::Symbol(symbol) | Token::Name(symbol) = self.token
            && let Some((operator, strength)) = Binary::written(symbol).filter(|(_, strength)| *strength > weakest)
        {
            self.advance()?;
            left = left.then(operator, self.nested(|parser| parser.operators_above(strength))?);
        }
        Ok(left)
    }

    fn operand(&mut self) -> Result<Syntax> {
        if let Token::Symbol(symbol) = self.token
            && let Some(operator) = Unary::written(symbol)
        {
            self.advance()?;
            return Ok(Syntax::Unary(operator, Box::new(self.nested(Self::operand)?)));
        }
        let mut syntax = self.primary()?;
        while let Some(key) = self.member_key()? {
            syntax = syntax.then(Binary::Member, key);
        }
        Ok(syntax)
    }

    fn member_key(&mut self) -> Result<Option<Syntax>> {
        if self.skip(".")? {
            let Token::Name(name) = self.token else { return Err(self.unexpected("a name")) };
            self.advance()?;
            Ok(Some(Syntax::Literal(name.into())))
        } else if self.skip("[")? {
            let key = self.expression()?;
            self.expect("]").map(|()| Some(key))
        } else if self.token == Token::Symbol("(") {
            let error = self.lexer.error("only a function can be called, by its name");
            Err(error.with_help("there are no methods: write round(x) for Math.round(x), upper(s) for s.toUpperCase()"))
        } else {
            Ok(None)
        }
    }

    fn primary(&mut self) -> Result<Syntax> {
        match self.token {
            Token::Symbol("/") => return self.regex(),
            Token::Symbol("(" | "[" | "{") | Token::Number(_) | Token::Text(_) | Token::Name(_) => {}
            _ => return Err(self.unexpected("a value")),
        }
        match self.advance()? {
            Token::Number(number) => Ok(Syntax::Literal(number.into())),
            Token::Text(text) => Ok(Syntax::Literal(text.into())),
            Token::Name(name) if self.token == Token::Symbol("(") => self.call(name),
            Token::Name("undefined") => Ok(Syntax::Undefined),
            Token::Name("datum") => Ok(Syntax::Datum),
            Token::Name(name) => Ok(constant(name).map_or_else(|| Syntax::Variable(name.into()), Syntax::Literal)),
            Token::Symbol("[") => self.separated("]", Self::expression).map(Syntax::List),
            Token::Symbol("{") => {
                let (keys, values) = self.separated("}", Self::member)?.into_iter().unzip();
                Ok(Syntax::Object(keys, values))
            }
            _ => self.expression().and_then(|inner| self.expect(")").map(|()| inner)),
        }
    }

    fn regex(&mut self) -> Result<Syntax> {
        let (pattern, flags) = self.lexer.regex()?;
        self.advance()?;
        Ok(Syntax::Call("regexp".into(), vec![Syntax::Literal(pattern.into()), Syntax::Literal(flags.into())]))
    }

    fn call(&mut self, name: &str) -> Result<Syntax> {
        self.advance()?;
        let arguments = self.separated(")", Self::expression)?;
        if name != "if" {
            return Ok(Syntax::Call(name.into(), arguments));
        }
        arguments.try_into().map(Syntax::Conditional).map_err(|_| self.lexer.error("if() takes three arguments"))
    }

    fn member(&mut self) -> Result<(Arc<str>, Syntax)> {
        let key = match &self.token {
            Token::Name(name) => Arc::from(*name),
            Token::Text(text) => text.as_str().into(),
            Token::Number(number) => Value::from(*number).to_text(),
            _ => return Err(self.unexpected("a key")),
        };
        self.advance()?;
        self.expect(":")?;
        Ok((key, self.expression()?))
    }

    fn separated<T>(&mut self, closing: &'static str, item: fn(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        let mut items = Vec::new();
        while !self.skip(closing)? {
            items.push(item(self)?);
            if self.token != Token::Symbol(closing) && !self.skip(",")? {
                return Err(self.unexpected(&format!("\",\" or \"{closing}\"")));
            }
        }
        Ok(items)
    }
}

fn constant(name: &str) -> Option<Value> {
    use std::f64::consts;
    Some(match name {
        "null" => Value::Null,
        "true" | "false" => (name == "true").into(),
        "NaN" => f64::NAN.into(),
        "Infinity" => f64::INFINITY.into(),
        "E" => consts::E.into(),
        "LN2" => consts::LN_2.into(),
        "LN10" => consts::LN_10.into(),
        "LOG2E" => consts::LOG2_E.into(),
        "LOG10E" => consts::LOG10_E.into(),
        "PI" => consts::PI.into(),
        "SQRT1_2" => consts::FRAC_1_SQRT_2.into(),
        "SQRT2" => consts::SQRT_2.into(),
        "MAX_VALUE" => f64::MAX.into(),
        "MIN_VALUE" => 0f64.next_up().into(),
        _ => return None,
    })
}
