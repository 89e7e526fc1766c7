//! The card that sets the sun's date and hour, and the site's place.

use std::ops::RangeInclusive;

use bevy_egui::egui::{self, RichText, Ui, WidgetInfo};
use corbel_elements::Site;
use corbel_model::{Code, Error, Result, Value};
use corbel_scene::{Command, Contract, ProjectMut};

use crate::{
    state::{Editor, SitePlace, SunPosition, SunTime},
    widgets,
};

const WIDTH: f32 = 290.0;
const COMPASS: [&str; 8] = [
    "north",
    "north-east",
    "east",
    "south-east",
    "south",
    "south-west",
    "west",
    "north-west",
];

/// A latitude or a longitude.
struct Coordinate {
    title: &'static str,
    /// The letters for above zero and below.
    letters: [char; 2],
    assumed: f64,
}

const LATITUDE: Coordinate = Coordinate {
    title: "Latitude",
    letters: ['N', 'S'],
    assumed: SitePlace::ASSUMED.latitude,
};
const LONGITUDE: Coordinate = Coordinate {
    title: "Longitude",
    letters: ['E', 'W'],
    assumed: SitePlace::ASSUMED.longitude,
};

pub(super) fn show(ui: &mut Ui, editor: &mut Editor, project: &mut ProjectMut<'_>) {
    ui.set_width(WIDTH);
    let place = SitePlace::of(project.view());
    let time = &mut editor.files.preferences.picture.sun;
    let (date, hour) = (time.date(), time.hour());
    let is_set = slider(ui, "Date", &date, &mut time.day, 1..=SunTime::LAST_DAY, 1.0)
        | slider(
            ui,
            "Hour",
            &hour,
            &mut time.minute,
            0..=SunTime::LAST_MINUTE,
            5.0,
        );
    ui.label(standing(place.sun(*time)));
    let zone = place.hours_ahead();
    note(
        ui,
        &format!("Clock: UTC{zone:+}, by the longitude. No summer time."),
    );
    if is_set {
        editor.files.preferences.save();
    }

    ui.separator();
    for (coordinate, value) in [(LATITUDE, place.latitude), (LONGITUDE, place.longitude)] {
        match coordinate.field(ui, value) {
            Some(Ok(value)) => {
                let command =
                    (place.site).map_or_else(|| Command::create(Site::KIND), Command::set);
                let command = command.with(coordinate.title.to_lowercase(), value);
                editor.clear_message();
                editor.session.execute(project, &command);
            }
            Some(Err(refusal)) => editor.session.refusal = Some(refusal),
            None => {}
        }
    }
    if place.latitude.is_none() || place.longitude.is_none() {
        note(
            ui,
            "Until you type the site's place, it is taken to be in London.",
        );
    }
}

fn note(ui: &mut Ui, text: &str) {
    ui.label(RichText::new(text).small().weak());
}

/// Returns whether the user has let go of it at a new value.
fn slider(
    ui: &mut Ui,
    name: &str,
    shown: &str,
    value: &mut u16,
    range: RangeInclusive<u16>,
    step: f64,
) -> bool {
    let row = ui.horizontal(|ui| {
        ui.spacing_mut().slider_width = WIDTH - 100.0;
        ui.visuals_mut().widgets.inactive.bg_fill = ui.visuals().window_stroke.color;
        let slider = egui::Slider::new(value, range.clone())
            .show_value(false)
            .smart_aim(false);
        let response = ui.add(slider.step_by(step).trailing_fill(true));
        response.widget_info(|| WidgetInfo::slider(true, f64::from(*value), name));
        // egui's slider misses a click that begins and ends within one frame.
        let is_clicked = response.contains_pointer() && ui.input(|it| it.pointer.primary_clicked());
        if let Some(pointer) = ui.ctx().pointer_interact_pos().filter(|_| is_clicked) {
            let track = response.rect.x_range().shrink(response.rect.height() / 2.5);
            let ends = f32::from(*range.start())..=f32::from(*range.end());
            let steps = f64::from(egui::remap_clamp(pointer.x, track, ends)) / step;
            *value = ((steps.round() * step) as u16).min(*range.end());
        }
        ui.label(shown);
        is_clicked || response.drag_stopped() || response.changed() && !response.dragged()
    });
    row.inner
}

fn standing(sun: SunPosition) -> String {
    let side = COMPASS[(sun.azimuth / 45.0).round() as usize % COMPASS.len()];
    match sun.altitude > 0.0 {
        true => format!("The sun is {:.0}° high, in the {side}.", sun.altitude),
        false => "The sun is below the horizon.".into(),
    }
}

impl Coordinate {
    /// Gives the parameter's new value, once one has been typed.
    fn field(&self, ui: &mut Ui, value: Option<f64>) -> Option<Result<Value>> {
        let (shown, assumed) = (value.map(|it| self.write(it)), self.write(self.assumed));
        let typed = widgets::row(ui, self.title, "", |ui| {
            let width = ui.available_width();
            widgets::text(ui, self.title, &shown.unwrap_or_default(), &assumed, width)
        });
        Some(self.read(&typed?))
    }

    fn write(&self, degrees: f64) -> String {
        let rounded = (degrees.abs() * 1e5).round() / 1e5;
        format!("{rounded}° {}", self.letters[usize::from(degrees < 0.0)])
    }

    /// Reads `33.9 S`, `33.9° s` or `-33.9`. Nothing at all takes the value away.
    fn read(&self, typed: &str) -> Result<Value> {
        let text = typed
            .trim()
            .to_uppercase()
            .replace(',', ".")
            .replace('−', "-");
        if text.is_empty() {
            return Ok(Value::Null);
        }
        let [positive, negative] = self.letters;
        let lettered = text.strip_suffix(self.letters);
        let number = lettered
            .unwrap_or(&text)
            .trim_end_matches([' ', '°'])
            .parse::<f64>();
        // A minus beside a letter could mean either side.
        match number
            .ok()
            .filter(|it| it.is_finite() && (lettered.is_none() || *it >= 0.0))
        {
            Some(degrees) if text.ends_with(negative) => Ok((-degrees).into()),
            Some(degrees) => Ok(degrees.into()),
            None => {
                let name = self.title.to_lowercase();
                let example = format!("48.85 {positive} or 33.9 {negative}");
                let message = format!("{typed:?} is no {name}; type degrees, such as {example}");
                Err(Error::new(Code::INVALID_PARAMETER, message))
            }
        }
    }
}
