//! Compiles the C++ half of the bridge and links OpenCascade.

#[cfg(feature = "bundled")]
mod bundled;
#[cfg(not(feature = "bundled"))]
mod installed;

use std::env;
use std::ffi::OsString;
use std::path::PathBuf;
use std::process::ExitCode;

#[cfg(feature = "bundled")]
use bundled::obtain;
#[cfg(not(feature = "bundled"))]
use installed::obtain;

/// The toolkits that the bridge calls, but for STEP's. Each comes before those that it needs.
const MODELLING: [&str; 16] = [
    "TKXSBase",
    "TKOffset",
    "TKFillet",
    "TKBool",
    "TKBO",
    "TKMesh",
    "TKShHealing",
    "TKPrim",
    "TKTopAlgo",
    "TKGeomAlgo",
    "TKBRep",
    "TKGeomBase",
    "TKG3d",
    "TKG2d",
    "TKMath",
    "TKernel",
];

/// An OpenCascade to build against.
struct Occt {
    headers: PathBuf,
    /// Where its libraries are, unless the linker looks there anyway.
    libraries: Option<PathBuf>,
    /// How Cargo is to link them.
    linkage: &'static str,
    /// The toolkits of the STEP translator, which vary with the version and the linkage.
    step: &'static [&'static str],
}

fn main() -> ExitCode {
    match obtain() {
        Ok(occt) => {
            compile_bridge(&occt);
            link(&occt);
            link_start();
            ExitCode::SUCCESS
        }
        Err(advice) => {
            eprintln!("{advice}");
            ExitCode::FAILURE
        }
    }
}

fn compile_bridge(occt: &Occt) {
    let mut build = cxx_build::bridge("src/ffi.rs");
    if build.get_compiler().is_like_msvc() {
        build.include(&occt.headers).flag("/EHsc");
    } else {
        // As system headers, their warnings are not reported as ours.
        build.flag("-isystem").flag(&occt.headers);
    }
    if cfg!(feature = "bundled") {
        build.define("OCCT_STATIC_BUILD", None);
    }
    build
        .files(["model", "reshape", "given", "step", "survey"].map(|it| format!("cpp/{it}.cpp")))
        .std("c++17")
        .compile("corbel-occt");
    println!("cargo::rerun-if-changed=cpp");
    println!("cargo::rerun-if-changed=src/ffi.rs");
}

fn link(occt: &Occt) {
    if let Some(libraries) = &occt.libraries {
        println!("cargo::rustc-link-search=native={}", libraries.display());
    }
    for toolkit in occt.step.iter().chain(&MODELLING) {
        println!("cargo::rustc-link-lib={}={toolkit}", occt.linkage);
    }
}

/// `cpp/start.cpp` must follow a static OpenCascade on the linker's command line, so that its
/// initialiser runs after all of OpenCascade's. Shared libraries are initialised first in any case.
fn link_start() {
    (cc::Build::new().cpp(true).std("c++17"))
        .file("cpp/start.cpp")
        .cargo_metadata(false)
        .compile("corbel-start");
    let linkage = match cfg!(feature = "bundled") {
        true => "static:-bundle",
        false => "static",
    };
    println!("cargo::rustc-link-lib={linkage}=corbel-start");
}

fn setting(name: &str) -> Option<OsString> {
    println!("cargo::rerun-if-env-changed={name}");
    env::var_os(name)
}
