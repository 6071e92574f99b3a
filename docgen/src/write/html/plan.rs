//! The addresses of a site, beyond those of its chapters.

use std::collections::{BTreeMap, HashSet};

use crate::base::Diagnostic;
use crate::document::address::{self, numbered_page};
use crate::document::book::Book;
use crate::write::escape;

pub(super) const START_PAGE: &str = "index.html";
pub(super) const NOT_FOUND_PAGE: &str = "404.html";
pub(super) const SITEMAP: &str = "sitemap.xml";

pub(super) fn index_page(book: &Book) -> String {
    format!("{}index.html", book.name)
}

/// Where a page and the anchors on it have gone, by their old fragments; the page's own is empty.
/// The new addresses lead from the top of the site.
pub(super) type Moves = BTreeMap<String, String>;

#[derive(Default)]
pub(super) struct Plan {
    /// The names of all pages that have text of their own.
    pub(super) pages: HashSet<String>,
    /// Whether the start page lists the books.
    pub(super) has_library: bool,
    pub(super) functions_page: String,
    /// Start pages that show the first chapter again, each with the position of its book.
    pub(super) copies: Vec<(String, usize)>,
    /// The path of the site's top on its server, if there is a page for what is not found.
    pub(super) root: Option<String>,
    /// The whole address of the site's top, with its last slash.
    pub(super) site_url: Option<String>,
    /// By the old page.
    pub(super) moves: BTreeMap<String, Moves>,
    pub(super) flaws: Vec<Diagnostic>,
}

impl Plan {
    pub(super) fn of(books: &[Book]) -> Self {
        let mut plan = Self::default();
        for (position, book) in books.iter().enumerate() {
            plan.pages.extend((0..book.chapters.len()).map(|chapter| book.page(chapter)));
            plan.pages.insert(index_page(book));
            let start = format!("{}{START_PAGE}", book.page_folder);
            if book.settings.names_pages_after_files() && plan.pages.insert(start.clone()) {
                plan.copies.push((start, position));
            }
        }
        plan.has_library = plan.pages.insert(START_PAGE.into());
        let mut names = (0..).map(|tries| format!("{}functions.html", "all-".repeat(tries)));
        plan.functions_page =
            names.find(|name| plan.pages.insert(name.clone())).unwrap_or_default();
        if let Some(first) = books.first() {
            plan.place_site(first);
        }
        books.iter().for_each(|book| plan.add_redirects(book));
        books.iter().for_each(|book| plan.add_numbered_pages(book));
        plan
    }

    fn place_site(&mut self, Book { settings, .. }: &Book) {
        let url = settings.site_url.as_deref().map(escape::address);
        let url = url.map(|url| format!("{}/", url.trim_end_matches('/')));
        let root = match url.as_deref().map(|url| (url, url.split_once("://"))) {
            Some((_, Some((_, host_and_path)))) => {
                host_and_path.split_once('/').map(|(_, path)| path)
            }
            Some((path, None)) => Some(path.trim_start_matches('/')),
            None => settings.names_pages_after_files().then_some(""),
        };
        self.root = root
            .filter(|_| self.pages.insert(NOT_FOUND_PAGE.into()))
            .map(|path| format!("/{path}"));
        self.site_url = url.filter(|url| url.contains("://"));
    }

    fn add_redirects(&mut self, book: &Book) {
        for (old, new) in &book.settings.redirects {
            let (path, fragment) = address::split(old.trim_start_matches('/'));
            let is_folder = path.is_empty() || path.ends_with('/');
            let page =
                [book.page_folder.as_str(), path, if is_folder { START_PAGE } else { "" }].concat();
            let is_name = |name: &str| {
                !name.is_empty() && !name.starts_with('.') && !name.contains(['\\', ':'])
            };
            let refusal = match () {
                () if !page.split('/').all(is_name) => "that is no path inside the site",
                () if fragment.is_empty() && self.pages.contains(&page) => {
                    "there is a page of that name"
                }
                () => {
                    let new = address::from_top(
                        &escape::path(address::folder(&page)),
                        &escape::address(new),
                    );
                    self.moves.entry(page).or_default().insert(fragment.into(), new);
                    continue;
                }
            };
            let message = format!("the redirect of {old} is left out: {refusal}");
            self.flaws.push(Diagnostic::file_warning(&book.path, message));
        }
    }

    /// The addresses that its chapters would have by their numbers lead to their pages.
    fn add_numbered_pages(&mut self, book: &Book) {
        let chapters = book.chapters.iter().enumerate();
        let positions =
            chapters.flat_map(|(at, own)| std::iter::repeat_n(at, own.origin.numbered_pages));
        for (number, position) in [0].into_iter().chain(positions).enumerate() {
            let names = [&book.name, &book.name_of_file].map(|name| numbered_page(name, number));
            for old in names.into_iter().filter(|old| !self.pages.contains(old)) {
                let new = || escape::path(&book.page(position));
                self.moves.entry(old).or_default().entry(String::new()).or_insert_with(new);
            }
        }
    }
}
