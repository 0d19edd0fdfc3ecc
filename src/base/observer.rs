//! The caller's side of a computation.

use super::limits::Resource;
use super::setting::Setting;

/// Receives what a computation has to say besides its result, and can stop it. Every method has a
/// default.
pub trait Observer: Sync {
    /// A pass begins.
    fn pass_started(&self, _pass: &'static str) {}

    /// The running pass has built or used `amount` of `resource` so far.
    fn progress(&self, _pass: &'static str, _resource: Resource, _amount: u64) {}

    /// Something that the user should know, such as the reading taken of an ambiguous file.
    fn note(&self, _message: &str) {}

    /// Something that is probably not what the user wanted, such as losing the empty word.
    fn warning(&self, _message: &str) {}

    /// The bytes that the process has allocated, if the caller counts them.
    fn memory_in_use(&self) -> usize {
        0
    }

    /// Whether to give up. Long work asks many times a second, and on a yes it ends with
    /// [`Error::Cancelled`](crate::Error::Cancelled). Keep saying yes until the call has returned.
    fn is_cancelled(&self) -> bool {
        false
    }

    /// What messages call a setting. The command answers with its flag, such as `--start`.
    fn name_of(&self, setting: Setting) -> String {
        setting.to_string()
    }
}

/// The observer of a caller who has none.
pub struct Silent;

impl Observer for Silent {}
