//! Where the sun stands, for the site's place and a chosen date and hour.

use bevy::math::{DVec2, DVec3};
use chrono::NaiveDate;
use corbel_drawings::true_north;
use corbel_elements::Site;
use corbel_model::Id;
use corbel_scene::{Contract, ProjectRef};
use serde::{Deserialize, Serialize};
use solar_positioning::{Location, RefractionCorrection, SolarPositions, time::JulianDate};

/// From one year to another, the sun of a date differs by under half a degree. So one serves for all.
const YEAR: i32 = 2026;
/// The Julian date at which that year begins at Greenwich.
const NEW_YEAR: f64 = 2_461_041.5;
/// How many seconds the Earth's turning lags behind atomic time in that year.
const DELTA_T: f64 = 69.0;

/// A date and an hour on the site's [clock](SitePlace::hours_ahead).
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct SunTime {
    /// From 1, which is 1 January.
    pub day: u16,
    /// Since midnight.
    pub minute: u16,
}

impl Default for SunTime {
    /// 21 April at 14:30, when a new project's view has a facade in the sun and one in the shade.
    fn default() -> Self {
        let (day, minute) = (111, 14 * 60 + 30);
        Self { day, minute }
    }
}

impl SunTime {
    pub(crate) const LAST_DAY: u16 = 365;
    pub(crate) const LAST_MINUTE: u16 = 24 * 60 - 1;

    /// Such as `21 April`.
    pub(crate) fn date(self) -> String {
        let date = NaiveDate::from_yo_opt(YEAR, self.day.clamp(1, Self::LAST_DAY).into());
        date.unwrap_or_default().format("%-d %B").to_string()
    }

    /// Such as `14:30`.
    pub(crate) fn hour(self) -> String {
        format!("{:02}:{:02}", self.minute / 60, self.minute % 60)
    }
}

/// Where a project stands on the Earth, as far as it says.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct SitePlace {
    pub site: Option<Id>,
    pub latitude: Option<f64>,
    pub longitude: Option<f64>,
    /// In degrees counter-clockwise from the model's y axis.
    pub true_north: f64,
}

impl SitePlace {
    /// Greenwich, in London, which stands in for what the site does not say.
    pub(crate) const ASSUMED: Location = Location {
        latitude: 51.48,
        longitude: 0.0,
    };

    /// Of several sites, it takes one that has a latitude.
    pub(crate) fn of(project: ProjectRef<'_>) -> Self {
        let sites =
            (project.of_kind(Site::KIND)).filter_map(|id| Some((id, project.get::<Site>(id)?)));
        let site = sites.min_by_key(|&(id, site)| (site.latitude.is_none(), id));
        Self {
            site: site.map(|(id, _)| id),
            latitude: site.and_then(|(_, it)| it.latitude),
            longitude: site.and_then(|(_, it)| it.longitude),
            true_north: true_north(project).to_degrees(),
        }
    }

    fn location(self) -> Location {
        Location {
            latitude: self.latitude.unwrap_or(Self::ASSUMED.latitude),
            longitude: self.longitude.unwrap_or(Self::ASSUMED.longitude),
        }
    }

    /// How far its clock is ahead of UTC. A site has no time zone, so it is the nearest by longitude.
    pub(crate) fn hours_ahead(self) -> i32 {
        (self.location().longitude / 15.0).round() as i32
    }

    pub(crate) fn sun(self, time: SunTime) -> SunPosition {
        let hours = f64::from(time.minute) / 60.0 - f64::from(self.hours_ahead());
        let date = JulianDate::new(NEW_YEAR + f64::from(time.day) - 1.0 + hours / 24.0, DELTA_T);
        let air = Some(RefractionCorrection::standard());
        let seen =
            date.and_then(|it| SolarPositions::new().at_from_julian(it, self.location(), 0.0, air));
        // Only a place that is not on the Earth has no sun, and a site cannot have one.
        let (azimuth, altitude) =
            seen.map_or((180.0, 45.0), |it| (it.azimuth(), it.elevation_angle()));
        let level = DVec2::from_angle((self.true_north - azimuth).to_radians()).perp();
        let (up, out) = altitude.to_radians().sin_cos();
        SunPosition {
            azimuth,
            altitude,
            direction: (level * out).extend(up),
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct SunPosition {
    /// In degrees clockwise from true north.
    pub azimuth: f64,
    /// In degrees above the horizon.
    pub altitude: f64,
    /// Towards it, in the model.
    pub direction: DVec3,
}
