//! Pages away from the top of the site, and pages that have moved.

use super::plan::Moves;
use crate::document::address;
use crate::document::book::Book;
use crate::write::escape;

pub(super) const SCRIPT: (&str, &str) = ("moved.js", include_str!("../../../templates/moved.js"));

/// The page with `change` applied to each `href` and `src` that leads from the top of the site.
/// Templates need not know where their page lies.
pub(super) fn with_addresses(page: &str, change: impl Fn(&str) -> String) -> String {
    let mut changed = String::with_capacity(page.len() + page.len() / 8);
    // Text and the values of attributes have no `<` or `>` of their own.
    for piece in page.split_inclusive('>') {
        let (text, tag) = piece.split_at(piece.rfind('<').unwrap_or(piece.len()));
        changed += text;
        let mut is_address = false;
        for part in tag.split_inclusive('"') {
            match part.strip_suffix('"').filter(|value| is_address && address::is_relative(value)) {
                Some(value) => changed.extend([&change(value), "\""]),
                None => changed += part,
            }
            is_address = part.ends_with(" href=\"") || part.ends_with(" src=\"");
        }
    }
    changed
}

/// Hidden links, of which the script follows the one for the fragment that is asked for.
pub(super) fn links(moves: &Moves) -> String {
    let link = |(fragment, new): (&String, &String)| {
        let (fragment, new) = (escape::text(fragment), escape::text(new));
        format!("<a hidden data-moved=\"{fragment}\" href=\"{new}\"></a>\n")
    };
    moves.iter().map(link).collect::<String>()
        + &format!("<script src=\"{}\"></script>\n", SCRIPT.0)
}

/// What stands at the old address `path`.
pub(super) fn redirect(path: &str, moves: &Moves) -> String {
    let folder = escape::path(address::folder(path));
    let new = moves.values().next().map_or("", String::as_str);
    let (from_top, from_here) =
        (escape::text(new), escape::text(&address::from_folder(&folder, new)));
    format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n<title>Moved</title>\n\
         <link rel=\"icon\" href=\"data:,\">\n<link rel=\"canonical\" href=\"{from_top}\">\n\
         <noscript><meta http-equiv=\"refresh\" content=\"0; url={from_here}\"></noscript>\n\
         </head>\n<body>\n<p>This page has moved to <a href=\"{from_top}\">{from_here}</a>.</p>\n{}\
         </body>\n</html>\n",
        links(moves)
    )
}

pub(super) fn sitemap(site_url: &str, books: &[Book]) -> String {
    let pages = books.iter().flat_map(|book| (0..book.chapters.len()).map(|at| book.page(at)));
    let url = |page: String| {
        format!("<url><loc>{}{}</loc></url>\n", escape::text(site_url), escape::path(&page))
    };
    format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n\
         <urlset xmlns=\"http://www.sitemaps.org/schemas/sitemap/0.9\">\n{}</urlset>\n",
        pages.map(url).collect::<String>()
    )
}

#[cfg(test)]
mod tests {
    #[test]
    fn only_relative_addresses_in_tags_change() {
        let page = r##"<a id="a" href="b.html"> href="c" </a><img src="/d"><a href="#e">"##;
        let expected = page.replace("b.html", "../b.html");
        assert_eq!(super::with_addresses(page, |address| format!("../{address}")), expected);
    }
}
