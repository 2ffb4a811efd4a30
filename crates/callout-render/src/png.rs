//! PNG output, written as a stream.

use std::io::{self, BufWriter, Write};

use callout_base::Result;
use callout_scene::{Fonts, Scene};

use crate::{Options, output_error, raster};

const INCHES_PER_METER: f64 = 1.0 / 0.0254;
const CHUNK_BYTES: usize = 16 << 10;
/// The number of the filter that stores each byte's difference from the one above, which leaves a chart mostly zeros.
const UP_FILTER: u8 = 2;

/// Writes `scene` to `out` as a PNG file, which has an alpha channel only if the background is not opaque.
pub fn png(scene: &Scene, fonts: &Fonts, options: &Options, out: &mut dyn Write) -> Result<()> {
    let raster = raster(scene, fonts, options)?;
    let (mut encoder, rows) = (png::Encoder::new(out, raster.width(), raster.height()), raster.height() as usize);
    let opaque = scene.background.a == u8::MAX;
    encoder.set_color(if opaque { png::ColorType::Rgb } else { png::ColorType::Rgba });
    encoder.set_pixel_dims(options.ppi.map(|ppi| {
        let per_meter = (ppi * INCHES_PER_METER).round() as u32;
        png::PixelDimensions { xppu: per_meter, yppu: per_meter, unit: png::Unit::Meter }
    }));
    let pixels = if opaque { raster.into_rgb() } else { raster.into_rgba() };
    let mut writer = encoder.write_header().map_err(|error| output_error("PNG", error))?;
    let mut chunks = Chunks { writer: &mut writer, failure: None };
    compress(&pixels, pixels.len() / rows, &mut chunks).map_err(|error| output_error("PNG", error))?;
    chunks.failure.map_or(Ok(()), Err).and_then(|()| writer.finish()).map_err(|error| output_error("PNG", error))
}

/// The png crate would use the same compressor, but copies each row twice and each word of output once more.
fn compress(pixels: &[u8], row_bytes: usize, out: impl Write) -> io::Result<()> {
    let mut compressor = fdeflate::Compressor::new(BufWriter::with_capacity(CHUNK_BYTES, out))?;
    let (blank, mut filtered) = (vec![0; row_bytes], vec![UP_FILTER; 1 + row_bytes]);
    let mut above = &blank[..];
    for row in pixels.chunks_exact(row_bytes) {
        for ((difference, own), above) in filtered[1..].iter_mut().zip(row).zip(above) {
            *difference = own.wrapping_sub(*above);
        }
        compressor.write_data(&filtered)?;
        above = row;
    }
    compressor.finish()?.flush()
}

/// Makes a chunk of image data of each write. It keeps a failure to itself, because the compressor panics at some.
struct Chunks<'a, W: Write> {
    writer: &'a mut png::Writer<W>,
    failure: Option<png::EncodingError>,
}

impl<W: Write> Write for Chunks<'_, W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.failure.is_none() {
            self.failure = self.writer.write_chunk(png::chunk::IDAT, bytes).err();
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
