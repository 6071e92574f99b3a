//! The site: a library page, a front page, chapters and an index for each book, and one list of all
//! functions. Text is rendered here; the templates put the pages together.

mod body;
mod escape;
mod highlight;
mod listing;
mod math;
mod search;

use rayon::prelude::*;
use serde::Serialize;
use tera::{Context, Tera};

use self::listing::{Function, IndexEntry};
use crate::tree::{Book, plain};
use crate::{Diagnostic, Output};

macro_rules! templates {
    ($($name:literal),*) => { [$(($name, include_str!(concat!("../../templates/", $name)))),*] };
}

const TEMPLATES: [(&str, &str); 6] = templates!(
    "page.html",
    "library.html",
    "book.html",
    "chapter.html",
    "index.html",
    "functions.html"
);
const STYLE: (&str, &str) = ("yacasdoc.css", include_str!("../../templates/yacasdoc.css"));
const SCRIPT: (&str, &str) = ("yacasdoc.js", include_str!("../../templates/yacasdoc.js"));
const SEARCH_INDEX: &str = "search-index.js";
const LIBRARY_PAGE: &str = "index.html";
const FUNCTIONS_PAGE: &str = "functions.html";

fn index_page(book: &Book) -> String {
    format!("{}index.html", book.name)
}

/// The site's files other than those of chapters.
pub(crate) fn extra_pages(books: &[Book]) -> impl Iterator<Item = String> {
    [LIBRARY_PAGE, FUNCTIONS_PAGE, STYLE.0, SCRIPT.0, SEARCH_INDEX]
        .map(String::from)
        .into_iter()
        .chain(books.iter().map(index_page))
}

/// A line of a table of contents. Like every `title`, `summary` and `body` here, it is HTML.
#[derive(Serialize, Clone)]
struct Entry {
    url: String,
    number: String,
    title: String,
    children: Vec<Entry>,
}

#[derive(Serialize)]
struct ChapterView {
    entry: Entry,
    id: String,
    /// Only on the front page.
    blurb: String,
    /// The opening text, after which the chapter's functions are listed.
    intro: String,
    functions: Vec<Function>,
    body: String,
    footnotes: Vec<String>,
}

#[derive(Serialize)]
struct BookView {
    url: String,
    index_url: String,
    title: String,
    blurb: String,
    chapters: Vec<Entry>,
}

pub(crate) fn write(books: &[Book], diagnostics: &mut Vec<Diagnostic>) -> Vec<Output> {
    let rendered: Vec<_> =
        (0..books.len()).into_par_iter().map(|book| body::render_book(books, book)).collect();
    diagnostics.extend(rendered.iter().flat_map(|book| book.flaws.iter().cloned()));
    pages(books, &rendered).unwrap_or_else(|error| {
        diagnostics.push(Diagnostic::file_error("templates".as_ref(), error));
        Vec::new()
    })
}

struct RenderedBook {
    view: BookView,
    chapters: Vec<ChapterView>,
    index: Vec<IndexEntry>,
    flaws: Vec<Diagnostic>,
}

fn pages(books: &[Book], rendered: &[RenderedBook]) -> tera::TeraResult<Vec<Output>> {
    let mut tera = Tera::new();
    // The site has the look of its first book.
    let settings = books.first().map(|book| book.settings.clone()).unwrap_or_default();
    tera.add_raw_templates(TEMPLATES.map(|(name, text)| (name, settings.template(name, text))))?;
    let functions = listing::by_initial(
        rendered.iter().flat_map(|book| &book.chapters).flat_map(|c| &c.functions),
    );
    let site = tera.global_context();
    site.insert("books", &rendered.iter().map(|book| &book.view).collect::<Vec<_>>());
    site.insert("has_functions", &!functions.is_empty());

    site.insert("language", settings.language.as_deref().unwrap_or("en"));
    let [library, all_functions] = ["Library", "All functions"].map(|word| settings.heading(word));
    let words = ["Search", "Theme", "Copy", "Nothing found"].map(|word| settings.heading(word));
    site.insert("tool_words", &words);
    site.insert("library_title", library);
    site.insert("functions_title", all_functions);

    let page = |path: &str, template: &str, title: &str, mut context: Context| {
        context.insert("page_title", title);
        context.insert("page_url", &escape::url(path));
        Ok(Output::text(path, tera.render(template, &context)?))
    };
    let mut listed = Context::new();
    listed.insert("letters", &functions);
    let mut outputs = vec![
        Output::text(STYLE.0, settings.template(STYLE.0, STYLE.1)),
        Output::text(SCRIPT.0, settings.template(SCRIPT.0, SCRIPT.1)),
        Output::text(SEARCH_INDEX, search::index(books)),
        page(LIBRARY_PAGE, "library.html", library, Context::new())?,
        page(FUNCTIONS_PAGE, "functions.html", all_functions, listed)?,
    ];
    for (book, RenderedBook { view, chapters, index, .. }) in books.iter().zip(rendered) {
        let mut shared = Context::new();
        shared.insert("book", view);
        shared.insert("language", book.settings.language.as_deref().unwrap_or("en"));
        let index_title = book.settings.heading("Index");
        shared.insert("index_title", index_title);
        shared.insert("contents_title", book.settings.heading("Contents"));
        let book_title = plain(&book.title);
        let chapter_page = |(number, chapter): (usize, &ChapterView)| {
            let mut context = shared.clone();
            context.insert("chapter", chapter);
            context
                .insert("previous", &number.checked_sub(1).map(|before| &chapters[before].entry));
            context.insert("next", &chapters.get(number + 1).map(|after| &after.entry));
            if number == 0 {
                return page(&book.page(0), "book.html", &book_title, context);
            }
            let title = format!("{} – {book_title}", plain(&book.chapters[number].title));
            page(&book.page(number), "chapter.html", &title, context)
        };
        outputs.extend(
            chapters
                .par_iter()
                .enumerate()
                .map(chapter_page)
                .collect::<tera::TeraResult<Vec<_>>>()?,
        );
        shared.insert("entries", index);
        outputs.push(page(
            &index_page(book),
            "index.html",
            &format!("{index_title} – {book_title}"),
            shared,
        )?);
    }
    Ok(outputs)
}
