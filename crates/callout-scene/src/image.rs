//! Image files that come in from outside.

use std::{
    iter::repeat_with,
    sync::{
        Arc, OnceLock,
        atomic::{AtomicUsize, Ordering},
    },
    thread,
};

use callout_base::{Cost, Diagnostic, Held, Job, Limit, Result};
use imagesize::ImageType;
use kurbo::Size;

/// How many images are fetched at once.
const MOST_FETCHES: usize = 8;
/// A pixel of an image, while it is decoded, converted and copied.
pub const DECODED_PIXEL: Cost = Cost { bytes: 12, steps: 5 };
/// A byte of SVG, while it is parsed.
const SVG_BYTE: Cost = Cost { bytes: 20, steps: 30 };

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ImageFormat {
    Png,
    Jpeg,
    Gif,
    Webp,
    Svg,
}

impl ImageFormat {
    pub fn media_type(self) -> &'static str {
        match self {
            Self::Png => "image/png",
            Self::Jpeg => "image/jpeg",
            Self::Gif => "image/gif",
            Self::Webp => "image/webp",
            Self::Svg => "image/svg+xml",
        }
    }
}

/// An image file that is known to be safe to embed and to decode.
#[derive(Clone, Debug, PartialEq)]
pub struct ImageData {
    bytes: Vec<u8>,
    format: ImageFormat,
    size: Size,
    held: Held,
}

impl ImageData {
    /// Reads a `data:` URL, or asks the job's world for any other.
    pub fn load(url: &str, job: &Job) -> Result<Self> {
        let name = if url.starts_with("data:") { "a data: URL".into() } else { format!("\"{url}\"") };
        Self::read(job.load(url)?, &name, job)
    }

    /// Loads each of `urls`. Those on the web are fetched side by side, and the warnings still come in order.
    pub fn load_all(urls: &[&str], job: &Job) -> Vec<Result<Self>> {
        let remote = urls.iter().filter(|url| url.starts_with("http") || url.starts_with("//")).count();
        let jobs: Vec<Job> = urls.iter().map(|_| job.scratch()).collect();
        let results: Vec<OnceLock<Result<Self>>> = urls.iter().map(|_| OnceLock::new()).collect();
        let taken = AtomicUsize::new(0);
        let work = || {
            for index in repeat_with(|| taken.fetch_add(1, Ordering::Relaxed)).take_while(|index| *index < urls.len()) {
                results[index].get_or_init(|| job.checkpoint().and_then(|()| Self::load(urls[index], &jobs[index])));
            }
        };
        thread::scope(|scope| {
            // If no thread can be had, this one does all the work.
            (1..remote.min(MOST_FETCHES)).for_each(|_| _ = thread::Builder::new().spawn_scoped(scope, work));
            work();
        });
        jobs.iter().flat_map(Job::warnings).for_each(|warning| job.warn(warning));
        results.into_iter().filter_map(OnceLock::into_inner).collect()
    }

    /// Reads PNG, JPEG, GIF, WebP or SVG. SVG is rewritten as plain shapes, without scripts or links to other files.
    pub fn from_bytes(bytes: Vec<u8>, job: &Job) -> Result<Self> {
        Self::read(bytes, "the image", job)
    }

    fn read(bytes: Vec<u8>, name: &str, job: &Job) -> Result<Self> {
        let format = match imagesize::image_type(&bytes) {
            Ok(ImageType::Png) => ImageFormat::Png,
            Ok(ImageType::Jpeg) => ImageFormat::Jpeg,
            Ok(ImageType::Gif) => ImageFormat::Gif,
            Ok(ImageType::Webp) => ImageFormat::Webp,
            _ => return Self::read_svg(&bytes, name, job),
        };
        let size = imagesize::blob_size(&bytes).ok().filter(|size| size.width > 0 && size.height > 0);
        let size = size.ok_or_else(|| Diagnostic::data(format!("{name} is a damaged {} file", format.media_type())))?;
        job.limit(Limit::ImagePixels, size.width.saturating_mul(size.height))?;
        let held = job.budget().hold(bytes.len())?;
        job.budget().spend(bytes.len() * 2)?;
        Ok(Self { bytes, format, size: Size::new(size.width as f64, size.height as f64), held })
    }

    fn read_svg(bytes: &[u8], name: &str, job: &Job) -> Result<Self> {
        job.budget().afford(bytes.len(), SVG_BYTE)?;
        let embedded = usvg::ImageHrefResolver::default_data_resolver();
        let image_href = usvg::ImageHrefResolver {
            resolve_data: Box::new(|media_type, data: Arc<Vec<u8>>, options, resolvers| {
                let pixels = imagesize::blob_size(&data).map_or(0, |size| size.width.saturating_mul(size.height));
                let admitted =
                    job.limit(Limit::ImagePixels, pixels).and_then(|()| job.budget().afford(pixels, DECODED_PIXEL));
                admitted.map_err(|refusal| job.warn(refusal)).ok()?;
                embedded(media_type, data, options, resolvers)
            }),
            resolve_string: Box::new(|href, _, _| {
                job.warn(Diagnostic::data(format!("{name} links to \"{href}\", which is left out")));
                None
            }),
        };
        let options = usvg::Options { max_depth: 100, ..usvg::Options::default() };
        let resolvers = usvg::Resolvers { image_href, font: &BundledFonts };
        let tree = usvg::Tree::from_data(bytes, &options, &resolvers).map_err(|error| {
            Diagnostic::data(format!("{name} is not a PNG, JPEG, GIF, WebP or SVG file (as SVG: {error})"))
        })?;
        let size = Size::new(tree.size().width().into(), tree.size().height().into());
        let compact = usvg::WriteOptions { indent: usvg::Indent::None, ..usvg::WriteOptions::default() };
        let bytes = tree.to_string(&compact).into_bytes();
        // Its shapes may be used many times over, and are now all spelled out.
        job.budget().afford(bytes.len(), SVG_BYTE)?;
        Ok(Self { held: job.budget().hold(bytes.len())?, bytes, format: ImageFormat::Svg, size })
    }

    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    pub fn format(&self) -> ImageFormat {
        self.format
    }

    /// The natural size, in pixels.
    pub fn size(&self) -> Size {
        self.size
    }
}

/// Sets all text within imported SVG in the bundled family.
struct BundledFonts;

impl usvg::FontResolver for BundledFonts {
    fn select_font(&self, font: &usvg::Font) -> Option<usvg::FontKey> {
        let index = callout_fonts::face_index(font.weight(), font.style() != usvg::FontStyle::Normal);
        Some(usvg::FontKey(index as u64))
    }

    fn select_fallback(&self, _: char, _: &usvg::Font, _: &[usvg::FontKey]) -> Option<usvg::FontKey> {
        None
    }

    fn load(&self, key: usvg::FontKey) -> Option<usvg::FontData> {
        callout_fonts::FACES.get(key.0 as usize).map(|&bytes| usvg::FontData::new(bytes, 0))
    }
}
