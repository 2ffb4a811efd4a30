//! The objects of the file, and the names by which the page refers to them.

use callout_scene::{BlendMode, Rect};
use pdf_writer::{
    Filter, Finish, Name, Pdf, Ref, Str, TextStr,
    types::{self, ActionType, AnnotationType},
};
use rustc_hash::FxHashMap;

use super::rectangle;

/// The one dictionary of resources, which the page and all forms share.
const RESOURCES: Ref = Ref::new(1);
const COMPRESSION_LEVEL: u8 = 4;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Font,
    State,
    Pattern,
    Shading,
    XObject,
}

/// An object that content can name.
#[derive(Clone)]
pub(super) struct Resource {
    pub id: Ref,
    name: String,
}

impl Resource {
    pub(super) fn name(&self) -> Name<'_> {
        Name(self.name.as_bytes())
    }
}

pub(super) struct File {
    pub pdf: Pdf,
    next: Ref,
    resources: Vec<(Kind, Resource)>,
    states: FxHashMap<(u16, BlendMode), Resource>,
    forms: FxHashMap<(Vec<u8>, [i32; 4]), Resource>,
}

impl Default for File {
    fn default() -> Self {
        let (states, forms) = Default::default();
        Self { pdf: Pdf::new(), next: RESOURCES.next(), resources: Vec::new(), states, forms }
    }
}

impl File {
    pub(super) fn new_id(&mut self) -> Ref {
        self.next.bump()
    }

    /// A name for an object that the caller will write.
    pub(super) fn new_resource(&mut self, kind: Kind) -> Resource {
        let resource = Resource { id: self.new_id(), name: format!("r{}", self.resources.len()) };
        self.resources.push((kind, resource.clone()));
        resource
    }

    /// The graphics state that paints with `opacity` and `blend`.
    pub(super) fn state(&mut self, opacity: f32, blend: BlendMode) -> Resource {
        let thousandths = (opacity.clamp(0.0, 1.0) * 1000.0).round() as u16;
        if let Some(state) = self.states.get(&(thousandths, blend)) {
            return state.clone();
        }
        let (state, alpha) = (self.new_resource(Kind::State), f32::from(thousandths) / 1000.0);
        self.pdf.ext_graphics(state.id).stroking_alpha(alpha).non_stroking_alpha(alpha).blend_mode(blend_mode(blend));
        self.states.entry((thousandths, blend)).or_insert(state).clone()
    }

    /// A transparency group that draws `content` within `bounds`.
    pub(super) fn form(&mut self, content: &[u8], bounds: Rect) -> Resource {
        let bounds = bounds.expand();
        let key = (content.to_vec(), [bounds.x0, bounds.y0, bounds.x1, bounds.y1].map(|side| side as i32));
        if let Some(form) = self.forms.get(&key) {
            return form.clone();
        }
        let resource = self.new_resource(Kind::XObject);
        // Setting up the compressor takes longer than a small form is worth.
        let compressed = (content.len() > 2000).then(|| deflate(content));
        let mut form = self.pdf.form_xobject(resource.id, compressed.as_deref().unwrap_or(content));
        form.bbox(rectangle(bounds)).pair(Name(b"Resources"), RESOURCES);
        if compressed.is_some() {
            form.filter(Filter::FlateDecode);
        }
        form.group().transparency().isolated(true).color_space().device_rgb();
        form.finish();
        self.forms.entry(key).or_insert(resource).clone()
    }

    pub(super) fn finish(
        mut self,
        frame: Rect,
        content: &[u8],
        links: &[(Rect, String)],
        title: Option<&str>,
    ) -> Vec<u8> {
        let [catalog, pages, page_id, content_id, info_id] = std::array::from_fn(|_| self.new_id());
        let link_ids: Vec<Ref> = links.iter().map(|_| self.new_id()).collect();
        let pdf = &mut self.pdf;
        pdf.catalog(catalog).pages(pages);
        pdf.pages(pages).kids([page_id]).count(1);
        let mut page = pdf.page(page_id);
        page.parent(pages).media_box(rectangle(frame)).contents(content_id).pair(Name(b"Resources"), RESOURCES);
        page.group().transparency().color_space().device_rgb();
        page.annotations(link_ids.iter().copied());
        page.finish();
        pdf.stream(content_id, &deflate(content)).filter(Filter::FlateDecode);
        for (&id, (rect, href)) in link_ids.iter().zip(links) {
            let mut link = pdf.annotation(id);
            link.subtype(AnnotationType::Link).rect(rectangle(*rect)).border(0.0, 0.0, 0.0, None);
            link.action().action_type(ActionType::Uri).uri(Str(ascii_uri(href).as_bytes()));
        }
        let mut info = pdf.document_info(info_id);
        info.producer(TextStr("callout"));
        if let Some(title) = title {
            info.title(TextStr(title));
        }
        info.finish();
        let mut dictionary = pdf.indirect(RESOURCES).dict();
        let kinds = [Kind::Font, Kind::State, Kind::Pattern, Kind::Shading, Kind::XObject];
        for (kind, key) in kinds.into_iter().zip(["Font", "ExtGState", "Pattern", "Shading", "XObject"]) {
            let resources = self.resources.iter().filter(|(own, _)| *own == kind);
            dictionary.insert(Name(key.as_bytes())).dict().pairs(resources.map(|(_, each)| (each.name(), each.id)));
        }
        dictionary.finish();
        self.pdf.finish()
    }
}

pub(super) fn deflate(bytes: &[u8]) -> Vec<u8> {
    miniz_oxide::deflate::compress_to_vec_zlib(bytes, COMPRESSION_LEVEL)
}

fn ascii_uri(href: &str) -> String {
    href.bytes()
        .map(|byte| if byte.is_ascii_graphic() { char::from(byte).into() } else { format!("%{byte:02X}") })
        .collect()
}

fn blend_mode(mode: BlendMode) -> types::BlendMode {
    match mode {
        BlendMode::Multiply => types::BlendMode::Multiply,
        BlendMode::Screen => types::BlendMode::Screen,
        BlendMode::Overlay => types::BlendMode::Overlay,
        BlendMode::Darken => types::BlendMode::Darken,
        BlendMode::Lighten => types::BlendMode::Lighten,
        BlendMode::ColorDodge => types::BlendMode::ColorDodge,
        BlendMode::ColorBurn => types::BlendMode::ColorBurn,
        BlendMode::HardLight => types::BlendMode::HardLight,
        BlendMode::SoftLight => types::BlendMode::SoftLight,
        BlendMode::Difference => types::BlendMode::Difference,
        BlendMode::Exclusion => types::BlendMode::Exclusion,
        BlendMode::Hue => types::BlendMode::Hue,
        BlendMode::Saturation => types::BlendMode::Saturation,
        BlendMode::Color => types::BlendMode::Color,
        BlendMode::Luminosity => types::BlendMode::Luminosity,
        BlendMode::Normal => types::BlendMode::Normal,
    }
}
