//! PNG, JPEG and PDF files.

use std::sync::Arc;

use callout_base::{Budget, Cancel, ErrorKind, Job, Limit, Limits, MemoryWorld};
use callout_render::{Options, afford_pdf, jpeg, pdf, png};
use callout_scene::*;

use crate::{compare::*, scenes::*};

fn decode(file: &[u8]) -> (png::Info<'static>, Vec<u8>) {
    let mut reader = png::Decoder::new(std::io::Cursor::new(file)).read_info().unwrap();
    let mut samples = vec![0; reader.output_buffer_size().unwrap()];
    reader.next_frame(&mut samples).unwrap();
    (reader.info().clone(), samples)
}

/// The whole file as text, followed by its compressed streams.
pub fn pdf_text(file: &[u8]) -> String {
    let starts = (0..file.len()).filter(|&at| file[..at].ends_with(b"\nstream\n"));
    let streams = starts.filter_map(|at| miniz_oxide::inflate::decompress_to_vec_zlib(&file[at..]).ok());
    [file.to_vec()].into_iter().chain(streams).map(|bytes| String::from_utf8_lossy(&bytes).into_owned()).collect()
}

#[test]
fn an_opaque_png_has_the_rasters_pixels_without_alpha() {
    let scene = scene(37.0, 21.0, vec![scatter(200, 37.0).into()]);
    let (info, samples) = decode(&file(png, &scene, &Fonts::default(), &Options::default()).unwrap());
    assert_eq!((info.width, info.height, info.color_type), (37, 21, png::ColorType::Rgb));
    assert!(samples.chunks(3).eq(pixels(&scene, 1.0).chunks(4).map(|pixel| &pixel[..3])));
}

#[test]
fn a_transparent_png_has_straight_alpha() {
    let half_red = shape("M0 0h1v1h-1z", Style { opacity: 0.5, ..Style::filled(Color::hex(0xff0000)) });
    let scene = Scene { background: Color::TRANSPARENT, ..scene(2.0, 1.0, vec![half_red]) };
    assert_eq!(
        decode(&file(png, &scene, &Fonts::default(), &Options::default()).unwrap()).1,
        [255, 0, 0, 128, 0, 0, 0, 0]
    );
}

#[test]
fn ppi_multiplies_the_scale_and_is_recorded() {
    let mut options = at_scale(1.5);
    options.ppi = Some(144.0);
    let (info, _) = decode(&file(png, &scene(100.0, 50.2, vec![]), &Fonts::default(), &options).unwrap());
    assert_eq!((info.width, info.height, info.pixel_dims.unwrap().xppu), (300, 151, 5669));
}

#[test]
fn a_jpeg_shows_the_scene_on_white() {
    let clear = Scene { background: Color::TRANSPARENT, ..sampler() };
    let file = file(jpeg, &clear, &Fonts::default(), &Options::default()).unwrap();
    let data = Arc::new(ImageData::from_bytes(file, &Job::default()).unwrap());
    assert_eq!((data.format(), data.size()), (ImageFormat::Jpeg, Size::new(400.0, 280.0)));
    let image = Image { rect: data.size().to_rect(), data, opacity: 1.0, smooth: false };
    let found = difference(&pixels(&scene(400.0, 280.0, vec![image.into()]), 1.0), &pixels(&sampler(), 1.0), 400);
    assert!(found.mean < 2.0, "{found:?}");
}

#[test]
fn a_pdf_has_text_in_a_subset_font_and_links() {
    let meta = Meta { href: Some("https://example.com/é".into()), ..Meta::default() };
    let note = Group { meta, ..Group::new(Role::Annotation, vec![label("Hé", 10.0, 20.0, 10.0).into()]) };
    let file = file(pdf, &scene(100.0, 50.0, vec![note.into()]), &Fonts::default(), &at_scale(2.0)).unwrap();
    let text = pdf_text(&file);
    let expected = [
        "/MediaBox [0 0 200 100]",
        "+LiberationSans",
        "20 0 0 20 20 60 Tm",
        "<0001> <0048>",
        "<0002> <00E9>",
        "/URI (https://example.com/%C3%A9)",
    ];
    expected.iter().for_each(|part| assert!(text.contains(part), "no {part}"));
    assert!(file.len() < 10_000, "{} bytes", file.len());
}

#[test]
fn every_format_repeats_its_bytes() {
    for draw in [png, jpeg, pdf] {
        let again = || file(draw, &sampler(), &Fonts::default(), &Options::default()).unwrap();
        assert!(again() == again());
    }
    assert_eq!(svg(&sampler()), svg(&sampler()));
}

#[test]
fn too_many_pixels_a_bad_scale_and_cancelling_are_errors() {
    let kind = |scene: &Scene, fonts: &Fonts, scale| file(png, scene, fonts, &at_scale(scale)).unwrap_err().kind();
    let job = |limits, cancel| Fonts::new(&Job::new(Arc::new(MemoryWorld::default()), limits, cancel));
    let strict = job(Limits::default().with(Limit::ImagePixels, 400 * 280), Cancel::default());
    assert!(file(png, &sampler(), &strict, &Options::default()).is_ok());
    assert_eq!(kind(&sampler(), &strict, 1.01), ErrorKind::Limit);
    assert_eq!(kind(&scene(1e30, 1e30, vec![]), &Fonts::default(), 1.0), ErrorKind::Limit);
    for scale in [0.0, -1.0, f64::NAN, f64::INFINITY] {
        assert_eq!(kind(&sampler(), &Fonts::default(), scale), ErrorKind::Spec);
    }
    let cancel = Cancel::default();
    cancel.cancel();
    let cancelled = job(Limits::default(), cancel);
    assert_eq!(kind(&sampler(), &cancelled, 1.0), ErrorKind::Cancelled);
    assert_eq!(file(pdf, &sampler(), &cancelled, &Options::default()).unwrap_err().kind(), ErrorKind::Cancelled);
}

#[test]
fn an_error_writes_no_huge_number_in_full() {
    let message = |width, scale| {
        let error = file(png, &scene(width, 9.0, vec![]), &Fonts::default(), &at_scale(scale)).unwrap_err();
        error.message().to_owned()
    };
    assert_eq!(message(1e300, 1.0), "the pixels in one image are more than the image-pixels limit of 100000000");
    assert_eq!(message(1e308, 2.0), "a picture cannot measure Infinity by 18");
    assert_eq!(message(9.0, -1e300), "the scale must be a number above 0, not -1e+300");
}

#[test]
fn a_pdf_is_charged_for_the_pixels_that_it_embeds() {
    let fits = |side| {
        let image = Image { data: icon(), rect: Rect::new(0.0, 0.0, side, side), opacity: 1.0, smooth: true };
        let limits = Limits::default().with(Limit::MemoryBytes, 8 << 20);
        let job = Job::default().with_budget(Budget::new(&limits));
        afford_pdf(&scene(200.0, 200.0, vec![image.into()]), &Options::default(), &job).is_ok()
    };
    // The first gets 512 pixels each way, and the second 1024.
    assert!(fits(128.0));
    assert!(!fits(130.0));
}

#[test]
fn a_damaged_image_is_a_warning() {
    let data = Arc::new(ImageData::from_bytes(tiny_png().bytes()[..40].to_vec(), &Job::default()).unwrap());
    let (image, fonts) =
        (Image { data, rect: Rect::new(0.0, 0.0, 9.0, 9.0), opacity: 1.0, smooth: true }, Fonts::default());
    assert_eq!(color_at(&scene(9.0, 9.0, vec![image.into()]), &fonts, 4, 4), [255; 4]);
    assert_eq!(warnings(&fonts), ["an image (image/png) is damaged or empty"]);
}

#[test]
fn a_full_disk_is_an_error() {
    for write in [png, jpeg, pdf, callout_render::svg] {
        let size = file(write, &sampler(), &Fonts::default(), &Options::default()).unwrap().len();
        for room in [0, 100, size - 40, size - 1] {
            let error = write(&sampler(), &Fonts::default(), &Options::default(), &mut &mut vec![0; room][..]);
            assert_eq!(error.unwrap_err().kind(), ErrorKind::Output);
        }
    }
}
