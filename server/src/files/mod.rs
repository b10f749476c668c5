//! Bytes in and out. The rest of the program sees only `String`s, with their line ends untouched.

mod beside;
mod decode;
mod encoding;
mod find;
mod guess;
mod output;
mod paths;
mod read;
mod write;

pub use beside::{beside, read_named, resolved};
pub use encoding::Encoding;
pub use find::has_grammar_extension;
pub use output::{Output, print, print_content, print_painted, print_with, remark};
pub use paths::{absolute, relative_to};
pub use read::{ReadError, is_stdin, read, read_as};
pub use write::WriteError;

/// A decoded file. `read` makes one, and `replace` writes its successor.
#[derive(Clone, Debug)]
pub struct TextFile {
    /// Without the byte-order mark.
    pub text: String,
    pub encoding: Encoding,
    /// What had to be guessed, for the user: a clause to follow the file's name.
    pub remark: Option<String>,
}
