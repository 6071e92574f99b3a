//! Puts rendered text into the templates.

use std::collections::HashSet;

use tera::{Context, Tera, TeraResult};
use ttf_parser::name_id::POST_SCRIPT_NAME;

use super::{RenderedBook, listing, search};
use crate::base::Output;
use crate::document::settings::Settings;
use crate::document::tree::{Book, plain};
use crate::resolve::index::Index;
use crate::write::{escape, template};

macro_rules! templates {
    ($($name:literal),*) => { [$(($name, include_str!(concat!("../../../templates/", $name)))),*] };
}

const TEMPLATES: [(&str, &str); 6] = templates!(
    "page.html",
    "library.html",
    "book.html",
    "chapter.html",
    "index.html",
    "functions.html"
);
const STYLE: (&str, &str) = ("yacasdoc.css", include_str!("../../../templates/yacasdoc.css"));
const SCRIPT: (&str, &str) = ("yacasdoc.js", include_str!("../../../templates/yacasdoc.js"));
const SEARCH_INDEX: &str = "search-index.js";
const MATH_FONT: &str = "NewCMMath-Book";
const LIBRARY_PAGE: &str = "index.html";
const FUNCTIONS_PAGE: &str = "functions.html";

pub(super) fn index_page(book: &Book) -> String {
    format!("{}index.html", book.name)
}

pub(crate) fn file_names(books: &[Book]) -> HashSet<String> {
    let of_book = |book: &Book| {
        let chapters = (0..book.chapters.len()).map(|chapter| book.page(chapter));
        chapters.chain([index_page(book)]).collect::<Vec<_>>()
    };
    let shared = [LIBRARY_PAGE, FUNCTIONS_PAGE, STYLE.0, SCRIPT.0, SEARCH_INDEX].map(String::from);
    books.iter().flat_map(of_book).chain(shared).chain([format!("{MATH_FONT}.otf")]).collect()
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
    [STYLE, SCRIPT].map(own).into_iter().chain(math_font()).collect()
}

pub(super) fn search_index(rendered: &[RenderedBook]) -> Output {
    let chapters = rendered.iter().flat_map(|book| &book.chapters);
    Output::text(SEARCH_INDEX, search::index(chapters.map(|chapter| chapter.search.as_str())))
}

pub(super) struct Templates(Tera);

impl Templates {
    pub(super) fn new(settings: &Settings, rendered: &[RenderedBook]) -> TeraResult<Self> {
        let mut tera = Tera::new();
        tera.add_raw_templates(
            TEMPLATES.map(|(name, text)| (name, template::text(settings, name, text))),
        )?;
        let mut chapters = rendered.iter().flat_map(|book| &book.chapters);
        let site = tera.global_context();
        site.insert("books", &rendered.iter().map(|book| &book.view).collect::<Vec<_>>());
        site.insert("has_functions", &chapters.any(|chapter| !chapter.functions.is_empty()));
        site.insert("language", settings.language.as_deref().unwrap_or("en"));
        let words = ["Search", "Theme", "Copy", "Nothing found"].map(|word| settings.heading(word));
        site.insert("tool_words", &words);
        site.insert("library_title", settings.heading("Library"));
        site.insert("functions_title", settings.heading("All functions"));
        Ok(Self(tera))
    }

    fn page(
        &self,
        path: &str,
        template: &str,
        title: &str,
        mut context: Context,
    ) -> TeraResult<Output> {
        context.insert("page_title", title);
        context.insert("page_url", &escape::url(path));
        let mut text = self.0.render(template, &context)?;
        text.shrink_to_fit();
        Ok(Output::text(path, text))
    }

    pub(super) fn library(&self, settings: &Settings) -> TeraResult<Output> {
        self.page(LIBRARY_PAGE, "library.html", settings.heading("Library"), Context::new())
    }

    pub(super) fn functions(
        &self,
        settings: &Settings,
        rendered: &[RenderedBook],
    ) -> TeraResult<Output> {
        let chapters = rendered.iter().flat_map(|book| &book.chapters);
        let mut context = Context::new();
        context.insert("letters", &listing::by_initial(chapters.flat_map(|c| &c.functions)));
        self.page(FUNCTIONS_PAGE, "functions.html", settings.heading("All functions"), context)
    }

    pub(super) fn chapter(
        &self,
        book: &Book,
        rendered: &RenderedBook,
        number: usize,
    ) -> TeraResult<Output> {
        let (chapters, mut context) = (&rendered.chapters, context_of(book, rendered));
        context.insert("chapter", &chapters[number]);
        context.insert("previous", &number.checked_sub(1).map(|before| &chapters[before].entry));
        context.insert("next", &chapters.get(number + 1).map(|after| &after.entry));
        let book_title = plain(&book.title);
        if number == 0 {
            return self.page(&book.page(0), "book.html", &book_title, context);
        }
        let title = format!("{} – {book_title}", plain(&book.chapters[number].title));
        self.page(&book.page(number), "chapter.html", &title, context)
    }

    pub(super) fn index(&self, book: &Book, rendered: &RenderedBook) -> TeraResult<Output> {
        let (mut index, mut context) = (Index::new(), context_of(book, rendered));
        for (terms, mention) in rendered.chapters.iter().flat_map(|chapter| &chapter.mentions) {
            index.add(terms.clone(), mention);
        }
        context.insert("entries", &index.into_entries());
        let title = format!("{} – {}", book.settings.heading("Index"), plain(&book.title));
        self.page(&index_page(book), "index.html", &title, context)
    }
}

fn context_of(Book { settings, .. }: &Book, rendered: &RenderedBook) -> Context {
    let mut context = Context::new();
    context.insert("book", &rendered.view);
    context.insert("language", settings.language.as_deref().unwrap_or("en"));
    context.insert("index_title", settings.heading("Index"));
    context.insert("contents_title", settings.heading("Contents"));
    context
}
