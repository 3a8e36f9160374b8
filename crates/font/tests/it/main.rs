//! The font crate through its public API, on files that the tests write themselves.

mod bmfont;
mod bmfont_pages;
mod convert;
mod damage;
mod libpfont;
mod limits;
mod lint;
mod oni;
#[cfg(feature = "opentype")]
mod opentype;
mod pgf;
mod quantise;
mod report;
mod samples;
mod support;
