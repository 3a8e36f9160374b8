//! Looking inside a scene or a dump: its draws, one pixel's history and its textures, and cutting
//! a dump down to a few frames.
//!
//! ```
//! use inspect::{Explanation, Question, Subject};
//! use scene::{Fonts, Scene, TextRun};
//!
//! let subject = Subject::from_scene("hello", Scene::text(TextRun::new("H")), &mut Fonts::new())?;
//! let explanation = Explanation::of(&subject, &Question::new(7, 12), |_| {})?;
//! assert!(explanation.to_string().contains("MODULATE"));
//! # Ok::<(), files::Error>(())
//! ```

mod alias;
mod draws;
mod explanation;
mod history;
mod narrate;
mod numbers;
mod position;
mod registers;
mod subject;
mod texture;
mod textures;
mod tracer;
mod trim;

pub use alias::Pixel;
pub use draws::{Bleed, Condition, Listed, Listing, Row, Search, parse_block};
pub use explanation::{Explanation, Question};
pub use history::{Entry, History, Line};
pub use numbers::Numbers;
pub use position::Position;
pub use registers::{describe_buffer, describe_field};
pub use subject::{Records, Subject};
pub use texture::{Texture, texel_coordinates};
pub use textures::{Extracted, Extraction};
pub use tracer::Tracer;
pub use trim::{Trim, Trimmed};
