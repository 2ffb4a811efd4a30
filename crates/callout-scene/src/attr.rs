//! One property of many items.

/// A column of a node with many items, stored as compactly as its values allow.
#[derive(Clone, Debug, PartialEq)]
pub enum Attr<T> {
    /// One value for all items.
    Uniform(T),
    /// A value for each item.
    Each(Vec<T>),
    /// A few values, and for each item the index of its own.
    Indexed { values: Vec<T>, index: Vec<u32> },
}

impl<T> Attr<T> {
    pub fn get(&self, item: usize) -> &T {
        match self {
            Self::Uniform(value) => value,
            Self::Each(values) => &values[item],
            Self::Indexed { values, index } => &values[index[item] as usize],
        }
    }

    /// The stored values: every item has one of these.
    pub fn values(&self) -> &[T] {
        match self {
            Self::Uniform(value) => std::slice::from_ref(value),
            Self::Each(values) | Self::Indexed { values, .. } => values,
        }
    }

    /// Converts each stored value, keeping the storage compact.
    pub fn map<U>(self, mut convert: impl FnMut(T) -> U) -> Attr<U> {
        match self {
            Self::Uniform(value) => Attr::Uniform(convert(value)),
            Self::Each(values) => Attr::Each(values.into_iter().map(convert).collect()),
            Self::Indexed { values, index } => {
                Attr::Indexed { values: values.into_iter().map(convert).collect(), index }
            }
        }
    }
}

impl<T: Default> Default for Attr<T> {
    fn default() -> Self {
        Self::Uniform(T::default())
    }
}
