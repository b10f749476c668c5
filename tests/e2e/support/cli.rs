//! Running the command line in a temporary folder.

use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::{fs, thread};

use serde_json::Value;
use tempfile::TempDir;

use super::BINARY;

/// Runs `cfg-lsp ARGS` in an empty folder.
pub fn run(args: &[&str]) -> Output {
    Sandbox::default().run(args)
}

/// Runs `cfg-lsp ARGS` in a folder whose file `g.cfg` holds `grammar`.
pub fn run_on(grammar: &str, args: &[&str]) -> Output {
    Sandbox::with("g.cfg", grammar).run(args)
}

/// A temporary working directory.
pub struct Sandbox(TempDir);

#[derive(Debug)]
pub struct Output {
    /// `None` if a signal ended the process.
    pub code: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Default for Sandbox {
    fn default() -> Self {
        Self(tempfile::tempdir().unwrap())
    }
}

impl Sandbox {
    pub fn with(name: &str, content: impl AsRef<[u8]>) -> Self {
        let sandbox = Self::default();
        sandbox.write(name, content);
        sandbox
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn uri(&self, name: &str) -> String {
        tower_lsp::lsp_types::Url::from_file_path(self.path(name))
            .unwrap()
            .into()
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> &Self {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
        self
    }

    pub fn read(&self, name: &str) -> String {
        String::from_utf8(self.read_bytes(name)).unwrap()
    }

    pub fn read_bytes(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    pub fn run(&self, args: &[&str]) -> Output {
        self.run_with_stdin(args, "")
    }

    pub fn run_with_stdin(&self, args: &[&str], stdin: impl AsRef<[u8]>) -> Output {
        self.run_command(Command::new(BINARY).args(args), stdin.as_ref())
    }

    /// Runs any program here. A Rust panic in it fails the test.
    pub fn run_command(&self, command: &mut Command, stdin: &[u8]) -> Output {
        let mut child = command
            .current_dir(self.0.path())
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap_or_else(|error| panic!("cannot start {command:?}: {error}"));
        let mut input = child.stdin.take().unwrap();
        let output = thread::scope(|scope| {
            // The program may exit without reading it.
            scope.spawn(move || input.write_all(stdin).ok());
            child.wait_with_output().unwrap()
        });
        let stderr = String::from_utf8_lossy(&output.stderr).into_owned();
        assert!(!stderr.contains("panicked at"), "{command:?}: {stderr}");
        Output {
            code: output.status.code(),
            stdout: String::from_utf8(output.stdout).unwrap(),
            stderr,
        }
    }
}

impl Output {
    #[track_caller]
    pub fn expect_code(self, code: i32) -> Self {
        assert_eq!(self.code, Some(code), "{}{}", self.stdout, self.stderr);
        self
    }

    /// Standard output, after exit code 0.
    #[track_caller]
    pub fn success(self) -> String {
        self.expect_code(0).stdout
    }

    /// Standard error, after exit code 2.
    #[track_caller]
    pub fn refusal(self) -> String {
        self.expect_code(2).stderr
    }

    #[track_caller]
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).unwrap_or_else(|error| panic!("{error}: {self:?}"))
    }
}
