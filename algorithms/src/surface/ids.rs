//! Identifiers of vertices, darts, edges and faces, and arrays indexed by them.

use std::fmt;
use std::marker::PhantomData;
use std::ops::{Index, IndexMut};

/// A dense 32-bit identifier.
pub trait Id: Copy {
    /// The identifier at position `index`.
    fn new(index: usize) -> Self;
    /// Its position, counted from 0.
    fn index(self) -> usize;
}

macro_rules! id {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(u32);

        impl $name {
            /// Marks an empty slot in the library's own arrays. It never reaches a caller.
            pub(crate) const NONE: Self = Self(u32::MAX);

            /// The identifier at position `index`, which must fit in 32 bits.
            #[inline]
            pub const fn new(index: usize) -> Self {
                debug_assert!(index < u32::MAX as usize);
                Self(index as u32)
            }

            /// Its position, counted from 0.
            #[inline]
            pub const fn index(self) -> usize {
                self.0 as usize
            }

            /// `None` for [`Self::NONE`].
            #[inline]
            pub(crate) fn some(self) -> Option<Self> {
                (self != Self::NONE).then_some(self)
            }
        }

        impl Id for $name {
            #[inline]
            fn new(index: usize) -> Self {
                Self::new(index)
            }

            #[inline]
            fn index(self) -> usize {
                self.index()
            }
        }

        impl fmt::Display for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                self.0.fmt(f)
            }
        }
    };
}

id! {
    /// A vertex.
    Vertex
}
id! {
    /// One direction of an edge. Edge `e` has darts `2e` and `2e + 1`.
    Dart
}
id! {
    /// An undirected edge.
    Edge
}
id! {
    /// A face or a hole; equally, a vertex of the dual.
    Face
}

impl Dart {
    /// The same edge in the other direction.
    #[inline]
    pub const fn rev(self) -> Self {
        Self(self.0 ^ 1)
    }

    /// The edge that this dart runs along.
    #[inline]
    pub const fn edge(self) -> Edge {
        Edge(self.0 >> 1)
    }

    /// Whether this is the even dart of its edge.
    #[inline]
    pub const fn is_forward(self) -> bool {
        self.0 & 1 == 0
    }

    /// The dart of `edge` that is forward if and only if this one is.
    #[inline]
    pub const fn on(self, edge: Edge) -> Self {
        Self(edge.0 << 1 | self.0 & 1)
    }
}

impl Edge {
    /// The even dart of this edge.
    #[inline]
    pub const fn forward(self) -> Dart {
        Dart(self.0 << 1)
    }

    /// Both darts, the forward one first.
    #[inline]
    pub const fn darts(self) -> [Dart; 2] {
        [self.forward(), self.forward().rev()]
    }
}

/// The identifiers `0..count`.
#[inline]
pub(crate) fn ids<K: Id>(count: usize) -> impl ExactSizeIterator<Item = K> + DoubleEndedIterator + Clone {
    (0..count).map(K::new)
}

/// A flat array with one value for each identifier of a kind.
#[derive(Clone, PartialEq, Eq)]
pub struct IdMap<K, T>(Vec<T>, PhantomData<K>);

/// A value for each vertex.
pub type VertexMap<T> = IdMap<Vertex, T>;
/// A value for each dart.
pub type DartMap<T> = IdMap<Dart, T>;
/// A value for each edge.
pub type EdgeMap<T> = IdMap<Edge, T>;
/// A value for each face, holes included.
pub type FaceMap<T> = IdMap<Face, T>;

impl<K: Id, T> IdMap<K, T> {
    /// `count` copies of `value`.
    pub fn filled(count: usize, value: T) -> Self
    where
        T: Clone,
    {
        vec![value; count].into()
    }

    /// Appends a value and returns its identifier.
    #[inline]
    pub fn push(&mut self, value: T) -> K {
        self.0.push(value);
        K::new(self.0.len() - 1)
    }

    /// The number of values.
    #[inline]
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Whether there are no values.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The identifiers, in order.
    pub fn keys(&self) -> impl ExactSizeIterator<Item = K> + DoubleEndedIterator + Clone + use<K, T> {
        ids(self.len())
    }

    /// The values, in order.
    pub fn values(&self) -> std::slice::Iter<'_, T> {
        self.0.iter()
    }

    /// Identifiers with their values, in order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (K, &T)> + DoubleEndedIterator {
        self.keys().zip(&self.0)
    }

    /// The values as a slice.
    #[inline]
    pub fn as_slice(&self) -> &[T] {
        &self.0
    }

    /// The values as a mutable slice.
    #[inline]
    pub fn as_mut_slice(&mut self) -> &mut [T] {
        &mut self.0
    }
}

impl<K, T> Default for IdMap<K, T> {
    fn default() -> Self {
        Vec::new().into()
    }
}

impl<K, T: fmt::Debug> fmt::Debug for IdMap<K, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl<K, T> From<Vec<T>> for IdMap<K, T> {
    fn from(values: Vec<T>) -> Self {
        Self(values, PhantomData)
    }
}

impl<K, T> FromIterator<T> for IdMap<K, T> {
    fn from_iter<I: IntoIterator<Item = T>>(values: I) -> Self {
        Vec::from_iter(values).into()
    }
}

impl<K: Id, T> Index<K> for IdMap<K, T> {
    type Output = T;

    #[inline]
    fn index(&self, id: K) -> &T {
        &self.0[id.index()]
    }
}

impl<K: Id, T> IndexMut<K> for IdMap<K, T> {
    #[inline]
    fn index_mut(&mut self, id: K) -> &mut T {
        &mut self.0[id.index()]
    }
}
