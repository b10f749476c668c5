//! Reads and prints grammar files.
