//! The 3D view's style and sun, and saving its picture.

use std::{fs, io::Cursor, path::Path};

use bevy::math::DVec3;
use corbel_model::Code;
use corbel_render::SurfaceStyle;

use super::*;
use crate::{
    state::{FileTask, PictureOrder, SitePlace, SunTime},
    tasks,
};

const MIDSUMMER: u16 = 172;

fn in_3d() -> Desk {
    let mut desk = Desk::selecting(&[]);
    let editor = desk.editor();
    editor.panes.use_model(&mut editor.session);
    desk.0.run_steps(3);
    desk
}

fn place(latitude: f64, longitude: f64) -> SitePlace {
    SitePlace {
        latitude: Some(latitude),
        longitude: Some(longitude),
        ..SitePlace::default()
    }
}

fn at(day: u16, hour: u16, minute: u16) -> SunTime {
    let minute = hour * 60 + minute;
    SunTime { day, minute }
}

impl Desk {
    fn site(&mut self) -> SitePlace {
        SitePlace::of(self.0.state_mut().1.project())
    }

    /// Answers the dialog for a picture's path, and returns what the view would be asked for.
    fn order_picture(&mut self, path: &Path) -> Option<PictureOrder> {
        self.editor().files.begin(FileTask::Picture, path.into());
        self.0.run_steps(1);
        self.editor().picture.order.take()
    }

    /// Gives an order the pixels that the view would, and waits for the end of its task.
    fn deliver_picture(&mut self, order: PictureOrder) {
        let pixels = [10, 20, 30].repeat(order.size.element_product() as usize);
        tasks::picture::write(order, Ok(pixels));
        while self.editor().is_waiting() {
            self.0.run_steps(1);
        }
    }
}

#[test]
fn the_sun_stands_where_the_published_example_has_it() {
    // The example in Reda and Andreas's Solar Position Algorithm: Golden, Colorado, on 17 October
    // 2003 at 12:30:30, UTC-7.
    let golden = place(39.742476, -105.1786);
    let sun = golden.sun(at(290, 12, 30));
    assert_eq!(golden.hours_ahead(), -7);
    assert!((sun.azimuth - 194.34).abs() < 0.5, "{sun:?}");
    assert!((sun.altitude - (90.0 - 50.11)).abs() < 0.5, "{sun:?}");
}

#[test]
fn at_midsummer_noon_the_sun_is_over_the_tropic_seen_from_either_hemisphere() {
    const TILT: f64 = 23.44;
    for (latitude, longitude, side) in [(51.48, 0.0, -1.0), (-33.87, 150.0, 1.0)] {
        let sun = place(latitude, longitude).sun(at(MIDSUMMER, 12, 2));
        let (up, out) = (90.0 - f64::abs(latitude - TILT)).to_radians().sin_cos();
        assert!(
            sun.direction
                .abs_diff_eq(DVec3::new(0.0, side * out, up), 0.003),
            "{sun:?}"
        );
    }
    assert!(place(78.0, 15.0).sun(at(MIDSUMMER, 0, 0)).altitude > 10.0);
    assert!(place(51.48, 0.0).sun(at(MIDSUMMER, 0, 0)).altitude < -10.0);
}

#[test]
fn the_sun_rises_in_the_east_and_turns_with_true_north() {
    let (mut site, equinox_dawn) = (place(0.0, 0.0), at(79, 6, 8));
    assert!(site.sun(equinox_dawn).direction.abs_diff_eq(DVec3::X, 0.02));
    // North is along -x, so east is along y.
    site.true_north = 90.0;
    assert!(site.sun(equinox_dawn).direction.abs_diff_eq(DVec3::Y, 0.02));
}

#[test]
fn a_style_is_chosen_in_the_corner_of_the_pane() {
    let mut desk = in_3d();
    assert_eq!(
        desk.editor().files.preferences.picture.style,
        SurfaceStyle::Textured
    );
    desk.click("Style").0.get_by_label_contains("White").click();
    desk.0.run_steps(3);
    let stored = serde_json::to_string(&desk.editor().files.preferences).unwrap();
    let read: crate::state::Preferences = serde_json::from_str(&stored).unwrap();
    assert_eq!(read.picture.style, SurfaceStyle::White);
}

#[test]
fn a_place_typed_beside_the_sun_is_stored_in_the_site_and_sets_the_clock() {
    let mut desk = in_3d();
    desk.click("Sun")
        .0
        .get_by_label_contains("taken to be in London");
    desk.fill("Latitude", "33,87° s")
        .fill("Longitude", " 151.2 ");
    let site = desk.site();
    assert_eq!((site.latitude, site.longitude), (Some(-33.87), Some(151.2)));
    desk.0.get_by_label_contains("UTC+10");
    assert!(desk.0.query_by_label_contains("London").is_none());

    for wrong in ["95", "12 W", "-12 S", "NaN", "Sydney"] {
        desk.fill("Latitude", wrong);
        let refusal = desk.editor().session.refusal.take().expect(wrong);
        assert!(refusal.to_string().contains("latitude"), "{refusal}");
        assert_eq!(desk.site(), site);
    }
}

#[test]
fn a_click_in_the_middle_of_the_hours_slider_brings_noon() {
    let mut desk = in_3d();
    desk.click("Sun").click_a(Role::Slider, "Hour");
    assert_eq!(desk.editor().files.preferences.picture.sun.hour(), "12:00");
}

#[test]
fn a_picture_has_the_chosen_size_and_the_panes_proportions() {
    let (mut desk, folder) = (in_3d(), tempfile::tempdir().unwrap());
    desk.click("Save picture…")
        .0
        .get_by_label_contains("Screen")
        .click();
    desk.0.run_steps(2);
    desk.click("Cancel");
    let pane = desk.editor().viewport.area.size();
    let order = desk.order_picture(&folder.path().join("view")).unwrap();
    assert!(desk.editor().is_waiting());
    desk.deliver_picture(order);

    let file = Cursor::new(fs::read(folder.path().join("view.png")).unwrap());
    let mut reader = png::Decoder::new(file).read_info().unwrap();
    let (width, height) = reader.info().size();
    assert_eq!(width.max(height), 1920);
    assert!((width as f32 / height as f32 - pane.x / pane.y).abs() < 0.005);
    assert_eq!(
        reader.next_row().unwrap().unwrap().data()[..3],
        [10, 20, 30]
    );
}

#[test]
fn a_picture_that_cannot_be_saved_says_why_and_replaces_nothing() {
    let (mut desk, folder) = (in_3d(), tempfile::tempdir().unwrap());
    let refusal = |desk: &mut Desk| desk.editor().session.refusal.take().unwrap();
    assert!(
        desk.order_picture(&folder.path().join("house.corbel"))
            .is_none()
    );
    assert!(refusal(&mut desk).to_string().contains(".png"));

    let order = desk.order_picture(&folder.path().join("missing/view.png"));
    desk.deliver_picture(order.unwrap());
    assert_eq!(refusal(&mut desk).code(), Code::IO_FAILED);
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 0);
}

#[test]
fn nothing_is_to_be_rendered_for_the_drawings_or_for_a_plan() {
    let mut desk = in_3d();
    assert!(desk.editor().picture.pixels.is_some());
    desk.editor().drawings.is_open = true;
    desk.0.run_steps(2);
    assert_eq!(desk.editor().picture.pixels, None);

    let editor = desk.editor();
    editor.drawings.is_open = false;
    editor.panes.use_plan(&mut editor.session);
    desk.0.run_steps(2);
    assert_eq!(desk.editor().picture.pixels, None);
}
