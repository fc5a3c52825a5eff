//! The `with_…` methods of the options.

/// Inside an `impl`, turns each `with_seed(seed: u64)` into a method that sets that field.
macro_rules! builders {
    ($($method:ident($field:ident: $type:ty),)*) => {$(
        #[doc = concat!("These options, with this [`", stringify!($field), "`](Self::", stringify!($field), ").")]
        #[must_use]
        pub fn $method(mut self, $field: $type) -> Self {
            self.$field = $field.into();
            self
        }
    )*};
}

pub(crate) use builders;
