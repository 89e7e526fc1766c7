use corbel::prelude::*;
use serde_json::json;

use crate::site::*;

#[test]
fn a_schedule_has_measures_and_properties_and_no_formula() {
    let mut site = Site::with([
        wall("w", [0.0, 0.0], [5.0, 0.0])
            .with("name", "=A1, \"Küche\"")
            .with("offset", -0.1),
        Command::set("plain").with(
            "properties",
            json!({"@Fire": {"Rating": "-F30", "Sealed": true}}),
        ),
        Command::set("w").with("properties", json!({"@Fire": {"Rating": "+F90"}})),
        window("n", "w", 0.5),
        Command::set("w").with("height", 1.5),
    ]);
    let [wall, window] = ["w", "n"].map(|mark| site.id(mark));
    let wanted = format!(
        "\u{feff}id,kind,mark,name,type,level,materials,volume (m3),height (m),length (m),offset (m),\
         position,thickness (m),width (m),problem,'@Fire.Rating,'@Fire.Sealed\r\n\
         {wall},wall,w,\"'=A1, \"\"Küche\"\"\",plain,ground,,1.5,1.5,5.0,-0.1,,0.2,,,'+F90,TRUE\r\n\
         {window},window,n,,square,ground,,,1.0,,,0.5,,1.0,does_not_fit,,\r\n"
    );
    assert_eq!(site.exported_text("csv"), wanted);
}
