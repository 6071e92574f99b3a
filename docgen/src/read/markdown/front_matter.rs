//! Facts about a file, in YAML or TOML before its text. They are not part of that text.

/// The key and the value of a line such as `title: Two` or `title = "Two"`.
fn setting(line: &str) -> Option<(&str, &str)> {
    let (key, value) = line.split_once([':', '='])?;
    let is_word = |c: char| c.is_alphanumeric() || "_-.\"".contains(c);
    let key = key.trim_end();
    (!key.is_empty() && key.chars().all(is_word)).then_some((key, value.trim()))
}

/// With its two marks; or nothing. A rule and a heading can look the same, but have no setting.
pub(super) fn at_start(text: &str) -> &str {
    let mut lines = text.split_inclusive('\n');
    let Some(first) = lines.next().filter(|line| ["---", "+++"].contains(&line.trim_end())) else {
        return "";
    };
    let (mark, mut end, mut has_setting) = (first.trim_end(), first.len(), false);
    for line in lines {
        end += line.len();
        let line = line.trim_end();
        if has_setting && (line == mark || line == "...") {
            return &text[..end];
        }
        let is_table = mark == "+++" && line.starts_with('[');
        has_setting |= is_table || setting(line).is_some();
        if !has_setting && !line.starts_with("# ") {
            break;
        }
    }
    ""
}

pub(super) fn title(front_matter: &str) -> Option<String> {
    let (_, title) = front_matter.lines().filter_map(setting).find(|(key, _)| *key == "title")?;
    let unquoted =
        ['"', '\''].iter().find_map(|&mark| title.strip_prefix(mark)?.strip_suffix(mark));
    Some(unquoted.unwrap_or(title).to_owned()).filter(|title| title.contains(char::is_alphanumeric))
}
