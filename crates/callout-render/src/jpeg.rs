//! JPEG output.

use std::io::Write;

use callout_base::Result;
use callout_scene::{Fonts, Scene};

use crate::{Options, output_error, raster};

/// Writes `scene` to `out` as a JPEG file, on white where the background is not opaque.
pub fn jpeg(scene: &Scene, fonts: &Fonts, options: &Options, out: &mut dyn Write) -> Result<()> {
    let mut raster = raster(scene, fonts, options)?;
    raster.flatten();
    let (Ok(width), Ok(height)) = (u16::try_from(raster.width()), u16::try_from(raster.height())) else {
        return Err(output_error("JPEG", format_args!("a side may have at most {} pixels", u16::MAX)));
    };
    let mut file = Vec::new();
    let mut encoder = jpeg_encoder::Encoder::new(&mut file, options.jpeg_quality.clamp(1, 100));
    // Thin colored lines need color at full resolution.
    encoder.set_sampling_factor(jpeg_encoder::SamplingFactor::F_1_1);
    if let Some(ppi) = options.ppi {
        encoder.set_density(jpeg_encoder::PixelDensity::dpi(ppi.round() as u16));
    }
    let written = encoder.encode(&raster.into_rgb(), width, height, jpeg_encoder::ColorType::Rgb);
    written.map_err(|error| output_error("JPEG", error))?;
    out.write_all(&file).map_err(|error| output_error("JPEG", error))
}
