//! Reads typed values out of JSON, so that every fault has a path and every unread key a warning.

use std::cell::RefCell;

use serde_json::{Map, Value};

use crate::{Color, Diagnostic, Job, JsonPath, Read, Result, diagnostic::did_you_mean};

/// The keys under which a view holds a list of views. Under `spec` it holds a single one.
pub const VIEW_LISTS: [&str; 4] = ["layer", "concat", "hconcat", "vconcat"];

const FEW_KEYS: usize = 12;

/// A JSON value with its place in the spec.
#[derive(Clone)]
pub struct Node<'a> {
    pub value: &'a Value,
    pub path: JsonPath,
    pub job: &'a Job,
}

impl<'a> Node<'a> {
    pub fn root(value: &'a Value, job: &'a Job) -> Self {
        Self { value, path: JsonPath::root(), job }
    }

    pub fn error(&self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::spec(message).at(&self.path)
    }

    /// The error for a value of the wrong kind: `expected("a number")`.
    pub fn expected(&self, what: &str) -> Diagnostic {
        let found = match self.value {
            Value::Array(_) => "a list".into(),
            Value::Object(_) => "an object".into(),
            Value::String(text) if text.len() > 60 => "a string".into(),
            scalar => scalar.to_string(),
        };
        self.error(format!("expected {what}, found {found}"))
    }

    pub fn is_null(&self) -> bool {
        self.value.is_null()
    }

    /// The value under `key`, if this is an object that has it.
    pub fn child(&self, key: &str) -> Option<Node<'a>> {
        self.value.get(key).map(|value| Node { value, path: self.path.key(key), job: self.job })
    }

    /// The views directly within this one.
    pub fn inner_views(&self) -> impl Iterator<Item = Node<'a>> {
        let lists = VIEW_LISTS.map(|key| self.child(key)?.items().ok());
        lists.into_iter().flatten().flatten().chain(self.child("spec"))
    }

    pub fn str(&self) -> Result<&'a str> {
        self.value.as_str().ok_or_else(|| self.expected("a string"))
    }

    pub fn string(&self) -> Result<String> {
        self.str().map(str::to_owned)
    }

    pub fn number(&self) -> Result<f64> {
        self.value.as_f64().ok_or_else(|| self.expected("a number"))
    }

    pub fn number_above(&self, least: f64) -> Result<f64> {
        Some(self.number()?)
            .filter(|number| *number > least)
            .ok_or_else(|| self.expected(&format!("a number above {least}")))
    }

    /// A whole number that is not negative.
    pub fn count(&self) -> Result<usize> {
        let whole = self.value.as_f64().filter(|number| *number >= 0.0 && number.fract() == 0.0);
        whole.map(|number| number as usize).ok_or_else(|| self.expected("a whole number, 0 or more"))
    }

    pub fn bool(&self) -> Result<bool> {
        self.value.as_bool().ok_or_else(|| self.expected("true or false"))
    }

    pub fn color(&self) -> Result<Color> {
        Color::parse(self.str()?).ok_or_else(|| self.expected("a CSS color"))
    }

    /// A CSS font weight, from 100 to 900.
    pub fn font_weight(&self) -> Result<u16> {
        match f64::read(self) {
            Ok(number) => Ok(number.clamp(100.0, 900.0) as u16),
            Err(_) => self.choice("font weight", &[("normal", 400), ("bold", 700), ("lighter", 100), ("bolder", 700)]),
        }
    }

    /// Whether a sort order is `descending`, rather than `ascending`.
    pub fn is_descending(&self) -> Result<bool> {
        self.choice("sort order", &[("ascending", false), ("descending", true)])
    }

    /// The meaning of a string that must be one of `choices`; `what` names it in the error.
    pub fn choice<T: Clone>(&self, what: &str, choices: &[(&str, T)]) -> Result<T> {
        let name = self.str()?;
        let names = || choices.iter().map(|(name, _)| *name);
        choices.iter().find(|(known, _)| *known == name).map(|(_, meaning)| meaning.clone()).ok_or_else(|| {
            let all = names().collect::<Vec<_>>().join(", ");
            self.error(format!("unknown {what} \"{name}\""))
                .with_help(format!("use one of {all}"))
                .suggest(name, names())
        })
    }

    pub fn items(&self) -> Result<Vec<Node<'a>>> {
        let items = self.value.as_array().ok_or_else(|| self.expected("a list"))?;
        Ok(items.iter().enumerate().map(|(i, value)| Node { value, path: self.path.index(i), job: self.job }).collect())
    }

    /// Reads each item of a list.
    pub fn list<T>(&self, read: impl FnMut(&Node<'a>) -> Result<T>) -> Result<Vec<T>> {
        self.items()?.iter().map(read).collect()
    }

    /// Reads each item of a list, or anything else as a list of one.
    pub fn one_or_many<T>(&self, mut read: impl FnMut(&Node<'a>) -> Result<T>) -> Result<Vec<T>> {
        if self.value.is_array() { self.list(read) } else { Ok(vec![read(self)?]) }
    }

    /// The members of an object whose keys are the user's own names.
    pub fn entries(&self) -> Result<Vec<(&'a str, Node<'a>)>> {
        let map = self.value.as_object().ok_or_else(|| self.expected("an object"))?;
        Ok(map
            .iter()
            .map(|(key, value)| (key.as_str(), Node { value, path: self.path.key(key), job: self.job }))
            .collect())
    }

    /// Reads an object, then warns of each key that `read` did not ask for, with the nearest one that it did.
    pub fn object<T>(&self, read: impl FnOnce(&Object<'a>) -> Result<T>) -> Result<T> {
        let map = self.value.as_object().ok_or_else(|| self.expected("an object"))?;
        let object = Object { node: self.clone(), map, asked: Vec::with_capacity(32).into() };
        let result = read(&object)?;
        let asked = object.asked.into_inner();
        for key in map.keys().filter(|key| !asked.contains(&key.as_str())) {
            let warning = Diagnostic::spec(format!("unknown property \"{key}\"")).at(&self.path.key(key));
            self.job.warn(warning.suggest(key, asked.iter().copied()));
        }
        Ok(result)
    }
}

/// A JSON object that remembers which keys were asked for.
pub struct Object<'a> {
    pub node: Node<'a>,
    map: &'a Map<String, Value>,
    asked: RefCell<Vec<&'static str>>,
}

impl<'a> Object<'a> {
    /// The value under `key`, a JSON null included.
    pub fn get(&self, key: &'static str) -> Option<Node<'a>> {
        self.asked.borrow_mut().push(key);
        // Most objects have a few of the dozens of keys that are asked for, and comparing is quicker than hashing.
        let is_absent = self.map.len() <= FEW_KEYS && self.map.keys().all(|own| own != key);
        if is_absent { None } else { self.node.child(key) }
    }

    /// Whether `key` is there. This does not count as asking for it.
    pub fn has(&self, key: &str) -> bool {
        self.map.contains_key(key)
    }

    /// Reads `key` as its type says: an `Option` may be left out.
    pub fn member<T: Read>(&self, key: &'static str) -> Result<T> {
        T::member(self, key)
    }

    /// Reads `key` if it is there and not null: `object.optional("size", Node::number)`.
    pub fn optional<T>(&self, key: &'static str, read: impl FnOnce(&Node<'a>) -> Result<T>) -> Result<Option<T>> {
        self.get(key).filter(|node| !node.is_null()).map(|node| read(&node)).transpose()
    }

    pub fn required<T>(&self, key: &'static str, read: impl FnOnce(&Node<'a>) -> Result<T>) -> Result<T> {
        match self.get(key) {
            Some(node) => read(&node),
            None => {
                let error = self.node.error(format!("\"{key}\" is missing"));
                // Any single letter is near any other.
                let others = self
                    .map
                    .keys()
                    .map(String::as_str)
                    .filter(|other| key.len() > 1 || other.eq_ignore_ascii_case(key));
                Err(match did_you_mean(key, others) {
                    Some(near) => error.with_help(format!("is \"{near}\" meant to be \"{key}\"?")),
                    None => error,
                })
            }
        }
    }

    /// Takes `keys` as known without reading them: they have no effect on a static picture, or are read elsewhere.
    pub fn accept(&self, keys: &[&'static str]) {
        self.asked.borrow_mut().extend(keys);
    }

    /// Refuses any of `keys` by name: they would change the picture, and callout does not draw them.
    pub fn refuse(&self, keys: &[&'static str]) -> Result<()> {
        match keys.iter().find_map(|key| Some((key, self.get(key).filter(|node| !node.is_null())?))) {
            Some((key, node)) => Err(Diagnostic::unsupported(format!("\"{key}\"")).at(&node.path)),
            None => Ok(()),
        }
    }
}
