//! Images, embedded as pixels.

use std::sync::Arc;

use callout_scene::{Affine, BlendMode, Image, ImageData, Size};
use pdf_writer::{Filter, Finish, Ref};
use rustc_hash::FxHashMap;
use tiny_skia::Pixmap;

use super::{
    Page,
    file::{File, Kind, Resource, deflate},
    matrix,
};
use crate::{
    picture::Pictures,
    space::{onto, scale_of},
};

/// Pixels for each point of the page, at the least: 288 to the inch.
const RESOLUTION: f64 = 4.0;

/// The pixels for an image of so many points. They are rounded up, so that one drawn at many sizes is embedded at few.
pub(crate) fn embedded_size(points: Size) -> Size {
    let pixels = |side: f64| f64::from(((side * RESOLUTION) as u16 / 2).next_power_of_two()) * 2.0;
    Size::new(pixels(points.width), pixels(points.height))
}

#[derive(Default)]
pub(super) struct Images {
    pictures: Pictures,
    embedded: FxHashMap<(*const ImageData, u32, u32, bool), Resource>,
}

impl Page<'_> {
    pub(super) fn image(&mut self, image: &Image, transform: Affine) {
        if !image.rect.is_finite() || image.rect.is_zero_area() {
            return;
        }
        let size = embedded_size(image.rect.abs().size() * scale_of(transform));
        let Some(pixmap) = self.images.pictures.get(&image.data, size, self.job) else { return };
        let key = (Arc::as_ptr(&image.data), pixmap.width(), pixmap.height(), image.smooth);
        let resource = self.images.embedded.entry(key).or_insert_with(|| self.file.image(&pixmap, image.smooth));
        let top_down = Affine::new([1.0, 0.0, 0.0, -1.0, 0.0, 1.0]);
        self.content.save_state().set_parameters(self.file.state(image.opacity, BlendMode::Normal).name());
        self.content
            .transform(matrix(transform * onto(image.rect) * top_down))
            .x_object(resource.name())
            .restore_state();
    }
}

impl File {
    fn image(&mut self, pixmap: &Pixmap, smooth: bool) -> Resource {
        let (resource, alpha_id) = (self.new_resource(Kind::XObject), self.new_id());
        let straight = || pixmap.pixels().iter().map(|pixel| pixel.demultiply());
        let colors: Vec<u8> = straight().flat_map(|pixel| [pixel.red(), pixel.green(), pixel.blue()]).collect();
        let alphas: Vec<u8> = straight().map(|pixel| pixel.alpha()).collect();
        let mut write = |id: Ref, samples: &[u8], mask: Option<Ref>| {
            let compressed = deflate(samples);
            let mut image = self.pdf.image_xobject(id, &compressed);
            image.width(pixmap.width() as i32).height(pixmap.height() as i32).bits_per_component(8).interpolate(smooth);
            image.filter(Filter::FlateDecode);
            match mask {
                Some(mask) => image.s_mask(mask).color_space().device_rgb(),
                None => image.color_space().device_gray(),
            }
            image.finish();
        };
        write(resource.id, &colors, Some(alpha_id));
        write(alpha_id, &alphas, None);
        resource
    }
}
