//! Serde over the document tree. It logs each bad key or value with its line and goes on.

use super::document::{Node, Value};
use super::fault::Fault;

use super::ranges::check_range;
use crate::error::{Log, suggest};
use serde::de::{self, DeserializeOwned, DeserializeSeed, IntoDeserializer, Visitor};
use serde::{Deserializer, forward_to_deserialize_any};
use std::cell::RefCell;
use std::{mem, slice, vec};

/// Takes the place of a number that was refused, so that the rest of its row is read.
/// It is whole, so that a count draws no second error.
const STAND_IN: f64 = 1.0;

/// `None` if anything was logged as an error. Messages call the node by `name`.
pub fn decode<T: DeserializeOwned>(node: &Node, name: &str, log: &mut Log) -> Option<T> {
    let shared_log = RefCell::new(mem::take(log));
    let reader = Reader { node, key: name, log: &shared_log };
    let decoded = T::deserialize(reader).map_err(|fault| reader.report(fault));

    *log = shared_log.into_inner();
    if log.has_errors() { None } else { decoded.ok() }
}

/// One node, and the key that it stands under.
#[derive(Clone, Copy)]
struct Reader<'a> {
    node: &'a Node,
    key: &'a str,
    log: &'a RefCell<Log>,
}

impl Reader<'_> {
    /// Logs a fault at this node's line, unless a node within it has done so.
    fn report(self, fault: Fault) -> Fault {
        if let Some(complaint) = fault.complaint(self.key) {
            self.log.borrow_mut().error(self.node.origin.complains(complaint));
        }
        Fault::Logged
    }

    /// Reads this node as the type that `seed` asks for, and logs a fault.
    fn read<'de, S: DeserializeSeed<'de>>(self, seed: S) -> Result<S::Value, Fault> {
        seed.deserialize(self).map_err(|fault| self.report(fault))
    }

    /// The number if it is in range, and after an error the stand-in.
    fn number(self) -> f64 {
        let origin = &self.node.origin;
        let mut log = self.log.borrow_mut();
        let written = self.node.number(self.key).map_err(|complaint| origin.complains(complaint));
        match log.keep(written) {
            Some(number) if check_range(self.key, number, origin, &mut log) => number,
            _ => STAND_IN,
        }
    }

    /// Logs a key of this table that is none of `known`.
    fn report_unknown(self, key: &str, node: &Node, known: &[&str]) {
        let cause = format!("unknown key `{key}` in this {}", self.key);
        let mut remedy = suggest(key, known.iter().copied());
        if key.contains('_') {
            remedy += " (a key names its unit, so check the value too)";
        }
        self.log.borrow_mut().error(node.origin.says(cause, remedy));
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
        let whole = number as u32;
        if f64::from(whole) != number {
            self.report(Fault::must_be("a whole number", "as 1, 2, 3 and so on"));
        }
        visitor.visit_u32(whole)
    }

    fn deserialize_bool<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        let flag = self.node.flag();
        if flag.is_none() {
            self.report(Fault::must_be("true or false", "without quotes"));
        }
        visitor.visit_bool(flag.unwrap_or_default())
    }

    fn deserialize_str<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        self.deserialize_string(visitor)
    }

    fn deserialize_string<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        let text = self.node.name().ok_or_else(|| Fault::must_be("text", "in quotes"))?;
        visitor.visit_string(text)
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &str,
        words: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Fault> {
        let word = self.node.name().ok_or_else(|| Fault::must_be("a word", "in quotes"))?;
        let mut word = word.to_lowercase();
        // After an error the first stands in, so that the rest of the row is read.
        if !words.contains(&word.as_str())
            && let Some(first) = words.first()
        {
            self.report(de::Error::unknown_variant(&word, words));
            word = first.to_string();
        }
        visitor.visit_enum(word.into_deserializer())
    }

    /// In a cell, a list is written `up|down`.
    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        let Value::Cell(text) = &self.node.value else {
            return visitor.visit_seq(Items { list: self, rest: self.node.items().iter() });
        };

        let item = |part: &str| Node {
            origin: self.node.origin.clone(),
            value: Value::Cell(part.trim().into()),
        };
        let items: Vec<Node> = text.split('|').map(item).collect();
        visitor.visit_seq(Items { list: self, rest: items.iter() })
    }

    /// The only tuples of a study are the points of a curve.
    fn deserialize_tuple<V: Visitor<'de>>(
        self,
        count: usize,
        visitor: V,
    ) -> Result<V::Value, Fault> {
        if self.node.items().len() != count {
            let what = format!("made of lists of {count} numbers");
            return Err(Fault::must_be(&what, "as [[0, 90], [40, 60]]"));
        }
        self.deserialize_seq(visitor)
    }

    fn deserialize_map<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        self.deserialize_struct("", &[], visitor)
    }

    /// With no `keys`, any key is taken.
    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _: &str,
        keys: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Fault> {
        let Value::Table(entries) = &self.node.value else {
            let how = format!("under [{0}] or [[{0}]], as the reference shows", self.key);
            return Err(Fault::must_be("a table of keys", &how));
        };

        let mut known = Vec::new();
        for entry @ (key, node) in entries {
            if keys.is_empty() || keys.contains(&key.as_str()) {
                known.push(entry);
            } else {
                self.report_unknown(key, node, keys);
            }
        }
        visitor.visit_map(Entries { rest: known.into_iter(), current: self })
    }
}

/// The items of a list that are still to be read. They end early once the log is full.
struct Items<'a> {
    list: Reader<'a>,
    rest: slice::Iter<'a, Node>,
}

impl<'de> de::SeqAccess<'de> for Items<'_> {
    type Error = Fault;

    fn next_element_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, Fault> {
        let Some(node) = self.rest.next() else { return Ok(None) };
        if self.list.log.borrow().is_full() {
            return Ok(None);
        }
        Reader { node, ..self.list }.read(seed).map(Some)
    }
}

/// The known keys of a table that are still to be read.
struct Entries<'a> {
    rest: vec::IntoIter<&'a (String, Node)>,
    /// The value of the key that was given last.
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
        self.current.read(seed)
    }
}
