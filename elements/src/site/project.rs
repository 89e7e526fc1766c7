//! What a project is called and where it stands. These kinds have no solids, and move nothing.

use corbel_model::{Param, Range, Result, Unit, Value, ValueType};
use corbel_scene::{Context, Contract, Element, Ifc, Link, Parameter};

const TURN: Range = Range::new(-360.0, 360.0);

/// The project as a whole.
#[derive(Contract, Clone, Debug, PartialEq)]
#[contract(kind = "project")]
#[non_exhaustive]
pub struct ProjectInfo {
    /// Where north is, counter-clockwise from the model's y axis.
    #[param(unit = Unit::Angle, range = TURN, default = 0.0)]
    pub true_north: Option<f64>,
    /// Where the model lies on a map. It is exported, and never applied to the model.
    #[param(label = "Place on a map", advanced)]
    pub map_conversion: Option<MapConversion>,
    /// Who it is for. Title blocks show this and the following, unless a sheet has its own.
    pub client: Option<String>,
    /// Where it is to be built.
    #[param(label = "Site address")]
    pub address: Option<String>,
    /// What the office files it under.
    pub job_number: Option<String>,
    /// Who drew it.
    #[param(label = "Drawn by")]
    pub author: Option<String>,
    /// When its drawings were issued.
    pub date: Option<String>,
    /// Which issue they are.
    pub revision: Option<String>,
}

impl Element for ProjectInfo {
    fn ifc(&self, _: Context<'_>) -> Result<Ifc> {
        Ok(Ifc::new("IfcProject"))
    }
}

/// The land that buildings stand on.
#[derive(Contract, Clone, Debug, PartialEq)]
#[contract(kind = "site")]
#[non_exhaustive]
pub struct Site {
    /// Degrees north of the equator.
    #[param(unit = Unit::Ratio, range = Range::new(-90.0, 90.0), unset = "Not given")]
    pub latitude: Option<f64>,
    /// Degrees east of Greenwich.
    #[param(unit = Unit::Ratio, range = Range::new(-180.0, 180.0), unset = "Not given")]
    pub longitude: Option<f64>,
    /// Its height above sea level.
    #[param(range = Range::OFFSET, unset = "Not given")]
    pub elevation: Option<f64>,
}

impl Element for Site {
    fn ifc(&self, _: Context<'_>) -> Result<Ifc> {
        Ok(Ifc::new("IfcSite")
            .attribute("RefLatitude", self.latitude.map(sexagesimal))
            .attribute("RefLongitude", self.longitude.map(sexagesimal))
            .attribute("RefElevation", self.elevation))
    }
}

/// Degrees, minutes, seconds and millionths of a second, all of one sign.
fn sexagesimal(degrees: f64) -> [i64; 4] {
    const SECOND: i64 = 1_000_000;
    let all = (degrees * (3600 * SECOND) as f64).round() as i64;
    let seconds = all / SECOND;
    [
        seconds / 3600,
        seconds / 60 % 60,
        seconds % 60,
        all % SECOND,
    ]
}

/// A building, to which levels belong.
#[derive(Contract, Clone, Debug, PartialEq)]
#[contract(kind = "building")]
#[non_exhaustive]
pub struct Building {
    /// The site that it stands on, where there are several.
    #[param(unset = "The only one")]
    pub site: Option<Link<Site>>,
}

impl Element for Building {
    fn ifc(&self, _: Context<'_>) -> Result<Ifc> {
        Ok(Ifc::new("IfcBuilding").within(self.site.map(Link::id)))
    }
}

/// The way from the model's coordinates to a map's.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct MapConversion {
    /// The map's coordinate reference system, such as `EPSG:25832`.
    pub crs: Option<String>,
    /// Its geodetic datum.
    pub datum: Option<String>,
    /// The easting of the model's origin, in metres.
    pub eastings: f64,
    /// The northing of the model's origin, in metres.
    pub northings: f64,
    /// The height of the model's origin, in metres.
    pub height: f64,
    /// Degrees counter-clockwise from the map's east to the model's x axis.
    pub rotation: f64,
    /// Metres on the map for each metre of the model.
    pub scale: f64,
}

impl Parameter for MapConversion {
    fn value_type() -> ValueType {
        let place = || ValueType::Number(Unit::Length, Range::COORDINATE);
        let angle = ValueType::Number(Unit::Angle, TURN);
        let scale = ValueType::Number(Unit::Ratio, Range::new(1e-6, 1e6));
        let fields = [
            ("crs", "The map's system, as EPSG:25832.", ValueType::Text),
            ("datum", "Its geodetic datum.", ValueType::Text),
            ("eastings", "Of the model's origin.", place()),
            ("northings", "Of the model's origin.", place()),
            ("height", "Of the model's origin.", place()),
            ("rotation", "From the map's east to the x axis.", angle),
            ("scale", "Map metres for each model metre.", scale),
        ];
        let field = |(name, help, value_type)| Param::new(name, help, value_type).optional();
        ValueType::Fields(fields.map(field).into())
    }

    fn read(value: &Value) -> Option<Self> {
        let number = |name: &str| value[name].as_f64();
        value.is_object().then(|| Self {
            crs: String::read(&value["crs"]),
            datum: String::read(&value["datum"]),
            eastings: number("eastings").unwrap_or(0.0),
            northings: number("northings").unwrap_or(0.0),
            height: number("height").unwrap_or(0.0),
            rotation: number("rotation").unwrap_or(0.0),
            scale: number("scale").unwrap_or(1.0),
        })
    }

    fn write(&self) -> Value {
        let fields = [
            ("crs", self.crs.write()),
            ("datum", self.datum.write()),
            ("eastings", self.eastings.write()),
            ("northings", self.northings.write()),
            ("height", self.height.write()),
            ("rotation", self.rotation.write()),
            ("scale", self.scale.write()),
        ];
        fields.into_iter().filter(|it| !it.1.is_null()).collect()
    }
}
