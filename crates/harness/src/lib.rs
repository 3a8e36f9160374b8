//! Scenes with known answers for the Graphics Synthesizer, and the means to run and judge them.
