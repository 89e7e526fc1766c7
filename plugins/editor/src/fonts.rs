//! Finds the system's fonts for letters that the editor's own lack, once such a letter is shown.

use std::{collections::BTreeSet, fs, process::Command};

use bevy_egui::egui::{
    Context, FontData, FontFamily, FontId, Shape,
    epaint::{
        ClippedShape,
        text::{FontInsert, FontPriority, InsertFontFamily},
    },
};
use corbel_scene::Job;

use crate::theme::HEAVY;

/// How files of TrueType and OpenType fonts and collections begin. egui panics at any other.
const SIGNATURES: [&[u8]; 3] = [b"\0\x01\0\0", b"OTTO", b"ttcf"];

#[derive(Default)]
pub(crate) struct FallbackFonts {
    /// Each letter is looked up once.
    seen: BTreeSet<char>,
    /// One search runs at a time, since its font is likely to have the next letters too.
    search: Option<Job<Option<FontInsert>>>,
}

impl FallbackFonts {
    /// Looks through what a frame has drawn.
    pub(crate) fn update(&mut self, ctx: &Context, shapes: &[ClippedShape]) {
        if let Some(search) = self.search.take_if(|it| it.is_finished()) {
            if let Some(font) = search.wait() {
                ctx.add_font(font);
            }
            return ctx.request_repaint();
        }
        if self.search.is_none() {
            let missing = shapes.iter().find_map(|it| self.missing(ctx, &it.shape));
            self.search = missing.map(|letter| Job::start(move || font_with(letter)));
        }
        if self.search.is_some() {
            ctx.request_repaint();
        }
    }

    fn missing(&mut self, ctx: &Context, shape: &Shape) -> Option<char> {
        match shape {
            Shape::Vec(shapes) => shapes.iter().find_map(|it| self.missing(ctx, it)),
            Shape::Text(text) => (text.galley.text().chars())
                .filter(|&it| !it.is_ascii() && self.seen.insert(it))
                .find(|&it| !ctx.fonts_mut(|fonts| fonts.has_glyph(&FontId::default(), it))),
            _ => None,
        }
    }
}

/// Asks fontconfig, which gives its best font even if none has the letter.
fn font_with(letter: char) -> Option<FontInsert> {
    let pattern = format!("sans:color=false:charset={:x}", u32::from(letter));
    let mut query = Command::new("fc-match");
    let answer = query.args(["--format=%{index} %{file}", &pattern]).output();
    let name = String::from_utf8(answer.ok()?.stdout).ok()?;
    let (index, path) = name.split_once(' ')?;
    let bytes = fs::read(path).ok()?;
    SIGNATURES.iter().find(|it| bytes.starts_with(it))?;
    let mut data = FontData::from_owned(bytes);
    // The upper half names an instance of a variable font.
    data.index = index.parse::<u32>().ok()? & 0xffff;
    let families = [FontFamily::Proportional, FontFamily::Name(HEAVY.into())];
    let last_resorts = families.map(|family| InsertFontFamily {
        family,
        priority: FontPriority::Lowest,
    });
    Some(FontInsert::new(&name, data, last_resorts.into()))
}

#[cfg(test)]
mod tests {
    use bevy_egui::egui::RawInput;

    use super::*;

    #[test]
    fn only_a_letter_that_the_fonts_lack_is_looked_up_and_only_once() {
        let (ctx, mut fallbacks) = (Context::default(), FallbackFonts::default());
        let mut output = ctx.run_ui(RawInput::default(), |ui| _ = ui.label("Küche, кухня, 厨"));
        output.textures_delta.clear();
        let mut missing =
            || (output.shapes.iter()).find_map(|it| fallbacks.missing(&ctx, &it.shape));
        assert_eq!([missing(), missing()], [Some('厨'), None]);
    }
}
