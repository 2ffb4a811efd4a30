//! Finds faces in font folders and among the installed fonts. Nothing is scanned until a face is asked for.

use std::{
    collections::HashMap,
    ops::RangeInclusive,
    path::{Path, PathBuf},
    sync::{Arc, Mutex, OnceLock, PoisonError},
};

use callout_base::{FontData, FontRequest};
use fontdb::{Database, FaceInfo, Source, Stretch, Style};
use skrifa::{FontRef, MetadataProvider, Tag};

/// The families that stand for CSS's generic ones, best first.
const GENERIC_FAMILIES: [(&str, &[&str]); 3] = [
    ("serif", &["Times New Roman", "Liberation Serif", "DejaVu Serif", "Noto Serif"]),
    ("monospace", &["Courier New", "Liberation Mono", "DejaVu Sans Mono", "Noto Sans Mono"]),
    ("system-ui", &["Segoe UI", "System Font", "Noto Sans", "DejaVu Sans"]),
];
const COLOR_TABLES: [Tag; 4] = [Tag::new(b"COLR"), Tag::new(b"CBDT"), Tag::new(b"sbix"), Tag::new(b"SVG ")];
const FIRST_EMOJI: char = '\u{1F000}';

/// The places to look, in order.
#[derive(Default)]
pub(super) struct FontSearch {
    folders: Vec<Arc<Collection>>,
    system: Option<Arc<Collection>>,
}

impl FontSearch {
    pub fn and_folder(&self, folder: PathBuf) -> Self {
        let added = Arc::new(Collection { folder: Some(folder), ..Collection::default() });
        Self { folders: self.folders.iter().cloned().chain([added]).collect(), system: self.system.clone() }
    }

    pub fn and_system(&self) -> Self {
        Self { folders: self.folders.clone(), system: Some(Arc::default()) }
    }

    pub fn find(&self, request: &FontRequest<'_>) -> Option<FontData> {
        self.folders.iter().chain(&self.system).find_map(|collection| collection.find(request))
    }
}

/// The fonts of one folder, or of the system.
#[derive(Default)]
struct Collection {
    folder: Option<PathBuf>,
    index: OnceLock<Index>,
    files: Mutex<HashMap<PathBuf, Arc<Vec<u8>>>>,
}

struct Index {
    database: Database,
    /// By path, so that no choice depends on the order in which a folder lists its files.
    faces: Vec<Face>,
}

struct Face {
    info: FaceInfo,
    path: PathBuf,
    coverage: OnceLock<Coverage>,
}

#[derive(Default)]
struct Coverage {
    characters: Vec<RangeInclusive<u32>>,
    has_color: bool,
}

impl Collection {
    fn find(&self, request: &FontRequest<'_>) -> Option<FontData> {
        let index = self.index.get_or_init(|| Index::scan(self.folder.as_deref()));
        let face = match request.family {
            Some(family) => match GENERIC_FAMILIES.iter().find(|(generic, _)| generic.eq_ignore_ascii_case(family)) {
                Some((_, families)) => families.iter().find_map(|family| index.best(Some(family), request)),
                None => index.best(Some(family), request),
            },
            None => index.best(None, request),
        }?;
        let mut files = self.files.lock().unwrap_or_else(PoisonError::into_inner);
        if !files.contains_key(&face.path) {
            files.insert(face.path.clone(), Arc::new(std::fs::read(&face.path).ok()?));
        }
        Some(FontData::new(files[&face.path].clone(), face.info.index))
    }
}

impl Index {
    fn scan(folder: Option<&Path>) -> Self {
        let mut database = Database::new();
        match folder {
            Some(folder) => database.load_fonts_dir(folder),
            None => database.load_system_fonts(),
        }
        let on_disk = |info: &FaceInfo| match &info.source {
            Source::File(path) => Some(Face { info: info.clone(), path: path.clone(), coverage: OnceLock::new() }),
            _ => None,
        };
        let mut faces: Vec<Face> = database.faces().filter_map(on_disk).collect();
        faces.sort_by(|a, b| (&a.path, a.info.index).cmp(&(&b.path, b.info.index)));
        Self { database, faces }
    }

    /// The face of `family` that is nearest to the request and has its character.
    fn best(&self, family: Option<&str>, request: &FontRequest<'_>) -> Option<&Face> {
        let mut faces: Vec<&Face> = self.faces.iter().filter(|face| family.is_none_or(|name| face.is(name))).collect();
        faces.sort_by_cached_key(|face| face.distance(request));
        let Some(character) = request.character else { return faces.first().copied() };
        let mut able = faces.into_iter().filter(|face| self.coverage(face).has(character));
        let first = able.clone().next()?;
        match character >= FIRST_EMOJI {
            true => able.find(|face| self.coverage(face).has_color).or(Some(first)),
            false => Some(first),
        }
    }

    fn coverage<'a>(&self, face: &'a Face) -> &'a Coverage {
        face.coverage
            .get_or_init(|| self.database.with_face_data(face.info.id, Coverage::read).flatten().unwrap_or_default())
    }
}

impl Face {
    fn is(&self, family: &str) -> bool {
        self.info.families.iter().any(|(name, _)| name.eq_ignore_ascii_case(family))
    }

    /// Sorts the best match first. Among equals, a proportional sans serif sits best beside the bundled font.
    fn distance(&self, request: &FontRequest<'_>) -> impl Ord + use<> {
        let info = &self.info;
        let named = |word| info.families.iter().any(|(name, _)| name.contains(word));
        (
            info.stretch != Stretch::Normal,
            (info.style != Style::Normal) != request.italic,
            info.weight.0.abs_diff(request.weight),
            info.monospaced || named("Mono"),
            !named("Sans"),
        )
    }
}

impl Coverage {
    fn read(bytes: &[u8], index: u32) -> Option<Self> {
        let font = FontRef::from_index(bytes, index).ok()?;
        let mut characters: Vec<RangeInclusive<u32>> = Vec::new();
        for (code, _) in font.charmap().mappings().filter(|(_, glyph)| glyph.to_u32() != 0) {
            match characters.last_mut() {
                Some(run) if run.end().checked_add(1) == Some(code) => *run = *run.start()..=code,
                _ => characters.push(code..=code),
            }
        }
        Some(Self { characters, has_color: COLOR_TABLES.iter().any(|tag| font.table_data(*tag).is_some()) })
    }

    fn has(&self, character: char) -> bool {
        let code = u32::from(character);
        let run = self.characters.partition_point(|run| *run.end() < code);
        self.characters.get(run).is_some_and(|run| run.contains(&code))
    }
}
