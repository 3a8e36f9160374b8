//! The files that `check` writes, held against those that it reads.

use std::path::{Path, PathBuf};

use files::{Error, Output, Roles};
use harness::check::{Check, Command, Report, ReportFolder};

use super::args::Args;
use crate::ui;

/// Where shrunk random scenes go if there is no report to hold them.
const SHRUNK: &str = "random-failures";

type Form = fn(&Report) -> String;

/// What has been begun. Each file has the form of the report that goes in it.
pub(super) struct Outputs {
    folder: Option<ReportFolder>,
    files: Vec<(PathBuf, Output, Form)>,
}

impl Outputs {
    pub(super) fn create(args: &Args, check: &Check) -> Result<Self, Error> {
        let wanted: [(_, _, Form); 3] = [
            (&args.markdown, "the Markdown summary", Report::to_markdown),
            (&args.junit, "the JUnit file", Report::to_junit),
            (&args.json, "the JSON report", Report::to_json),
        ];
        let wanted =
            wanted.iter().filter_map(|&(path, role, form)| Some((path.as_ref()?, role, form)));
        let mut roles = inputs(args, check)?;
        args.report.iter().for_each(|folder| ReportFolder::declare(folder, &mut roles));
        wanted.clone().for_each(|(path, role, _)| _ = roles.output(path, role));
        roles.check()?;
        if let Some(list) = args.expect_fail.as_ref().filter(|_| args.update_list) {
            // It may not exist yet, and then only its place tells it from the other outputs.
            let mut outputs = Roles::new();
            args.report.iter().for_each(|folder| ReportFolder::declare(folder, &mut outputs));
            wanted.clone().for_each(|(path, role, _)| _ = outputs.output(path, role));
            outputs.output(list, "the list of known failures").check()?;
            Output::update(list)?;
        }
        ui::make_way_for(wanted.clone().map(|(path, ..)| path));
        let folder = args.report.as_deref().map(ReportFolder::create).transpose()?;
        let files = wanted.map(|(path, _, form)| Ok((path.clone(), Output::create(path)?, form)));
        Ok(Self { folder, files: files.collect::<Result<_, Error>>()? })
    }

    pub(super) fn write(self, report: &Report) -> Result<(), Error> {
        let (mut paths, mut outputs) = (Vec::new(), Vec::new());
        for (path, output, form) in self.files {
            outputs.push_mut(output).append(form(report).as_bytes())?;
            paths.push(path);
        }
        let in_folder = self.folder.map(|folder| folder.write(report)).transpose()?;
        Output::commit_all(outputs)?;
        in_folder.iter().flatten().chain(&paths).for_each(|path| ui::good("wrote", path.display()));
        Ok(())
    }
}

/// Keeps each shrunk random scene as a scene file with its golden, where no file is in the way.
pub(super) fn save_shrunk(report: &Report) -> Result<(), Error> {
    for (name, text, golden) in report.shrunk_scenes() {
        files::create_dir(SHRUNK)?;
        let place = |number| match number {
            1 => Path::new(SHRUNK).join(format!("{name}.toml")),
            _ => Path::new(SHRUNK).join(format!("{name}.{number}.toml")),
        };
        let is_free = |path: &PathBuf| !path.exists() && !path.with_extension("png").exists();
        let is_same = |path: &PathBuf| files::read(path, 4 * files::MIB).is_ok_and(|it| it == text);
        let path = (1..).map(place).find(|path| is_free(path) || is_same(path)).unwrap_or_default();
        if is_free(&path) {
            files::write(path.with_extension("png"), golden)?;
            files::write(&path, &text)?;
        }
        ui::good("saved", format_args!("{}, which is {name} shrunk", path.display()));
    }
    Ok(())
}

/// Everything that the check reads.
fn inputs(args: &Args, check: &Check) -> Result<Roles, Error> {
    let mut roles = check.roles();
    for word in args.emulator.iter().flat_map(Command::words) {
        for path in [word.as_str(), word.split_once('=').map_or("", |(_, value)| value)] {
            roles.input(path, "an input that the emulator's command names");
        }
    }
    for picture in
        args.actual.iter().map(Check::pictures_in).collect::<Result<Vec<_>, _>>()?.concat()
    {
        roles.input(picture, "an input, one of the emulator's pictures");
    }
    Ok(roles)
}
