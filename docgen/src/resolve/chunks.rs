//! Links each chunk of code with its other parts and its uses, and puts it in the index.

use std::collections::HashMap;

use super::anchors::Page;
use crate::base::Diagnostic;
use crate::document::address::slug;
use crate::document::book::Book;
use crate::document::code::{Listing, Listings, reference};
use crate::document::settings::Settings;
use crate::document::tree::{
    self, Anchor, Block, Code, CodeLinks, Heading, Inline, Link, Place, Role, Target, plain,
};

/// Every part of a chunk lists its uses, so a book could grow as their product.
const MAX_USES: usize = 20;

/// Where a listing stands.
struct Site {
    place: Place,
    /// The title of its section.
    section: String,
}

/// `number` is the book's position among all. False if it has no chunks.
pub(super) fn link(
    book: &mut Book,
    number: usize,
    pages: &mut [Page],
    flaws: &mut Vec<(usize, Diagnostic)>,
) -> bool {
    let listings = Listings::of(book);
    if listings.chunks.is_empty() {
        return false;
    }
    flaws.extend(listings.unused().into_iter().map(|flaw| (0, flaw)));
    let web = Web::of(&listings, sites(book, &listings, number, pages), &book.settings);
    // By address, which stays when the tree is borrowed anew.
    let (mut links, mut anchors) = (HashMap::new(), HashMap::new());
    for (position, Listing { code, chunk, .. }) in listings.all.iter().enumerate() {
        if web.sites.contains_key(&position) {
            links.insert(std::ptr::from_ref(*code), web.links(position));
            anchors.extend(chunk.map(|own| (std::ptr::from_ref(own), web.anchor(position))));
        }
    }
    for chapter in &mut book.chapters {
        tree::each_block_mut(&mut chapter.blocks, &mut |block, _| match block {
            Block::Code(code) => code.links = links.remove(&std::ptr::from_ref(code)).map(Box::new),
            Block::Role(Role::Chunk(chunk)) => {
                chunk.anchor.extend(anchors.remove(&std::ptr::from_ref(chunk)))
            }
            _ => {}
        });
    }
    true
}

/// The chunks that the lines of a listing name, each with its line's position.
fn named<'a>(listings: &Listings, listing: &Listing<'a>) -> Vec<(usize, &'a str)> {
    let lines = listing.code.lines.iter().enumerate().filter(|_| !listing.is_transcript);
    let names = lines.filter_map(|(at, line)| Some((at, reference(line)?.1)));
    names.filter(|(_, name)| listings.chunks.contains_key(name)).collect()
}

/// Of the listings that are chunks or name one, by their positions.
fn sites(
    book: &Book,
    listings: &Listings,
    number: usize,
    pages: &mut [Page],
) -> HashMap<usize, Site> {
    let title = |Heading { number, title, .. }: &Heading| {
        format!("{number} {}", plain(&tree::label(title))).trim().to_owned()
    };
    let (mut sites, mut all) = (HashMap::new(), listings.all.iter().enumerate().peekable());
    for ((chapter, own), page) in book.chapters.iter().enumerate().zip(pages) {
        let mut section = if chapter == 0 { plain(&book.title) } else { title(&own.heading) };
        tree::each_block(&own.blocks, &mut |block| match block {
            Block::Heading(heading) => section = title(heading),
            Block::Entry(commands) if let Some(first) = commands.first() => {
                section.clone_from(&first.name)
            }
            Block::Code(code) => {
                let is_this = |other: &Code| std::ptr::eq(other, code);
                let Some((position, listing)) = all.next_if(|(_, next)| is_this(next.code)) else {
                    return;
                };
                let wanted = match (listing.chunk, named(listings, listing).first()) {
                    (Some(chunk), _) => format!("chunk-{}", slug(chunk.name.text())),
                    (None, Some((_, name))) => format!("use-{}", slug(name)),
                    (None, None) => return,
                };
                let place = Place { book: number, chapter, id: page.claim(&wanted) };
                sites.insert(position, Site { place, section: section.clone() });
            }
            _ => {}
        });
    }
    sites
}

struct Web<'a> {
    listings: &'a Listings<'a>,
    sites: HashMap<usize, Site>,
    /// The listings that name each chunk.
    uses: HashMap<&'a str, Vec<usize>>,
    settings: &'a Settings,
}

fn text(words: &str) -> Inline {
    Inline::Text(words.into())
}

impl<'a> Web<'a> {
    fn of(listings: &'a Listings, sites: HashMap<usize, Site>, settings: &'a Settings) -> Self {
        let mut uses = HashMap::<_, Vec<_>>::new();
        for (position, listing) in listings.all.iter().enumerate() {
            for (_, name) in named(listings, listing) {
                let own = uses.entry(name).or_default();
                own.extend((own.last() != Some(&position)).then_some(position));
            }
        }
        Self { listings, sites, uses, settings }
    }

    fn name(&self, position: usize) -> Option<&'a str> {
        self.listings.all[position].chunk.map(|chunk| chunk.name.text())
    }

    fn anchor(&self, position: usize) -> Inline {
        let terms = [self.settings.heading("Chunks"), self.name(position).unwrap_or_default()];
        let id = self.sites[&position].place.id.clone();
        Inline::Anchor(Anchor { terms: terms.map(|term| vec![text(term)]).into(), id, alias: None })
    }

    fn links(&self, position: usize) -> CodeLinks {
        let first_part = |name| self.sites[&self.listings.chunks[name][0]].place.clone();
        let names = named(self.listings, &self.listings.all[position]).into_iter();
        let name = self.name(position);
        CodeLinks {
            id: name.is_none().then(|| self.sites[&position].place.id.clone()),
            chunks: names.map(|(line, name)| (line, first_part(name))).collect(),
            note: name.map(|name| self.note(name, position)).unwrap_or_default(),
        }
    }

    fn link(&self, position: usize, words: Inline) -> Inline {
        Inline::Link(Link::new(vec![words], Target::Place(self.sites[&position].place.clone())))
    }

    /// From the listing at `own` to another.
    fn link_to_section(&self, own: usize, other: usize) -> Inline {
        let section = &self.sites[&other].section;
        let direction = if other < own { "the code above" } else { "the code below" };
        let is_near = *section == self.sites[&own].section;
        self.link(other, text(if is_near { self.settings.heading(direction) } else { section }))
    }

    fn link_to_use(&self, own: usize, user: usize) -> Inline {
        match self.name(user) {
            Some(name) => self.link(user, Inline::Emphasis(vec![text(name)])),
            None => self.link_to_section(own, user),
        }
    }

    /// For the part of a chunk at this position.
    fn note(&self, name: &str, position: usize) -> Vec<Inline> {
        let parts = &self.listings.chunks[name];
        let own = parts.partition_point(|&part| part < position);
        let part = |at: Option<usize>| {
            at.and_then(|at| parts.get(at)).map(|&part| self.link_to_section(position, part))
        };
        let all_uses = self.uses.get(name).map_or(&[][..], Vec::as_slice);
        let uses = all_uses.iter().take(MAX_USES).map(|&user| self.link_to_use(position, user));
        let file = self.listings.all[position].chunk.and_then(|chunk| chunk.file.as_ref());
        let sentences: [(_, Vec<_>); 4] = [
            ("Written to", file.map(|file| Inline::Code(file.text().into())).into_iter().collect()),
            ("Used in", uses.chain((all_uses.len() > MAX_USES).then(|| text("…"))).collect()),
            ("Continued from", part(own.checked_sub(1)).into_iter().collect()),
            ("Continued in", part(Some(own + 1)).into_iter().collect()),
        ];
        let mut note = Vec::new();
        for (start, items) in sentences.into_iter().filter(|(_, items)| !items.is_empty()) {
            let space = if note.is_empty() { "" } else { " " };
            note.push(text(&format!("{space}{} ", self.settings.heading(start))));
            note.extend(items.into_iter().flat_map(|item| [text(", "), item]).skip(1));
            note.push(text("."));
        }
        note
    }
}
