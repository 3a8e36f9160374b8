//! The vocabulary of the Graphics Synthesizer.
