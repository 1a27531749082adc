//! Serde over the document tree. It logs each bad key or value with its line and goes on.

use super::{Node, Numbers, Value, check_range};
use crate::error::{Log, suggest};
use schemars::JsonSchema;
use serde::de::{self, DeserializeOwned, DeserializeSeed, IntoDeserializer, Visitor};
use serde::{Deserialize, Deserializer, forward_to_deserialize_any};
use std::cell::RefCell;
use std::fmt;

/// `None` if anything was logged as an error.
pub fn decode<T: DeserializeOwned>(node: &Node, name: &str, log: &mut Log) -> Option<T> {
    let shared = RefCell::new(std::mem::take(log));
    let reader = Reader { node, key: name, log: &shared };
    let result = T::deserialize(reader).map_err(|fault| reader.report(fault));
    *log = shared.into_inner();
    result.ok().filter(|_| !log.has_errors())
}

/// The rows of a `[[table]]`. One that is wrong does not hide the errors of the next.
#[derive(Clone, Debug, JsonSchema)]
#[serde(transparent)]
pub struct Table<T>(pub Vec<T>);

impl<T> Default for Table<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<T> Table<T> {
    /// Each row with the node that it was read from.
    pub fn with<'a>(
        &'a self,
        parent: &'a Node,
        key: &str,
    ) -> impl Iterator<Item = (&'a T, &'a Node)> + use<'a, T> {
        self.0.iter().zip(parent.rows(key))
    }
}

impl<'de, T: Deserialize<'de>> Deserialize<'de> for Table<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_seq(Table::default())
    }
}

impl<'de, T: Deserialize<'de>> Visitor<'de> for Table<T> {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("rows")
    }

    fn visit_seq<A: de::SeqAccess<'de>>(mut self, mut rows: A) -> Result<Self, A::Error> {
        // `Items` has logged a failed row and moved past it.
        while let Some(row) = rows.next_element().transpose() {
            self.0.extend(row.ok());
        }
        Ok(self)
    }
}

#[derive(Debug)]
enum Fault {
    Logged,
    Missing(&'static str),
    Other(String, String),
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self:?}")
    }
}

impl std::error::Error for Fault {}

impl de::Error for Fault {
    fn custom<T: fmt::Display>(cause: T) -> Self {
        Self::Other(cause.to_string(), "see the study file reference".into())
    }

    fn unknown_variant(typed: &str, known: &'static [&'static str]) -> Self {
        Self::Other(format!("cannot be `{typed}`"), suggest(typed, known.iter().copied()))
    }

    fn invalid_length(count: usize, wanted: &dyn de::Expected) -> Self {
        Self::Other(format!("has {count} values"), format!("write {wanted}"))
    }

    fn missing_field(key: &'static str) -> Self {
        Self::Missing(key)
    }
}

#[derive(Clone, Copy)]
struct Reader<'a> {
    node: &'a Node,
    key: &'a str,
    log: &'a RefCell<Log>,
}

impl Reader<'_> {
    fn report(self, fault: Fault) -> Fault {
        let (cause, remedy) = match fault {
            Fault::Logged => return fault,
            Fault::Missing(key) => {
                (format!("this {} has no `{key}`", self.key), format!("add `{key}`"))
            }
            Fault::Other(cause, remedy) => (format!("`{}` {cause}", self.key), remedy),
        };
        self.log.borrow_mut().error(self.node.origin.says(cause, remedy));
        Fault::Logged
    }

    fn must_be(what: &str, example: &str) -> Fault {
        Fault::Other(format!("must be {what}"), format!("write it {example}"))
    }

    /// The number in range. After an error it gives a stand-in, so that the row is read on.
    fn number(self) -> f64 {
        let (origin, key) = (&self.node.origin, self.key);
        let read = match &self.node.value {
            Value::Number(number) => Ok(*number),
            Value::Cell(text, numbers) => numbers.read(key, text),
            Value::Text(text) if text.contains([':', '+']) => Numbers::PLAIN.read(key, text),
            _ => {
                Err((format!("`{key}` must be a number"), "write it without quotes or unit".into()))
            }
        };
        let mut log = self.log.borrow_mut();
        let number = log.keep(read.map_err(|(cause, remedy)| origin.says(cause, remedy)));
        number.filter(|number| check_range(key, *number, origin, &mut log)).unwrap_or(1.0)
    }
}

impl<'de> Deserializer<'de> for Reader<'_> {
    type Error = Fault;

    forward_to_deserialize_any! {
        i8 i16 i32 i64 u8 u16 u64 f32 char bytes byte_buf unit unit_struct newtype_struct
        tuple_struct identifier ignored_any
    }

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        visitor.visit_unit()
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        visitor.visit_some(self)
    }

    fn deserialize_f64<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        visitor.visit_f64(self.number())
    }

    fn deserialize_u32<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        let number = self.number();
        if f64::from(number as u32) != number {
            self.report(Self::must_be("a whole number", "as 1, 2, 3 and so on"));
        }
        visitor.visit_u32(number as u32)
    }

    fn deserialize_bool<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        let flag = match &self.node.value {
            Value::Bool(flag) => Some(*flag),
            Value::Cell(text, _) => match text.to_lowercase().as_str() {
                "true" | "yes" | "y" | "1" | "wahr" | "prawda" | "vrai" => Some(true),
                "false" | "no" | "n" | "0" | "falsch" | "fałsz" | "faux" => Some(false),
                _ => None,
            },
            _ => None,
        };
        visitor.visit_bool(flag.ok_or_else(|| Self::must_be("true or false", "without quotes"))?)
    }

    fn deserialize_str<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        self.deserialize_string(visitor)
    }

    fn deserialize_string<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        visitor.visit_string(self.node.name().ok_or_else(|| Self::must_be("text", "in quotes"))?)
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &str,
        _: &[&str],
        visitor: V,
    ) -> Result<V::Value, Fault> {
        let word = self.node.name().ok_or_else(|| Self::must_be("a word", "in quotes"))?;
        visitor.visit_enum(word.to_lowercase().into_deserializer())
    }

    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        let Value::Cell(text, numbers) = &self.node.value else {
            return visitor.visit_seq(Items { list: self, rest: self.node.items().iter() });
        };
        let cell = |part: &str| Value::Cell(part.trim().into(), *numbers);
        let origin = &self.node.origin;
        let parts: Vec<_> = text
            .split('|')
            .map(|part| Node { origin: origin.clone(), value: cell(part) })
            .collect();
        visitor.visit_seq(Items { list: self, rest: parts.iter() })
    }

    fn deserialize_tuple<V: Visitor<'de>>(
        self,
        count: usize,
        visitor: V,
    ) -> Result<V::Value, Fault> {
        if self.node.items().len() != count {
            return Err(Self::must_be(
                &format!("made of lists of {count} numbers"),
                "as [[0, 90], [40, 60]]",
            ));
        }
        self.deserialize_seq(visitor)
    }

    fn deserialize_map<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        self.deserialize_struct("", &[], visitor)
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _: &str,
        keys: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Fault> {
        let Value::Table(entries) = &self.node.value else {
            return Err(Self::must_be(
                "a table of keys",
                &format!("under [{0}] or [[{0}]], as the reference shows", self.key),
            ));
        };
        let (known, unknown): (Vec<_>, Vec<_>) =
            entries.iter().partition(|entry| keys.is_empty() || keys.contains(&entry.0.as_str()));
        for (key, node) in unknown {
            let cause = format!("unknown key `{key}` in this {}", self.key);
            let unit = if key.contains('_') {
                " (a key names its unit, so check the value too)"
            } else {
                ""
            };
            self.log
                .borrow_mut()
                .error(node.origin.says(cause, suggest(key, keys.iter().copied()) + unit));
        }
        visitor.visit_map(Entries { rest: known.into_iter(), current: self })
    }
}

struct Items<'a> {
    list: Reader<'a>,
    rest: std::slice::Iter<'a, Node>,
}

impl<'de> de::SeqAccess<'de> for Items<'_> {
    type Error = Fault;

    fn next_element_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, Fault> {
        let reader = self
            .rest
            .next()
            .filter(|_| !self.list.log.borrow().is_full())
            .map(|node| Reader { node, ..self.list });
        reader
            .map(|reader| seed.deserialize(reader).map_err(|fault| reader.report(fault)))
            .transpose()
    }
}

struct Entries<'a> {
    rest: std::vec::IntoIter<&'a (String, Node)>,
    current: Reader<'a>,
}

impl<'de> de::MapAccess<'de> for Entries<'_> {
    type Error = Fault;

    fn next_key_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, Fault> {
        let Some((key, node)) = self.rest.next() else { return Ok(None) };
        self.current = Reader { node, key, log: self.current.log };
        seed.deserialize(key.as_str().into_deserializer()).map(Some)
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value, Fault> {
        seed.deserialize(self.current).map_err(|fault| self.current.report(fault))
    }
}
