//! Arithmetic on columns, as in `seconds / (vertices * log(vertices))`.

use crate::number::Unit;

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

    /// The unit of a column, which survives division by counts: `seconds / pivots` is a time.
    pub fn unit(&self) -> Unit {
        let counts =
            |columns: Vec<&str>| !columns.is_empty() && columns.iter().all(|name| Unit::of(name) == Unit::Plain);
        match self {
            Self::Column(name) => Unit::of(name),
            Self::Binary('/', left, right) if counts(right.columns()) => left.unit(),
            _ => Unit::Plain,
        }
    }

    /// The value, given each column's. NaN stands for a missing number.
    pub fn evaluate(&self, column: &impl Fn(&str) -> f64) -> f64 {
        match self {
            Self::Number(number) => *number,
            Self::Column(name) => column(name),
            Self::Call((_, function), argument) => function(argument.evaluate(column)),
            Self::Binary(operator, left, right) => {
                let (left, right) = (left.evaluate(column), right.evaluate(column));
                match operator {
                    '+' => left + right,
                    '-' => left - right,
                    '*' => left * right,
                    '/' => left / right,
                    _ => left.powf(right),
                }
            }
        }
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
            word.parse().map(Formula::Number).map_err(|_| format!("{word} is not a number"))
        } else if self.take(&['(']).is_some() {
            let function = FUNCTIONS.into_iter().find(|(name, _)| *name == word);
            let function = function.ok_or_else(|| format!("the functions are log, ln and sqrt, not {word}"))?;
            Ok(Formula::Call(function, Box::new(self.bracketed()?)))
        } else {
            Ok(Formula::Column(word.to_owned()))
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
    use super::Formula;

    #[test]
    fn operators_bind_as_in_arithmetic() {
        let value = |text| Formula::parse(text).unwrap().evaluate(&|name| if name == "n" { 16.0 } else { 2.0 });
        assert_eq!(value("n / g / g"), 4.0);
        assert_eq!(value("n / (g * log(n))"), 2.0);
        assert_eq!(value("1 + 3 * g ^ 3 ^ 2 - sqrt(n)"), 1533.0);
        assert_eq!(value("n/1e1"), 1.6);
    }

    #[test]
    fn a_malformed_formula_is_refused_with_the_place() {
        let error = |text: &str| Formula::parse(text).unwrap_err();
        assert!(error("n /").contains("a column or a number at the end"));
        assert!(error("n g").contains("before \"g\""));
        assert!(error("(n").contains("closing bracket"));
        assert!(error("exp(n)").contains("not exp"));
        assert!(error(&"(".repeat(100_000)).contains("at most 200"));
    }
}
