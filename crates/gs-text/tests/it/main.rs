//! Tests of `gs-text` through the packets that it writes.

mod cache;
mod layout;
mod memory;
mod packets;
mod support;
