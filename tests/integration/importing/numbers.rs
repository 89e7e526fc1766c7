//! Numbers that are in the wrong unit or notation, or that ask for too much.

use std::f64::consts::PI;

use corbel::model::Code;

use super::{
    draft::Draft,
    meshes::{map, mapped},
    refusals::assert_refused,
};
use crate::site::Site;

/// A disc of 1 m across and 1 m high, whose outline is two arcs from 0 to `half_turn`.
fn disc(draft: &mut Draft, half_turn: f64, has_points: bool) -> String {
    let segments = [1.0, -1.0].map(|side| {
        let (centre, x) = (
            draft.point(&[0.0; 2]),
            draft.add(format!("IFCDIRECTION(({side:?},0.))")),
        );
        let axes = draft.add(format!("IFCAXIS2PLACEMENT2D({centre},{x})"));
        let circle = draft.add(format!("IFCCIRCLE({axes},0.5)"));
        let [from, to] = [(0.0, 0.5), (half_turn, -0.5)].map(|(angle, x)| match has_points {
            true => format!(
                "(IFCPARAMETERVALUE({angle:?}),{})",
                draft.point(&[x * side, 0.0])
            ),
            false => format!("(IFCPARAMETERVALUE({angle:?}))"),
        });
        let arc = draft.add(format!(
            "IFCTRIMMEDCURVE({circle},{from},{to},.T.,.PARAMETER.)"
        ));
        draft.add(format!("IFCCOMPOSITECURVESEGMENT(.CONTINUOUS.,.T.,{arc})"))
    });
    let curve = draft.add(format!("IFCCOMPOSITECURVE(({}),.F.)", segments.join(",")));
    let profile = draft.add(format!("IFCARBITRARYCLOSEDPROFILEDEF(.AREA.,$,{curve})"));
    draft.extrude(&profile, "$", 1.0)
}

/// The file's text, with radians as its unit of angle.
fn in_radians(draft: &mut Draft) -> String {
    let unit = draft.add("IFCSIUNIT(*,.PLANEANGLEUNIT.,$,.RADIAN.)");
    draft
        .text()
        .replace("ASSIGNMENT((", &format!("ASSIGNMENT(({unit},"))
}

#[test]
fn arcs_are_read_in_degrees_where_nothing_else_fits() {
    for (half_turn, has_points, is_declared) in [
        (180.0, true, false),
        (180.0, false, false),
        (180.0, true, true),
        (PI, true, false),
        (PI, false, false),
    ] {
        let mut draft = Draft::new();
        let wall = draft.wall("wall", [-2.0, -2.0, 0.0], [2.0, 2.0, 1.0]);
        let item = disc(&mut draft, half_turn, has_points);
        draft.opening(&wall, "hole", &item);
        let text = if is_declared {
            in_radians(&mut draft)
        } else {
            draft.text()
        };
        let mut site = Draft::new().import();
        let summary = site.import(text).unwrap();
        assert_eq!(
            summary.contains("read as degrees"),
            half_turn == 180.0,
            "{summary}"
        );
        let id = site.named("wall");
        let hole = 16.0 - site.volume(&[&id]);
        // Arcs become polygons.
        assert!((hole / (PI / 4.0) - 1.0).abs() < 0.02, "{hole}");
    }
}

/// An outline whose every side crosses most of the others.
fn star(corners: usize) -> Vec<[f64; 2]> {
    Vec::from_iter((0..corners).map(|it| (it as f64 * 2.4).sin_cos().into()))
}

/// A sound outline of a thousand teeth.
fn gear() -> Vec<[f64; 2]> {
    let corner = |index: u32| {
        let (y, x) = (f64::from(index) * PI / 1000.0).sin_cos();
        [x, y].map(|it| it * (1.0 + 0.1 * f64::from(index % 2)))
    };
    (0..2000).map(corner).collect()
}

fn swept(draft: &mut Draft, path: &str) -> String {
    draft.add(format!("IFCSWEPTDISKSOLID({path},0.01,$,$,$)"))
}

type Shape = fn(&mut Draft) -> String;

const EXCESSES: [(&str, Shape); 11] = [
    ("too intricate", |draft| {
        let (gear, block) = (
            draft.prism(&gear(), -1.0, 2.0),
            draft.block([-2.0, -2.0, 0.0], [2.0, 2.0, 1.0]),
        );
        draft.add(format!("IFCBOOLEANRESULT(.UNION.,{block},{gear})"))
    }),
    ("more than a full circle", |draft| disc(draft, 180.0, false)),
    ("more than a full circle", |draft| {
        let square = draft.profile(&[[1.0, 0.0], [2.0, 0.0], [2.0, 1.0], [1.0, 1.0]]);
        let (origin, about) = (draft.point(&[0.0; 3]), draft.direction([0.0, 1.0, 0.0]));
        let axis = draft.add(format!("IFCAXIS1PLACEMENT({origin},{about})"));
        draft.add(format!("IFCREVOLVEDAREASOLID({square},$,{axis},1.E9)"))
    }),
    ("crosses itself", |draft| draft.prism(&star(300), 0.0, 1.0)),
    ("crosses itself", |draft| {
        let (tangle, block) = (
            draft.prism(&star(300), 0.0, 1.0),
            draft.block([0.0; 3], [1.0; 3]),
        );
        draft.add(format!("IFCBOOLEANRESULT(.UNION.,{block},{tangle})"))
    }),
    ("crosses itself", |draft| {
        let points = Vec::from_iter(star(300).iter().map(|&[x, y]| draft.point(&[x, y, 0.0])));
        let ring = draft.add(format!("IFCPOLYLOOP(({}))", points.join(",")));
        let bound = draft.add(format!("IFCFACEOUTERBOUND({ring},.T.)"));
        let face = draft.add(format!("IFCFACE(({bound}))"));
        let shell = draft.add(format!("IFCCLOSEDSHELL(({face}))"));
        draft.add(format!("IFCFACETEDBREP({shell})"))
    }),
    ("degree above 25", |draft| {
        let points = [0.0, 1.0].map(|x| draft.point(&[x, 0.0, 0.0])).join(",");
        let spline = draft.add(format!(
            "IFCBSPLINECURVEWITHKNOTS(1000000,({points}),.UNSPECIFIED.,.F.,.F.,(2,2),(0.,1.),.UNSPECIFIED.)"
        ));
        swept(draft, &spline)
    }),
    ("more than 50,000 points", |draft| {
        let axes = draft.axes([0.0; 3]);
        let circle = draft.add(format!("IFCCIRCLE({axes},100.)"));
        let turn = draft.add(format!(
            "IFCCOMPOSITECURVESEGMENT(.CONTINUOUS.,.T.,{circle})"
        ));
        let path = draft.add(format!(
            "IFCCOMPOSITECURVE(({}),.F.)",
            vec![turn; 2000].join(",")
        ));
        swept(draft, &path)
    }),
    ("over 100 km", |draft| {
        let axes = draft.axes([0.0; 3]);
        let spiral = draft.add(format!("IFCCLOTHOID({axes},100.)"));
        let segment = draft.add(format!(
            "IFCCURVESEGMENT(.CONTINUOUS.,{axes},IFCLENGTHMEASURE(0.),IFCLENGTHMEASURE(1.E9),{spiral})"
        ));
        let path = draft.add(format!("IFCCOMPOSITECURVE(({segment}),.F.)"));
        swept(draft, &path)
    }),
    ("over and over", |draft| {
        let mut curve = draft.add("IFCPOLYLINE(())");
        for _ in 0..40 {
            let part = draft.add(format!(
                "IFCCOMPOSITECURVESEGMENT(.CONTINUOUS.,.T.,{curve})"
            ));
            curve = draft.add(format!("IFCCOMPOSITECURVE(({part},{part}),.F.)"));
        }
        swept(draft, &curve)
    }),
    ("nested too deeply", |draft| {
        (0..40).fold(draft.block([0.0; 3], [1.0; 3]), |item, _| {
            let map = map(draft, &item);
            mapped(draft, &map, 1.0, [0.0, 1.0, 0.0], 1.0)
        })
    }),
];

#[test]
fn a_shape_that_asks_for_too_much_is_named_with_the_cause_and_the_rest_arrives() {
    for (cause, shape) in EXCESSES {
        let mut draft = Draft::new();
        draft.wall("wall", [0.0; 3], [5.0, 0.2, 3.0]);
        let item = shape(&mut draft);
        draft.product("IFCMEMBER", "greedy", &item);
        let mut site = Draft::new().import();
        let summary = site.import(in_radians(&mut draft)).unwrap();
        assert!(
            summary.contains("_greedy") && summary.contains(cause),
            "{cause}: {summary}"
        );
        assert_eq!(site.count("imported"), 0);
        site.assert_solid("wall", "wall", 3.0);
    }
}

#[test]
fn an_opening_that_is_too_intricate_to_cut_stays_closed_and_is_told_of() {
    let mut draft = Draft::new();
    let block = draft.block([-2.0, -2.0, 0.0], [2.0, 2.0, 1.0]);
    let (plate, gear) = (
        draft.product("IFCPLATE", "plate", &block),
        draft.prism(&gear(), -1.0, 2.0),
    );
    draft.opening(&plate, "hole", &gear);
    let mut site = Draft::new().import();
    let summary = site.import(draft.text()).unwrap();
    assert!(
        ["incomplete", "_plate", "too intricate"]
            .iter()
            .all(|it| summary.contains(it)),
        "{summary}"
    );
    site.assert_solid("plate", "imported", 16.0);
}

#[test]
fn a_decimal_comma_is_refused_wherever_it_stands() {
    let mut draft = Draft::new();
    draft.wall("wall", [0.0; 3], [5.0, 0.2, 3.0]);
    let sound = draft.text();
    let everywhere = (0..10).fold(sound.clone(), |text, digit| {
        text.replace(&format!("{digit}."), &format!("{digit},"))
    });
    let mut site = Site::room();
    assert_refused(&mut site, everywhere, Code::BAD_FILE, "decimal comma");
    for (record, number) in [
        ("IFCCARTESIANPOINT((1,5,2,25))", "1,5"),
        ("IFCCARTESIANPOINT((0,,0,,0,))", "0,"),
        ("IFCCARTESIANPOINTLIST2D(((0.,0.),(-2,5,1.)))", "-2,5"),
        ("IFCEXTRUDEDAREASOLID($,$,$,2,75)", "2,75"),
        ("IFCCIRCLE($,5,E-01)", "5,E-01"),
        ("IFCPROPERTYSINGLEVALUE('U',$,IFCREAL(0,24),$)", "0,24"),
        (
            "IFCTRIMMEDCURVE($,(IFCPARAMETERVALUE(0.)),(IFCPARAMETERVALUE(3,14)),.T.,.PARAMETER.)",
            "3,14",
        ),
    ] {
        let text = sound.replace("DATA;\n", &format!("DATA;\n#999={record};\n"));
        let cause = format!("line 6 has a decimal comma, in `{number}`");
        assert_refused(&mut site, text, Code::BAD_FILE, &cause);
    }
}

#[test]
fn whole_numbers_side_by_side_and_commas_in_text_are_no_decimal_commas() {
    let mut draft = Draft::new();
    draft.wall("wall", [0.0; 3], [5.0, 0.2, 3.0]);
    for record in [
        "IFCCARTESIANPOINT((0,0,5))",
        "IFCDIMENSIONALEXPONENTS(1,0,0,0,0,0,0)",
        "IFCINDEXEDPOLYCURVE($,(IFCLINEINDEX((1,2,3,4))),.F.)",
        "IFCPROPERTYSINGLEVALUE('2,5',$,IFCLABEL('0,24 (1,5)'),$)",
    ] {
        draft.add(record);
    }
    draft.import().assert_solid("wall", "wall", 3.0);
}
