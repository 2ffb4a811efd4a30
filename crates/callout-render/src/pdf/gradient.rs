//! Gradients: a pattern for the colors, and a soft mask for their alpha.

use callout_scene::{Affine, Color, Gradient, GradientShape, Rect};
use pdf_writer::{
    Content, Name, Ref,
    types::{FunctionShadingType, MaskType},
};

use super::{
    file::{File, Kind, Resource},
    matrix,
    shape::rgb,
};

impl File {
    /// The pattern, and the graphics state that masks it within `frame` if a stop is translucent.
    pub(super) fn gradient(
        &mut self,
        gradient: &Gradient,
        unit_box: Affine,
        frame: Rect,
    ) -> Option<(Resource, Option<Resource>)> {
        if gradient.stops.is_empty() || !unit_box.inverse().is_finite() {
            return None;
        }
        let (shading, pattern) = (self.new_id(), self.new_resource(Kind::Pattern));
        self.shading(shading, gradient, rgb);
        self.pdf.shading_pattern(pattern.id).matrix(matrix(unit_box)).pair(Name(b"Shading"), shading);
        let mask = gradient.stops.iter().any(|(_, color)| color.a < u8::MAX).then(|| {
            let (shading, state) = (self.new_resource(Kind::Shading), self.new_resource(Kind::State));
            self.shading(shading.id, gradient, |color| [f32::from(color.a) / 255.0; 3]);
            let mut content = Content::new();
            content.transform(matrix(unit_box)).shading(shading.name());
            let form = self.form(&content.finish(), frame);
            self.pdf.ext_graphics(state.id).soft_mask().subtype(MaskType::Luminosity).group(form.id);
            state
        });
        Some((pattern, mask))
    }

    fn shading(&mut self, id: Ref, gradient: &Gradient, channels: fn(Color) -> [f32; 3]) {
        let (first, last) = (gradient.stops[0].1, gradient.stops[gradient.stops.len() - 1].1);
        let mut pieces = Vec::new();
        let colors: Vec<Color> =
            [first].into_iter().chain(gradient.stops.iter().map(|stop| stop.1)).chain([last]).collect();
        for &[from, to] in colors.array_windows() {
            let piece = self.new_id();
            self.pdf.exponential_function(piece).domain([0.0, 1.0]).c0(channels(from)).c1(channels(to)).n(1.0);
            pieces.push(piece);
        }
        let bounds = gradient.stops.iter().scan(0.0, |reached: &mut f32, &(offset, _)| {
            *reached = reached.max(offset as f32).min(1.0);
            Some(*reached)
        });
        let function = self.new_id();
        let whole_pieces = pieces.iter().flat_map(|_| [0.0, 1.0]);
        self.pdf.stitching_function(function).domain([0.0, 1.0]).encode(whole_pieces).functions(pieces).bounds(bounds);
        let (kind, coordinates) = match gradient.shape {
            GradientShape::Linear { from, to } => (FunctionShadingType::Axial, vec![from.x, from.y, to.x, to.y]),
            GradientShape::Radial { from, from_radius, to, to_radius } => {
                (FunctionShadingType::Radial, vec![from.x, from.y, from_radius, to.x, to.y, to_radius])
            }
        };
        let mut shading = self.pdf.function_shading(id);
        shading.shading_type(kind).function(function).extend([true, true]).color_space().device_rgb();
        shading.coords(coordinates.into_iter().map(super::real));
    }
}
