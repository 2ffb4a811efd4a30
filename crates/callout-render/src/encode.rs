//! PNG and JPEG files.

use std::io::Write;

use callout_base::Result;
use callout_scene::{Fonts, Scene};

use crate::{Options, output_error, raster};

const INCHES_PER_METER: f64 = 1.0 / 0.0254;
const CHUNK_BYTES: usize = 16 << 10;

/// Draws `scene` as a PNG file, which has an alpha channel only if the background is not opaque.
pub fn png(scene: &Scene, fonts: &Fonts, options: &Options) -> Result<Vec<u8>> {
    let raster = raster(scene, fonts, options)?;
    // Pages that stay unused cost nothing, but growing would copy the file into fresh ones.
    let mut file = Vec::with_capacity(raster.width() as usize * raster.height() as usize);
    let mut encoder = png::Encoder::new(&mut file, raster.width(), raster.height());
    let opaque = scene.background.a == u8::MAX;
    encoder.set_color(if opaque { png::ColorType::Rgb } else { png::ColorType::Rgba });
    encoder.set_compression(png::Compression::Fast);
    encoder.set_filter(png::Filter::Up);
    encoder.set_pixel_dims(options.ppi.map(|ppi| {
        let per_meter = (ppi * INCHES_PER_METER).round() as u32;
        png::PixelDimensions { xppu: per_meter, yppu: per_meter, unit: png::Unit::Meter }
    }));
    let pixels = if opaque { raster.into_rgb() } else { raster.into_rgba() };
    let written = encoder.write_header().and_then(|mut writer| {
        let mut stream = writer.stream_writer_with_size(CHUNK_BYTES)?;
        stream.write_all(&pixels)?;
        stream.finish()?;
        writer.finish()
    });
    written.map_err(|error| output_error("PNG", error))?;
    file.shrink_to_fit();
    Ok(file)
}

/// Draws `scene` as a JPEG file, on white where the background is not opaque.
pub fn jpeg(scene: &Scene, fonts: &Fonts, options: &Options) -> Result<Vec<u8>> {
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
    Ok(file)
}
