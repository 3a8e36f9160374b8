//! Reductions of small dumps that do what games' dumps do, on emulators with a fault.

mod emulators;
mod game;
mod shapes;
mod sweep;
