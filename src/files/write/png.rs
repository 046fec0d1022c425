//! The main figure of the report, as a picture.

use resvg::tiny_skia::{Pixmap, Transform};
use resvg::usvg::{
    Font, FontData, FontKey, FontResolver, ImageRendering, Options, Resolvers, Tree,
};

use super::style::Style;
use super::svg;
use crate::{Error, Run};

/// Pixels to one of the figure: enough for print. A large figure gets fewer, to have at most so many.
const SCALE: f32 = 3.0;
const MOST_PIXELS: f32 = 40e6;

/// Those of SVG, 96 to the inch.
const PIXELS_A_METRE: f32 = 96.0 / 0.0254;

/// The font comes along, so that every machine draws the same picture.
struct OwnFont;

impl FontResolver for OwnFont {
    fn select_font(&self, _: &Font) -> Option<FontKey> {
        Some(FontKey(0))
    }

    fn select_fallback(&self, _: char, _: &Font, _: &[FontKey]) -> Option<FontKey> {
        None
    }

    fn load(&self, _: FontKey) -> Option<FontData> {
        Some(FontData::new(notosans::REGULAR_TTF, 0))
    }
}

pub(crate) fn picture(run: Run, style: &Style) -> Result<Vec<u8>, Error> {
    let options = Options {
        image_rendering: ImageRendering::OptimizeSpeed,
        ..Options::default()
    };
    let resolvers = Resolvers {
        font: &OwnFont,
        ..Resolvers::default()
    };
    let figure = svg::figure(run, style)?;
    let tree = Tree::from_str(&figure, &options, &resolvers).expect("the figure is SVG");
    let size = tree.size();
    let scale = SCALE.min((MOST_PIXELS / (size.width() * size.height())).sqrt());
    let [width, height] = [size.width(), size.height()].map(|side| (side * scale) as u32);
    let mut pixels = Pixmap::new(width, height).expect("a figure has an area");
    resvg::render(
        &tree,
        Transform::from_scale(scale, scale),
        &mut pixels.as_mut(),
    );
    Ok(encoded(&pixels, (scale * PIXELS_A_METRE).round() as u32).expect("memory takes any write"))
}

/// Without transparency, which a figure on white has none of, and some journals refuse.
fn encoded(pixels: &Pixmap, resolution: u32) -> Result<Vec<u8>, png::EncodingError> {
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, pixels.width(), pixels.height());
    encoder.set_color(png::ColorType::Rgb);
    encoder.set_deflate_compression(png::DeflateCompression::Level(4));
    encoder.set_pixel_dims(Some(png::PixelDimensions {
        xppu: resolution,
        yppu: resolution,
        unit: png::Unit::Meter,
    }));
    let opaque =
        (pixels.data().as_chunks().0.iter()).map(|&[red, green, blue, _]| [red, green, blue]);
    let mut writer = encoder.write_header()?;
    writer.write_image_data(Vec::from_iter(opaque).as_flattened())?;
    writer.finish()?;
    Ok(bytes)
}
