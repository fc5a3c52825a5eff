//! Arithmetic on columns, as in `seconds / (vertices * log(vertices))`.

use crate::number::Unit;
use crate::statistics::Bounded;

/// No formula is longer, which bounds the depth of every recursion here.
const MAX_LENGTH: usize = 200;

type Function = (&'static str, fn(f64) -> f64);

const FUNCTIONS: [Function; 3] = [("log", f64::log2), ("ln", f64::ln), ("sqrt", f64::sqrt)];

/// A parsed formula.
#[derive(Clone, Debug)]
pub(crate) enum Formula {
    Number(f64),
    Column(String),
    Call(Function, Box<Formula>),
    /// An operator, where `<` stands for `min` and `>` for `max`.
    Binary(char, Box<Formula>, Box<Formula>),
}

impl Formula {
    /// Reads `text`, or says what is wrong with it.
    pub fn parse(text: &str) -> Result<Self, String> {
        if text.len() > MAX_LENGTH {
            return Err(format!("a formula has at most {MAX_LENGTH} characters"));
        }
        let mut parser = Parser { rest: text };
        let formula = parser.sum().and_then(|formula| match parser.rest.trim() {
            "" => Ok(formula),
            _ => Err(parser.expected("one of + - * / ^")),
        });
        formula.map_err(|cause| format!("cannot read \"{text}\": {cause}"))
    }

    /// The columns that the formula reads.
    pub fn columns(&self) -> Vec<&str> {
        match self {
            Self::Number(_) => Vec::new(),
            Self::Column(name) => vec![name],
            Self::Call(_, argument) => argument.columns(),
            Self::Binary(_, left, right) => [left.columns(), right.columns()].concat(),
        }
    }

    /// The unit, given each column's. It survives division by counts: `seconds / pivots` is a time.
    pub fn unit(&self, column: &impl Fn(&str) -> Unit) -> Unit {
        let counts = |columns: Vec<&str>| !columns.is_empty() && columns.iter().all(|name| column(name) == Unit::Plain);
        match self {
            Self::Column(name) => column(name),
            Self::Binary('/', left, right) if counts(right.columns()) => left.unit(column),
            _ => Unit::Plain,
        }
    }

    /// What is known of the value, given what is known of each column's.
    pub fn evaluate(&self, column: &impl Fn(&str) -> Bounded) -> Bounded {
        match self {
            Self::Number(number) => Bounded::exact(*number),
            Self::Column(name) => column(name),
            Self::Call((_, function), argument) => {
                argument.evaluate(column).combine(Bounded::exact(0.0), |argument, _| function(argument))
            }
            Self::Binary(operator, left, right) => {
                let (left, right) = (left.evaluate(column), right.evaluate(column));
                let spans_zero = |bounded: Bounded| bounded.low < 0.0 && bounded.high >= 0.0;
                match operator {
                    '+' => left.combine(right, |a, b| a + b),
                    '-' => left.combine(right, |a, b| a - b),
                    '*' => left.combine(right, |a, b| a * b),
                    '<' => left.combine(right, f64::min),
                    '>' => left.combine(right, f64::max),
                    // These two are not monotone across zero.
                    '/' => left.combine(if spans_zero(right) { Bounded::UNKNOWN } else { right }, |a, b| a / b),
                    _ => if spans_zero(left) { Bounded::UNKNOWN } else { left }.combine(right, f64::powf),
                }
            }
        }
    }

    /// The value, where every column holds `number`.
    pub fn at(&self, number: f64) -> f64 {
        self.evaluate(&|_| Bounded::exact(number)).certain()
    }
}

struct Parser<'a> {
    rest: &'a str,
}

impl<'a> Parser<'a> {
    fn sum(&mut self) -> Result<Formula, String> {
        self.chain(&['+', '-'], |parser| parser.chain(&['*', '/'], Self::power))
    }

    fn chain(
        &mut self,
        operators: &[char],
        operand: impl Fn(&mut Self) -> Result<Formula, String>,
    ) -> Result<Formula, String> {
        let mut left = operand(self)?;
        while let Some(operator) = self.take(operators) {
            left = Formula::Binary(operator, Box::new(left), Box::new(operand(self)?));
        }
        Ok(left)
    }

    fn power(&mut self) -> Result<Formula, String> {
        if self.take(&['-']).is_some() {
            return Ok(Formula::Binary('-', Box::new(Formula::Number(0.0)), Box::new(self.power()?)));
        }
        let base = self.atom()?;
        if self.take(&['^']).is_none() {
            return Ok(base);
        }
        Ok(Formula::Binary('^', Box::new(base), Box::new(self.power()?)))
    }

    fn atom(&mut self) -> Result<Formula, String> {
        if self.take(&['(']).is_some() {
            return self.bracketed();
        }
        let word = self.word();
        if word.is_empty() {
            Err(self.expected("a column or a number"))
        } else if word.starts_with(|first: char| first.is_ascii_digit() || first == '.') {
            self.number(word)
        } else if self.take(&['(']).is_some() {
            self.call(word)
        } else {
            Ok(Formula::Column(word.to_owned()))
        }
    }

    /// The number that starts with `word`. The sign of an exponent ends a word, but not the number.
    fn number(&mut self, word: &str) -> Result<Formula, String> {
        let mut text = word.to_owned();
        if word.ends_with(['e', 'E']) {
            text.extend(self.take(&['+', '-']));
            text += self.word();
        }
        text.parse().map(Formula::Number).map_err(|_| format!("{text} is not a number"))
    }

    /// The rest of a call, after its opening bracket.
    fn call(&mut self, name: &str) -> Result<Formula, String> {
        if let Some(function) = FUNCTIONS.into_iter().find(|function| function.0 == name) {
            return Ok(Formula::Call(function, Box::new(self.bracketed()?)));
        }
        let operator = match name {
            "min" => '<',
            "max" => '>',
            _ => return Err(format!("the functions are log, ln, sqrt, min and max, not {name}")),
        };
        let mut formula = self.sum()?;
        self.take(&[',']).ok_or_else(|| self.expected("a comma"))?;
        loop {
            formula = Formula::Binary(operator, Box::new(formula), Box::new(self.sum()?));
            if self.take(&[',']).is_none() {
                return self.take(&[')']).map(|_| formula).ok_or_else(|| self.expected("a closing bracket"));
            }
        }
    }

    fn bracketed(&mut self) -> Result<Formula, String> {
        let inner = self.sum()?;
        self.take(&[')']).map(|_| inner).ok_or_else(|| self.expected("a closing bracket"))
    }

    fn word(&mut self) -> &'a str {
        let text = self.rest.trim_start();
        let end = text.find(|next: char| !(next.is_alphanumeric() || next == '_' || next == '.'));
        let (word, rest) = text.split_at(end.unwrap_or(text.len()));
        self.rest = rest;
        word
    }

    fn take(&mut self, symbols: &[char]) -> Option<char> {
        let text = self.rest.trim_start();
        self.rest = text.strip_prefix(symbols)?;
        text.chars().next()
    }

    fn expected(&self, what: &str) -> String {
        match self.rest.trim() {
            "" => format!("expected {what} at the end"),
            rest => format!("expected {what} before \"{rest}\""),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::{Bounded, Formula};

    #[test]
    fn operators_bind_as_in_arithmetic() {
        let column = |name: &str| Bounded::exact(if name == "n" { 16.0 } else { 2.0 });
        let value = |text| Formula::parse(text).unwrap().evaluate(&column).value;
        assert_eq!(value("n / g / g"), 4.0);
        assert_eq!(value("n / (g * log(n))"), 2.0);
        assert_eq!(value("1 + 3 * g ^ 3 ^ 2 - sqrt(n)"), 1533.0);
        assert_eq!(value("n/1e1"), 1.6);
        assert_eq!(
            ["1e-9", "2.5E+1 - n", "n^-1", "-g^2", "n * -g", "g^-g^-0"].map(value),
            [1e-9, 9.0, 0.0625, -4.0, -32.0, 0.5]
        );
        assert_eq!(["min(n, g)", "max(g, 1, n / 2) + 1"].map(value), [2.0, 9.0]);
    }

    #[test]
    fn a_bound_passes_through_a_formula() {
        let bounds = |text| {
            let found = Formula::parse(text).unwrap().evaluate(&|_| Bounded::above(4.0));
            [found.low, found.high]
        };
        assert_eq!(["log(t) / 2", "8 / t", "min(t, 3)"].map(bounds), [[1.0, f64::INFINITY], [0.0, 2.0], [3.0, 3.0]]);
        for text in ["t - t", "t / t", "1 / (t - 5)", "(t - 5)^2"] {
            assert_eq!(bounds(text), [f64::NEG_INFINITY, f64::INFINITY], "{text}");
        }
    }

    #[test]
    fn a_malformed_formula_is_refused_with_the_place() {
        let error = |text: &str| Formula::parse(text).unwrap_err();
        assert!(error("n /").contains("a column or a number at the end"));
        assert!(error("n g").contains("before \"g\""));
        assert!(error("(n").contains("closing bracket"));
        assert!(error("min(n)").contains("a comma") && error("1e-").contains("1e- is not a number"));
        assert!(error("exp(n)").contains("not exp"));
        assert!(error(&"(".repeat(100_000)).contains("at most 200"));
    }
}
