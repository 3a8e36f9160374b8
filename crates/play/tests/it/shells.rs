use play::shell::Shell;

const WORDS: &[&str] = &[
    "plain",
    "",
    "two words",
    r"C:\Program Files\emu.exe",
    r"C:\Users\O'Neill",
    "say \"hi\"",
    "{a,b}",
    "~",
    "=x",
    "$HOME `id` $(id)",
    "#1",
    "*",
    "a\nb",
    "größe",
    "\u{1b}[31m",
    "\u{202E}gnp",
];

#[test]
fn windows_commands_keep_their_backslashes() {
    for (line, words) in [
        (r"build\emu.exe --out=C:\a\{png}", &[r"build\emu.exe", r"--out=C:\a\{png}"][..]),
        (
            r#""C:\Program Files\emu.exe" "C:\dir\" #1"#,
            &[r"C:\Program Files\emu.exe", r"C:\dir\", "#1"],
        ),
        (r"\\server\O'Neill\emu 'a b' -d='c d'", &[r"\\server\O'Neill\emu", "a b", "-d=c d"]),
        (r#"e "" "a ""b""""#, &["e", "", r#"a "b""#]),
    ] {
        assert_eq!(Shell::Windows.split(line).unwrap(), words);
    }
    assert_eq!(Shell::Windows.split("e \"open"), None);
}

#[test]
fn a_word_quoted_for_windows_is_split_back() {
    for word in WORDS {
        assert_eq!(Shell::Windows.split(&Shell::Windows.quote(word)).unwrap(), [*word]);
    }
    assert_eq!(Shell::Windows.quote(r"C:\my dir\"), r#""C:\my dir\\""#);
}

#[cfg(unix)]
#[test]
fn a_shell_takes_a_quoted_word_as_it_is() {
    let quoted: Vec<_> = WORDS.iter().map(|word| Shell::Posix.quote(word)).collect();
    let line = format!("printf '%s|' {}", quoted.join(" "));
    assert!(!line.contains(['\u{1b}', '\u{202E}']));
    let output = std::process::Command::new("sh").args(["-c", &line]).output().unwrap();
    assert_eq!(String::from_utf8(output.stdout).unwrap(), WORDS.join("|") + "|");
}
