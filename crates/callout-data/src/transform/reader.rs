//! Reads the properties that transforms share, and notes where each field is named.

use std::{cell::RefCell, ops::Deref};

use callout_base::{Document, JsonPath, Node, Object, Read, Result};

use crate::Field;

pub(super) struct Reader<'a> {
    object: &'a Object<'a>,
    pub document: &'a Document,
    inputs: RefCell<Vec<(Field, JsonPath)>>,
}

impl<'a> Deref for Reader<'a> {
    type Target = Object<'a>;

    fn deref(&self) -> &Self::Target {
        self.object
    }
}

impl<'a> Reader<'a> {
    pub fn new(object: &'a Object<'a>, document: &'a Document) -> Self {
        Self { object, document, inputs: RefCell::default() }
    }

    pub fn into_inputs(self) -> Vec<(Field, JsonPath)> {
        self.inputs.into_inner()
    }

    /// A field that the transform's table must have.
    pub fn input(&self, node: &Node) -> Result<Field> {
        let field = Field::read(node)?;
        self.inputs.borrow_mut().push((field.clone(), node.path.clone()));
        Ok(field)
    }

    pub fn field(&self, key: &'static str) -> Result<Field> {
        self.required(key, |node| self.input(node))
    }

    pub fn fields(&self, key: &'static str) -> Result<Vec<Field>> {
        Ok(self.optional(key, |node| node.one_or_many(|node| self.input(node)))?.unwrap_or_default())
    }

    /// Each field of `sort`, and whether it is descending.
    pub fn sort(&self) -> Result<Vec<(Field, bool)>> {
        let entry = |node: &Node| {
            node.object(|entry| {
                let order = entry.optional("order", Node::is_descending)?;
                Ok((entry.required("field", |node| self.input(node))?, order.unwrap_or(false)))
            })
        };
        Ok(self.optional("sort", |node| node.one_or_many(entry))?.unwrap_or_default())
    }

    /// The names in `as`, filled up from `usual`.
    pub fn names<const N: usize>(&self, usual: [&str; N]) -> Result<[String; N]> {
        let given = self.given_names()?;
        Ok(std::array::from_fn(|index| given.get(index).map_or(usual[index], String::as_str).to_owned()))
    }

    pub fn given_names(&self) -> Result<Vec<String>> {
        Ok(self.optional("as", |node| node.one_or_many(Node::string))?.unwrap_or_default())
    }

    /// The names of a start and an end. One name alone in `as` stands for both: `a` and `a_end`.
    pub fn span_names(&self) -> Result<[String; 2]> {
        self.required("as", |node| match &node.one_or_many(Node::string)?[..] {
            [start] => Ok([start.clone(), format!("{start}_end")]),
            [start, end] => Ok([start.clone(), end.clone()]),
            _ => Err(node.expected("one or two names")),
        })
    }

    pub fn flag(&self, key: &'static str) -> Result<bool> {
        Ok(self.optional(key, Node::bool)?.unwrap_or(false))
    }

    pub fn extent(&self) -> Result<Option<(f64, f64)>> {
        self.optional("extent", |node| match node.list(Node::number)?[..] {
            [start, stop] => Ok((start, stop)),
            _ => Err(node.error("an extent has two ends")),
        })
    }
}
