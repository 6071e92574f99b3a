//! Decides which block of code each edit of a tangled file belongs to.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::ops::Range;

use similar::{Algorithm, DiffTag, capture_diff_slices};

use super::layout::{Layout, Spot};
use super::{Tangled, comparable};
use crate::base::Diagnostic;
use crate::base::source::Span;
use crate::document::code::Listings;

/// How alike a new line must be to an old one, from 0 to 1, to be taken for its successor.
const ALIKE: f64 = 0.5;
/// Each old line of an edit is compared with each new one, up to so many pairs.
const MAX_PAIRS: usize = 10_000;

/// Of one block, by the positions of its lines.
#[derive(Clone, Default, PartialEq)]
pub(super) struct Change {
    pub(super) removed: BTreeSet<usize>,
    /// By the line before which they go.
    pub(super) added: BTreeMap<usize, Vec<String>>,
}

/// The two places of an edit.
pub(super) struct Edit {
    /// The position of the tangled file, and a line there.
    pub(super) file: usize,
    pub(super) line: usize,
    source: Option<Span>,
    owner: usize,
}

impl Edit {
    pub(super) fn refusal(&self, files: &[Tangled], reason: &str) -> Vec<Diagnostic> {
        let message = format!("this edit cannot be placed in the document: {reason}");
        let source =
            self.source.iter().map(|line| Diagnostic::error(&line.trim(), "it would go here"));
        [files[self.file].error(self.line, &message)].into_iter().chain(source).collect()
    }
}

pub(super) struct Placed {
    /// By listing.
    pub(super) changes: BTreeMap<usize, Change>,
    /// In order.
    pub(super) edits: Vec<Edit>,
}

pub(super) fn place(
    listings: &Listings,
    layouts: &[Layout],
    files: &[Tangled],
) -> Result<Placed, Vec<Diagnostic>> {
    let mut counts = HashMap::<_, usize>::new();
    layouts
        .iter()
        .flat_map(|layout| &layout.uses)
        .for_each(|own| *counts.entry(own.listing).or_default() += 1);
    let shared =
        counts.into_iter().filter(|(_, count)| *count > 1).map(|(listing, _)| listing).collect();
    // A line that is added beside only one use of a chunk belongs to what is around that use.
    attempt(listings, layouts, files, &BTreeSet::new())
        .or_else(|flaws| attempt(listings, layouts, files, &shared).or(Err(flaws)))
}

/// New lines go into the `avoided` listings only if they fit no other.
fn attempt(
    listings: &Listings,
    layouts: &[Layout],
    files: &[Tangled],
    avoided: &BTreeSet<usize>,
) -> Result<Placed, Vec<Diagnostic>> {
    let (mut edits, mut first_uses) =
        (Vec::new(), BTreeMap::<_, (Change, Vec<String>, Sighting)>::new());
    for layout in layouts {
        let file = files.iter().position(|file| file.name.as_deref() == layout.name);
        let new = file.map(|file| files[file].text.lines().collect()).unwrap_or_default();
        let changes = vec![Change::default(); layout.uses.len()];
        let mut placer = Placer {
            listings,
            layout,
            avoided,
            file: file.unwrap_or(0),
            new,
            changes,
            edits: vec![],
        };
        if file.is_some() {
            placer.all().map_err(|(edit, reason)| edit.refusal(files, reason))?;
        }
        for (owner, (own, change)) in layout.uses.iter().zip(placer.changes).enumerate() {
            let edit = placer.edits.iter().find(|edit| edit.owner == owner);
            let sighting = Sighting {
                file,
                name: layout.name,
                line: edit.map_or(own.lines.start + 1, |edit| edit.line),
            };
            let lines = change.applied_to(&listings.all[own.listing].code.lines);
            match first_uses.get(&own.listing) {
                Some((_, other, earlier)) if *other != lines => {
                    let chunk = listings.all[own.listing].chunk.map(|chunk| &chunk.name);
                    return Err(disagreement(chunk, [earlier, &sighting], files));
                }
                Some(_) => {}
                None => drop(first_uses.insert(own.listing, (change, lines, sighting))),
            }
        }
        edits.extend(placer.edits);
    }
    edits.sort_by_key(|edit| (edit.file, edit.line));
    let changes = first_uses.into_iter().map(|(listing, (change, ..))| (listing, change));
    Ok(Placed { changes: changes.collect(), edits })
}

impl Change {
    fn applied_to(&self, lines: &[Span]) -> Vec<String> {
        let at = |position: usize| {
            let old = lines.get(position).filter(|_| !self.removed.contains(&position));
            let added = self.added.get(&position).into_iter().flatten().map(String::as_str);
            added.chain(old.map(Span::text)).map(String::from)
        };
        (0..=lines.len()).flat_map(at).collect()
    }
}

/// Where a use of a chunk stands.
struct Sighting<'a> {
    /// Its position, if it is among those that were given.
    file: Option<usize>,
    name: Option<&'a str>,
    line: usize,
}

fn disagreement(chunk: Option<&Span>, uses: [&Sighting; 2], files: &[Tangled]) -> Vec<Diagnostic> {
    let name = chunk.map_or("", Span::text);
    let first =
        format!("the chunk {name} is used more than once, and its uses now differ; one is here");
    let error = |(own, message): (&Sighting, &str)| match own.file {
        Some(file) => files[file].error(own.line, message),
        None => Diagnostic::file_error(own.name.unwrap_or("the default file").as_ref(), message),
    };
    let told = chunk.map(|name| Diagnostic::error(name, "edit them alike, or edit the chunk here"));
    uses.into_iter().zip([&*first, "and another here"]).map(error).chain(told).collect()
}

/// The edit, and why it cannot be placed.
type Refusal = (Edit, &'static str);

/// Places the edits of one file. Ranges are of its old lines and of its new ones.
struct Placer<'a> {
    listings: &'a Listings<'a>,
    layout: &'a Layout<'a>,
    avoided: &'a BTreeSet<usize>,
    file: usize,
    new: Vec<&'a str>,
    /// For each use.
    changes: Vec<Change>,
    edits: Vec<Edit>,
}

impl Placer<'_> {
    fn all(&mut self) -> Result<(), Refusal> {
        let old: Vec<_> = self.layout.lines.iter().map(|(text, _)| comparable(text)).collect();
        let new: Vec<_> = self.new.iter().map(|line| comparable(line)).collect();
        let steps = capture_diff_slices(Algorithm::Myers, &old, &new);
        let mut steps =
            steps.iter().map(|step| step.as_tag_tuple()).filter(|step| step.0 != DiffTag::Equal);
        steps.try_for_each(|(_, old, new)| self.stretch(old, new))
    }

    fn stretch(&mut self, old: Range<usize>, new: Range<usize>) -> Result<(), Refusal> {
        let spots: Vec<_> = self.layout.lines[old.clone()].iter().map(|line| line.1).collect();
        let is_one_run = spots.array_windows().all(|[spot, next]| spot.next() == *next);
        match spots.first() {
            None => self.insert(old.start, new),
            Some(&first) if new.is_empty() || is_one_run && self.fits(first, new.clone()) => {
                self.replace(&spots, new)
            }
            Some(_) if let Some((from, to)) = self.most_alike(old.clone(), new.clone()) => {
                self.stretch(old.start..from, new.start..to)?;
                self.replace(&[self.layout.lines[from].1], to..to + 1)?;
                self.stretch(from + 1..old.end, to + 1..new.end)
            }
            Some(_) if old.len() == new.len() => spots
                .iter()
                .zip(new)
                .try_for_each(|(&spot, line)| self.replace(&[spot], line..line + 1)),
            Some(_) if is_one_run => self.replace(&spots, new),
            Some(&first) => {
                Err((self.edit(Some(first), new.start), "it replaces lines of several blocks"))
            }
        }
    }

    fn most_alike(&self, old: Range<usize>, new: Range<usize>) -> Option<(usize, usize)> {
        /// Only so much of a line is compared.
        const LONGEST: usize = 200;
        fn start(line: &str) -> &str {
            &line.trim()[..line.trim().floor_char_boundary(LONGEST)]
        }
        let likeness = |(from, to): (usize, usize)| {
            strsim::normalized_levenshtein(start(&self.layout.lines[from].0), start(self.new[to]))
        };
        (old.len() * new.len() <= MAX_PAIRS).then_some(())?;
        let pairs = old.flat_map(|from| new.clone().map(move |to| (from, to)));
        let scored = pairs.map(|pair| (likeness(pair), pair)).filter(|(score, _)| *score >= ALIKE);
        scored.min_by(|a, b| b.0.total_cmp(&a.0)).map(|(_, pair)| pair)
    }

    /// Whether the lines have the indent of the use.
    fn fits(&self, spot: Spot, new: Range<usize>) -> bool {
        let indent = &self.layout.uses[spot.owner].indent;
        self.new[new].iter().all(|line| line.starts_with(indent) || line.trim().is_empty())
    }

    fn edit(&self, spot: Option<Spot>, new_line: usize) -> Edit {
        let source = spot.and_then(|Spot { owner, position }| {
            let lines = &self.listings.all[self.layout.uses[owner].listing].code.lines;
            lines.get(position).or(lines.last()).cloned()
        });
        Edit {
            file: self.file,
            line: new_line + 1,
            source,
            owner: spot.map_or(0, |spot| spot.owner),
        }
    }

    fn replace(&mut self, spots: &[Spot], new: Range<usize>) -> Result<(), Refusal> {
        for &spot in spots {
            let edit = self.edit(Some(spot), new.start);
            if self.listings.all[self.layout.uses[spot.owner].listing].is_transcript {
                return Err((edit, "it changes a transcript, which is edited in the document"));
            }
            self.changes[spot.owner].removed.insert(spot.position);
            self.edits.push(edit);
        }
        self.add(spots[0], new)
    }

    /// Between blocks, a line goes to the innermost whose indent it has, and there to the first.
    fn insert(&mut self, before: usize, new: Range<usize>) -> Result<(), Refusal> {
        let (mut start, mut gaps) = (new.start, &self.layout.gaps[before][..]);
        while start < new.end {
            // Blank lines go with the next that is not blank.
            let code = (start..new.end).find(|&line| !self.new[line].trim().is_empty());
            let mut lines = start..code.map_or(new.end, |line| line + 1);
            // A gap will do only if it or a later one takes all the rest.
            let takes_rest =
                |at: usize| gaps[at..].iter().any(|&gap| self.fits(gap, lines.end..new.end));
            let rank = |&at: &usize| {
                let own = &self.layout.uses[gaps[at].owner];
                (self.avoided.contains(&own.listing), Reverse(code.map(|_| own.indent.len())))
            };
            let fitting =
                (0..gaps.len()).filter(|&at| self.fits(gaps[at], lines.clone()) && takes_rest(at));
            let Some(best) = fitting.min_by_key(rank) else {
                let near =
                    gaps.first().copied().or(self.layout.lines.get(before).map(|line| line.1));
                let reason =
                    if gaps.is_empty() { "no block of code stands there" } else { LESS_INDENT };
                return Err((self.edit(near, lines.end - 1), reason));
            };
            if self.new[lines.end..new.end].iter().all(|line| line.trim().is_empty()) {
                lines.end = new.end;
            }
            self.edits.push(self.edit(Some(gaps[best]), start));
            self.add(gaps[best], lines.clone())?;
            (start, gaps) = (lines.end, &gaps[best..]);
        }
        Ok(())
    }

    fn add(&mut self, gap: Spot, new: Range<usize>) -> Result<(), Refusal> {
        let indent = &self.layout.uses[gap.owner].indent;
        for line in new {
            let text = self.new[line]
                .strip_prefix(indent)
                .or(self.new[line].trim().is_empty().then_some(""));
            let text = text.ok_or_else(|| (self.edit(Some(gap), line), LESS_INDENT))?;
            self.changes[gap.owner].added.entry(gap.position).or_default().push(text.into());
        }
        Ok(())
    }
}

const LESS_INDENT: &str = "it is indented less than the chunk that it stands in";
