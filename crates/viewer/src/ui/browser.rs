//! What the path typed so far may lead to: a folder's entries, and the built-in scenes.

use std::path::{MAIN_SEPARATOR, is_separator};

use egui::Ui;

use super::theme;

/// A larger folder is listed only in part, until more of a name is typed.
const MAX_ENTRIES: usize = 2000;
const HEIGHT: f32 = 260.0;

#[derive(Default)]
pub(super) struct Browser {
    /// The typed path, and its completions.
    listed: Option<(String, Vec<String>)>,
}

impl Browser {
    /// Clicking a folder enters it. Returns any other choice.
    pub(super) fn show(&mut self, ui: &mut Ui, typed: &mut String) -> Option<String> {
        self.listed.take_if(|(old, _)| old != typed);
        let (_, choices) = self.listed.get_or_insert_with(|| (typed.clone(), complete(typed)));
        let list = egui::ScrollArea::vertical().max_height(HEIGHT).min_scrolled_height(HEIGHT);
        let mut clicked = None;
        list.auto_shrink(false).show_rows(
            ui,
            ui.spacing().interact_size.y,
            choices.len(),
            |ui, rows| {
                for choice in &choices[rows] {
                    let name = theme::mono(&choice[folder_of(typed).len()..]);
                    if ui.add(egui::Button::selectable(false, name).truncate()).clicked() {
                        clicked = Some(choice.clone());
                    }
                }
            },
        );
        *typed = clicked?;
        (!typed.ends_with(is_separator)).then(|| typed.clone())
    }
}

/// Up to and including the last separator.
fn folder_of(typed: &str) -> &str {
    &typed[..typed.rfind(is_separator).map_or(0, |at| at + 1)]
}

/// Folders, files, then scenes.
fn complete(typed: &str) -> Vec<String> {
    let folder = folder_of(typed);
    let start = typed[folder.len()..].to_lowercase();
    let fits = |name: &str| {
        name.to_lowercase().starts_with(&start)
            && (start.starts_with('.') || !name.starts_with('.'))
    };
    let entries = std::fs::read_dir(if folder.is_empty() { "." } else { folder });
    let named = entries.into_iter().flatten().flatten().filter_map(|entry| {
        let name = entry.file_name().into_string().ok().filter(|name| fits(name))?;
        Some(match entry.path().is_dir() {
            true => format!("{folder}{name}{MAIN_SEPARATOR}"),
            false => format!("{folder}{name}"),
        })
    });
    let mut choices: Vec<String> = named.take(MAX_ENTRIES).collect();
    choices.extend(start.is_empty().then(|| format!("{folder}..{MAIN_SEPARATOR}")));
    choices.sort_by_cached_key(|choice| (!choice.ends_with(is_separator), choice.to_lowercase()));
    if folder.is_empty() {
        let scenes = harness::suite::cases().iter().map(|case| case.name());
        choices.extend(scenes.filter(|name| fits(name)).map(str::to_owned));
    }
    choices
}
