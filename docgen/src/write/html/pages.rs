//! Puts rendered text into the templates.

use std::collections::HashSet;

use tera::{Context, Tera, TeraResult};
use ttf_parser::name_id::POST_SCRIPT_NAME;

use super::plan::{NOT_FOUND_PAGE, Plan, SITEMAP, START_PAGE, index_page};
use super::{RenderedBook, listing, moving, outline, search};
use crate::base::Output;
use crate::document::address;
use crate::document::book::Book;
use crate::document::settings::Settings;
use crate::document::tree::plain;
use crate::resolve::index::Index;
use crate::write::{escape, template};

macro_rules! templates {
    ($($name:literal),*) => { [$(($name, include_str!(concat!("../../../templates/", $name)))),*] };
}

const TEMPLATES: [(&str, &str); 7] = templates!(
    "page.html",
    "library.html",
    "book.html",
    "chapter.html",
    "index.html",
    "functions.html",
    "404.html"
);
const STYLE: (&str, &str) = ("yacasdoc.css", include_str!("../../../templates/yacasdoc.css"));
/// It is no template, so that a copy of an older style sheet lacks nothing that pages need.
const CONTENT_STYLE: (&str, &str) =
    ("yacasdoc-content.css", include_str!("../../../templates/content.css"));
const SCRIPT: (&str, &str) = ("yacasdoc.js", include_str!("../../../templates/yacasdoc.js"));
const SEARCH_INDEX: &str = "search-index.js";
const MATH_FONT: &str = "NewCMMath-Book";

pub(crate) fn file_names(books: &[Book]) -> HashSet<String> {
    let Plan { pages, moves, site_url, .. } = Plan::of(books);
    let optional = [(!moves.is_empty()).then_some(moving::SCRIPT.0), site_url.and(Some(SITEMAP))];
    let assets = [STYLE.0, CONTENT_STYLE.0, SCRIPT.0, SEARCH_INDEX]
        .into_iter()
        .chain(optional.into_iter().flatten());
    let assets = assets.map(String::from).chain([format!("{MATH_FONT}.otf")]);
    pages.into_iter().chain(moves.into_keys()).chain(assets).collect()
}

/// A browser fetches it only for a page with formulas.
fn math_font() -> Option<Output> {
    let is_wanted = |font: &&[u8]| {
        let name = ttf_parser::Face::parse(font, 0).ok().and_then(|face| {
            let names = face.names().into_iter();
            names.filter(|name| name.name_id == POST_SCRIPT_NAME).find_map(|name| name.to_string())
        });
        name.as_deref() == Some(MATH_FONT)
    };
    let contents = typst_assets::fonts().find(is_wanted)?.into();
    Some(Output { path: format!("{MATH_FONT}.otf"), contents })
}

pub(super) fn assets(settings: &Settings) -> Vec<Output> {
    let own = |(name, text)| Output::text(name, template::text(settings, name, text));
    let fixed = Output::text(CONTENT_STYLE.0, CONTENT_STYLE.1);
    [STYLE, SCRIPT].map(own).into_iter().chain([fixed]).chain(math_font()).collect()
}

/// A `page.html` that links to the style sheet gets the other one before it.
fn with_content_style(template: String) -> String {
    let link = |name| format!("<link rel=\"stylesheet\" href=\"{name}\">");
    template.replacen(&link(STYLE.0), &format!("{}\n{}", link(CONTENT_STYLE.0), link(STYLE.0)), 1)
}

pub(super) fn search_index(rendered: &[RenderedBook]) -> Output {
    let chapters = rendered.iter().flat_map(|book| &book.chapters);
    Output::text(SEARCH_INDEX, search::index(chapters.map(|chapter| chapter.search.as_str())))
}

pub(super) struct Templates {
    tera: Tera,
    plan: Plan,
}

impl Templates {
    pub(super) fn new(
        settings: &Settings,
        plan: Plan,
        rendered: &[RenderedBook],
    ) -> TeraResult<Self> {
        let mut tera = Tera::new();
        tera.add_raw_templates(
            TEMPLATES.map(|(name, text)| {
                (name, with_content_style(template::text(settings, name, text)))
            }),
        )?;
        let mut chapters = rendered.iter().flat_map(|book| &book.chapters);
        let site = tera.global_context();
        site.insert("books", &rendered.iter().map(|book| &book.view).collect::<Vec<_>>());
        site.insert("has_library", &plan.has_library);
        site.insert("has_functions", &chapters.any(|chapter| !chapter.functions.is_empty()));
        site.insert("functions_url", &plan.functions_page);
        site.insert("language", settings.language.as_deref().unwrap_or("en"));
        let words = ["Search", "Theme", "Copy", "Nothing found", "All lines"];
        site.insert("tool_words", &words.map(|word| settings.heading(word)));
        site.insert("library_title", settings.heading("Library"));
        site.insert("functions_title", settings.heading("All functions"));
        Ok(Self { tera, plan })
    }

    fn page(
        &self,
        path: &str,
        template: &str,
        title: &str,
        mut context: Context,
    ) -> TeraResult<Output> {
        context.insert("page_title", title);
        context.insert("page_url", &escape::path(path));
        let mut text = self.tera.render(template, &context)?;
        if let Some(moves) = self.plan.moves.get(path) {
            text.insert_str(text.rfind("</body>").unwrap_or(text.len()), &moving::links(moves));
        }
        Ok(self.placed(path, text))
    }

    /// Makes the page's addresses lead from where it lies.
    fn placed(&self, path: &str, mut text: String) -> Output {
        let folder = escape::path(address::folder(path));
        // A server shows this one at any address.
        if let (Some(root), NOT_FOUND_PAGE) = (&self.plan.root, path) {
            let root = escape::text(root);
            text = moving::with_addresses(&text, |address| format!("{root}{address}"));
        } else if !folder.is_empty() {
            text = moving::with_addresses(&text, |own| address::from_folder(&folder, own));
        }
        text.shrink_to_fit();
        Output::text(path, text)
    }

    /// The start pages, the page for what is not found, redirects and the sitemap.
    pub(super) fn entrances(
        &self,
        books: &[Book],
        rendered: &[RenderedBook],
    ) -> TeraResult<Vec<Output>> {
        let (plan, mut files) = (&self.plan, Vec::new());
        let word = |english| books.first().map_or(english, |book| book.settings.heading(english));
        if plan.has_library {
            files.push(self.page(START_PAGE, "library.html", word("Library"), Context::new())?);
        }
        for (path, at) in &plan.copies {
            let first = 1.min(books[*at].chapters.len() - 1);
            files.push(self.chapter_at(path, &books[*at], &rendered[*at], first)?);
        }
        if plan.root.is_some() {
            let context = if plan.has_library {
                Context::new()
            } else {
                context_of(&books[0], &rendered[0], 0)
            };
            files.push(self.page(NOT_FOUND_PAGE, "404.html", word("Page not found"), context)?);
        }
        let moved = plan.moves.iter().filter(|(path, _)| !plan.pages.contains(*path));
        files.extend(moved.map(|(path, moves)| self.placed(path, moving::redirect(path, moves))));
        files.extend(
            (!plan.moves.is_empty()).then(|| Output::text(moving::SCRIPT.0, moving::SCRIPT.1)),
        );
        files.extend(
            plan.site_url.iter().map(|url| Output::text(SITEMAP, moving::sitemap(url, books))),
        );
        Ok(files)
    }

    pub(super) fn functions(
        &self,
        settings: &Settings,
        rendered: &[RenderedBook],
    ) -> TeraResult<Output> {
        let chapters = rendered.iter().flat_map(|book| &book.chapters);
        let mut context = Context::new();
        context.insert("letters", &listing::by_initial(chapters.flat_map(|c| &c.functions)));
        self.page(
            &self.plan.functions_page,
            "functions.html",
            settings.heading("All functions"),
            context,
        )
    }

    pub(super) fn chapter(
        &self,
        book: &Book,
        rendered: &RenderedBook,
        number: usize,
    ) -> TeraResult<Output> {
        self.chapter_at(&book.page(number), book, rendered, number)
    }

    fn chapter_at(
        &self,
        path: &str,
        book: &Book,
        rendered: &RenderedBook,
        number: usize,
    ) -> TeraResult<Output> {
        let (chapters, mut context) = (&rendered.chapters, context_of(book, rendered, number));
        context.insert("chapter", &chapters[number]);
        context.insert("previous", &number.checked_sub(1).map(|before| &chapters[before].entry));
        context.insert("next", &chapters.get(number + 1).map(|after| &after.entry));
        let (chapter, book_title) = (&book.chapters[number], plain(&book.title));
        if number == 0 {
            context.insert("contents", &outline::contents(&rendered.view.outline));
            return self.page(path, "book.html", &book_title, context);
        }
        let own =
            chapter.origin.page_title.clone().unwrap_or_else(|| plain(&chapter.heading.title));
        self.page(path, "chapter.html", &format!("{own} – {book_title}"), context)
    }

    pub(super) fn index(&self, book: &Book, rendered: &RenderedBook) -> TeraResult<Output> {
        let (mut index, mut context) = (Index::new(), context_of(book, rendered, 0));
        for (terms, mention) in rendered.chapters.iter().flat_map(|chapter| &chapter.mentions) {
            index.add(terms.clone(), mention);
        }
        context.insert("entries", &index.into_entries());
        let title = format!("{} – {}", book.settings.heading("Index"), plain(&book.title));
        self.page(&index_page(book), "index.html", &title, context)
    }
}

/// The sidebar shows the way to the chapter.
fn context_of(Book { settings, .. }: &Book, rendered: &RenderedBook, chapter: usize) -> Context {
    let mut context = Context::new();
    context.insert("book", &rendered.view);
    context.insert("outline", &outline::sidebar(&rendered.view.outline, chapter));
    context.insert("language", settings.language.as_deref().unwrap_or("en"));
    context.insert("index_title", settings.heading("Index"));
    context.insert("contents_title", settings.heading("Contents"));
    context.insert("edit_title", settings.heading("Edit this page"));
    context.insert("repository_title", settings.heading("Repository"));
    context
}
